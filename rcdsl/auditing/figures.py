"""One printed figure, and the values that an honest author would print so."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from rcdsl.evaluation.operations import TOLERANCE, same
from rcdsl.inputs.measures import is_quantity
from rcdsl.inputs.values import read_value
from rcdsl.program.model import Value
from rcdsl.program.types import Measure, Type
from rcdsl.quantities.numbers import leading_number
from rcdsl.quantities.unit import Unit

FEWEST_FIGURES = 3  # what an engineer keeps, where the page does not show it
HABITS = [(figures, cut) for figures in (FEWEST_FIGURES, FEWEST_FIGURES + 1) for cut in (False, True)]
_MOST_CUT_OFF = 0.1  # nobody cuts 2.9 down to 2


class Figure(NamedTuple):
    value: Value  # in base units; or a truth value, a choice, a row
    last_place: float = 0.0
    unit: Unit | None = None  # as it was written

    @property
    def span(self) -> tuple[float, float]:
        """The values that round, or are cut short, to this number."""
        size, half = abs(self.value), self.last_place / 2
        cut = min(self.last_place * (1 - 1e-6), size / (1 - _MOST_CUT_OFF) - size)
        near, far = size - half - TOLERANCE * size, size + max(half, cut) + TOLERANCE * size
        return (near, far) if self.value >= 0 else (-far, -near)

    @property
    def digits(self) -> int:
        """How many significant figures it shows."""
        return len(str(round(abs(self.value) / self.last_place))) if self.last_place else FEWEST_FIGURES

    def fits(self, value: Value, slack: float = 0.0) -> bool:
        """`slack` is a share of the value."""
        if type(value) is not type(self.value):
            return False
        if not isinstance(value, float):
            return same(self.value, value)
        low, high = self.span
        return low - slack * abs(value) <= value <= high + slack * abs(value)


def read_figure(raw: Any, type_: Type) -> Figure:
    if isinstance(raw, float) and raw.is_integer() and abs(raw) < 1e15:
        raw = int(raw)  # Python prints a `.0` that nobody wrote
    if isinstance(type_, Measure) and not is_quantity(raw) and not isinstance(raw, bool):
        typed = leading_number(raw) if isinstance(raw, str) else None
        if (typed and not typed.value and not typed.rest) or (not isinstance(raw, str) and _is_zero(raw)):
            raw = f"{raw} {type_.unit.spelled()}"  # 0 fits any dimension
    value, amount = read_value(raw, type_)
    if amount is None or not isinstance(type_, Measure):
        return Figure(value)
    if type_.whole or not amount.last_place:
        return Figure(value, 0.0, amount.unit)
    if not value and math.isclose(amount.last_place, amount.unit.factor):
        return Figure(value, amount.last_place / 100, amount.unit)  # a bare 0 means "none", not "under a half"
    last_place, count = amount.last_place, round(abs(value) / amount.last_place)
    # The zeros that end a whole number may only hold places: 47300 can stand for 47286.
    while math.isclose(amount.last_place, amount.unit.factor) and count % 10 == 0 and count >= 10**FEWEST_FIGURES:
        last_place, count = last_place * 10, count // 10
    return Figure(value, last_place, amount.unit)


def _is_zero(raw: Any) -> bool:
    return not hasattr(raw, "__len__") and str(raw).strip("-0.") == "" and "0" in str(raw)


def leaves(value: Value) -> list[Value]:
    """The items of a list of any depth; a single value is its own one item."""
    return [leaf for item in value for leaf in leaves(item)] if isinstance(value, list) else [value]


def shaped(like: Value, items: Iterator[Value]) -> Value:
    return [shaped(item, items) for item in like] if isinstance(like, list) else next(items)


def shape_of(value: Value) -> object:
    return list(map(shape_of, value)) if isinstance(value, list) else None


def kept(value: float, unit: Unit, figures: int, *, cut: bool) -> float:
    """Rounded, or cut short, to so many significant figures."""
    size = abs(value) / unit.factor
    if not 1e-200 < size < 1e200:
        return value
    place = 10.0 ** (math.floor(math.log10(size)) + 1 - figures)
    result = math.floor(size / place * (1 + TOLERANCE) + (0 if cut else 0.5)) * place
    return value if abs(size - result) <= TOLERANCE * size else math.copysign(result * unit.factor, value)


def kept_values(value: float, unit: Unit) -> tuple[float, float]:
    """The least and the greatest that an author may carry on for a value that they did not print."""
    values = [value, *(kept(value, unit, figures, cut=cut) for figures, cut in HABITS)]
    return min(values), max(values)
