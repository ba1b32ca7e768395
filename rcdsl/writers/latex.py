"""Mathematics as the LaTeX that GitHub, KaTeX and MathJax all render."""

from rcdsl.document import maths
from rcdsl.document.maths import Math
from rcdsl.document.symbols import GREEK
from rcdsl.writers.glyphs import storeys

_COMMANDS = {letter: f"\\{name} " for name, letter in GREEK.items() if name not in ("eps", "lam")}
_COMMANDS |= {"ε": r"\varepsilon ", "φ": r"\varphi ", "∞": r"\infty "}
_SIGNS = {
    "*": r" \cdot ", "<=": r" \le ", ">=": r" \ge ", "<": r" \lt ", ">": r" \gt ", "==": " = ", "!=": r" \ne ",
    "=>": r" \quad\Rightarrow\quad ", "times": r" \times ",
    "in": r" \in ", "neg": "-", ",": r",\ ", ";": r";\ ",
}  # fmt: skip
_FENCES = {
    "[": r"\lbrack ",
    "]": r"\rbrack ",
    "|": r"\vert ",
    "⌊": r"\lfloor ",
    "⌋": r"\rfloor ",
    "⌈": r"\lceil ",
    "⌉": r"\rceil ",
}
# Renderers disagree on how to escape these inside \text, so their full-width twins stand in.
_TEXT_SAFE = str.maketrans("\\{}$&#^_%~`<>|*[]", "＼｛｝＄＆＃＾＿％～｀＜＞｜＊［］")


def _text(text: str) -> str:
    return rf"\text{{{''.join(c if c.isprintable() else ' ' for c in text).translate(_TEXT_SAFE)}}}"


def _letters(text: str) -> str:
    if all(c in _COMMANDS or (c.isascii() and (c.isalnum() or c in ",.()+/")) for c in text):
        return "".join(_COMMANDS.get(c, c) for c in text).strip()
    if len(text) == 2 and text[1] == "\u0304":
        return rf"\bar{{{_letters(text[0])}}}"
    return _text(text)


def _symbol(symbol: maths.Symbol) -> str:
    if not symbol.base:
        return ""
    base = _text(symbol.base) if symbol.upright and symbol.base not in _COMMANDS else _letters(symbol.base)
    above = r"\prime" * symbol.primes + (f"({symbol.mark})" if symbol.mark else "")
    return base + (f"_{{{_letters(symbol.index)}}}" if symbol.index else "") + (f"^{{{above}}}" if above else "")


def _unit(unit: maths.UnitName) -> str:
    text = r"\ "
    for sign, word, power in unit.pieces:
        text += (r"{\cdot}" if sign == "*" else sign) + (r"\%" if word == "%" else _text(word))
        text += f"^{{{power}}}" if power else ""
    return text


def latex(math: Math) -> str:
    match math:
        case maths.Symbol():
            return _symbol(math)
        case maths.Number():
            exponent = rf" \cdot 10^{{{math.exponent}}}" if math.exponent else ""
            return "-" * math.negative + math.mantissa.replace(",", "{,}") + exponent
        case maths.UnitName():
            return _unit(math)
        case maths.Phrase():
            return _text(math.text)
        case maths.Sign():
            return _SIGNS.get(math.text, f" {math.text} ")
        case maths.Row():
            return "".join(map(latex, math.parts))
        case maths.Fraction():
            top, bottom = map(latex, storeys(math))
            return rf"\frac{{{top}}}{{{bottom}}}"
        case maths.Power():
            return f"{latex(math.base)}^{{{latex(math.exponent)}}}"
        case maths.Root():
            return rf"\sqrt{{{latex(math.body)}}}"
        case maths.Fenced():
            opening, closing = (_FENCES.get(fence, fence) for fence in (math.opening, math.closing))
            return rf"\left{opening}{latex(math.body)}\right{closing}"
        case maths.Cases():
            rows = r" \cr ".join(f"{latex(value)} & {latex(when)}" for value, when in math.rows)
            return rf"\begin{{cases}} {rows} \end{{cases}}"
