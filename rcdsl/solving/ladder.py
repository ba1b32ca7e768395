"""The values that an answer may take, numbered in rising order. Rung 0 is zero."""

import math
from fractions import Fraction

from rcdsl.quantities.unit import Unit

FIGURES = 5
SMALLEST, LARGEST = -9, 15  # the search covers these powers of ten of the given's unit
_FIRST: int = 10 ** (FIGURES - 1)
_PER_DECADE = 9 * _FIRST


class Ladder:
    """Multiples of `step`; or, without one, all numbers of five figures in `unit`."""

    def __init__(self, unit: Unit, step: float | None) -> None:
        self.unit, self.step = unit, step

    def value(self, rung: int) -> float:
        if self.step or not rung:
            return float(rung * Fraction(repr(self.step or 0)))
        decade, place = divmod(abs(rung) - 1, _PER_DECADE)
        return math.copysign(self.unit.to_base((_FIRST + place) * Fraction(10) ** (SMALLEST + decade) / _FIRST), rung)

    def rung(self, value: float) -> int:
        """The nearest."""
        if self.step:
            return round(Fraction(value) / Fraction(self.step))
        size = abs(value) / self.unit.factor
        if size < 10.0**SMALLEST:
            return 0
        mantissa, exponent = f"{size:.{FIGURES - 1}e}".split("e")
        rung = (int(exponent) - SMALLEST) * _PER_DECADE + int(mantissa.replace(".", "")) - _FIRST + 1
        return rung if value > 0 else -rung

    def spread(self, low: float, high: float, per_decade: int) -> set[int]:
        """Rungs of both signs, evenly spaced in ratio between two sizes."""
        count = max(1, math.ceil(math.log10(high / low) * per_decade))
        sizes = (low * (high / low) ** (k / count) for k in range(count + 1))
        return {sign * self.rung(size) for size in sizes for sign in (1, -1)}

    @property
    def sizes(self) -> tuple[float, float]:
        return 10.0**SMALLEST * self.unit.factor, 10.0**LARGEST * self.unit.factor
