"""CSV files, read a block at a time so that any length fits in memory."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice
from pathlib import Path
from typing import BinaryIO, cast

import polars as pl

from rcdsl.batch.tables.headings import is_unit
from rcdsl.batch.tables.layout import HEAD_ROWS, NUMBER, Cells, layout_of
from rcdsl.batch.tables.sheet import BEYOND, Blocks, Sheet, block_of, marks_of, numbered
from rcdsl.errors import Error, refuse
from rcdsl.files import encoding_of
from rcdsl.text import Text

BLOCK_CHARACTERS = 6_000_000
_HEAD_BYTES = 1_000_000
_LINES_IN_A_CELL = 100
_NO_DELIMITER = "\x1f"


def _as_windows_1251(error: UnicodeError) -> tuple[str, int]:
    """A long file may start in ASCII, and show its code page only later."""
    assert isinstance(error, UnicodeDecodeError)
    return bytes(error.object[error.start : error.end]).decode("cp1251", "replace"), error.end


codecs.register_error("rcdsl-1251", _as_windows_1251)


def _opened(path: Path, encoding: str) -> io.TextIOWrapper:
    return io.TextIOWrapper(path.open("rb"), encoding, "rcdsl-1251" if encoding.startswith("utf-8") else "replace")


def _records(lines: list[str], delimiter: str) -> tuple[list[Cells], list[int]]:
    """The first records, and the number of lines up to the end of each."""
    reader = csv.reader(lines, delimiter=delimiter)
    try:
        found = [(cells, reader.line_num) for cells in islice(reader, HEAD_ROWS)]
    except csv.Error:
        return [], []
    return [cells for cells, _ in found], [end for _, end in found]


def _delimiter(lines: list[str]) -> str:
    if declared := re.fullmatch(r'"?sep=(.)"?', lines[0].strip("\n")):
        return declared[1]

    def score(delimiter: str) -> tuple[int, bool]:
        rows = [row for row in _records(lines, delimiter)[0] if row]
        widths = Counter(len(row) > 1 for row in rows[len(rows) // 2 :])
        if widths[True] < max(widths[False], 1):
            return -1, False
        return sum(bool(NUMBER.fullmatch(cell.strip())) for row in rows for cell in row), len(rows[0]) > 1

    if score(best := max("\t;|,", key=score))[0] < 0:
        return _NO_DELIMITER
    layout = layout_of(_records(lines, best)[0])
    names = [heading.text for heading in layout.headings] if layout else []
    is_one_column = len(names) == 1 or len(names) == 2 and is_unit(names[1]) and lines[0].count(", ") == 1
    return _NO_DELIMITER if best == "," and is_one_column and layout and not layout.titles else best


def csv_sheet(path: Path, label: str) -> Sheet | None:
    with path.open("rb") as file:
        encoding = encoding_of(file.read(_HEAD_BYTES))
    with _opened(path, encoding) as stream:
        head = stream.read(_HEAD_BYTES)
    if "\0" in head or re.match(r"(?i)\s*(<(!doctype|html|\?xml|table)|%PDF)", head):
        message = Text("{f} is not a CSV, xlsx or xls table", "{f} — не таблица CSV, xlsx или xls").fill(f=label)
        raise refuse(
            "input",
            message,
            Text("Open it in Excel and save it as .xlsx.", "Откройте его в Excel и сохраните как .xlsx."),
        )
    lines = list(islice(io.StringIO(head.lstrip("\ufeff").rstrip("\x1a")), 4 * HEAD_ROWS))
    delimiter = _delimiter(lines) if lines else ","
    rows, ends = _records(lines, delimiter)
    if rows and lines[0].lstrip('"').startswith("sep="):
        rows[0] = []
    if (layout := layout_of(rows)) is None:
        return None
    keys = [*(heading.key for heading in layout.headings), *BEYOND]

    def read() -> Blocks:
        size, number = path.stat().st_size, layout.first_row + 1
        with _opened(path, encoding) as stream:
            for _ in range(ends[layout.first_row - 1]):
                stream.readline()
            while text := _whole_rows(stream):
                block = _parsed(text, delimiter, keys, label, number)
                yield numbered(block, number), cast(BinaryIO, stream.buffer).tell() / size
                number += block.height

    data = rows[layout.first_row :]
    marks = marks_of((cell for row in data for cell in row), comma_is_usual=delimiter == ";")
    count = sum(any(map(str.strip, row)) for row in data) if len(rows) < HEAD_ROWS else None
    return Sheet("", layout, rows, marks, count, read)


def _whole_rows(stream: io.TextIOWrapper) -> str:
    text = stream.read(BLOCK_CHARACTERS) + stream.readline()
    if '"' in text and text.count('"') % 2:  # the cut may have fallen inside a cell
        for line in islice(iter(stream.readline, ""), _LINES_IN_A_CELL):
            text += line
            if line.count('"') % 2:
                break
    text = text.rstrip("\x1a")
    return text if text.endswith("\n") or not text else text + "\n"


def _parsed(text: str, delimiter: str, keys: list[str], label: str, first: int) -> pl.DataFrame:
    has_quotes, width = '"' in text, len(keys) - len(BEYOND)
    try:
        block = pl.read_csv(
            (delimiter.join(keys) + "\n").encode() + text.encode("utf-8", "replace"),
            separator=delimiter,
            schema=dict.fromkeys(keys, pl.String),
            quote_char='"' if has_quotes else None,
            truncate_ragged_lines=True,
        )
        is_even = not block[keys[width - 1]].null_count() or (
            not has_quotes and text.count(delimiter) == block.height * (width - 1)
        )
        if is_even and (not has_quotes or block.height == text.count("\n")):
            return block
    except (pl.exceptions.PolarsError, ValueError):
        pass
    # A short row, a line break in a cell, or a stray quote, which must not swallow other rows.
    rows: list[Cells] = []
    try:
        for row in csv.reader(io.StringIO(text), delimiter=delimiter, strict=True):
            if any(cell.count("\n") and cell.count(delimiter) >= width - 1 > 0 for cell in row):
                raise csv.Error
            if len(row) < width and any(map(str.strip, row)):
                row += [""] * (width - len(row)) + ["short"]  # its cells may have slipped, or the file was cut off
            rows.append(row)
    except csv.Error:
        raise _bad_quotes(label, first + len(rows)) from None
    return block_of(rows, keys)


def _bad_quotes(label: str, row: int) -> Error:
    message = Text(
        "{f}, row {n}: a quote is not closed where its cell ends", "{f}, строка {n}: кавычка не закрыта в конце ячейки"
    )
    return refuse("input", message.fill(f=label, n=row), Text("Remove it, or close it.", "Уберите или закройте её."))
