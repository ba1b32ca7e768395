"""Which rows are checked, and warnings about rows that perhaps should not be."""

import re
from collections.abc import Iterator

import numpy as np
import polars as pl

from rcdsl.batch.arrays.values import Array
from rcdsl.batch.feeds import coded
from rcdsl.batch.members import element_key
from rcdsl.batch.tables.headings import Heading, latin, plain_name
from rcdsl.errors import refuse
from rcdsl.text import Text, shortened

_LIMIT_STATES = {"C", "CL", "N", "NL"}
_MOST_LISTED = 12
_TYPES, _GROUPS, _MODES, _LOAD_CASES = (
    {plain_name(name) for name in names}
    for names in (
        ("Тип", "Type"),
        ("Группа РСУ",),
        ("Номер формы", "Форма"),
        ("№ загруж", "Загружение", "№ загружения"),
    )
)


class Filter:
    """`Тип=C`, `Группа РСУ=A1,B1` or `Тип!=N,NL`."""

    def __init__(self, text: str) -> None:
        if not (match := re.fullmatch(r"\s*(.+?)\s*(!=|==?)(.*)", text, re.DOTALL)):
            message = Text("`{w}` is not COLUMN=VALUE", "`{w}` — не СТОЛБЕЦ=ЗНАЧЕНИЕ").fill(w=shortened(text))
            raise refuse("input", message, Text('Write, say, --where "Тип=C".', 'Пишите, например, --where "Тип=C".'))
        self.text, self.column, self.excludes = text, match[1], match[2] == "!="
        self._values = {element_key(value): value.strip() for value in match[3].split(",")}
        self._seen: dict[str, str] = {}

    def sort(self, cells: pl.Series) -> tuple[Array, Array]:
        """The rows to keep; and among them those with a blank cell, which cannot be told either way."""
        codes, texts = coded(cells)
        keys = [element_key(text) for text in texts]
        self._seen |= dict(zip(keys, texts, strict=True))
        blank = np.array([not key and not self.excludes and "" not in self._values for key in keys], bool)
        kept = np.array([(key in self._values) != self.excludes for key in keys], bool)
        return (kept | blank).take(codes), blank.take(codes)

    def unmatched(self) -> Iterator[Text]:
        if absent := [value for key, value in self._values.items() if key not in self._seen]:
            message = Text("No row has `{c}` = {v}. It holds: {s}.", "Нет строк с `{c}` = {v}. В столбце есть: {s}.")
            yield message.fill(c=self.column, v=shortened(", ".join(absent)), s=listed(list(self._seen.values())))


def listed(words: list[str]) -> str:
    return ", ".join(shortened(word, 30) for word in words[:_MOST_LISTED]) + ", ..." * (len(words) > _MOST_LISTED)


class Kinds:
    """Watches the columns in which analysis programs say what kind of combination a row is."""

    def __init__(self) -> None:
        self._values: dict[str, set[str]] = {}

    def watch(self, block: pl.DataFrame, headings: list[Heading]) -> None:
        for heading in headings:
            if plain_name(heading.name) in _TYPES | _GROUPS | _MODES | _LOAD_CASES:
                found = block[heading.key].drop_nulls().unique().head(100)
                self._values.setdefault(heading.label, set()).update(latin(cell.strip().upper()) for cell in found)

    def warnings(self) -> Iterator[Text]:
        for column, values in self._values.items():
            name, example = plain_name(column), ""
            if name in _TYPES and len(values & _LIMIT_STATES) > 1:
                example = "C"
            elif name in _GROUPS and len({value[-1:] for value in values} & {"1", "2"}) > 1:
                example = ",".join(sorted(value for value in values if value.endswith("1")))
            if example:
                message = Text(
                    "The table mixes limit states: `{c}` holds {v}. All its rows were checked alike; to choose, add, "
                    'say, --where "{c}={e}".',
                    "В таблице смешаны предельные состояния: в `{c}` есть {v}. Все строки проверены одинаково; для "
                    'отбора добавьте, например, --where "{c}={e}".',
                )
            elif (
                name in _TYPES
                and values
                and values <= {"N", "NL"}
                or name in _GROUPS
                and {v[-1:] for v in values} == {"2"}
            ):
                message = Text(
                    "`{c}` holds only {v}: these are characteristic combinations, not design ones.",
                    "В `{c}` только {v}: это нормативные сочетания, а не расчётные.",
                )
            elif name in _MODES and any(re.fullmatch(r"M\d+", value) for value in values):
                message = Text(
                    "`{c}` holds single modes of vibration ({v}), which are not design forces; choose rows with "
                    "--where.",
                    "В `{c}` есть отдельные формы колебаний ({v}), это не расчётные усилия; отберите строки через "
                    "--where.",
                )
            elif name in _LOAD_CASES and not column.startswith("№№"):  # that one lists the cases of a combination
                message = Text(
                    "The rows are load cases (`{c}`), not combinations. Each is checked alone, and they are not "
                    "added up.",
                    "Строки — это загружения (`{c}`), а не сочетания. Каждое проверено отдельно, они не суммируются.",
                )
            else:
                continue
            yield message.fill(c=column, v=listed(sorted(values)), e=example)
