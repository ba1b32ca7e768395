"""Writes the result of every row, as CSV or as a workbook. Users' text never becomes a formula."""

import contextlib
import re
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

import polars as pl

from rcdsl.errors import refuse
from rcdsl.files import replacing
from rcdsl.text import Lang, Text

if TYPE_CHECKING:
    from rcdsl.batch.summary import Summary

ENDINGS = (".csv", ".xlsx")
SHEET_ROWS = 1_048_575  # under the header
_FORMULA_START = r"^\s*(?:[=@]|[-+].*[(!|])|^[-+][A-Za-z$]"
_PLAIN_INTEGER = re.compile(r"-?(?:0|[1-9]\d{0,14})")
_FILLS = {"fail": "#FFC7CE", "error": "#FFEB9C"}
_OUR_WORDS = ("verdict", "governing", "failed")
_WIDEST = 60


class CsvRows:
    def __init__(self, file: BinaryIO) -> None:
        self._file, self._has_header = file, False

    def write(self, rows: pl.DataFrame, tick: Callable[[], None]) -> None:
        """An apostrophe goes before text that Excel would run."""
        for name, kind in rows.schema.items():
            if (
                kind == pl.String
                and name not in _OUR_WORDS
                and (risky := rows[name].str.contains(_FORMULA_START)).any()
            ):
                rows = rows.with_columns(pl.when(risky).then("'" + rows[name]).otherwise(rows[name]).alias(name))
        if not self._has_header:
            rows = rows.rename({name: f"'{name}" for name in rows.columns if re.search(_FORMULA_START, name)})
        rows.write_csv(self._file, include_header=not self._has_header)
        self._has_header = True

    def finish(self, summary: "Summary", lang: Lang) -> None:
        pass


class WorkbookRows:
    def __init__(self, file: BinaryIO, scratch: str, lang: Lang) -> None:
        import xlsxwriter  # type: ignore[import-untyped]

        options = {"constant_memory": True, "tmpdir": scratch, "use_zip64": True}
        self._book, self._lang = xlsxwriter.Workbook(file, options), lang
        self._bold = self._book.add_format({"bold": True, "bottom": 1})
        self._formats = {
            (verdict, digits): self._book.add_format({"num_format": digits} | ({"bg_color": fill} if fill else {}))
            for verdict, fill in {"": "", **_FILLS}.items()
            for digits in ("General", "0.000")
        }
        self._sheet: Any = None
        self._header: list[str] = []
        self._row = self._sheets = 0

    def write(self, rows: pl.DataFrame, tick: Callable[[], None]) -> None:
        for row in rows.iter_rows():
            if self._sheet is None or self._row == SHEET_ROWS:
                self._sheets += 1
                name = Text("Rows", "Строки").say(self._lang) + (f" {self._sheets}" if self._sheets > 1 else "")
                self._start(name, rows.columns, rows.head(200).rows())
            self._put(row)
            tick()

    def _start(self, name: str, header: list[str], sample: Sequence[Sequence[Any]]) -> None:
        self._end()
        self._sheet, self._header, self._row = self._book.add_worksheet(name), header, 0
        self._verdict, self._utilization = header.index("verdict"), header.index("utilization")
        self._sheet.freeze_panes(1, 0)
        for place, title in enumerate(header):
            longest = max((len(row[place]) for row in sample if isinstance(row[place], str)), default=7)
            self._sheet.set_column(place, place, min(_WIDEST, max(longest, len(title) + 2) + 2))
            self._sheet.write_string(0, place, title, self._bold)

    def _end(self) -> None:
        if self._sheet is not None:
            self._sheet.autofilter(0, 0, self._row, len(self._header) - 1)

    def _put(self, row: Sequence[Any]) -> None:
        self._row += 1
        sheet, number = self._sheet, self._row
        verdict = row[self._verdict] if row[self._verdict] in _FILLS else ""
        usual = self._formats[verdict, "General"] if verdict else None
        for place, value in enumerate(row):
            if value is None or value == "":
                sheet.write_blank(number, place, None, usual)
            elif not isinstance(value, str):
                sheet.write_number(
                    number, place, value, self._formats[verdict, "0.000"] if place == self._utilization else usual
                )
            elif _PLAIN_INTEGER.fullmatch(value):
                sheet.write_number(number, place, int(value), usual)  # so that elements sort as numbers
            elif value.startswith("<r>"):
                sheet.write_string(number, place, f" {value}", usual)  # xlsxwriter would take it for its own markup
            else:
                sheet.write_string(number, place, value, usual)

    def finish(self, summary: "Summary", lang: Lang) -> None:
        header, rows = summary.member_rows(lang)
        if rows:
            self._start(Text("Members", "Элементы").say(lang), header, rows[:200])
            for row in rows[:SHEET_ROWS]:
                self._put(row)
        self._end()
        sheet = self._book.add_worksheet(Text("Summary", "Сводка").say(lang))
        sheet.set_column(0, 0, 140)
        wrapped = self._book.add_format({"text_wrap": True, "valign": "top"})
        for number, line in enumerate(summary.lines(lang)):
            sheet.write_string(number, 0, f" {line}" if line.startswith("<r>") else line, wrapped)
        self._book.close()

    def abandon(self) -> None:
        """On Windows, open scratch files could not be removed."""
        for sheet in self._book.worksheets():
            sheet.row_data_fh.close()


def refuse_bad_output(path: Path, inputs: Iterable[Path | None]) -> None:
    if any(each and path.exists() and each.exists() and path.samefile(each) for each in inputs):
        message = Text("{f} is an input, and would be overwritten", "{f} — исходный файл, он был бы перезаписан")
        raise refuse("input", message.fill(f=path), Text("Choose another name.", "Выберите другое имя."))


@contextlib.contextmanager
def row_writer(path: Path, lang: Lang) -> Iterator[CsvRows | WorkbookRows]:
    """The file is replaced whole or not at all."""
    if path.suffix.lower() not in ENDINGS:
        message = Text("{f} must end in .csv or .xlsx", "имя {f} должно оканчиваться на .csv или .xlsx")
        raise refuse("input", message.fill(f=path))
    with replacing(path) as file, contextlib.ExitStack() as stack:
        if path.suffix.lower() == ".csv":
            yield CsvRows(file)
        else:
            writer = WorkbookRows(file, stack.enter_context(tempfile.TemporaryDirectory()), lang)
            stack.callback(writer.abandon)
            yield writer
