"""Mathematics as it is laid out. Brackets are already in place, so no writer decides on any."""

from dataclasses import dataclass


@dataclass(eq=False, repr=False)
class Symbol:
    name: str  # as the script writes it, for plain text
    base: str  # a letter or a word; empty where a name has no printed form
    index: str = ""
    primes: int = 0
    upright: bool = False  # a word or a phrase, not a letter
    mark: str = ""  # the number of the nested run that it comes from, printed as a superscript in brackets
    link: str = ""  # the anchor of the place that defines it


@dataclass(eq=False, repr=False)
class Number:
    mantissa: str  # without a sign, and with the language's decimal mark
    exponent: int = 0  # of ten
    negative: bool = False


@dataclass(eq=False, repr=False)
class UnitName:
    """Follows its number after a space."""

    pieces: list[tuple[str, str, str]]  # joining sign ("", "*", "/" or "1/"), symbol, power


@dataclass(eq=False, repr=False)
class Phrase:
    """Upright text, with its own spaces. It may be a user's."""

    text: str


@dataclass(eq=False, repr=False)
class Sign:
    """One of `+ - * / = <= >= < > == != in =>`, the prefix `neg`, or the separator `,` or `;`."""

    text: str


@dataclass(eq=False, repr=False)
class Row:
    parts: "list[Math]"


@dataclass(eq=False, repr=False)
class Fraction:
    top: "Math"
    bottom: "Math"
    bracket_top: bool  # whether it needs brackets when written on one line
    bracket_bottom: bool


@dataclass(eq=False, repr=False)
class Power:
    base: "Math"
    exponent: "Math"
    bracket_exponent: bool  # whether it needs brackets when written on one line


@dataclass(eq=False, repr=False)
class Root:
    body: "Math"


@dataclass(eq=False, repr=False)
class Fenced:
    opening: str  # ( [ | ⌊ ⌈
    body: "Math"
    closing: str


@dataclass(eq=False, repr=False)
class Cases:
    rows: "list[tuple[Math, Math]]"  # a value, and when it holds


Math = Symbol | Number | UnitName | Phrase | Sign | Row | Fraction | Power | Root | Fenced | Cases
