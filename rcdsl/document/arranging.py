"""What is done to any document on its way to a writer: the brief form, contents, pictures, empty columns."""

import os
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from rcdsl.document.blocks import Block, Contents, Document, Figure, Heading, ImageFormat, Paragraph, Table
from rcdsl.document.maths import Symbol
from rcdsl.errors import Error
from rcdsl.text import Lang, Text

_LONG_REPORT = 120  # blocks: about five pages
_FEWEST_HEADINGS, _MOST_HEADINGS = 6, 45
_DEEPEST_IN_CONTENTS = 3


def in_brief(document: Document) -> Document:
    blocks: list[Block] = []
    skipped: Heading | None = None
    for block in document.blocks:
        is_footer = isinstance(block, Paragraph) and block.role == "footer"
        if skipped and (is_footer or (isinstance(block, Heading) and block.level <= skipped.level)):
            skipped = None
        if skipped is None and isinstance(block, Heading) and block.in_brief:
            blocks += block.in_brief()
            skipped = block
        elif skipped is None:
            blocks.append(block)
    return replace(document, blocks=blocks)


def arranged(document: Document, images: ImageFormat | None) -> Document:
    """With no `images`, the pictures are left out and never worked out."""
    blocks = [_trimmed(b) if isinstance(b, Table) else b for b in _with_pictures(document, images)]
    headings = [block for block in blocks if isinstance(block, Heading)]
    if len(blocks) >= _LONG_REPORT and len(headings) >= _FEWEST_HEADINGS:
        depth = _DEEPEST_IN_CONTENTS
        while depth > 2 and sum(heading.level <= depth for heading in headings) > _MOST_HEADINGS:
            depth -= 1
        listed = [heading for heading in headings if heading.level <= depth]
        blocks.insert(blocks.index(headings[0]), Contents(Text("Contents", "Содержание").say(document.lang), listed))
    return replace(document, blocks=blocks)


def _trimmed(table: Table) -> Table:
    """Without the columns that hold nothing."""
    kept = [
        k
        for k in range(len(table.header))
        if any(part.base if isinstance(part, Symbol) else part for row in table.rows for part in row[k])
    ]
    if not kept:
        return table
    return replace(table, header=[table.header[k] for k in kept], rows=[[row[k] for k in kept] for row in table.rows])


def _with_pictures(document: Document, images: ImageFormat | None) -> Iterator[Block]:
    number = 0
    for block in document.blocks:
        if not isinstance(block, Figure):
            yield block
        elif images:
            draw = cache(block.draw)
            try:
                draw(images)
            except Exception as fault:  # a picture never stops a report
                if os.environ.get("RCDSL_DEBUG") and not isinstance(fault, Error):
                    raise
                yield _not_drawn(block, fault, document.lang)
            else:
                number += 1
                caption = Text("Figure {n}. {c}", "Рисунок {n} — {c}").fill(n=number, c=block.caption)
                yield Figure(caption.say(document.lang), draw)


def _not_drawn(figure: Figure, fault: Exception, lang: Lang) -> Block:
    why = fault.problems[0].message if isinstance(fault, Error) else Text(repr(fault))
    text = Text('The picture "{c}" is not drawn: {why}.', "Рисунок «{c}» не построен: {why}.")
    return Paragraph([text.fill(c=figure.caption, why=why).say(lang)], "note")
