"""A verdict for every row: on arrays where they serve, and by the single runner elsewhere."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import reduce
from itertools import pairwise

import numpy as np

from rcdsl.batch.arrays.rows import TooMany
from rcdsl.batch.arrays.runner import run_rows
from rcdsl.batch.arrays.values import Array, Choice, Mask, Split, at_row, both, either, settled, without
from rcdsl.batch.arrays.verdicts import NO_RATIO, governing
from rcdsl.batch.columns import Column, Fault
from rcdsl.batch.steps import StepColumn
from rcdsl.errors import Error, Problem
from rcdsl.evaluation.frame import Frame
from rcdsl.evaluation.refusal import Refusal
from rcdsl.evaluation.runner import run_program
from rcdsl.evaluation.verdicts import governing_check, verdict_of
from rcdsl.guard import guarded
from rcdsl.program.model import Program, Value
from rcdsl.text import Lang, Text

VERDICTS = ("pass", "fail", "none", "error")
PASS, FAIL, NONE, ERROR = range(4)
CHUNK = 100_000  # rows: enough to hide the cost of walking the program, and few enough for the processor's cache
FEWEST_FOR_ARRAYS = 12
_MOST_FAILURES_NAMED = 62

Places = Array | slice


class Inputs:
    """What each of `count` rows is run with. A row with one of the `faults` is not run at all."""

    def __init__(
        self,
        program: Program,
        shared: Mapping[str, Value],
        columns: Mapping[str, Column],
        count: int,
        faults: Sequence[Fault] = (),
    ) -> None:
        self.program, self.shared, self.columns, self.count, self.faults = program, shared, columns, count, faults
        self._bad_cells = [column.fault for column in columns.values() if column.fault]
        self.bad: Mask = reduce(either, (fault.rows for fault in (*faults, *self._bad_cells)), False)

    def of_rows(self, places: Places) -> dict[str, Value]:
        return {**self.shared, **{name: column.values[places] for name, column in self.columns.items()}}

    def of_row(self, row: int) -> dict[str, Value]:
        return {**self.shared, **{name: at_row(column.values, row) for name, column in self.columns.items()}}

    def alike(self, rows: Array) -> Iterable[list[int]]:
        """The rows in groups with equal inputs."""
        arrays = (c.values.codes if isinstance(c.values, Choice) else c.values for c in self.columns.values())
        groups: dict[tuple[Value, ...], list[int]] = {}
        for row, *key in zip(rows.tolist(), *(array[rows].tolist() for array in arrays), strict=True):
            groups.setdefault(tuple(key), []).append(row)
        return groups.values()

    def problems(self, row: int) -> tuple[Problem, ...]:
        """Why a single run refuses the row."""
        if self.bad is not False and self.bad[row]:
            faults = [f for f in self.faults if f.rows[row]] or [f for f in self._bad_cells if f.rows[row]]
            return tuple(fault.problem(row) for fault in faults)
        try:
            guarded(run_program)(self.program, self.of_row(row))
        except Error as error:
            return error.problems
        return (Problem("math", Text("the row lies on the very edge of the scope", "строка на самой границе области")),)

    def messages(self, rows: Array, lang: Lang, tick: Callable[[], None] = lambda: None) -> list[str]:
        """Of refused rows. Words cost far more than verdicts, so they are made only on demand."""
        is_bad = np.broadcast_to(self.bad, self.count)[rows]
        found: dict[int, str] = {}
        for group in (*([row] for row in rows[is_bad].tolist()), *self.alike(rows[~is_bad])):
            found |= dict.fromkeys(group, sentence(self.problems(group[0]), lang))
            tick()
        return [found[row] for row in rows.tolist()]


def sentence(problems: Iterable[Problem], lang: Lang) -> str:
    sentences = [problem.sentence(lang) for problem in problems]
    return " ".join([*(f"{text.rstrip('.')}." for text in sentences[:-1]), *sentences[-1:]])


class Evaluation:
    """The outcome of every row. `failures` has a bit for each place in `checks`."""

    def __init__(
        self,
        inputs: Inputs,
        steps: Sequence[str] = (),
        *,
        name_failures: bool = False,
        tick: Callable[[], None] = lambda: None,
    ) -> None:
        self._inputs, self._tick = inputs, tick
        count = inputs.count
        self.verdicts = np.empty(count, np.int8)
        self.utilization = np.empty(count)
        self.governing = np.empty(count, np.int16)  # a place in `checks`, or -1
        self.failures = np.zeros(count, np.int64) if name_failures else None
        self.checks: dict[str, int] = {}
        self.steps = {name: StepColumn(inputs.program, name, count) for name in steps}
        self.run_singly = 0
        self._singles: list[Array] = []
        self._most_rows = CHUNK
        pending: list[Places] = [slice(0, count)]
        while pending:
            pending += self._run_together(pending.pop())
            tick()
        if self._singles:
            self._run_singly(np.concatenate(self._singles))

    def failed_names(self, bits: int) -> list[str]:
        names = [name for name, place in self.checks.items() if place < _MOST_FAILURES_NAMED and bits >> place & 1]
        return names + ["..."] * (bits >> _MOST_FAILURES_NAMED)

    def _place_of(self, check: str) -> int:
        return self.checks.setdefault(check, len(self.checks))

    def _bit_of(self, check: str) -> int:
        return 1 << min(self._place_of(check), _MOST_FAILURES_NAMED)

    def _run_together(self, places: Places) -> list[Places]:
        """Gives the groups that are still to be run."""
        inputs = self._inputs
        count = places.stop - places.start if isinstance(places, slice) else len(places)
        if count > self._most_rows:
            return _parts(places, -(-count // self._most_rows))
        try:
            if count < FEWEST_FOR_ARRAYS:
                raise Split
            bad = inputs.bad is not False and settled(inputs.bad[places])
            frame = run_rows(inputs.program, inputs.of_rows(places), count, bad)
            out, checks = frame.rows.out, frame.checks
            for step in self.steps.values():
                step.take_rows(frame, places)
        except TooMany:
            self._most_rows = max(1, count // 4)
            return [places]
        except (Split, RecursionError, FloatingPointError) as split:
            rows, labels = _listed(places), getattr(split, "labels", None)
            if labels is None or (labels == labels[0]).all():
                self._singles.append(rows)
                return []
            order = np.argsort(labels, kind="stable")
            return list(np.split(rows[order], np.flatnonzero(np.diff(labels[order])) + 1))
        failing = [without(outcome.made, outcome.passed) for outcome in checks]
        place, utilization = governing(checks)
        self.verdicts[places] = reduce(either, failing, False)  # as PASS is 0 and FAIL is 1
        if (checked := reduce(either, (outcome.made for outcome in checks), False)) is not True:
            self.verdicts[places] = np.where(checked, self.verdicts[places], NONE)
        self.governing[places] = np.array([*(self._place_of(o.name) for o in checks), -1], np.int16).take(place)
        if (unrated := settled(utilization == NO_RATIO)) is not False:
            utilization = np.where(unrated, np.nan, utilization)
        self.utilization[places] = utilization
        if self.failures is not None:
            for outcome, fails in zip(checks, failing, strict=True):
                if settled(fails) is not False:
                    self.failures[places] |= without(fails, out) * self._bit_of(outcome.name)
        if out is not False:
            self._refuse(_listed(places, out))
            if (doubtful := settled(both(out, frame.rows.doubtful))) is not False:
                self._singles.append(_listed(places, doubtful))
        return []

    def _refuse(self, rows: Array | list[int]) -> None:
        self.verdicts[rows], self.utilization[rows], self.governing[rows] = ERROR, np.nan, -1

    def _run_singly(self, rows: Array) -> None:
        inputs = self._inputs
        self._refuse(rows)
        for group in inputs.alike(rows if inputs.bad is False else rows[~inputs.bad[rows]]):
            self.run_singly += len(group)
            self._tick()
            try:
                frame = run_program(inputs.program, inputs.of_row(group[0]))
            except (Refusal, RecursionError):
                continue
            self._take(frame, group)

    def _take(self, frame: Frame, rows: list[int]) -> None:
        self.verdicts[rows] = VERDICTS.index(verdict_of(frame.checks))
        if name := governing_check(frame.checks):
            utilization = frame.checks[name].utilization
            self.governing[rows] = self._place_of(name)
            self.utilization[rows] = np.nan if utilization is None else utilization
        if self.failures is not None:
            self.failures[rows] = sum({self._bit_of(n) for n, outcome in frame.checks.items() if not outcome.passed})
        for step in self.steps.values():
            step.take_single(frame, rows)


def _parts(places: Places, count: int) -> list[Places]:
    if not isinstance(places, slice):
        return list(np.array_split(places, count))
    ends = np.linspace(places.start, places.stop, count + 1).round().astype(int).tolist()
    return [slice(start, stop) for start, stop in pairwise(ends)]


def _listed(places: Places, mask: Mask = True) -> Array:
    rows = np.arange(places.start, places.stop) if isinstance(places, slice) else places
    return rows if mask is True else rows[mask]
