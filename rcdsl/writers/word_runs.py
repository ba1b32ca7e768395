"""Text and formulas as the runs of a Word paragraph."""

from dataclasses import replace
from xml.sax.saxutils import escape

from rcdsl.document import blocks, maths
from rcdsl.document.blocks import Inline, Inlines
from rcdsl.document.plain import printable
from rcdsl.writers.breaking import flowing
from rcdsl.writers.glyphs import COLOURS, NO_BREAK, as_text, sign_text, styled, superscript
from rcdsl.writers.omml import omml

BOLD, _RAISED = "<w:b/>", '<w:vertAlign w:val="superscript"/>'


def text_run(text: str, letters: str = "") -> str:
    return f'<w:r><w:rPr>{letters}</w:rPr><w:t xml:space="preserve">{escape(printable(text))}</w:t></w:r>'


def inline_runs(part: Inline, letters: str = "") -> str:
    match part:
        case str():
            return text_run(part, letters) if part else ""
        case blocks.Strong():
            return text_run(part.text, BOLD)
        case blocks.Status():
            return text_run(
                part.text, letters if part.good is None else f'{BOLD}<w:color w:val="{COLOURS[part.good]}"/>'
            )
        case blocks.Gauge():
            return text_run(NO_BREAK * 2 + part.text)
    return f"<m:oMath>{omml(part)}</m:oMath>"


def _symbol_as_text(symbol: maths.Symbol) -> str:
    """In running text: LibreOffice sets every equation in 12 points, whatever the size around it."""

    def letters(text: str, more: str = "") -> str:
        return "".join(text_run(run, "<w:i/>" * (style == "italic") + more) for run, style in styled(text))

    return (
        letters(symbol.base) + text_run(superscript(symbol)) + letters(symbol.index, '<w:vertAlign w:val="subscript"/>')
    )


def _formula_as_text(math: maths.Math) -> str | None:
    """For a cell, which would clip an equation. None if it cannot be set on one line."""
    if isinstance(math, maths.Sign):
        return text_run(
            {"neg": "{}", "*": "{}", "/": "{}", ",": "{} ", ";": "{} "}.get(math.text, " {} ").format(sign_text(math))
        )
    if (text := as_text(math)) is not None:
        return text_run(text)
    parts: list[str | None] = [None]
    match math:
        case maths.Symbol() if not math.upright and math.base.isalnum():
            parts = [_symbol_as_text(replace(math, mark="")), text_run(f"({math.mark})", _RAISED) * bool(math.mark)]
        case maths.Row():
            parts = list(map(_formula_as_text, math.parts))
        case maths.Fenced():
            parts = [text_run(math.opening), _formula_as_text(math.body), text_run(math.closing)]
        case maths.Power(exponent=maths.Number(exponent=0) as power):
            parts = [_formula_as_text(math.base), text_run(as_text(power) or "", _RAISED)]
    return None if None in parts else "".join(filter(None, parts))


def cell_text(content: Inlines, letters: str) -> str:
    return "".join(
        (isinstance(part, maths.Row | maths.Fenced | maths.Power) and _formula_as_text(part))
        or running_text([part], letters)
        for part in flowing(content)
    )


def running_text(content: Inlines, letters: str = "") -> str:
    return "".join(
        _symbol_as_text(part)
        if isinstance(part, maths.Symbol) and not (part.mark or part.upright) and part.base.isalnum()
        else inline_runs(part, letters)
        for part in flowing(content)
    )
