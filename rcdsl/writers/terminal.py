"""A document as plain text."""

import re
import textwrap

from rcdsl.document import blocks
from rcdsl.document.blocks import Block, Document, Inline, Inlines, leads_on
from rcdsl.document.clauses import cited
from rcdsl.document.plain import plain, printable

WIDTH = 110
_NARROWEST_COLUMN = 12
_BAR_CELLS = 10


def _inline(part: Inline) -> str:
    if isinstance(part, blocks.Gauge):
        return f"{part.text} [{'#' * part.filled(_BAR_CELLS):.<{_BAR_CELLS}}]"
    return (
        part if isinstance(part, str) else part.text if isinstance(part, blocks.Strong | blocks.Status) else plain(part)
    )


def inline_text(content: Inlines) -> str:
    return printable("".join(map(_inline, content))).replace("\xa0", " ")


def _wrapped(text: str, first: str = "", rest: str = "", width: int = WIDTH) -> list[str]:
    if len(first) + len(text) <= width:
        return [first + text]
    return textwrap.wrap(
        text, width, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False, break_long_words=False
    )


def _clauses(text: str, indent: str) -> list[str]:
    """A sentence of several facts is broken between them."""
    lines: list[str] = []
    for clause in re.split(r"(?<=;) (?=[^()]*(?:\(|$))| (?=(?:and|и) )", text):
        if lines and len(lines[-1]) + len(clause) < WIDTH:
            lines[-1] += f" {clause}"
        else:
            lines += _wrapped(clause, indent + "    " * bool(lines), indent + " " * 8)
    return lines


def _equation(equation: blocks.Equation) -> list[str]:
    indent = "      " if equation.is_detail and not equation.is_premise else "    " if equation.is_indented else "  "
    parts = [inline_text([part]) for part in equation.parts]
    parts[0] = inline_text([equation.lead, " ", parts[0]]).lstrip()
    joint = "  ->  " if equation.is_condition else " = "
    if outcome := inline_text(equation.outcome):
        parts[-1] += f"{joint}{outcome}" if equation.is_condition else f", {outcome}"
    parts[-1] += f"  {cited(printable(equation.clause))}" if equation.clause else ""
    if len(parts) == 1 and len(indent + parts[0]) > WIDTH:
        return _clauses(parts[0], indent)
    if len(whole := indent + joint.join(parts)) <= WIDTH:
        return [whole]
    hanging = indent + ("" if equation.is_condition else " " * min(len(parts[0]), 12))
    if not equation.is_condition:
        parts[:2] = [joint.join(parts[:2])]
    lines = _wrapped(parts[0], indent, hanging + "     ")
    return lines + [line for part in parts[1:] for line in _wrapped(part, hanging + joint, hanging + "     ")]


def _table(table: blocks.Table) -> list[str]:
    rows = [list(map(inline_text, row)) for row in (table.header, *table.rows)]
    kept = [k for k in range(len(rows[0])) if any(row[k] for row in rows[1:])]
    widths = {k: max(len(row[k]) for row in rows) for k in kept}
    while sum(widths.values()) + 2 * len(kept) > WIDTH and max(widths.values()) > _NARROWEST_COLUMN:
        widest = max(kept, key=widths.__getitem__)
        widths[widest] = min(widths[widest] - 1, WIDTH)
    rows.insert(1, ["-" * widths.get(k, 0) for k in range(len(rows[0]))])
    lines = []
    for row in rows:
        cells = {k: _wrapped(row[k], width=widths[k]) for k in kept}
        for n in range(max(map(len, cells.values()), default=0)):
            lines.append("  " + "  ".join("".join(cell[n : n + 1]).ljust(widths[k]) for k, cell in cells.items()))
    return lines


def _block(block: Block) -> list[str]:
    match block:
        case blocks.Heading():
            text = inline_text([block.text])
            return (
                ["", text, "-" * min(len(text), WIDTH)]
                if block.level == 1
                else ["", f"{'#' * (block.level - 1)} {text}"]
            )
        case blocks.Figure() | blocks.Contents() | blocks.Paragraph(role="legend"):
            return []
        case blocks.Paragraph():
            text = inline_text([*block.content, f"  {cited(block.clause)}" if block.clause else ""]).strip()
            first = {"detail": "      ", "caption": "  ", "note": "  ! "}.get(block.role, "")
            lines = _wrapped(text, first, " " * len(first))
            return ["", *lines] if block.role in ("verdict", "footer", "text") else lines
        case blocks.Equation():
            return _equation(block)
        case blocks.Table():
            return ["", *_table(block), ""]
        case blocks.Bullets():
            return [line for item in block.items for line in _wrapped(inline_text(item), "  - ", "    ")]


def _opens_step(above: Block | None, block: Block | None) -> bool:
    """A blank line keeps a step together with the conditions that lead to it."""
    if isinstance(block, blocks.Equation):
        opens = not block.is_indented
    else:
        opens = isinstance(block, blocks.Paragraph) and block.role in ("caption", "note")
    return opens and not leads_on(above) and not isinstance(above, blocks.Heading)


def terminal_text(document: Document) -> str:
    title = inline_text([document.title])
    lines = [
        title,
        "=" * min(len(title), WIDTH),
        *(inline_text([f"{label}: {value}"]) for label, value in document.facts),
    ]
    # The top scrolls away in a terminal, so the verdict stands at the end too.
    verdicts = [block for block in document.blocks if isinstance(block, blocks.Paragraph) and block.role == "verdict"]
    listed = [*document.blocks, *verdicts[:1]]
    for above, block in zip([None, *listed], listed, strict=False):
        for line in [""] * _opens_step(above, block) + _block(block):
            if line or lines[-1]:
                lines.append(line.rstrip())
    return "\n".join(lines).rstrip() + "\n"
