"""Excel workbooks: .xlsx, and the old .xls that LIRA and SCAD write."""

import io
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from pathlib import Path

import polars as pl

from rcdsl.batch.tables.layout import HEAD_ROWS, layout_of
from rcdsl.batch.tables.sheet import Blocks, Sheet, block_of, marks_of, numbered
from rcdsl.errors import Error, refuse
from rcdsl.text import Text

UNPACKED_BYTES = 2_000_000_000
_BLOCK_ROWS = 5_000
_ROWS_AT_ONCE = 100_000
_WESTERN_CODE_PAGES = (None, 1252, 32769)
RawSheets = Iterator[tuple[str, Iterator[Iterable[object]]]]


def workbook_sheets(path: Path, label: str, tick: Callable[[], None], *, is_old: bool) -> dict[str, Sheet | None]:
    """By name; None for a sheet that holds no table."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return {name: _sheet(name, rows, tick) for name, rows in (_xls(path) if is_old else _xlsx(path, label))}
    except Error:
        raise
    except Exception:  # a damaged file can trip these readers in any way
        message = Text("{f} cannot be read as an Excel workbook", "{f} не читается как книга Excel").fill(f=label)
        mend = Text(
            "It may be damaged, locked by a password, or of another kind. Save it anew as .xlsx or CSV.",
            "Возможно, файл повреждён, защищён паролем или имеет другой формат. Сохраните его как .xlsx или CSV.",
        )
        raise refuse("input", message, mend) from None


def _xlsx(path: Path, label: str) -> RawSheets:
    import openpyxl  # type: ignore[import-untyped]

    with zipfile.ZipFile(path) as archive:
        if sum(part.file_size for part in archive.infolist()) > UNPACKED_BYTES:
            message = Text("{f} unpacks to more than {n} GB", "{f} в распакованном виде больше {n} ГБ")
            raise refuse(
                "limit",
                message.fill(f=label, n=UNPACKED_BYTES // 10**9),
                Text("Save it as CSV.", "Сохраните его как CSV."),
            )
    with path.open("rb") as file:
        for sheet in openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets:
            sheet.reset_dimensions()  # some programs state too small a range, and rows would be lost
            yield sheet.title, sheet.iter_rows(values_only=True)


def _xls(path: Path) -> RawSheets:
    import xlrd  # type: ignore[import-untyped]

    data = path.read_bytes()
    # LIRA writes Windows-1251 and declares the western code page. From Excel 97 on, text is Unicode.
    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), encoding_override="cp1251", ragged_rows=True)
    if book.biff_version < 80 and book.codepage not in (*_WESTERN_CODE_PAGES, 1251):
        book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True)

    def value(cell: xlrd.sheet.Cell) -> object:
        """xlrd gives dates, truths and error codes as numbers, which must not pass for forces."""
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#N/A")
        if cell.ctype == xlrd.XL_CELL_DATE:
            return f"date {cell.value:g}"
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    for sheet in book.sheets():
        yield sheet.name, (list(map(value, row)) for row in sheet.get_rows())


def _text(value: object) -> str:
    if isinstance(value, float):
        return repr(value + 0.0).removesuffix(".0")
    return "" if value is None else str(value)


def _sheet(name: str, rows: Iterator[Iterable[object]], tick: Callable[[], None]) -> Sheet | None:
    raw_head = [list(row) for row in islice(rows, HEAD_ROWS)]
    head = [list(map(_text, row)) for row in raw_head]
    if (layout := layout_of(head)) is None:
        return None
    keys = [heading.key for heading in layout.headings]
    parts = [block_of(head[layout.first_row :], keys)]
    while more := [list(map(_text, islice(row, len(keys)))) for row in islice(rows, _BLOCK_ROWS)]:
        parts.append(block_of(more, keys))
        tick()
    whole = numbered(pl.concat(parts, rechunk=True), layout.first_row + 1)

    def read() -> Blocks:
        for start in range(0, whole.height, _ROWS_AT_ONCE):
            yield whole.slice(start, _ROWS_AT_ONCE), min(1, (start + _ROWS_AT_ONCE) / whole.height)

    texts = (cell for row in raw_head[layout.first_row :] for cell in row if isinstance(cell, str))
    sheet = Sheet(name, layout, head, marks_of(texts, comma_is_usual=False)._replace(point=True), None, read)
    sheet.rows = sum(block.height for block, _ in sheet.blocks())
    return sheet
