"""Mathematics as Word's own equations (OMML)."""

from xml.sax.saxutils import escape

from rcdsl.document import maths
from rcdsl.document.maths import Math
from rcdsl.document.plain import printable
from rcdsl.writers.glyphs import NO_BREAK, SEPARATORS, is_tall, sign_text, storeys, styled

_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'


def _run(text: str) -> str:
    return f'<m:r>{_FONT}<m:t xml:space="preserve">{escape(text)}</m:t></m:r>'


def _text(text: str) -> str:
    """Upright, and taken literally. LibreOffice puts it in quotes without escaping those inside it."""
    safe = printable(text).replace('"', "″").replace("\\", "∖")
    return f'<m:r><m:rPr><m:nor/></m:rPr><m:t xml:space="preserve">{escape(safe)}</m:t></m:r>'


def _letters(text: str) -> str:
    code = ""
    for run, style in styled(text):
        if style == "upright":
            code += _text(run)
            continue
        # Letter by letter, or LibreOffice takes an index such as `in` or `sup` for one of its keywords.
        letters = "".join(map(_run, run))
        bar = f'<m:bar><m:barPr><m:pos m:val="top"/></m:barPr><m:e>{letters}</m:e></m:bar>'
        code += bar if style == "barred" else letters
    return code


def _raised(base: str, above: str) -> str:
    return f"<m:sSup><m:e>{base}</m:e><m:sup>{above}</m:sup></m:sSup>"


def _symbol(symbol: maths.Symbol) -> str:
    base = _text(symbol.base) if symbol.upright or not symbol.base else _letters(symbol.base)
    base += _text("′" * symbol.primes) if symbol.primes else ""
    above = _text(f"({symbol.mark})") if symbol.mark else ""
    if not symbol.index:
        return _raised(base, above) if above else base
    parts = f"<m:e>{base}</m:e><m:sub>{_letters(symbol.index)}</m:sub>"
    return f"<m:sSubSup>{parts}<m:sup>{above}</m:sup></m:sSubSup>" if above else f"<m:sSub>{parts}</m:sSub>"


def _unit(unit: maths.UnitName) -> str:
    code, text = "", NO_BREAK
    for sign, word, power in unit.pieces:
        text += sign.replace("*", "·") + word
        if power:
            code, text = code + _raised(_text(text), _text(power)), ""
    return code + (_text(text) if text else "")


def _sign(sign: maths.Sign, *, at_edge: bool = False) -> str:
    text = sign_text(sign)
    if sign.text in SEPARATORS:
        return _text(text + NO_BREAK)
    if sign.text == "neg":
        return _text(text)
    # LibreOffice marks an operator that lacks an operand as an error.
    return _text(f"{NO_BREAK}{text}{NO_BREAK}") if at_edge or sign.text == "=>" else _run(text.replace("·", "⋅"))


def _fenced(opening: str, body: str, closing: str) -> str:
    return f'<m:d><m:dPr><m:begChr m:val="{opening}"/><m:endChr m:val="{closing}"/></m:dPr><m:e>{body}</m:e></m:d>'


def omml(math: Math) -> str:
    """The content of an `m:oMath` element."""
    match math:
        case maths.Symbol():
            return _symbol(math)
        case maths.Number():
            digits = _text("−") * math.negative + _run(math.mantissa)
            power = _raised(_text("·10"), _text(str(math.exponent).replace("-", "−"))) if math.exponent else ""
            return digits + power
        case maths.UnitName():
            return _unit(math)
        case maths.Phrase():
            return _text(math.text)
        case maths.Sign():
            return _sign(math)
        case maths.Row():
            edges = (0, len(math.parts) - 1)
            return "".join(
                _sign(part, at_edge=k in edges) if isinstance(part, maths.Sign) else omml(part)
                for k, part in enumerate(math.parts)
            )
        case maths.Fraction():
            return "<m:f><m:num>{}</m:num><m:den>{}</m:den></m:f>".format(*map(omml, storeys(math)))
        case maths.Power():
            return _raised(omml(math.base), omml(math.exponent))
        case maths.Root():
            return f'<m:rad><m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/><m:e>{omml(math.body)}</m:e></m:rad>'
        case maths.Fenced(opening="⌊" | "⌈"):
            return _text(math.opening) + omml(math.body) + _text(math.closing)  # LibreOffice misdraws them as fences
        case maths.Fenced(opening="(" | "[") if not is_tall(math.body):
            return _text(math.opening) + omml(math.body) + _text(math.closing)  # or LibreOffice thins them to bars
        case maths.Fenced():
            return _fenced(math.opening, omml(math.body) or _text(NO_BREAK), math.closing)
        case maths.Cases():
            rows = "".join(f"<m:e>{omml(v)}{_text(',' + NO_BREAK * 2)}{omml(when)}</m:e>" for v, when in math.rows)
            return _fenced("{", f"<m:eqArr>{rows}</m:eqArr>", "")
