"""A document as PDF, through Typst and the fonts that come with it."""

from pathlib import Path

from rcdsl.document import blocks
from rcdsl.document.blocks import Block, Document, Inline, Inlines
from rcdsl.document.clauses import cited
from rcdsl.document.compacting import compacted
from rcdsl.document.front import is_signed, signature_words
from rcdsl.errors import refuse
from rcdsl.text import Lang, Text
from rcdsl.writers.breaking import equation_lines, flowing
from rcdsl.writers.columns import column_widths
from rcdsl.writers.glyphs import COLOURS
from rcdsl.writers.typst_maths import string, typst_maths

_LAYOUT = Path(__file__).with_name("templates") / "report.typ"
_EQUATION_ROOM, _TABLE_ROOM = 45, 50  # ems


def _inline(part: Inline, display: bool = False) -> str:
    match part:
        case str():
            return string(part)
        case blocks.Strong():
            return f"strong({string(part.text)})"
        case blocks.Status():
            return string(part.text) if part.good is None else f'status({string(part.text)}, "{COLOURS[part.good]}")'
        case blocks.Gauge():
            return f'gauge({string(part.text)}, {part.filled(100)}%, "{COLOURS[part.good]}")'
    return f"box($display({typst_maths(part)})$)" if display else f"${typst_maths(part)}$"


def _content(content: Inlines, display: bool = False) -> str:
    return f"[{''.join(f'#{_inline(part, display)};' for part in (content if display else flowing(content)))}]"


def _truth(value: bool) -> str:
    return "true" if value else "false"


def _array(items: list[str]) -> str:
    return f"({''.join(f'{item}, ' for item in items)})"


def _block(block: Block, above: Block | None, below: Block | None, lang: Lang) -> str:
    close = _truth(blocks.leads_on(above))
    match block:
        case blocks.Heading():
            return f"heading(level: {block.level}, {string(block.text)})"
        case blocks.Paragraph():
            clause = string(block.clause and cited(block.clause))
            return f"paragraph({string(block.role)}, {_content(block.content)}, {clause}, {close})"
        case blocks.Equation():
            lines = [_content(line, display=True) for line in equation_lines(block, _EQUATION_ROOM, lang)]
            stays = _truth(blocks.stays_with(block, below))
            return f"equation({_array(lines)}, {_truth(block.is_indented)}, {stays}, {close})"
        case blocks.Table():
            sizes = [f"{size / _TABLE_ROOM:.2%}" for size in column_widths(block, _TABLE_ROOM)]
            header, cells = list(map(_content, block.header)), [_content(c) for row in block.rows for c in row]
            return f"data({_array(sizes)}, {_array(header)}, {_array(cells)}, {_truth(block.is_grid)})"
        case blocks.Bullets():
            return f"bullets({_array(list(map(_content, block.items)))}, {_truth(isinstance(below, blocks.Table))})"
        case blocks.Figure():
            data, width = block.draw("svg")
            return f"picture({string(data.decode())}, {width:.1f}mm, {string(block.caption)})"
        case blocks.Contents():
            return (
                f"outline(title: {string(block.title)}, depth: {max(h.level for h in block.headings)}, indent: 1.2em)"
            )


def typst_source(document: Document) -> str:
    sign = string(signature_words(document.lang))
    facts = [_array([string(k), string(v), sign if is_signed(k) else "none"]) for k, v in document.facts]
    opening = f'#show: report.with({string(document.title)}, "{document.lang}", {_array(facts)})'
    listed = compacted(document.blocks)
    neighbours = zip([None, *listed], listed, [*listed[1:], None], strict=False)
    body = (f"#{_block(block, above, below, document.lang)}" for above, block, below in neighbours)
    return "\n".join([_LAYOUT.read_text(encoding="utf-8"), opening, *body])


def pdf_file(document: Document) -> bytes:
    try:
        import typst
    except ImportError:
        message = Text("PDF needs the typst package", "для PDF нужен пакет typst")
        mend = Text(
            'Install it with: pip install "rcdsl[pdf]". Or write .docx or .html, and print that to PDF.',
            'Установите его: pip install "rcdsl[pdf]". Или сохраните .docx либо .html и напечатайте в PDF.',
        )
        raise refuse("input", message, mend) from None
    try:
        return typst.compile(typst_source(document).encode(), format="pdf", ignore_system_fonts=True)
    except RuntimeError as error:
        message = Text("typst cannot set this report: {e}", "typst не может сверстать этот отчёт: {e}")
        raise refuse(
            "limit", message.fill(e=error), Text("Write .docx or .html.", "Сохраните .docx или .html.")
        ) from None
