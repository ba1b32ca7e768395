"""Mathematics on one line of plain text. In English it is the language's own syntax."""

from rcdsl.document import maths
from rcdsl.document.maths import Math

_FUNCTIONS = {"|": "abs", "⌊": "floor", "⌈": "ceil"}
_SIGNS = {"=>": "  ->  ", "neg": "-", ",": ", ", ";": "; "}


def printable(text: str) -> str:
    """Control characters, which would break a line or a file, become spaces."""
    return text if text.isprintable() else "".join(c if c.isprintable() or c == "\xa0" else " " for c in text)


def _bracketed(math: Math, needed: bool) -> str:
    return f"({plain(math)})" if needed else plain(math)


def unit_text(unit: maths.UnitName) -> str:
    powers = (f"^({power})" if "/" in power else f"^{power}" if power else "" for _, _, power in unit.pieces)
    return "".join(sign + word + power for (sign, word, _), power in zip(unit.pieces, powers, strict=True))


def plain(math: Math) -> str:
    match math:
        case maths.Symbol():
            return math.name
        case maths.Number():
            return "-" * math.negative + math.mantissa + (f"e{math.exponent}" if math.exponent else "")
        case maths.UnitName():
            text = unit_text(math)
            return f" [{text}]" if text.startswith("1/") else f" {text}"
        case maths.Phrase():
            return math.text
        case maths.Sign():
            return _SIGNS.get(math.text, f" {math.text} ")
        case maths.Row():
            return "".join(map(plain, math.parts))
        case maths.Fraction():
            return f"{_bracketed(math.top, math.bracket_top)} / {_bracketed(math.bottom, math.bracket_bottom)}"
        case maths.Power():
            return f"{plain(math.base)}^{_bracketed(math.exponent, math.bracket_exponent)}"
        case maths.Root():
            return f"sqrt({plain(math.body)})"
        case maths.Fenced() if math.opening in _FUNCTIONS:
            return f"{_FUNCTIONS[math.opening]}({plain(math.body)})"
        case maths.Fenced():
            return math.opening + plain(math.body) + math.closing
        case maths.Cases():
            return "; ".join(f"{plain(value)} {plain(when)}" for value, when in math.rows)
