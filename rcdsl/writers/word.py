"""A document as a Word file, with equations that can be edited."""

import io
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

from docx.oxml.ns import qn
from docx.shared import Mm, Pt
from docx.text.paragraph import Paragraph as WordParagraph

from rcdsl.document import blocks, maths
from rcdsl.document.blocks import Block, Document, Inline
from rcdsl.document.clauses import cited
from rcdsl.document.compacting import compacted
from rcdsl.document.front import is_signed, signature_words
from rcdsl.document.plain import printable
from rcdsl.writers.breaking import HANGING, equation_lines, flowing, width
from rcdsl.writers.columns import column_widths
from rcdsl.writers.glyphs import NO_BREAK, is_tall
from rcdsl.writers.word_gauge import Gauges
from rcdsl.writers.word_runs import BOLD, cell_text, inline_runs, running_text, text_run
from rcdsl.writers.word_template import element, field, opened, style_ids

_TWIPS_IN_A_POINT = 20
_INDENT = 360  # twips
_CELL_POINTS = 10.5
_ROLES = {
    "text": "Report Text", "verdict": "Report Verdict", "caption": "Report Step", "note": "Report Note",
    "detail": "Report Detail", "footer": "Report Fingerprint", "legend": "Report Text", "line": "Report Step",
}  # fmt: skip
_KEEP, _TAB = "<w:keepNext/>", "<w:r><w:tab/></w:r>"
_GAP = '<w:p><w:pPr><w:spacing w:before="0" w:after="0" w:line="80" w:lineRule="exact"/></w:pPr></w:p>'
_SHADED = '<w:shd w:val="clear" w:color="auto" w:fill="{}"/>'
_LINES = "".join(
    f'<w:{side} w:val="single" w:sz="4" w:space="0" w:color="999999"/>'
    for side in ("top", "left", "bottom", "right", "insideH", "insideV")
)
# What follows `updateFields` in the settings; Word insists on the order.
_LATER_SETTINGS = (
    "hdrShapeDefaults",
    "footnotePr",
    "endnotePr",
    "compat",
    "docVars",
    "rsids",
    "mathPr",
    "themeFontLang",
)


def _as_maths(part: Inline) -> maths.Math:
    if isinstance(part, blocks.Strong | blocks.Status | blocks.Gauge):
        return maths.Phrase(part.text)
    return maths.Phrase(part) if isinstance(part, str) else part


