"""`Script.run_many` and its results."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from rcdsl.batch.arrays.values import Array
from rcdsl.batch.columns import is_column, python_column
from rcdsl.batch.evaluation import ERROR, VERDICTS, Evaluation, Inputs
from rcdsl.batch.steps import value_types
from rcdsl.errors import Error, did_you_mean, refuse
from rcdsl.guard import known_language
from rcdsl.inputs.values import read_inputs
from rcdsl.program.model import Program
from rcdsl.program.types import Boolean, ListOf, unit_of_type
from rcdsl.quantities.registry import pint_registry
from rcdsl.text import Lang, Text


class Results:
    """Arrays with one item for each row."""

    def __init__(self, inputs: Inputs) -> None:
        self._inputs, self._evaluation = inputs, Evaluation(inputs)
        self._values: dict[str, Any] = {}

    def __len__(self) -> int:
        return self._inputs.count

    @cached_property
    def verdict(self) -> Array:
        """`pass`, `fail`, `none`, or `error` for a row that is refused."""
        return np.array(VERDICTS).take(self._evaluation.verdicts)

    @property
    def utilization(self) -> Array:
        """NaN where a row has none."""
        return self._evaluation.utilization

    @cached_property
    def governing(self) -> Array:
        """The name of the check with the greatest utilization, or None."""
        return np.array([*self._evaluation.checks, None], object).take(self._evaluation.governing)

    @property
    def counts(self) -> dict[str, int]:
        verdicts = self._evaluation.verdicts
        return {verdict: int(np.count_nonzero(verdicts == code)) for code, verdict in enumerate(VERDICTS)}

    def error(self, row: int) -> Error | None:
        """What a single run of this row raises."""
        return Error(*self._inputs.problems(row)) if self._evaluation.verdicts[row] == ERROR else None

    def messages(self, lang: Lang = "en") -> Array:
        """Why each row is refused; empty text for the others."""
        rows = np.flatnonzero(self._evaluation.verdicts == ERROR)
        messages = np.full(len(self), "", object)
        messages[rows] = self._inputs.messages(rows, known_language(lang))
        return messages

    def __contains__(self, name: str) -> bool:
        return name in value_types(self._inputs.program)

    def __getitem__(self, name: str) -> Any:
        """A pint quantity, NaN where a row has no such value; for words, truths and lists, None there."""
        if name not in self._values:
            if name not in self:
                known = value_types(self._inputs.program)
                raise KeyError(f"this script has no `{name}`. {did_you_mean(name, known).en}".strip())
            self._values[name] = self._worked_out(name)
        return self._values[name]

    def _worked_out(self, name: str) -> Any:
        # Running again costs less than keeping every step of every row.
        step = Evaluation(self._inputs, [name]).steps[name]
        values, unit = step.values, unit_of_type(step.type)
        if isinstance(step.type, Boolean) and None not in values:
            return values.astype(bool)
        if unit is None:
            return values
        quantity = pint_registry().Quantity
        if not isinstance(step.type, ListOf):
            return quantity(values, unit.for_pint)
        return np.fromiter((v if v is None else quantity(v, unit.for_pint) for v in values), object, len(values))

    def __repr__(self) -> str:
        counts = ", ".join(f"{count} {verdict}" for verdict, count in self.counts.items() if count)
        return f"<rcdsl results of {self._inputs.program.id}: {counts or 'no rows'}>"


def run_many(program: Program, given: Mapping[str, Any]) -> Results:
    givens = program.inputs
    raws = {name: raw for name, raw in given.items() if name in givens and is_column(raw, givens[name].type)}
    shared = read_inputs(program, {name: raw for name, raw in given.items() if name not in raws})
    lengths = {name: len(raw) for name, raw in raws.items()}
    if len(set(lengths.values())) > 1:
        message = Text("the arrays differ in length: {n}", "массивы разной длины: {n}")
        raise refuse("input", message.fill(n=", ".join(f"{name} {length}" for name, length in lengths.items())))
    columns = {name: python_column(givens[name], raw) for name, raw in raws.items()}
    values = {name: reading.value for name, reading in shared.items()}
    return Results(Inputs(program, values, columns, next(iter(lengths.values()), 1)))
