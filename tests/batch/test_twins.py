"""Each array operation against the single one that defines it."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rcdsl.batch.arrays import twins
from rcdsl.batch.arrays.rows import Rows, Stopped
from rcdsl.batch.arrays.values import Split, at_row
from rcdsl.evaluation.operations import COMPARISONS, OPERATIONS
from rcdsl.evaluation.refusal import Refusal
from tests.batch.agreement import close

ROWS = 6
EDGES = [0.0, 1.0, -1.0, 2.0, 0.5, 2.5, -2.5, 0.1 + 0.2, 0.3, -0.3, 1 + 1e-10, 1 + 1.5e-9, 1 - 1.5e-9, 1 - 1e-13]
EDGES += [7.000000000000001, math.pi, math.pi / 2, 1e308, -1e308, 1e-300, 800.0]
numbers = st.sampled_from(EDGES) | st.floats(-50, 50, allow_subnormal=False)


def varying(items):
    return st.lists(items, min_size=ROWS, max_size=ROWS).map(np.array)


column = varying(numbers)
operand = numbers | column
truths = varying(st.booleans())
operands = st.lists(operand, max_size=3)
points = st.lists(st.sampled_from([0.0, 0.3, 1.0, 2.5, 30.0]), min_size=2, max_size=4, unique=True).map(sorted)
small = st.sampled_from([0.0, 0.1, 0.3, 1.0, 1.2, -1.0])
pair = st.tuples(column, operand) | st.tuples(operand, column)

OPERANDS = {
    **dict.fromkeys(["+", "-", "*", "/", "^"], pair),
    **dict.fromkeys(["neg", "abs", "sqrt", "exp", "ln", "sin", "cos", "tan", "atan"], st.tuples(column)),
    **dict.fromkeys(["floor", "ceil", "round"], pair | st.tuples(column)),
    **dict.fromkeys(["min", "max"], pair | pair.map(lambda items: (list(items),))),
    **dict.fromkeys(["sum", "len"], st.builds(lambda first, rest: ([first, *rest],), column, operands)),
    **dict.fromkeys(["any", "all"], st.tuples(truths, truths | st.booleans()).map(lambda items: (list(items),))),
    "not": st.tuples(truths),
    "in": st.tuples(column, operands),
    "clamp": st.tuples(operand, operand, column),
    "join": st.tuples(operands, st.lists(column, min_size=1, max_size=2)),
    "range": small.map(lambda span: (np.linspace(0, 1, ROWS), np.linspace(0, 1, ROWS) + span, 0.1))
    | st.tuples(small, varying(small), small),
    "interpolate": points.flatmap(
        lambda xs: st.tuples(
            column,
            st.just(xs) | operand.map(lambda last: [*xs[:-1], last]),
            st.lists(operand, min_size=len(xs), max_size=len(xs)),
        )
    ),
}


def test_every_operation_but_solve_has_a_twin_and_a_test():
    assert set(twins.TWINS) == set(OPERANDS) == set(OPERATIONS) - {"solve"}


@pytest.mark.parametrize("name", OPERANDS)
@settings(max_examples=30)
@given(data=st.data())
def test_twin(name, data):
    values, rows = data.draw(OPERANDS[name]), Rows(ROWS)
    try:
        with np.errstate(all="raise", under="ignore"):
            result = twins.applied(rows, name, *values)
    except Stopped:
        result = None
    except Split as split:
        assert name == "range" and len(set(split.labels)) > 1
        return
    for row, is_out in enumerate(np.broadcast_to(rows.out, ROWS)):
        try:
            expected = OPERATIONS[name](*(at_row(value, row) for value in values))
        except Refusal:
            assert is_out
        else:
            assert not is_out
            assert close(at_row(result, row), expected) and (at_row(result, row) == 0) == (expected == 0)


@pytest.mark.parametrize("sign", COMPARISONS)
def test_comparison(sign):
    edges = np.array(EDGES)
    for other in EDGES:
        near = [edges, *(np.full(2, edge) for edge in EDGES)]
        for a, b in [*((each, other) for each in near), *((other, each) for each in near), (edges, edges * 0 + other)]:
            with np.errstate(all="raise", under="ignore"):
                result = twins.compared(sign, a, b)
            count = max(np.size(a), np.size(b))
            expected = [COMPARISONS[sign](at_row(a, row), at_row(b, row)) for row in range(count)]
            assert np.broadcast_to(result, count).tolist() == expected, (a, b)
