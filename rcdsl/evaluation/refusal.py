"""A run that cannot go on. It is cheap to raise; trace/refusals.py adds the numbers for a reader."""

from typing import TYPE_CHECKING

from rcdsl.errors import Kind
from rcdsl.program.model import Expr, Given, Statement
from rcdsl.text import NO_TEXT, Text

if TYPE_CHECKING:
    from rcdsl.evaluation.frame import Frame


class Refusal(Exception):
    def __init__(self, kind: Kind, message: Text, mend: Text = NO_TEXT, expr: Expr | None = None) -> None:
        self.kind, self.message, self.mend = kind, message, mend
        self.expr = expr  # the innermost expression at fault
        self.frame: Frame | None = None
        self.statement: Statement | None = None

    def at(self, expr: Expr) -> "Refusal":
        self.expr = self.expr or expr
        return self

    def during(self, statement: Statement, frame: "Frame") -> "Refusal":
        if self.frame is None:
            self.statement, self.frame = statement, frame
        return self


class Unmet(Refusal):
    """A `require` or a `where` does not hold."""


class NoCandidate(Refusal):
    """A `select` found nothing."""


class Missing(Refusal):
    def __init__(self, given: Given, frame: "Frame") -> None:
        super().__init__("input", NO_TEXT)
        self.given, self.owner = given, frame
        self.instead: list[Given] = []  # givens whose defaults asked for it: supplying those would do as well
