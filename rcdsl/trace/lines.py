"""One expression as a reader sees it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from rcdsl.evaluation.refusal import Refusal
from rcdsl.program import model
from rcdsl.program.model import Expr, Variable
from rcdsl.program.tables import Row, Table
from rcdsl.trace.shown import Shown


@dataclass(eq=False, repr=False)
class Line:
    formula: Expr  # with each `if` replaced by the branch taken
    substitution: Expr
    result: Shown  # its value is None where the line cannot be evaluated
    sides: Expr | None = None  # of a condition: the substitution with each side of a comparison worked out
    decisions: list["Line"] = field(default_factory=list)  # the conditions that chose the formula
    insides: list["Inside"] = field(default_factory=list)
    picks: list["Pick"] = field(default_factory=list)
    cells: list[tuple[Row, str]] = field(default_factory=list)
    reads: dict[str, Variable] = field(default_factory=dict)  # by dotted name; givens and steps only
    functions: list[model.Function] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)

    def everything(self) -> Iterator["Line"]:
        """This line and those below it."""
        yield self
        for line in (*self.decisions, *(inside.line for inside in self.insides)):
            yield from line.everything()


class Inside(NamedTuple):
    call: model.Apply
    arguments: tuple[Expr, ...]  # their values
    line: Line
    written_arguments: tuple[Expr, ...]  # the substitution of each of `call.args`


class Failure(NamedTuple):
    """Why a candidate was rejected: a condition or a check that does not hold, or a refusal."""

    line: Line | None = None
    check: model.Check | None = None
    refusal: Refusal | None = None


class Pick(NamedTuple):
    select: model.Select
    chosen: tuple[Shown, ...]  # a value for each of its variables
    keys: tuple[Shown, ...]
    conditions: list[Line]  # as the chosen one meets them
    rival: tuple[Shown, ...]  # the runner-up; empty if there is none
    rival_keys: tuple[Shown, ...]
    failures: list[Failure]  # empty if the runner-up only has a greater key


def dotted_name(expr: Expr) -> str:
    """`span.M_1` for a value of a nested run; empty for anything but a name."""
    if isinstance(expr, model.Read):
        return expr.variable.name
    if isinstance(expr, model.Member | model.Passed) and (owner := dotted_name(expr.args[0])):
        return f"{owner}.{expr.variable.name if isinstance(expr, model.Member) else expr.name}"
    return ""
