"""One sheet of a workbook, or a CSV file."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import polars as pl

from rcdsl.batch.tables.headings import Heading, is_export, is_of_plates
from rcdsl.batch.tables.layout import Cells, Layout

ROW = "row"  # the column with each row's number, as a spreadsheet shows it
BEYOND = ("beyond0", "beyond1")  # filled where a row of a CSV file is longer or shorter than the header
Blocks = Iterator[tuple[pl.DataFrame, float]]  # each with the share of the sheet that has been read

GROUPED = r"[-+−]?[1-9]\d{0,2}%s\d{3}"  # the mark may part thousands


class Marks(NamedTuple):
    """Whether `1,234` and `1.234` are surely decimals."""

    comma: bool
    point: bool


def marks_of(cells: Iterable[str], *, comma_is_usual: bool) -> Marks:
    used = {
        match[1]
        for cell in cells
        if (match := re.fullmatch(r"[-+−]?[\d \xa0]*([.,])\d+(?:[eE][-+]?\d+)?", cell.strip()))
        and not re.fullmatch(GROUPED % "[.,]", cell.strip())
    }
    return Marks("." not in used and ("," in used or comma_is_usual), used != {","})


def is_blank(key: str) -> pl.Expr:
    return pl.col(key).str.strip_chars().fill_null("") == ""


def blank_cells(cells: pl.Series) -> pl.Series | None:
    """None if there is none. The least and the greatest cell most often show that at once."""
    if not cells.null_count() and len(cells) and "!" <= str(cells.min()) <= str(cells.max()) < "\x7f":
        return None
    blank = cells.str.strip_chars().fill_null("") == ""
    return blank if blank.any() else None


class Sheet:
    def __init__(
        self, name: str, layout: Layout, head: list[Cells], marks: Marks, rows: int | None, read: Callable[[], Blocks]
    ) -> None:
        self.name, self.marks, self._read = name, marks, read
        self.rows = rows  # None until a long CSV file has been read
        self.headings = [heading for heading in layout.headings if heading.name]
        self.is_export = is_export(self.headings, layout.titles)
        self.is_of_plates = is_of_plates(self.headings)
        self._sample = [row for row in head[layout.first_row :] if any(cell.strip() for cell in row)]

    def sample(self, heading: Heading) -> list[str]:
        place = int(heading.key[1:])
        return [row[place].strip() if place < len(row) else "" for row in self._sample]

    def blocks(self) -> Blocks:
        """The rows that are not empty."""
        keys = [heading.key for heading in self.headings]
        for block, share in self._read():
            suspects = blank_cells(block[keys[0]])
            if suspects is not None and len(keys) == 1:
                # With one column, an empty line among the rows is a blank cell.
                block = block.filter((~suspects).reverse().cum_max().reverse() & (~suspects).cum_max())
            elif suspects is not None:
                block = block.filter(~pl.all_horizontal(is_blank(key) for key in block.columns if key != ROW))
            yield block, share


def block_of(rows: list[Cells], keys: list[str]) -> pl.DataFrame:
    columns = {
        key: [row[place] or None if place < len(row) else None for row in rows] for place, key in enumerate(keys)
    }
    return pl.DataFrame(columns, schema=dict.fromkeys(keys, pl.String))


def numbered(block: pl.DataFrame, first: int) -> pl.DataFrame:
    return block.with_columns(pl.int_range(first, first + block.height, dtype=pl.Int64, eager=True).alias(ROW))
