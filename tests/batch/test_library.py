"""A row in a batch gives the same values, verdict or refusal as a single run, for every script of the library."""

import random

import pytest

import rcdsl
from rcdsl import limits
from rcdsl.inputs.values import read_inputs
from rcdsl.program.types import Boolean, ListOf, Measure, RowOf, Words
from rcdsl.resources import example_path
from tests.batch.agreement import assert_rows_agree
from tests.support import cases_of, load

ROWS = 20
WORK = 300_000  # for one script: a search of a whole catalogue gets only a few rows


def typed(value, type_):
    if isinstance(type_, ListOf):
        return [typed(item, type_.item) for item in value]
    if isinstance(type_, Measure):
        return f"{value / type_.unit.factor:.7g} {type_.unit.spelled()}".strip()
    return value.key if isinstance(type_, RowOf) else value


def disturbed(value, type_, chance):
    """Most often near the example, so that the row is in scope; sometimes far off, zero or negative."""
    if isinstance(type_, ListOf):
        return [disturbed(item, type_.item, chance) if chance.random() < 0.3 else item for item in value]
    if isinstance(type_, Measure):
        if type_.whole:
            return value + chance.choice([-1, 1, 2])
        return value * chance.choices([chance.uniform(0.7, 1.4), chance.uniform(0.1, 6), 0, -1], [12, 6, 1, 1])[0]
    if isinstance(type_, RowOf):
        return chance.choice(type_.table.rows)
    if isinstance(type_, Words):
        return chance.choice(type_.values or [value])
    return not value if isinstance(type_, Boolean) else value


def table_around(script, given, count, chance):
    """Some givens are shared, and the others differ from row to row."""
    program = script._program
    values = {name: reading.value for name, reading in read_inputs(program, given).items()}
    varied = chance.sample(sorted(values), chance.choice([len(values), (len(values) + 1) // 2]))
    share = min(0.7, 3 / max(len(varied), 1))
    columns = {}
    for name in varied:
        type_, value = program.inputs[name].type, values[name]
        rows = (disturbed(value, type_, chance) if row and chance.random() < share else value for row in range(count))
        columns[name] = [typed(row, type_) for row in rows]
    return {name: raw for name, raw in given.items() if name not in columns}, columns


@pytest.mark.parametrize("name", rcdsl.library())
def test_a_row_of_a_batch_is_a_single_run(name):
    script, chance = load(name), random.Random(name)
    references = [case["given"] for case in cases_of(name, in_scope=True)]
    verdicts = set()
    example = rcdsl.load_case(example_path(name)).given
    affordable = WORK // (limits.WORK - script.run(example)._frame.work.left)
    others = chance.sample(references, min(2, len(references), affordable // ROWS))
    for given in [example, *others]:
        count = max(3, min(ROWS, affordable))
        verdicts |= set(
            assert_rows_agree(script, *table_around(script, given, count, chance), exact_ties=False).verdict
        )
    assert verdicts - {"error"}
