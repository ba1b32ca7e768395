"""The pint registry, and what it says of each unit. pint is slow to import, so its answers are cached."""

from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from rcdsl.cache import remembered
from rcdsl.quantities.dimension import BASES, Dimension

if TYPE_CHECKING:
    import pint

_DEFINITIONS = Path(__file__).with_name("units.txt")


class Definition(NamedTuple):
    symbol: str
    russian: str
    factor: Fraction  # to the base units: N, mm, kg, rad, K, hour
    dimension: Dimension


@cache
def pint_registry() -> "pint.UnitRegistry[Any]":
    import pint

    return pint.UnitRegistry(str(_DEFINITIONS), on_redefinition="ignore")


@cache
def definitions() -> dict[str, Definition]:
    """Every spelling that a script may use."""
    text = _DEFINITIONS.read_text(encoding="utf-8")
    found: dict[str, Definition] = {}
    for spellings, factor, exponents in remembered("units", text, lambda: _ask_pint(text)):
        definition = Definition(spellings[0], spellings[1], Fraction(factor), Dimension(exponents))
        found |= dict.fromkeys(spellings, definition)
    return found | {"°": found["deg"]}


def _ask_pint(text: str) -> list[tuple[list[str], str, list[int]]]:
    answers = []
    for line in text.splitlines():
        if line and not line.startswith("#"):
            name, _, *spellings = line.split(" = ")
            quantity: Any = pint_registry().Quantity(1.0, name).to_root_units()
            exponents = [int(quantity.dimensionality[f"[{base}]"]) for base in BASES]
            answers.append((spellings, _exact(quantity.magnitude), exponents))
    return answers


def _exact(factor: float) -> str:
    """A decimal factor without the noise of binary arithmetic."""
    short = f"{factor:.10g}"
    return short if abs(float(short) - factor) <= 1e-14 * factor else repr(factor)
