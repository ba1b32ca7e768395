"""Code tables and catalogues, read from CSV."""

import csv
import io
import re
from dataclasses import dataclass, field
from functools import cached_property

from rcdsl.errors import Error, Source, did_you_mean, refuse
from rcdsl.quantities.numbers import leading_number
from rcdsl.quantities.typed_units import typed_unit
from rcdsl.quantities.unit import NO_UNIT, BadUnit, Unit
from rcdsl.spelling import folded
from rcdsl.syntax.tree import Remarks
from rcdsl.text import NO_TEXT, Lang, Text, shortened

RUSSIAN_NAME, ALIASES = "name_ru", "aliases"
_HEADER = re.compile(r"([^\W\d]\w*) ?(?:\[([^\]]*)\])?")
_KEYS_TO_LIST = 20
Cell = float | str
Columns = dict[str, Unit | None]  # None for a column of text


@dataclass(eq=False, repr=False)
class Row:
    table: "Table"
    key: str
    cells: dict[str, Cell]  # an empty cell is absent

    def spellings(self, column: str) -> list[str]:
        return [word.strip() for word in str(self.cells.get(column, "")).split(";") if word.strip()]

    def label(self, lang: Lang) -> str:
        unit = next(iter(self.table.columns.values()))
        if unit and unit.parts:
            return f"{self.key} {unit.spelled(lang)}"
        return next(iter(self.spellings(RUSSIAN_NAME)), self.key) if lang == "ru" else self.key


@dataclass(eq=False, repr=False)
class Table:
    name: str
    remarks: Remarks
    sources: tuple[Source, ...]
    columns: Columns = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    replaces: "Table | None" = None  # the script's table, if this one is the user's own

    @cached_property
    def _by_key(self) -> dict[str, Row]:
        return {row.key: row for row in self.rows}

    @cached_property
    def _by_spelling(self) -> dict[str, list[Row]]:
        found: dict[str, list[Row]] = {}
        for row in self.rows:
            words = [row.key, row.label("en"), *row.spellings(RUSSIAN_NAME), *row.spellings(ALIASES)]
            for word in set(map(folded, words)):
                found.setdefault(word, []).append(row)
        return found

    def find(self, key: str) -> Row | None:
        """The row that a person means by `key`; none if that could be two rows."""
        if key in self._by_key:
            return self._by_key[key]
        rows = self._by_spelling.get(folded(key), [])
        return rows[0] if len(rows) == 1 else None

    def no_such_row(self, key: str) -> tuple[Text, Text]:
        """The message and the mend."""
        rows = self._by_spelling.get(folded(key))
        if rows:
            message = Text(
                "`{key}` fits several rows of the table {t}", "`{key}` подходит к разным строкам таблицы {t}"
            )
        else:
            message = Text("the table {t} has no row `{key}`", "в таблице {t} нет строки `{key}`")
        keys = [row.key for row in rows or self.rows]
        listed = ", ".join(keys[:_KEYS_TO_LIST]) + (", ..." if len(keys) > _KEYS_TO_LIST else "")
        guess = did_you_mean(key, keys) if len(keys) > _KEYS_TO_LIST else NO_TEXT
        mend = guess or Text("Choose from: {keys}.", "Выберите из: {keys}.").fill(keys=listed)
        return message.fill(t=self.name, key=shortened(key)), mend


def read_table(name: str, remarks: Remarks, sources: tuple[Source, ...]) -> Table:
    """The rows of several files follow one another; a column that a file lacks is empty there."""
    table = Table(name, remarks, sources)
    seen: set[str] = set()
    for source in sources:
        (header_line, header), *records = _records(source)
        columns = _columns(source, header_line, header, [cells for _, cells in records])
        for column, unit in columns.items():
            known = table.columns.setdefault(column, unit)
            if (known and known.dimension) != (unit and unit.dimension):
                message = Text("the column `{c}` differs between the files", "столбец `{c}` различается в файлах")
                raise _fault(source, header_line, message.fill(c=column))
        for line, cells in records:
            if not cells[0] or cells[0] in seen:
                message = Text("each row needs a key of its own", "у каждой строки должен быть свой ключ")
                raise _fault(source, line, message)
            seen.add(cells[0])
            table.rows.append(Row(table, cells[0], _cells(source, line, columns, cells)))
    return table


def _fault(source: Source, line: int, message: Text, mend: Text = NO_TEXT) -> Error:
    return refuse("script", message, mend, source.line_span(line))


def _records(source: Source) -> list[tuple[int, list[str]]]:
    """Rows as wide as the header, each with its line."""
    first = next((line for line in source.text.split("\n") if line.strip()), "")
    declared = re.fullmatch(r"sep=([,;\t])", first)
    reader = csv.reader(io.StringIO(source.text), delimiter=declared[1] if declared else max(",;\t", key=first.count))
    try:
        records = [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise _fault(source, reader.line_num, Text("bad CSV: {e}", "ошибка CSV: {e}").fill(e=error)) from None
    records = [(line, cells) for line, cells in records if any(cells)][bool(declared) :]
    if len(records) < 2:
        raise _fault(source, 1, Text("a table needs a header and a row", "в таблице нужны заголовок и хотя бы строка"))
    width = max(place for place, cell in enumerate(records[0][1], 1) if cell)
    for line, cells in records:
        if len(cells) < width or any(cells[width:]):
            message = Text("this row has {n} cells, the header {w}", "в строке ячеек: {n}, в заголовке: {w}")
            mend = Text(
                "With decimal commas, separate the cells with semicolons.",
                "При десятичной запятой разделяйте ячейки точкой с запятой.",
            )
            raise _fault(source, line, message.fill(n=len(cells), w=width), mend)
    return [(line, cells[:width]) for line, cells in records]


def _columns(source: Source, line: int, header: list[str], rows: list[list[str]]) -> Columns:
    columns: Columns = {}
    for place, cell in enumerate(header):
        match = _HEADER.fullmatch(" ".join(cell.split()))
        name = match[1] if match else "key"
        if (not match and (place or "[" in cell)) or name in columns:
            message = Text("`{c}` cannot head a column", "`{c}` не годится в заголовок столбца").fill(c=shortened(cell))
            mend = Text("Give each a name of its own: `Rb [MPa]`.", "Дайте каждому своё имя: `Rb [МПа]`.")
            raise _fault(source, line, message, mend)
        if match and match[2]:
            try:
                columns[name] = NO_UNIT if match[2] == "-" else typed_unit(match[2])
            except BadUnit as error:
                raise _fault(source, line, error.message, error.mend) from None
        else:
            numeric = all(_number(row[place], NO_UNIT) is not None for row in rows if row[place])
            columns[name] = NO_UNIT if numeric and name not in (RUSSIAN_NAME, ALIASES) else None
    return columns


def _number(text: str, unit: Unit) -> float | None:
    typed = leading_number(text)
    return unit.to_base(typed.value) if typed and not typed.rest else None


def _cells(source: Source, line: int, columns: Columns, texts: list[str]) -> dict[str, Cell]:
    cells: dict[str, Cell] = {}
    for (column, unit), text in zip(columns.items(), texts, strict=True):
        if text:
            value = text if unit is None else _number(text, unit)
            if value is None:
                message = Text("`{x}` in the column `{c}` is not a number", "`{x}` в столбце `{c}` — не число")
                raise _fault(source, line, message.fill(x=shortened(text), c=column))
            cells[column] = value
    return cells
