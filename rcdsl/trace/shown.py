"""Values inside a substitution, and how many figures they need."""

from dataclasses import dataclass, replace

from rcdsl.evaluation.compiler import evaluate
from rcdsl.evaluation.frame import Frame
from rcdsl.evaluation.refusal import Refusal
from rcdsl.program import model
from rcdsl.program.model import Expr, Value
from rcdsl.program.types import unit_of_type
from rcdsl.quantities.numbers import ALL_FIGURES, FIGURES, rounded

_EXACT_FIGURES = 7
_CLOSE_ENOUGH = 5e-4


@dataclass(eq=False, repr=False)
class Shown(model.Literal):
    """A value in the place of a name. It is printed in the unit of its type."""

    figures: int = FIGURES


def shown(expr: Expr | model.Variable, value: Value, *, as_given: bool = False) -> Shown:
    """An input or a table's figure is printed whole, if it is short."""
    unit = unit_of_type(expr.type)
    is_short = as_given and unit is not None and _is_short(value, unit.factor)
    return Shown(expr.span, expr.type, (), value, _EXACT_FIGURES if is_short else FIGURES)


def _is_short(value: Value, factor: float) -> bool:
    if isinstance(value, list):
        return all(_is_short(item, factor) for item in value)
    return rounded(value / factor, _EXACT_FIGURES) == rounded(value / factor, ALL_FIGURES - 2)


def _rounded_value(value: Value, factor: float, figures: int) -> Value:
    if isinstance(value, list):
        return [_rounded_value(item, factor, figures) for item in value]
    return float(rounded(value / factor, figures)) * factor


def with_figures(expr: Expr, figures: int) -> Expr:
    """The substitution as a reader sees it: every value is cut to what is printed."""
    if isinstance(expr, Shown) and (unit := unit_of_type(expr.type)):
        figures = max(figures, expr.figures)
        return replace(expr, value=_rounded_value(expr.value, unit.factor, figures), figures=figures)
    return replace(expr, args=tuple(with_figures(arg, figures) for arg in expr.args)) if expr.args else expr


def _outcome(expr: Expr, frame: Frame) -> Value:
    try:
        return evaluate(expr, frame)
    except Refusal:
        return None


def _agrees(a: Value, b: Value) -> bool:
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(map(_agrees, a, b))
    if isinstance(a, float) and isinstance(b, float):
        return abs(a - b) <= _CLOSE_ENOUGH * abs(b)
    return bool(a == b)


def faithful(substitution: Expr, frame: Frame) -> Expr:
    """With four figures, or as many more as it takes for a reader to get the same result and the same verdicts."""

    def outcomes(expr: Expr) -> list[Value]:
        return [_outcome(part, frame) for part in expr.walk() if part is expr or isinstance(part, model.Compare)]

    if not substitution.args:
        return substitution
    exact = outcomes(substitution)
    for figures in range(FIGURES, ALL_FIGURES):
        if _agrees(outcomes(printed := with_figures(substitution, figures)), exact):
            return printed
    return with_figures(substitution, ALL_FIGURES)


def is_stated(frame: Frame, key: str) -> bool:
    """Whether a given is a figure that someone wrote, and not the result of a step in a calling script."""
    argument = frame.argument_for(key)
    if argument is None or frame.parent is None:
        return True
    if argument.origin:
        return is_stated(frame.parent, argument.origin.key)
    return all(isinstance(part, model.Literal | model.Items) for part in argument.value.walk())
