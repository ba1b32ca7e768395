"""What the typeset formats share: the characters of signs and values, and which letters lean."""

import re
from typing import Literal

from rcdsl.document import maths
from rcdsl.document.maths import Math

SIGNS = {"*": "·", "-": "−", "neg": "−", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠", "in": "∈", "=>": "⇒", "times": "×"}
SEPARATORS = (",", ";")
MACRON = "\u0304"
NO_BREAK = "\xa0"
COLOURS = {True: "1E7B45", False: "B3261E", None: "8A8F98"}
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_LETTERS = re.compile(rf"(?P<barred>\w[{MACRON}\u0305])|(?P<italic>(?:[A-Za-zα-ω](?![{MACRON}\u0305]))+)|.", re.DOTALL)

Style = Literal["italic", "upright", "barred"]


def sign_text(sign: maths.Sign) -> str:
    return SIGNS.get(sign.text, sign.text)


def styled(text: str) -> list[tuple[str, Style]]:
    """Latin and small Greek letters lean; digits, Cyrillic and Greek capitals stand upright."""
    runs: list[tuple[str, Style]] = []
    for found in _LETTERS.finditer(text):
        if found["barred"]:
            runs.append((found[0][0], "barred"))
        elif found["italic"]:
            runs.append((found[0], "italic"))
        elif runs and runs[-1][1] == "upright":
            runs[-1] = runs[-1][0] + found[0], "upright"
        else:
            runs.append((found[0], "upright"))
    return runs


def superscript(symbol: maths.Symbol) -> str:
    return "′" * symbol.primes + (f"({symbol.mark})" if symbol.mark else "")


def is_tall(math: Math) -> bool:
    match math:
        case maths.Row():
            return any(map(is_tall, math.parts))
        case maths.Fenced() | maths.Root():
            return is_tall(math.body)
        case maths.Power():
            return is_tall(math.base)
    return isinstance(math, maths.Fraction | maths.Cases)


def storeys(fraction: maths.Fraction) -> list[Math]:
    """Top and bottom. One that is itself a fraction is bracketed, or the main bar could not be told from its own."""
    return [maths.Fenced("(", p, ")") if isinstance(p, maths.Fraction) else p for p in (fraction.top, fraction.bottom)]


def as_text(math: Math, space: str = NO_BREAK) -> str | None:
    """A value as running text, which wraps and can be searched for. None if it needs a maths renderer."""
    match math:
        case maths.Number():
            power = f"·10{str(math.exponent).translate(_RAISED)}" if math.exponent else ""
            return "−" * math.negative + math.mantissa + power
        case maths.UnitName() if not any("/" in power for _, _, power in math.pieces):
            pieces = (sign.replace("*", "·") + word + power.translate(_RAISED) for sign, word, power in math.pieces)
            return space + "".join(pieces)
        case maths.Phrase():
            return math.text
        case maths.Symbol() if not math.base or (math.upright and not math.index and not math.primes):
            return math.base + (f"{space}({math.mark})" if math.base and math.mark else "")
        case maths.Sign(text="="):
            return " = "
        case maths.Sign(text="," | ";"):
            return f"{math.text} "
        case maths.Fenced(opening="["):
            return None if (body := as_text(math.body, space)) is None else f"[{body}]"
        case maths.Row():
            parts = [as_text(part, space) for part in math.parts]
            return None if None in parts else "".join(filter(None, parts))
    return None
