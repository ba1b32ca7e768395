"""On paper, a step with nothing to work out shares the line of its caption."""

from dataclasses import replace

from rcdsl.document import maths
from rcdsl.document.blocks import Block, Equation, Inlines, Paragraph, Strong, follows_on, leads_on
from rcdsl.document.maths import Math, Phrase, Row, Sign

_MOST_PIECES_IN_A_REASON = 12


def _pieces(math: Math) -> list[Math]:
    return [piece for part in math.parts for piece in _pieces(part)] if isinstance(math, Row) else [math]


def _is_flat(math: Math) -> bool:
    """Of names, values, words and relations: no arithmetic."""
    return all(
        piece.text in ("=", "==", "!=", "<", "<=", ">", ">=")
        if isinstance(piece, Sign)
        else isinstance(piece, maths.Symbol | maths.Number | maths.UnitName | Phrase)
        for piece in _pieces(math)
    )


def _running(parts: list[Math]) -> Inlines:
    """Piece by piece, so that the line wraps like text."""
    signs = {"==": "=", "!=": "≠", "<=": "≤", ">=": "≥"}
    shown = [part for part in parts if not (isinstance(part, maths.Symbol) and not part.base)]
    pieces = [piece for part in shown for piece in (Sign("="), *_pieces(part))][1:]
    return [f"\xa0{signs.get(p.text, p.text)}\xa0" if isinstance(p, Sign) else p for p in pieces]


def _reason(equation: Equation) -> Inlines | None:
    pieces = _pieces(Row(equation.parts))
    if not equation.lead or not _is_flat(Row(pieces)) or len(pieces) > _MOST_PIECES_IN_A_REASON:
        return None
    ends_in_colon = isinstance(pieces[-1], Phrase) and pieces[-1].text == ":"
    return [f", {equation.lead} ", *_running([Row(pieces[:-1] if ends_in_colon else pieces)])]


def _one_line(caption: Paragraph, below: list[Block]) -> tuple[Paragraph, int] | None:
    """The step as one paragraph, and how many of the blocks below the caption it takes in."""

    def line(content: Inlines, anchor: str = "") -> Paragraph:
        return Paragraph([*caption.content, *content], "line", caption.clause, [anchor] * bool(anchor))

    reason: Inlines = []
    for taken, block in enumerate(below, 1):
        if not isinstance(block, Equation) or block.is_condition or block.clause:
            break
        if block.is_premise and block.is_detail and not reason and (reason := _reason(block) or []):
            continue
        if not block.anchor or not all(map(_is_flat, block.parts)):
            break
        if block.lead:  # a yes or no, which the caption has given already
            because = _reason(block)
            return (line([*because, *reason], block.anchor), taken) if because else None
        outcome = [", ", *block.outcome] if block.outcome else []
        return line([": ", *_running(block.parts), *outcome, *reason], block.anchor), taken
    return None


def _is_open(caption: Paragraph) -> bool:
    """Not a heading in bold, nor a sentence with a stop of its own."""
    first, last = caption.content[0], caption.content[-1]
    return not isinstance(first, Strong) and not (isinstance(last, str) and last.endswith((":", ".", "?")))


def compacted(blocks: list[Block]) -> list[Block]:
    result: list[Block] = []
    place, clause = 0, ""
    while place < len(blocks):
        block, place = blocks[place], place + 1
        is_caption = isinstance(block, Paragraph) and leads_on(block) and _is_open(block)
        if isinstance(block, Paragraph) and is_caption and (found := _one_line(block, blocks[place : place + 2])):
            block, place = found[0], place + found[1]
            if any(map(follows_on, blocks[place : place + 1])):
                block.role = "caption"  # so that no page ends between them
        if isinstance(block, Equation) and block.is_detail and block.clause == clause:
            block = replace(block, clause="")  # the step's caption cites it
        elif not (follows_on(block) or (isinstance(block, Equation) and block.is_indented and not block.clause)):
            clause = block.clause if isinstance(block, Paragraph | Equation) else ""
        result.append(block)
    return result
