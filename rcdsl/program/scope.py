"""The names in sight at one place of a script, and the errors found so far."""

from collections.abc import Iterator
from dataclasses import dataclass

from rcdsl.errors import Kind, Problem, Span, did_you_mean
from rcdsl.program.model import Check, Expr, Function, Literal, Variable
from rcdsl.program.tables import Table
from rcdsl.program.types import UNKNOWN
from rcdsl.text import NO_TEXT, Text

_MOST_SUGGESTIONS = 30


@dataclass(eq=False, repr=False)
class Partial:
    """A name that only some branches of an `if` assign."""

    span: Span


@dataclass(eq=False, repr=False)
class TableName:
    span: Span
    table: Table | None  # None if its file could not be read


Symbol = Variable | Function | TableName | Partial | Check


def function_slot(name: str) -> str:
    """Values, functions and checks do not compete for names."""
    return f"{name}()"


def check_slot(name: str) -> str:
    return f"{name}:"


class Scope:
    def __init__(self, outer: "Scope | None" = None) -> None:
        self.outer = outer
        self.own: dict[str, Symbol] = {}

    def find(self, slot: str) -> Symbol | None:
        scope: Scope | None = self
        while scope and slot not in scope.own:
            scope = scope.outer
        return scope.own[slot] if scope else None

    def symbols(self) -> Iterator[tuple[str, Symbol]]:
        yield from self.own.items()
        if self.outer:
            yield from self.outer.symbols()


class Findings:
    def __init__(self) -> None:
        self.problems: list[Problem] = []

    def add(
        self,
        span: Span,
        message: Text,
        mend: Text = NO_TEXT,
        labels: tuple[tuple[Span, Text], ...] = (),
        kind: Kind = "script",
    ) -> Expr:
        """Record an error. The expression returned stands in for the faulty one, and draws no further errors."""
        self.problems.append(Problem(kind, message, span, mend, labels))
        return unknown(span)

    def suggest(self, word: str, known: Iterator[str] | list[str]) -> Text:
        return did_you_mean(word, known) if len(self.problems) < _MOST_SUGGESTIONS else NO_TEXT

    def distinct(self) -> list[Problem]:
        """A file that is read twice must not report twice."""
        return list({(p.span, p.message): p for p in self.problems}.values())


def unknown(span: Span) -> Expr:
    return Literal(span, UNKNOWN, (), None)
