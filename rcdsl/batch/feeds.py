"""A column that supplies a given: its unit, its change of sign, and the reading of its cells."""

import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import polars as pl

from rcdsl.batch.arrays.values import Array
from rcdsl.batch.columns import Column, Fault, bad_value, coded_column, unfit
from rcdsl.batch.tables.headings import Heading
from rcdsl.batch.tables.sheet import GROUPED, Marks
from rcdsl.errors import Problem
from rcdsl.inputs.measures import BadValue
from rcdsl.inputs.values import read_value
from rcdsl.program.model import Given
from rcdsl.program.types import ListOf, Measure, unit_of_type
from rcdsl.quantities.numbers import leading_number, tidied
from rcdsl.quantities.unit import NO_UNIT, Unit
from rcdsl.text import Text

_FORMULA = re.compile(
    r"(?P<sign>[-+]?) ?(?:(?P<factor>\d{1,9}(?:[.,]\d{1,9})?) ?\* ?)?(?:abs ?\((?P<inner>.+)\)|(?P<name>.+))"
)


class Formula(NamedTuple):
    """What `--map` says: `N`, `-N`, `abs(My)`, `-0.8*N`."""

    column: str
    factor: float = 1.0
    drops_sign: bool = False

    @property
    def is_plain(self) -> bool:
        return self.factor == 1 and not self.drops_sign

    def spelled(self, column: str) -> str:
        factor = {1.0: "", -1.0: "-"}.get(self.factor, f"{self.factor:g}*")
        return factor + (f"abs({column})" if self.drops_sign else column)


def formula_of(text: str) -> Formula:
    if not (match := _FORMULA.fullmatch(tidied(text))):
        return Formula(text)
    factor = float(match["sign"] + (match["factor"] or "1").replace(",", "."))
    return Formula((match["inner"] or match["name"]).strip(), factor, bool(match["inner"]))


def coded(cells: pl.Series) -> tuple[Array, list[str]]:
    """Each cell's place among the distinct ones, and those."""
    cells = cells.fill_null("")
    distinct = cells.unique(maintain_order=True)
    return cells.cast(pl.Enum(distinct)).to_physical().to_numpy().astype(np.intp), distinct.to_list()


@dataclass(eq=False)
class Feed:
    given: Given
    heading: Heading
    formula: Formula
    unit: Unit  # of a cell that is a bare number
    marks: Marks

    @property
    def header(self) -> str:
        return header_of(self.given.name, unit_of_type(self.given.type))

    def typed(self, cell: str | None) -> str:
        """The cell as the input of a single run."""
        text, wanted = tidied(cell or ""), self.given.type
        if not isinstance(wanted, Measure):
            return self._with_units(text)
        try:
            number, unit = self._number(text)
        except BadValue:
            return text
        if self.formula.is_plain and unit is not self.unit:
            return text
        return f"{self._changed(number):.15g} {unit.spelled()}".strip()

    def read(self, cells: pl.Series) -> tuple[Column, pl.Series]:
        """For the run, and for the table of results."""
        if not isinstance(wanted := self.given.type, Measure):
            codes, texts = coded(cells)
            return coded_column(self.given, codes, [self._with_units(text) for text in texts]), cells.str.strip_chars()
        numbers = self._changed(self._bare_numbers(cells, wanted))
        with np.errstate(all="ignore"):
            values = numbers * self.unit.factor
            shown = numbers * float(self.unit.exact / wanted.unit.exact)
        if (odd := unfit(values, wanted)) is False:
            return Column(values), pl.Series(shown)
        rows = np.flatnonzero(odd)
        codes, texts = coded(cells.gather(rows))
        slow = [self._slowly(text) for text in texts]
        values[rows] = np.array([np.nan if isinstance(found, Problem) else found for found in slow]).take(codes)
        shown[rows] = values[rows] / wanted.unit.factor
        bad = np.isnan(values)
        values[bad] = 1.0

        def problem(row: int) -> Problem:
            found = slow[codes[np.searchsorted(rows, row)]]
            assert isinstance(found, Problem)
            return found

        return Column(values, Fault(bad, problem) if bad.any() else None), pl.Series(shown, nan_to_null=True)

    def _changed(self, numbers: "Array | float") -> Array:
        if self.formula.is_plain:
            return numbers  # type: ignore[return-value]
        return np.multiply(np.abs(numbers) if self.formula.drops_sign else numbers, self.formula.factor) + 0.0

    def _bare_numbers(self, cells: pl.Series, wanted: Measure) -> Array:
        """NaN for a cell that needs a closer look."""
        if wanted.unit.parts and not self.unit.parts:
            return np.full(len(cells), np.nan)
        numbers = cells.cast(pl.Float64, strict=False)
        if numbers.null_count():
            numbers = cells.str.strip_chars().str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
            unsure = "" if self.marks.comma else ","
        else:
            unsure = ""
        if unsure := unsure + ("" if self.marks.point else "."):
            numbers = numbers.set(cells.str.contains(rf"^\s*{GROUPED % f'[{unsure}]'}\s*$").fill_null(False), None)
        return numbers.to_numpy()

    def _number(self, text: str) -> tuple[float, Unit]:
        """As it is written, before any change of sign."""
        for mark, is_sure in zip(",.", self.marks, strict=True):
            if not is_sure and re.fullmatch(GROUPED % re.escape(mark), text):
                message = Text(
                    "`{m}` may mark decimals or thousands here", "`{m}` здесь может отделять и дробную часть, и тысячи"
                )
                mend = Text(
                    "Save the table with one decimal mark and no thousands marks, or as .xlsx with numbers.",
                    "Сохраните таблицу с одним десятичным знаком и без разделителя тысяч или как .xlsx с числами.",
                )
                raise BadValue(message.fill(m=mark), mend)
        if (bare := leading_number(text)) and not bare.rest and self.unit.parts:
            return float(bare.value), self.unit
        wanted = self.given.type
        assert isinstance(wanted, Measure)
        amount = read_value(text, Measure(wanted.dimension, wanted.stated_unit)).amount
        assert amount is not None
        return amount.value / amount.unit.factor, amount.unit

    def _slowly(self, cell: str) -> float | Problem:
        try:
            self._number(tidied(cell))
            value: float = read_value(self.typed(cell), self.given.type).value
        except BadValue as error:
            return bad_value(self.given, cell.strip(), error)
        return value

    def _with_units(self, text: str) -> str:
        """The unit of the header serves each bare item of a list, and a table's key that is a number."""
        if self.unit == NO_UNIT or not re.fullmatch(r"[-+\d\s.,;]*\d[\s;]*", text):
            return text
        items = re.split(r";|,\s", text) if isinstance(self.given.type, ListOf) else [text]
        if any(item.count(",") and not self.marks.comma for item in items):
            return text
        return "; ".join(f"{item.strip().replace(',', '.')} {self.unit.spelled()}" for item in items if item.strip())


def header_of(name: str, unit: Unit | None) -> str:
    return f"{name} [{unit.spelled()}]" if unit and unit.parts else name
