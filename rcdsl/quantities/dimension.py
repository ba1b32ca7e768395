"""A dimension: exact rational exponents of the registry's base dimensions."""

from collections.abc import Iterable
from fractions import Fraction

BASES = ("force", "mass", "length", "angle", "temperature", "time")
Exponent = int | Fraction


class Dimension:
    __slots__ = ("exponents",)

    def __init__(self, exponents: Iterable[Exponent]) -> None:
        self.exponents: tuple[Exponent, ...] = tuple(int(e) if e.denominator == 1 else e for e in exponents)

    def __mul__(self, other: "Dimension") -> "Dimension":
        return Dimension(a + b for a, b in zip(self.exponents, other.exponents, strict=True))

    def __truediv__(self, other: "Dimension") -> "Dimension":
        return Dimension(a - b for a, b in zip(self.exponents, other.exponents, strict=True))

    def __pow__(self, power: Exponent) -> "Dimension":
        return Dimension(e * power for e in self.exponents)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Dimension) and self.exponents == other.exponents

    def __hash__(self) -> int:
        return hash(self.exponents)

    def __repr__(self) -> str:
        return f"Dimension({self.exponents})"


def base_dimension(name: str) -> Dimension:
    return Dimension(int(base == name) for base in BASES)


PLAIN = Dimension([0] * len(BASES))
FORCE, MASS, LENGTH, ANGLE = map(base_dimension, ("force", "mass", "length", "angle"))
