"""Holds the rows of a batch to single runs."""

import math
from unittest import mock

import numpy as np

import rcdsl
from rcdsl.batch import evaluation
from rcdsl.batch.steps import value_types
from rcdsl.document.json_form import bare_value
from rcdsl.program.model import all_statements
from rcdsl.program.types import RunOf


def close(a, b):
    if isinstance(a, list):
        return len(a) == len(b) and all(close(x, y) for x, y in zip(a, b, strict=True))
    if isinstance(a, bool | str) or a is None or b is None:
        return a == b
    return math.isclose(a, b, rel_tol=1e-9, abs_tol=1e-12)


def bare(value):
    value = getattr(value, "magnitude", value)
    value = value.tolist() if isinstance(value, np.ndarray | np.generic) else value
    return None if isinstance(value, float) and math.isnan(value) else value


def assert_rows_agree(script, shared, columns, *, exact_ties=True):
    """Arrays are used even for a few rows. Gives the results."""
    with mock.patch.object(evaluation, "FEWEST_FOR_ARRAYS", 2):
        many = script.run_many({**shared, **columns})
        steps = list(value_types(script._program))
        found = evaluation.Evaluation(many._inputs, steps, name_failures=True)
    givens = _givens(script._program)
    for row in range(len(many)):
        given = {**shared, **{name: column[row] for name, column in columns.items()}}
        try:
            single = script.run(given)
        except rcdsl.Error as error:
            assert many.verdict[row] == "error", (given, str(error))
            assert {p.sentence() for p in many.error(row).problems} == {p.sentence() for p in error.problems}
            assert math.isnan(many.utilization[row])
            assert all(bare(step.values[row]) is None for step in found.steps.values())
            continue
        assert many.verdict[row] == single.verdict, given
        assert close(single.utilization, bare(many.utilization[row])), given
        checks = single._frame.checks
        if many.governing[row] != single.governing:  # the last bit of a power may settle a tie
            assert not exact_ties, given
            assert close(checks[many.governing[row]].utilization, single.utilization), given
        assert set(found.failed_names(int(found.failures[row]))) == {n for n, o in checks.items() if not o.passed}
        for name, step in found.steps.items():
            if name in single:
                value, _ = single._values[name]
                assert close(bare_value(value, step.type), bare(step.values[row])), (name, given)
            elif name.rpartition(".")[2] not in givens:
                assert bare(step.values[row]) is None, (name, given)
    return many


def _givens(program):
    nested = (v.type.program for v in all_statements(program.body) if isinstance(getattr(v, "type", 0), RunOf))
    return set(program.givens).union(*map(_givens, nested))
