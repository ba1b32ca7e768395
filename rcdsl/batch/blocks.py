"""Runs the script on a sheet, a block of rows at a time."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from rcdsl.batch.arrays.values import Array
from rcdsl.batch.binding import Binding, BoundSheet
from rcdsl.batch.columns import Fault
from rcdsl.batch.evaluation import ERROR, VERDICTS, Evaluation, Inputs
from rcdsl.batch.feeds import header_of
from rcdsl.batch.filters import Kinds
from rcdsl.batch.steps import StepColumn
from rcdsl.batch.tables.headings import Heading
from rcdsl.batch.tables.sheet import BEYOND, ROW, blank_cells, is_blank
from rcdsl.errors import Problem
from rcdsl.program.model import Value
from rcdsl.program.types import unit_of_type
from rcdsl.text import Lang, Text

OUTCOME = ("verdict", "utilization", "governing", "message", "failed")


class Found(NamedTuple):
    """One row, kept for the summary."""

    sheet: str
    row: int
    keys: dict[str, str]
    given: dict[str, str]  # those from the table, as a single run takes them
    values: dict[str, Any]  # the same and the steps asked for, by their headers
    verdict: str
    utilization: float | None
    governing: str | None
    failed: str
    problems: tuple[Problem, ...]


class Block:
    def __init__(
        self, bound: BoundSheet, cells: pl.DataFrame, inputs: Inputs, shown: dict[str, pl.Series], outcome: Evaluation
    ) -> None:
        self.bound, self.cells, self.inputs, self.outcome = bound, cells, inputs, outcome
        self.values = shown | {header_of(n, unit_of_type(s.type)): _series(s) for n, s in outcome.steps.items()}

    def found(self, rows: Array) -> list[Found]:
        outcome, bound, checks = self.outcome, self.bound, [*self.outcome.checks, None]
        assert outcome.failures is not None
        values = pl.DataFrame(self.values)[rows].iter_rows(named=True)
        return [
            Found(
                bound.sheet.name,
                cells[ROW],
                {heading.label: " ".join((cells[heading.key] or "").split()) for heading in bound.keys},
                {feed.given.name: feed.typed(cells[feed.heading.key]) for feed in bound.feeds},
                own,
                VERDICTS[outcome.verdicts[row]],
                None if np.isnan(outcome.utilization[row]) else outcome.utilization.item(row),
                checks[outcome.governing[row]],
                ", ".join(outcome.failed_names(outcome.failures.item(row))),
                self.inputs.problems(row) if outcome.verdicts[row] == ERROR else (),
            )
            for row, cells, own in zip(rows.tolist(), self.cells[rows].iter_rows(named=True), values, strict=True)
        ]

    def results(
        self, keys: Mapping[str, str], lang: Lang, tick: Callable[[], None], *, with_sheet: bool
    ) -> pl.DataFrame:
        """`keys` has the header of each key column of any sheet, by its label."""
        outcome, count = self.outcome, self.cells.height
        assert outcome.failures is not None
        blank = pl.repeat(None, count, dtype=pl.String, eager=True)
        own = {heading.label: self.cells[heading.key] for heading in reversed(self.bound.keys)}
        refused = np.flatnonzero(outcome.verdicts == ERROR)
        messages = blank.clone().scatter(refused, self.inputs.messages(refused, lang, tick)) if len(refused) else blank
        failures = pl.Series(outcome.failures).unique().sort().to_numpy()
        failed = [", ".join(outcome.failed_names(bits)) or None for bits in failures.tolist()]
        columns = {header: own.get(label, blank) for label, header in keys.items()} | self.values
        verdict = [
            _words(VERDICTS, outcome.verdicts),
            pl.Series(outcome.utilization + 0.0, nan_to_null=True),
            _words([None, *outcome.checks], outcome.governing + 1),
            messages,
            _words(failed, np.searchsorted(failures, outcome.failures)),
        ]
        columns = {free_header(name) if name in self.values else name: column for name, column in columns.items()}
        columns |= dict(zip(OUTCOME, verdict, strict=True))
        if with_sheet:
            columns["sheet"] = pl.repeat(self.bound.sheet.name, count, eager=True)
        return pl.DataFrame(columns | {ROW: self.cells[ROW]})


def free_header(name: str) -> str:
    return f"{name} (value)" if name in (*OUTCOME, "sheet", ROW) else name


def _words(words: "list[str | None] | tuple[str, ...]", codes: Array) -> pl.Series:
    return pl.Series(words, dtype=pl.String).gather(codes.astype(np.uint32))


def _series(step: StepColumn) -> pl.Series:
    if step.values.dtype != object:
        return pl.Series(step.values, nan_to_null=True)
    return pl.Series([None if value is None else _spelled(value) for value in step.values], dtype=pl.String)


def _spelled(value: object) -> str:
    if isinstance(value, list):
        return "[" + "; ".join(map(_spelled, value)) + "]"
    return (
        str(value).lower() if isinstance(value, bool) else f"{value:.15g}" if isinstance(value, float) else str(value)
    )


class SheetRun:
    """Counts what it reads as it goes."""

    def __init__(self, binding: Binding, bound: BoundSheet, shared: Mapping[str, Value], kinds: Kinds) -> None:
        self.binding, self.bound, self._shared, self._kinds = binding, bound, shared, kinds
        self.rows_read = 0
        self.filled: dict[str, int] = {}  # blank cells that were read as "the same as above", by column
        self._above: dict[str, str | None] = {}

    def blocks(self, tick: Callable[[], None]) -> Iterator[tuple[Block, float]]:
        binding, bound = self.binding, self.bound
        for cells, share in bound.sheet.blocks():
            self.rows_read += cells.height
            cells = self._filled_down(cells)
            faults = []
            if binding.members and bound.join:
                cells, unknown = binding.members.joined(cells, bound.join)
                faults += [unknown] if unknown else []
            cells, faults = self._filtered(cells, faults)
            if not cells.height:
                continue
            self._kinds.watch(cells, [h for h in bound.keys if all(h is not chosen for _, chosen in bound.filters)])
            read = {feed: feed.read(cells[feed.heading.key]) for feed in bound.feeds}
            columns = {feed.given.key: column for feed, (column, _) in read.items()}
            inputs = Inputs(binding.program, self._shared, columns, cells.height, faults)
            outcome = Evaluation(inputs, binding.plan.steps, name_failures=True, tick=tick)
            yield Block(bound, cells, inputs, {feed.header: shown for feed, (_, shown) in read.items()}, outcome), share

    def _filled_down(self, cells: pl.DataFrame) -> pl.DataFrame:
        """Only for the columns that say where a row is; never for one that supplies a given."""
        bound = self.bound
        for heading in bound.unused:
            is_place = heading.is_element or heading.is_section or heading in (bound.by, bound.join)
            if not is_place or heading not in bound.sheet.headings or not cells.height:
                continue
            if (blank := blank_cells(cells[heading.key])) is not None:
                column = cells[heading.key].set(blank, None).forward_fill()
                if (above := self._above.get(heading.key)) is not None:
                    column = column.fill_null(above)
                cells = cells.with_columns(column)
                if count := int(blank.sum()) - column.null_count():
                    self.filled[heading.label] = self.filled.get(heading.label, 0) + count
            self._above[heading.key] = cells[heading.key][-1]
        return cells

    def _filtered(self, cells: pl.DataFrame, faults: list[Fault]) -> tuple[pl.DataFrame, list[Fault]]:
        ragged = _ragged(cells)
        faults = [ragged, *faults] if ragged else faults
        if not self.bound.filters:
            return cells, faults
        kept = np.ones(cells.height, bool)
        for each, heading in self.bound.filters:
            fits, blank = each.sort(cells[heading.key])
            kept &= fits
            faults += [_undecided(blank, heading)] if blank.any() else []
        places = np.flatnonzero(kept | ragged.rows if ragged else kept)  # its cells may have slipped a column
        return cells[places], [_among(fault, places) for fault in faults]


def _among(fault: Fault, places: Array) -> Fault:
    return Fault(fault.rows[places], lambda row: fault.problem(int(places[row])))


def _ragged(cells: pl.DataFrame) -> Fault | None:
    if all(key not in cells.columns or cells[key].null_count() == cells.height for key in BEYOND):
        return None
    message = Text(
        "the row has more or fewer cells than the header", "в строке больше или меньше ячеек, чем в заголовке"
    )
    mend = Text(
        "With decimal commas, separate the cells with semicolons.",
        "При десятичной запятой разделяйте ячейки точкой с запятой.",
    )
    rows = np.asarray(cells.select(~pl.all_horizontal(map(is_blank, BEYOND))).to_series())
    return Fault(rows, lambda _: Problem("input", message, None, mend))


def _undecided(rows: Array, heading: Heading) -> Fault:
    message = Text(
        "`{c}` is blank, so the filter cannot tell whether to check the row",
        "`{c}` не заполнено, и неясно, проверять ли строку",
    )
    return Fault(rows, lambda _: Problem("input", message.fill(c=heading.label)))
