"""Mathematics in Typst. Typst is a programming language, so text enters it only inside string literals."""

from rcdsl.document import maths
from rcdsl.document.maths import Math
from rcdsl.document.plain import printable
from rcdsl.writers.glyphs import NO_BREAK, is_tall, storeys, styled

_SIGNS = {
    "*": "dot.op",
    "neg": 'class("unary", -)',
    "==": "=",
    "=>": "med => med",
    ",": r"\, med",
    ";": r"\; med",
}


def string(text: str) -> str:
    return '"' + printable(text).replace("\\", "\\\\").replace('"', '\\"') + '"'


def _text(text: str) -> str:
    """A space in the source next to a word is printed, so parts are joined without any."""
    return f"upright({string(text.replace(' ', NO_BREAK))})"


def _letters(text: str) -> str:
    return "".join(
        _text(run) if style == "upright" else f"{'macron' if style == 'barred' else 'italic'}({' '.join(run)})"
        for run, style in styled(text)
    )


def _symbol(symbol: maths.Symbol) -> str:
    base = _text(symbol.base) if symbol.upright or not symbol.base else _letters(symbol.base)
    above = [f"primes(#{symbol.primes})"] * bool(symbol.primes) + [_text(f"({symbol.mark})")] * bool(symbol.mark)
    scripts = (f", br: {_letters(symbol.index)}" if symbol.index else "") + (f", tr: {''.join(above)}" if above else "")
    return f"attach({base}{scripts})" if scripts else base


def _raised(base: str, above: str) -> str:
    return f"attach({base}, tr: {above})"


def _full_size(math: Math) -> str:
    """A fraction within a fraction stays readable, and clear of the main bar."""
    return f"#box(inset: (y: 0.1em), $display({typst_maths(math)})$);" if is_tall(math) else typst_maths(math)


def typst_maths(math: Math) -> str:
    """What stands between the dollar signs."""
    match math:
        case maths.Symbol():
            return _symbol(math)
        case maths.Number():
            digits = _SIGNS["neg"] * math.negative + _text(math.mantissa)
            return digits + (_text("·") + _raised("10", str(math.exponent)) if math.exponent else "")
        case maths.UnitName():
            names = [(_text(sign.replace("*", "·") + word), power) for sign, word, power in math.pieces]
            return "#h(0.25em);" + "".join(_raised(name, _text(power)) if power else name for name, power in names)
        case maths.Phrase():
            return _text(math.text)
        case maths.Sign():
            tight = {"neg": _SIGNS["neg"], "/": _text("/")}
            return tight.get(math.text) or f" {_SIGNS.get(math.text, math.text)} "
        case maths.Row():
            # A sign that continues a broken line is spaced as if its left side were there.
            is_continued = bool(math.parts) and isinstance(first := math.parts[0], maths.Sign) and first.text != "neg"
            return 'class("normal", "")' * is_continued + "".join(map(typst_maths, math.parts)) or _text("")
        case maths.Fraction():
            return "frac({}, {})".format(*map(_full_size, storeys(math)))
        case maths.Power():
            return _raised(typst_maths(math.base), typst_maths(math.exponent))
        case maths.Root():
            return f"sqrt({typst_maths(math.body)})"
        case maths.Fenced():
            return f"lr(\\{math.opening}{typst_maths(math.body)}\\{math.closing})"
        case maths.Cases():
            rows = (f"display({typst_maths(value)}) & quad {typst_maths(when)}" for value, when in math.rows)
            return f"cases({', '.join(rows)})"
