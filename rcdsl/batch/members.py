"""A second table, with one row for each member, joined to the forces by element."""

import re
from dataclasses import replace

import numpy as np
import polars as pl

from rcdsl.batch.columns import Fault
from rcdsl.batch.feeds import coded
from rcdsl.batch.reading import TableFile
from rcdsl.batch.tables.headings import Heading, element_column, latin, named
from rcdsl.batch.tables.sheet import BEYOND, ROW, is_blank
from rcdsl.errors import Problem, refuse
from rcdsl.program.model import Program
from rcdsl.quantities.numbers import tidied
from rcdsl.spelling import folded
from rcdsl.text import Text, shortened

_NUMBERS = re.compile(r"\d+(?:-\d+)?(?:[ ,;]+\d+(?:-\d+)?)*")
_MOST_ELEMENTS = 2_000_000


def element_key(text: str) -> str:
    """`012`, `12` and `12.0` are one element; so are `К-1` in Cyrillic and in Latin."""
    key = folded(tidied(text))
    return match[1] if (match := re.fullmatch(r"0*(\d+)(?:\.0+)?", key)) else key


def key_column(headings: list[Heading], name: str) -> Heading | None:
    return next(iter(named(headings, name)), None) if name else element_column(headings)


class Members:
    def __init__(self, table: TableFile, program: Program, column: str) -> None:
        self.label = table.label
        sheets = [(sheet, key) for sheet in table.sheets if (key := key_column(sheet.headings, column))]
        if not sheets:
            raise no_key_column(table.label)

        def givens_on(headings: list[Heading]) -> set[str]:
            return {latin(heading.name) for heading in headings} & program.inputs.keys()

        best, key = max(sheets, key=lambda pair: (not pair[0].is_export, len(givens_on(pair[0].headings))))
        self.sheet, self.key = best, key
        self.other_sheets = [sheet.name for sheet in table.sheets if sheet is not best and not sheet.is_export]
        self._own = {heading.key: heading for heading in best.headings if heading is not key}
        self.headings = [replace(heading, key=f"m{heading.key[1:]}") for heading in self._own.values()]
        rows = pl.concat(block for block, _ in best.blocks())
        self._refuse_ragged(rows)
        self._cells = rows.select(pl.col(own).alias(f"m{own[1:]}") for own in self._own)
        self._places: dict[str, int] = {}
        for place, (cell, number) in enumerate(rows.select(key.key, ROW).rows()):
            for element in self._elements(tidied(cell or ""), number):
                if self._places.setdefault(element, place) != place:
                    message = Text(
                        "{f}, row {n}: element {e} is listed twice", "{f}, строка {n}: элемент {e} указан дважды"
                    )
                    raise refuse("input", message.fill(f=self.label, n=number, e=shortened(element)))

    def _refuse_ragged(self, rows: pl.DataFrame) -> None:
        if BEYOND[0] in rows.columns and (long := rows.filter(~pl.all_horizontal(map(is_blank, BEYOND)))).height:
            message = Text(
                "{f}, row {n}: the cells do not match the header in number",
                "{f}, строка {n}: число ячеек не то, что в заголовке",
            )
            raise refuse("input", message.fill(f=self.label, n=long[ROW][0]))

    def _elements(self, cell: str, number: int) -> list[str]:
        """`12 13 20-25` lists several."""
        if not cell:
            message = Text("{f}, row {n}: `{c}` is blank", "{f}, строка {n}: не заполнено `{c}`")
            raise refuse("input", message.fill(f=self.label, n=number, c=self.key.label))
        if not _NUMBERS.fullmatch(cell) or re.search(r"\d{10}", cell):
            return [element_key(cell)]
        spans = [range(int(first), int(last or first) + 1) for first, last in re.findall(r"(\d+)(?:-(\d+))?", cell)]
        if sum(map(len, spans)) + len(self._places) > _MOST_ELEMENTS:
            message = Text("{f} lists more than {n} elements", "в {f} больше {n} элементов")
            raise refuse("limit", message.fill(f=self.label, n=_MOST_ELEMENTS))
        whole = [element_key(cell)] if re.fullmatch(r"\d+-\d+", cell) else []  # it may be a mark
        return [*whole, *(str(element) for span in spans for element in span)]

    def joined(self, block: pl.DataFrame, key: Heading) -> tuple[pl.DataFrame, Fault | None]:
        codes, elements = coded(block[key.key])
        places = pl.Series([self._places.get(element_key(element)) for element in elements], dtype=pl.UInt32)
        places = places.gather(codes)
        block = block.with_columns(column.gather(places) for column in self._cells)

        def problem(row: int) -> Problem:
            message = Text('{f} has no element "{e}"', "в {f} нет элемента «{e}»")
            return Problem("input", message.fill(f=self.label, e=shortened(elements[codes[row]])))

        return block, Fault(np.asarray(places.is_null()), problem) if places.null_count() else None


def no_key_column(label: str) -> Exception:
    message = Text("{f} has no column of elements to join by", "в {f} нет столбца элементов для связи таблиц")
    mend = Text(
        "Name it: `--join COLUMN`, or `--join COLUMN=ITS_NAME_AMONG_THE_MEMBERS`.",
        "Укажите его: `--join СТОЛБЕЦ` или `--join СТОЛБЕЦ=ЕГО_ИМЯ_В_ТАБЛИЦЕ_ЭЛЕМЕНТОВ`.",
    )
    return refuse("input", message.fill(f=label), mend)
