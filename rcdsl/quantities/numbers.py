"""Reading numbers as people type them, and printing them."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from rcdsl.quantities.unit import SUPERSCRIPTS
from rcdsl.text import Lang

FIGURES = 4
ALL_FIGURES = 15
_LARGEST_EXPONENT = 250
_DASHES = str.maketrans("−–—‑", "----")
_NUMBER = re.compile(
    r"""(?P<sign>[-+]?)\ ?
    (?P<digits>
        [1-9][0-9]{0,2}(?:[ '][0-9]{3})+(?![0-9])(?:[.,][0-9]+)?
      | [1-9][0-9]{0,2}(?:,[0-9]{3})+\.[0-9]+
      | [1-9][0-9]{0,2}(?:\.[0-9]{3})+,[0-9]+
      | [0-9]+(?:[.,][0-9]+|\.(?![0-9.]))?
      | [.,][0-9]+ )
    (?: [eEеЕ](?P<e>[-+]?[0-9]+)
      | \ ?[*·×xх⋅∙•]\ ?10
        (?:(?:\^|\*\*)(?:(?P<caret>[-+]?[0-9]+)|\((?P<bracket>[-+]?[0-9]+)\))|(?P<raised>⁻?[⁰¹²³⁴-⁹]+))
    )?""",
    re.VERBOSE,
)


class Typed(NamedTuple):
    """A number at the start of a text."""

    value: Fraction
    last_place: Fraction  # the worth of its last digit
    digits: str
    rest: str


def tidied(text: str) -> str:
    """One kind of space, and one of minus."""
    return " ".join(text.replace("\u200b", "").replace("\ufeff", "").translate(_DASHES).split())


def leading_number(text: str) -> Typed | None:
    match = _NUMBER.match(text := tidied(text))
    if not match or len(match[0]) > 100:
        return None
    digits = match["digits"]
    mark = max(digits.rfind("."), digits.rfind(","))
    decimals = digits[mark + 1 :] if mark >= 0 else ""
    exponent = int(match["e"] or match["caret"] or match["bracket"] or (match["raised"] or "0").translate(SUPERSCRIPTS))
    if abs(exponent) + len(digits) > _LARGEST_EXPONENT:
        return None
    last_place = Fraction(10) ** (exponent - len(decimals))
    value = int(re.sub(r"\D", "", digits)) * last_place
    return Typed(-value if match["sign"] == "-" else value, last_place, digits, text[match.end() :].strip())


@lru_cache(maxsize=4096)
def rounded(number: float, figures: int = FIGURES) -> Decimal:
    """To significant figures, halves away from zero; digits before the point are kept up to a million."""
    exact = Decimal(f"{number:.{ALL_FIGURES}g}")
    if exact.adjusted() < 6:
        figures = max(figures, exact.adjusted() + 1)
    return Context(prec=figures, rounding=ROUND_HALF_UP).normalize(exact) if exact else Decimal(0)


@lru_cache(maxsize=4096)
def mantissa_and_exponent(number: float, figures: int, lang: Lang) -> tuple[str, int]:
    """The exponent is 0 unless the number is too large or too small to write out."""
    value = rounded(number, figures)
    exponent = 0 if -4 <= value.adjusted() < 6 else value.adjusted()
    mantissa = f"{value.scaleb(-exponent):f}"
    return (mantissa.replace(".", ",") if lang == "ru" else mantissa), exponent


def number_text(number: float, figures: int = FIGURES, lang: Lang = "en") -> str:
    mantissa, exponent = mantissa_and_exponent(number, figures, lang)
    return f"{mantissa}e{exponent}" if exponent else mantissa


def utilization_text(utilization: float, passed: bool, lang: Lang = "en") -> str:
    """Three decimals, and more where a failed check would read 1.000."""
    if abs(utilization) >= 1000:
        return number_text(utilization, lang=lang)
    places = 3
    while not passed and utilization > 1 and round(utilization, places) <= 1 and places < 10:
        places += 1
    text = f"{utilization:.{places}f}"
    return text.replace(".", ",") if lang == "ru" else text
