"""Opens a table file of any kind."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from rcdsl import files
from rcdsl.batch.tables.headings import Heading, element_column
from rcdsl.batch.tables.sheet import Sheet
from rcdsl.batch.tables.text_files import csv_sheet
from rcdsl.batch.tables.workbooks import workbook_sheets
from rcdsl.errors import refuse
from rcdsl.text import Lang, Text, shortened

_ZIP, _OLD_EXCEL = b"PK", (b"\xd0\xcf\x11\xe0", b"\x09\x08", b"\x09\x04", b"\x09\x02")
_SAMPLE_ROWS = 5


class TableFile:
    def __init__(self, path: Path, label: str, sheets: dict[str, Sheet | None]) -> None:
        self.path, self.label = path, label
        self.sheets = [sheet for sheet in sheets.values() if sheet and sheet.rows != 0]
        self.empty_sheets = [name for name, sheet in sheets.items() if sheet not in self.sheets]

    def describe(self, lang: Lang = "en") -> dict[str, Any]:
        """Its sheets, columns and units, as JSON data."""
        sheets = [[_column(sheet, heading) for heading in sheet.headings] for sheet in self.sheets]
        columns: dict[str, dict[str, Any]] = {}
        for column in (column for sheet in sheets for column in sheet):
            columns.setdefault(column["name"], column)
        return {
            "file": self.label,
            "sheets": [
                {"name": sheet.name, "rows": sheet.rows, "columns": own}
                for sheet, own in zip(self.sheets, sheets, strict=True)
            ],
            "columns": list(columns.values()),
            "element": next((h.label for sheet in self.sheets if (h := element_column(sheet.headings))), None),
            "notes": [no_table_on(name).say(lang) for name in self.empty_sheets],
        }


def no_table_on(sheet: str) -> Text:
    message = Text(
        'Sheet "{s}" is skipped: it has no rows under a header.',
        "Лист «{s}» пропущен: на нём нет таблицы с заголовком.",
    )
    return message.fill(s=sheet)


def _column(sheet: Sheet, heading: Heading) -> dict[str, Any]:
    return {
        "name": heading.label,
        "unit": "" if heading.is_key else heading.unit,
        "force": heading.force is not None,
        "sample": sheet.sample(heading)[:_SAMPLE_ROWS],
    }


def open_table(path: str | Path, label: str = "", tick: Callable[[], None] = lambda: None) -> TableFile:
    """The kind of file is told by its content. `label` is what messages call it."""
    path = Path(path)
    if not files.is_file(path):
        raise refuse("input", Text("there is no file {f}", "нет файла {f}").fill(f=shortened(label or str(path), 200)))
    label = label or path.name
    try:
        with path.open("rb") as file:
            start = file.read(4)
        if start.startswith(_OLD_EXCEL) or start.startswith(_ZIP) and start[2:3] < b" ":
            sheets = workbook_sheets(path, label, tick, is_old=not start.startswith(_ZIP))
        else:
            sheets = {"": csv_sheet(path, label)}
    except OSError as error:
        message = Text("cannot read {f}: {why}", "не удаётся прочитать {f}: {why}")
        raise refuse("input", message.fill(f=label, why=error.strerror)) from None
    table = TableFile(path, label, sheets)
    if not table.sheets:
        message = Text("{f} has no rows under a header", "в {f} нет строк под заголовком").fill(f=label)
        mend = Text(
            "A table needs a row of names, such as `M [kN*m]`, and rows of values below it.",
            "В таблице нужна строка с именами, например `M, кН·м`, и строки значений под ней.",
        )
        raise refuse("input", message, mend)
    return table
