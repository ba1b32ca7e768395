"""One number with its unit, from text, a Python number or a pint quantity."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any, NamedTuple

from rcdsl.program.types import Measure
from rcdsl.quantities.dimension import ANGLE, BASES, LENGTH, PLAIN
from rcdsl.quantities.numbers import ALL_FIGURES, leading_number, tidied
from rcdsl.quantities.typed_units import as_weight, typed_unit
from rcdsl.quantities.unit import NO_UNIT, BadUnit, Unit, dimension_words
from rcdsl.text import NO_TEXT, Text

_BARS = re.compile(r"([1-9][0-9]{0,3})? ?[Øø⌀∅ФфΦφdDдД] ?([1-9][0-9]?(?:[.,][0-9])?)(?: ?(?:mm|мм))?")
_THOUSANDS_OR_DECIMALS = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_LARGEST = 1e100
Bars = tuple[tuple[int, float], ...]  # count and diameter


class BadValue(ValueError):
    def __init__(self, message: Text, mend: Text = NO_TEXT) -> None:
        super().__init__(message, mend)
        self.message, self.mend = message, mend


class Amount(NamedTuple):
    value: float  # in base units
    unit: Unit  # as it was written
    last_place: float = 0.0  # the worth of the last digit written, in base units
    bars: Bars = ()


def is_quantity(raw: object) -> bool:
    return hasattr(raw, "magnitude") and hasattr(raw, "m_as")


def read_amount(raw: object, wanted: Measure) -> Amount:
    if is_quantity(raw):
        magnitude = magnitude_in(raw, wanted.unit)
        amount = _in_unit(_digits(magnitude, ALL_FIGURES), wanted.unit, wanted)
    elif isinstance(raw, str):
        amount = _from_text(tidied(raw), wanted)
    else:
        amount = _in_unit(_digits(raw, 17), NO_UNIT, wanted)
    if wanted.whole and not amount.value.is_integer():
        raise BadValue(Text("it must be a whole number", "нужно целое число"))
    return amount


def magnitude_in(quantity: Any, unit: Unit) -> Any:
    """The magnitude of any registry's quantity, in one of our units."""
    try:
        if quantity.check("[temperature]"):
            quantity = quantity - type(quantity)(0, quantity.units)  # always a difference
        # A default registry takes an angle for a plain number.
        radians = dict((1 * quantity.units).to_root_units().unit_items()).get("radian", 0)
        if radians == unit.dimension.exponents[BASES.index("angle")]:
            return quantity.m_as(unit.for_pint or "dimensionless")
    except (TypeError, ValueError, AttributeError, ArithmeticError):
        pass
    message = Text("it must be {w}, but it is in {u}", "ожидается: {w}; задано в {u}")
    raise BadValue(message.fill(w=dimension_words(unit.dimension), u=str(quantity.units)))


def _digits(number: object, figures: int) -> str:
    if isinstance(number, bool) or not isinstance(number, Real | Decimal):
        raise BadValue(Text("it must be a number", "нужно число"))
    is_finite = number.is_finite() if isinstance(number, Decimal) else number == number
    if not is_finite or not -_LARGEST < number < _LARGEST:  # type: ignore[operator]
        raise _out_of_range()
    if isinstance(number, int | Decimal):
        return str(number)
    return repr(float(number)) if figures > ALL_FIGURES else f"{float(number):.{figures}g}"


def _out_of_range() -> BadValue:
    return BadValue(Text("it is not a finite number of a sensible size", "это не конечное число разумной величины"))


def _from_text(text: str, wanted: Measure) -> Amount:
    if wanted.dimension == LENGTH**2 and (bars := _bars(text)):
        area = sum(count * math.pi * diameter**2 / 4 for count, diameter in bars)
        return Amount(area, wanted.unit, bars=bars)
    typed = leading_number(text)
    if typed and typed.rest[:1] in (":", "/") and (under := leading_number(typed.rest[1:])) and not under.rest:
        if not under.value:
            raise _out_of_range()
        return _amount(typed.value / under.value, Fraction(0), NO_UNIT, wanted)  # a slope, as 1:12
    if typed is None and re.search(r"\d[eE][-+]?\d{3}", text):
        raise _out_of_range()
    if typed is None or re.match(r"[0-9.,]", typed.rest) and not typed.rest.startswith("1/"):
        example = Text("Write it like `12.5 {u}`.", "Пишите, например, `12,5 {u}`.").fill(u=wanted.unit.text)
        raise BadValue(Text("it cannot be read as a number", "это не читается как число"), _trimmed(example))
    if _THOUSANDS_OR_DECIMALS.fullmatch(typed.digits) and typed.rest.isascii() and typed.rest[:1].isalpha():
        message = Text("the comma may mark decimals or thousands", "запятая может отделять и дробную часть, и тысячи")
        mend = Text("Write `{a}` or `{b}`.", "Пишите `{a}` или `{b}`.")
        raise BadValue(message, mend.fill(a=text.replace(",", ".", 1), b=text.replace(",", "", 1)))
    try:
        unit = as_weight(typed_unit(typed.rest), wanted.dimension) if typed.rest else NO_UNIT
    except BadUnit as error:
        raise BadValue(error.message, error.mend) from None
    return _amount(typed.value, typed.last_place, unit, wanted)


def _trimmed(text: Text) -> Text:
    return Text(*(form.replace(" `.", "`.") for form in text))


def _bars(text: str) -> Bars:
    matches = [_BARS.fullmatch(part.strip()) for part in text.split("+")]
    found = tuple((int(m[1] or 1), float(m[2].replace(",", "."))) for m in matches if m)
    return found if len(found) == len(matches) else ()


def _in_unit(digits: str, unit: Unit, wanted: Measure) -> Amount:
    typed = leading_number(digits)
    if typed is None:
        raise _out_of_range()
    return _amount(typed.value, typed.last_place, unit, wanted)


def _amount(number: Fraction, last_place: Fraction, unit: Unit, wanted: Measure) -> Amount:
    if not unit.parts and wanted.unit.parts:
        message = Text("it needs a unit", "нужна единица измерения")
        mend = Text("It is {w}: write, say, `{x:g} {u}`.", "Это {w}: пишите, например, `{x:g} {u}`.")
        words = (
            wanted.words if wanted.dimension not in (PLAIN, ANGLE) else Text("in {u}", "в {u}").fill(u=wanted.unit.text)
        )
        raise BadValue(message, mend.fill(w=words, x=float(number), u=wanted.unit.text))
    if unit.dimension != wanted.dimension:
        message = Text("it must be {w}, but this is {h}", "ожидается: {w}; задано: {h}")
        raise BadValue(message.fill(w=wanted.words, h=dimension_words(unit.dimension)))
    if abs(number * unit.exact) > _LARGEST or last_place * unit.exact > _LARGEST:
        raise _out_of_range()
    return Amount(unit.to_base(number), unit, unit.to_base(last_place))
