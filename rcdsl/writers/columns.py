"""The widths of a table's columns, for the formats that do not find them on their own."""

from collections.abc import Iterator

from rcdsl.document import blocks
from rcdsl.document.blocks import Inlines
from rcdsl.writers.breaking import flowing, text_width, width

_PADDING, _BOLD, _NARROWEST_IN_A_GRID = 1.0, 1.12, 3.5
_SHORT_CELL = 10.0


def _word_widths(cell: Inlines) -> Iterator[float]:
    for part in cell:
        if isinstance(part, str):
            yield from (1.05 * text_width(word) for word in part.split(" "))
        elif isinstance(part, blocks.Strong | blocks.Status):
            yield from (1.05 * _BOLD * text_width(word) for word in part.text.split(" "))
        else:
            yield width(part)


def column_widths(table: blocks.Table, room: float) -> list[float]:
    """In ems. Each column has room for its widest word, and shares the rest by how much text it holds."""
    least: list[float] = []
    wanted: list[float] = []
    weights: list[float] = []
    for header, *rows in zip(table.header, *table.rows, strict=True):
        bold: Inlines = [blocks.Strong(part) if isinstance(part, str) else part for part in flowing(header)]
        cells = [bold, *map(flowing, rows)]
        sizes: list[float] = [sum(map(width, cell)) for cell in cells]
        word = max((size for cell in cells for size in _word_widths(cell)), default=0)
        usual = sorted(sizes[1:] or sizes)[int(0.9 * (len(rows) - 1))]
        least.append(max(min(word, room / 3), usual if usual <= _SHORT_CELL * 4 / len(table.header) else 0) + _PADDING)
        wanted.append(max(least[-1], max(sizes) + _PADDING))
        weights.append(max(sum(sizes) / len(sizes), 1) ** 0.6)
    if table.is_grid and len(wanted) > 1:
        each = max(*wanted[1:], _NARROWEST_IN_A_GRID)
        if (labels := 1.15 * wanted[0]) + each * (len(wanted) - 1) <= room:
            return [labels, *[each] * (len(wanted) - 1)]
    sizes, scale = least, 0.0
    while sum(sizes) < min(room, sum(wanted)):
        scale += 0.05
        sizes = [min(max(scale * w, low), high) for w, low, high in zip(weights, least, wanted, strict=True)]
    return [size * room / sum(sizes) for size in sizes]
