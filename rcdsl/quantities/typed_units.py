"""Units as people type them in an input or a header: `kNm`, `см2`, `кН·м`, `КН/М²`."""

import re
from fractions import Fraction
from functools import cache, lru_cache

from rcdsl.quantities.dimension import Dimension
from rcdsl.quantities.registry import definitions
from rcdsl.quantities.unit import SUPERSCRIPTS, BadUnit, Unit, parse_unit, unit_of, unknown_unit
from rcdsl.text import Text

_FACTOR = re.compile(
    r"""(?P<sign>\ ?[*·×⋅∙•/]\ ?|\ [xх]\ |[-. ]|)
    (?P<word>°[CС]|[^\W\d_⁰¹²³⁴-⁹]+|[%°])
    (?:(?:\^|\*\*)(?P<power>-?[0-9](?:\.[0-9]{1,3})?)|(?P<digit>[2-6])|(?P<raised>⁻?[¹²³⁴⁵⁶]))?""",
    re.VERBOSE,
)
_SYNONYMS = {
    "h": "hour", "hr": "hour", "hours": "hour", "часа": "hour", "часов": "hour",
    "d": "day", "days": "day", "суток": "day", "сутки": "day", "дн": "day", "дня": "day", "дней": "day", "день": "day",
    "degree": "deg", "degrees": "deg", "градуса": "deg", "градусов": "deg", "°c": "K", "°с": "K", "degc": "K",
    "percent": "%",
}  # fmt: skip
_FORCES = ("N", "kN", "MN", "kgf", "tf", "kg", "t")
_LENGTHS = ("mm", "cm", "m")
_WEIGHTS = {"kg": "kgf", "t": "tf"}
_TO_CYRILLIC = str.maketrans("ACHKMTacmk", "АСНКМТасмк")


@cache
def _without_case() -> dict[str, str]:
    return {spelling.casefold(): unit.symbol for spelling, unit in definitions().items()} | _SYNONYMS


def _symbol(word: str) -> str | None:
    if word in definitions():
        return definitions()[word].symbol
    symbol = _without_case().get(word.casefold())
    # A small m is milli: case cannot be forgiven there.
    return None if symbol in ("MPa", "MN") and word[0].islower() else symbol


def _symbols(word: str) -> tuple[str, ...]:
    """One unit, or a force and a length written together."""
    if not word.isascii() and "°" not in word:
        word = word.translate(_TO_CYRILLIC)
    if symbol := _symbol(word):
        return (symbol,)
    pairs = [(_symbol(word[:at]) or "", _symbol(word[at:]) or "") for at in range(1, min(len(word), 5))]
    readings = [(force, length) for force, length in pairs if force in _FORCES and length in _LENGTHS]
    if len(readings) > 1:
        one, other = (parse_unit("*".join(reading)).text for reading in readings[:2])
        message = Text("`{w}` may be {a} or {b}", "`{w}` может означать {a} или {b}").fill(w=word, a=one, b=other)
        raise BadUnit(message, Text("Put `*` between the two units.", "Поставьте `*` между единицами."))
    if not readings:
        raise unknown_unit(word)
    return readings[0]


@lru_cache(maxsize=1024)
def typed_unit(text: str) -> Unit:
    text = " ".join(text.split()).rstrip(".")
    try:
        return parse_unit(text)
    except BadUnit:
        pass
    parts: list[tuple[str, Fraction]] = []
    at = 0
    while at < len(text) or not parts:
        match = _FACTOR.match(text, at)
        if not match or bool(match["sign"]) != bool(parts):
            raise unknown_unit(text)
        power = Fraction(match["power"] or match["digit"] or (match["raised"] or "1").translate(SUPERSCRIPTS))
        side = -1 if "/" in match["sign"] else 1
        *first, last = _symbols(match["word"])
        parts += [*((symbol, Fraction(side)) for symbol in first), (last, side * power)]
        at = match.end()
    return unit_of(parts, text)


def as_weight(unit: Unit, wanted: Dimension) -> Unit:
    """`т` and `кг` mean tonne-force and kilogram-force where that gives the wanted dimension."""
    if unit.dimension == wanted:
        return unit
    weight = Unit(tuple((_WEIGHTS.get(symbol, symbol), power) for symbol, power in unit.parts))
    return weight if weight.dimension == wanted else unit