class _Writer:
    def __init__(self, document: Document, template: Path | None) -> None:
        self.document, self.word = document, opened(document, template)
        self.styles = style_ids(self.word)
        self.gauges = Gauges(self.word)
        page = self.word.sections[-1]
        room = (page.page_width or Mm(210)) - (page.left_margin or 0) - (page.right_margin or 0)
        self.twips = max(room, Mm(60)) * _TWIPS_IN_A_POINT // Pt(1)
        sizes = self.word.styles.element.xpath("w:docDefaults//w:sz/@w:val | w:style[@w:default='1']//w:sz/@w:val")
        self.em = 10 * max(int(sizes[-1]) if sizes and sizes[-1].isdigit() else 0, 24)
        headings = (block for block in document.blocks if isinstance(block, blocks.Heading))
        self.bookmarks = {heading: 900_000_000 + k for k, heading in enumerate(headings)}

    def write(self) -> bytes:
        self._add(self._paragraph("Title", text_run(self.document.title)))
        if self.document.facts:
            self._add(self._facts())
        listed = compacted(self.document.blocks)
        for above, block, below in zip([None, *listed], listed, [*listed[1:], None], strict=False):
            if isinstance(block, blocks.Figure):
                self._picture(block)
            for xml in self._block(block, above, below):
                self._add(xml)
        file = io.BytesIO()
        self.word.save(file)
        return file.getvalue()

    def _add(self, xml: str) -> Any:
        self.word.element.body[-1].addprevious(added := element(xml))
        return added

    def _paragraph(self, style: str, content: str, settings: str = "") -> str:
        return f'<w:p><w:pPr><w:pStyle w:val="{escape(self.styles[style])}"/>{settings}</w:pPr>{content}</w:p>'

    def _right_tab(self, leader: str = "none") -> str:
        return f'<w:tabs><w:tab w:val="right" w:leader="{leader}" w:pos="{self.twips}"/></w:tabs>'

    def _block(self, block: Block, above: Block | None, below: Block | None) -> Iterator[str]:
        close = '<w:spacing w:before="20"/>' if blocks.leads_on(above) else ""
        keep = _KEEP if isinstance(below, blocks.Paragraph) and below.role == "footer" else ""
        match block:
            case blocks.Heading():
                mark = self.bookmarks[block]
                start, end = f'<w:bookmarkStart w:id="{mark}" w:name="_Toc{mark}"/>', f'<w:bookmarkEnd w:id="{mark}"/>'
                yield self._paragraph(f"heading {min(block.level, 5)}", start + text_run(block.text) + end, _KEEP)
            case blocks.Paragraph():
                text = running_text(block.content)
                if block.clause:
                    clause = cited(block.clause).replace(" ", NO_BREAK if len(block.clause) < 40 else " ")
                    text += text_run(" ") + _TAB + text_run(clause, '<w:color w:val="555555"/><w:sz w:val="21"/>')
                if block.role == "line" and not keep:
                    keep = '<w:keepNext w:val="0"/>'
                yield self._paragraph(_ROLES[block.role], text, keep + self._right_tab() * bool(block.clause) + close)
            case blocks.Equation():
                yield from self._equation(block, below, opens=not block.is_indented and not close)
            case blocks.Table():
                if isinstance(above, blocks.Bullets | blocks.Equation):
                    yield _GAP.replace("<w:pPr>", f"<w:pPr>{_KEEP}")
                yield self._table(block)
                if not isinstance(below, blocks.Heading | blocks.Contents):
                    yield _GAP
            case blocks.Bullets():
                for item in block.items:
                    text = text_run("–") + _TAB + "".join(map(inline_runs, flowing(item)))
                    is_kept = isinstance(below, blocks.Table) or (keep and item is block.items[-1])
                    yield self._paragraph("Report Item", text, _KEEP if is_kept else "")
            case blocks.Figure():
                yield self._paragraph("caption", text_run(block.caption))
            case blocks.Contents():
                yield from self._contents(block)

    def _equation(self, equation: blocks.Equation, below: Block | None, *, opens: bool) -> Iterator[str]:
        lines = equation_lines(equation, (self.twips - _INDENT) / self.em, self.document.lang)
        for k, line in enumerate(lines):
            settings = _KEEP if k < len(lines) - 1 or blocks.stays_with(equation, below) else ""
            settings += '<w:spacing w:before="120"/>' if opens and k == 0 else ""
            if k or not equation.is_indented:
                settings += f'<w:ind w:left="{_INDENT * equation.is_indented + round(HANGING * self.em) * (k > 0)}"/>'
            row = maths.Row([_as_maths(part) for part in line])
            is_alone = len(line) == 1 and isinstance(line[0], maths.Row)
            # Word shrinks the fractions of an equation that shares its paragraph with text.
            if is_alone or (is_tall(row) and not any(isinstance(part, blocks.Status) for part in line)):
                left = '<m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>'
                yield self._paragraph(
                    "Report Equation", f"<m:oMathPara>{left}{inline_runs(row)}</m:oMathPara>", settings
                )
            else:
                yield self._paragraph("Report Equation", "".join(map(inline_runs, line)), settings)

    def _grid(self, widths: list[int], rows: list[str]) -> str:
        margins = '<w:tblCellMar><w:left w:w="85" w:type="dxa"/><w:right w:w="85" w:type="dxa"/></w:tblCellMar>'
        settings = f'<w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:tblBorders>{_LINES}</w:tblBorders>'
        columns = "".join(f'<w:gridCol w:w="{size}"/>' for size in widths)
        return (
            f'<w:tbl><w:tblPr>{settings}<w:tblLayout w:type="fixed"/>{margins}</w:tblPr>'
            f"<w:tblGrid>{columns}</w:tblGrid>{''.join(rows)}</w:tbl>"
        )

    def _cell(self, size: int, content: str, cell: str = "", paragraph: str = "") -> str:
        settings = f'<w:tcPr><w:tcW w:w="{size}" w:type="dxa"/>{cell}</w:tcPr>'
        return f"<w:tc>{settings}{self._paragraph('Report Cell', content, paragraph)}</w:tc>"

    def _facts(self) -> str:
        first = round((max(width(blocks.Strong(label)) for label, _ in self.document.facts) + 2) * _CELL_POINTS * 20)
        sizes = [first, (self.twips - first) * 6 // 10, (self.twips - first) * 4 // 10]
        rows = []
        for label, value in self.document.facts:
            cells = self._cell(sizes[0], text_run(label, BOLD), _SHADED.format("F1F1F1"))
            if is_signed(label):
                words = text_run(signature_words(self.document.lang), '<w:color w:val="888888"/><w:sz w:val="16"/>')
                cells += self._cell(sizes[1], text_run(value)) + self._cell(sizes[2], words)
            else:
                cells += self._cell(sizes[1] + sizes[2], text_run(value), '<w:gridSpan w:val="2"/>')
            rows.append(f"<w:tr>{cells}</w:tr>")
        return self._grid(sizes, rows)

    def _table(self, table: blocks.Table) -> str:
        em = _CELL_POINTS * _TWIPS_IN_A_POINT
        sizes = [int(size * em) for size in column_widths(table, self.twips / em)]
        rows = []
        for n, row in enumerate([table.header, *table.rows]):
            # Neither the header nor a single row is left alone on a page.
            keep = _KEEP if n < len(table.rows) and (n < 2 or n == len(table.rows) - 1 or table.is_grid) else ""
            cells = (
                self._cell(
                    size,
                    "".join(self.gauges.run(part) for part in cell if isinstance(part, blocks.Gauge))
                    + cell_text(cell, "" if n else BOLD),
                    "" if n else _SHADED.format("F1F1F1"),
                    keep + '<w:jc w:val="right"/>' * (table.is_grid and k > 0),
                )
                for k, (size, cell) in enumerate(zip(sizes, row, strict=True))
            )
            rows.append(f"<w:tr><w:trPr><w:cantSplit/>{'' if n else '<w:tblHeader/>'}</w:trPr>{''.join(cells)}</w:tr>")
        return self._grid(sizes, rows)

    def _picture(self, figure: blocks.Figure) -> None:
        data, millimetres = figure.draw("png")
        paragraph = WordParagraph(self._add(self._paragraph("Report Picture", "")), self.word._body)
        size = min(Mm(millimetres), Pt(self.twips / _TWIPS_IN_A_POINT))
        picture = paragraph.add_run().add_picture(io.BytesIO(data), width=size)
        picture._inline.docPr.set("descr", printable(figure.caption))

    def _contents(self, contents: blocks.Contents) -> Iterator[str]:
        """Only a word processor knows the page numbers, so it is asked to fill them in on opening."""
        yield self._paragraph("TOC Heading", text_run(contents.title))
        for heading in contents.headings:
            name = f"_Toc{self.bookmarks[heading]}"
            entry = text_run(heading.text) + _TAB + field(rf"PAGEREF {name} \h", text_run("–"))
            link = f'<w:hyperlink w:anchor="{name}">{entry}</w:hyperlink>'
            yield self._paragraph(f"toc {heading.level}", link, self._right_tab("dot"))
        settings = self.word.settings.element
        if settings.find(qn("w:updateFields")) is None:
            later = [k for k, setting in enumerate(settings) if setting.tag.rpartition("}")[2] in _LATER_SETTINGS]
            settings.insert(min(later, default=len(settings)), element('<w:updateFields w:val="true"/>'))


def word_file(document: Document, template: Path | None = None) -> bytes:
    return _Writer(document, template).write()
