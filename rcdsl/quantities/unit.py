"""Units as a script writes them: products and powers of the closed list."""

import re
from fractions import Fraction
from functools import cache, lru_cache

from rcdsl.errors import did_you_mean
from rcdsl.quantities.dimension import PLAIN, Dimension, Exponent
from rcdsl.quantities.registry import definitions
from rcdsl.text import NO_TEXT, Lang, Text, shortened

Parts = tuple[tuple[str, Exponent], ...]

SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_PART = re.compile(r"([*/·]?)([^*/·^²³⁴]+)(?:\^\(([^)]*)\)|\^([-\d.]+)|([²³⁴]))?")
_LARGEST_POWER = 12
_BASE_SYMBOLS = ("N", "kg", "mm", "rad", "K", "hour")
_MISTAKES = {
    "T": "tf", "mPa": "MPa", "мПа": "МПа", "mN": "MN",
    "kNm": "kN*m", "кНм": "кН*м", "Nm": "N*m", "Nmm": "N*mm", "tm": "tf*m", "тм": "тс*м", "h": "hour", "d": "day",
    "days": "day", "hours": "hour", "degC": "K", "C": "K", "degree": "deg", "degrees": "deg",
}  # fmt: skip
_NAMED = {
    "mm": Text("length", "длина"),
    "mm^2": Text("area", "площадь"),
    "mm^3": Text("volume or section modulus", "объём или момент сопротивления"),
    "mm^4": Text("moment of inertia", "момент инерции"),
    "kN": Text("force", "сила"),
    "kN*m": Text("moment", "момент"),
    "kN*m^2": Text("bending stiffness", "изгибная жёсткость"),
    "kN/m": Text("line load", "погонная нагрузка"),
    "MPa": Text("stress", "напряжение"),
    "kN/m^3": Text("unit weight", "удельный вес"),
    "1/m": Text("curvature", "кривизна"),
    "kg": Text("mass", "масса"),
    "kg/m": Text("mass per length", "погонная масса"),
    "kg/m^2": Text("mass per area", "масса на единицу площади"),
    "kg/m^3": Text("density", "плотность"),
    "deg": Text("angle", "угол"),
    "K": Text("temperature difference", "перепад температур"),
    "day": Text("time", "время"),
}


class BadUnit(ValueError):
    def __init__(self, message: Text, mend: Text = NO_TEXT) -> None:
        super().__init__(message, mend)
        self.message, self.mend = message, mend


class Unit:
    __slots__ = ("dimension", "exact", "factor", "parts")

    def __init__(self, parts: Parts) -> None:
        self.parts = parts
        self.exact, self.dimension = Fraction(1), PLAIN
        for symbol, power in parts:
            definition = definitions()[symbol]
            self.exact *= Fraction(definition.factor**power)
            self.dimension *= definition.dimension**power
        self.factor = float(self.exact)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Unit) and self.parts == other.parts

    def __hash__(self) -> int:
        return hash(self.parts)

    def __repr__(self) -> str:
        return f"Unit({self.spelled()!r})"

    def to_base(self, number: Fraction) -> float:
        """Exact until the last step, so that 0.07 m and 70 mm are the same float."""
        return float(number * self.exact)

    def pieces(self, lang: Lang) -> list[tuple[str, str, str]]:
        """Each factor as (joining sign, symbol, power), those above the line first."""
        pieces: list[tuple[str, str, str]] = []
        for symbol, power in sorted(self.parts, key=lambda part: part[1] < 0):
            sign = ("/" if pieces else "1/") if power < 0 else ("*" if pieces else "")
            word = definitions()[symbol].russian if lang == "ru" else symbol
            pieces.append((sign, word, "" if abs(power) == 1 else str(abs(power))))
        return pieces

    def spelled(self, lang: Lang = "en") -> str:
        """As a script would write it."""
        return "".join(
            sign + word + (f"^({power})" if "/" in power else f"^{power}" if power else "")
            for sign, word, power in self.pieces(lang)
        )

    @property
    def text(self) -> Text:
        return Text(self.spelled(), self.spelled("ru"))

    @property
    def for_pint(self) -> str:
        return self.spelled().replace("%", "percent")


NO_UNIT = Unit(())


def unit_words(text: str) -> list[str]:
    return [match[2] for match in _PART.finditer(text)]


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    matches = list(_PART.finditer(text))
    if "".join(match[0] for match in matches) != text:
        raise unknown_unit(text)
    parts = []
    for place, match in enumerate(matches):
        sign, word = match[1], match[2]
        if word == "1" and place == 0 and len(matches) > 1:
            continue
        if word not in definitions() or (place > 0) != bool(sign):
            raise unknown_unit(word)
        power = _power(match[3] or match[4] or (match[5] or "1").translate(SUPERSCRIPTS))
        parts.append((definitions()[word].symbol, -power if sign == "/" else power))
    return unit_of(parts, text)


def unit_of(parts: list[tuple[str, Fraction]], text: str) -> Unit:
    if sum(abs(power) for _, power in parts) > 2 * _LARGEST_POWER:
        raise unknown_unit(text)
    return Unit(tuple(parts))


def _power(text: str) -> Fraction:
    try:
        power = Fraction(text[:20])
    except (ValueError, ZeroDivisionError):
        power = Fraction(0)
    if not 0 < abs(power) <= _LARGEST_POWER:
        message = Text("a unit cannot have the power {p}", "единица не может иметь степень {p}")
        raise BadUnit(message.fill(p=shortened(text)))
    return power


def unknown_unit(word: str) -> BadUnit:
    message = Text("`{word}` is not a known unit", "неизвестная единица `{word}`").fill(word=shortened(word))
    powered = re.fullmatch(r"(\D+)(\d)", word)
    if word in ("ton", "tonne", "tons"):
        mend = Text("Write `tf` for tonne-force or `t` for a mass.", "Пишите `тс` для силы или `т` для массы.")
    elif word in _MISTAKES:
        mend = did_you_mean(_MISTAKES[word], [_MISTAKES[word]])
    elif powered and powered[1] in definitions():
        mend = did_you_mean(f"{powered[1]}^{powered[2]}", [f"{powered[1]}^{powered[2]}"])
    else:
        symbols = " ".join(dict.fromkeys(definition.symbol for definition in definitions().values()))
        mend = did_you_mean(word, definitions()) or Text("The units are: {s}.", "Единицы: {s}.").fill(s=symbols)
    return BadUnit(message, mend)


@cache
def _named() -> dict[Dimension, tuple[Unit, Text]]:
    return {parse_unit(text).dimension: (parse_unit(text), name) for text, name in _NAMED.items()}


@lru_cache(maxsize=1024)
def usual_unit(dimension: Dimension) -> Unit:
    """The unit in which an engineer expects this dimension."""
    if dimension in _named():
        return _named()[dimension][0]
    return Unit(tuple((s, e) for s, e in zip(_BASE_SYMBOLS, dimension.exponents, strict=True) if e))


def dimension_words(dimension: Dimension) -> Text:
    """`force (kN)`, for messages."""
    if dimension == PLAIN:
        return Text("plain number", "безразмерное число")
    name = _named()[dimension][1] if dimension in _named() else Text("quantity", "величина")
    return Text("{name} ({unit})").fill(name=name, unit=usual_unit(dimension).text)
