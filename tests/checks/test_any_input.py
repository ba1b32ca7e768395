"""One property for the whole library: units change nothing, and no input gives NaN or a crash."""

import math
import re
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rcdsl
from rcdsl.inputs.case_file import read_case
from rcdsl.resources import example_path
from tests.support import cases_of, factor, load

OTHER_UNITS = {
    "mm": "cm",
    "cm": "m",
    "m": "mm",
    "kN": "tf",
    "N": "kN",
    "MPa": "kPa",
    "kPa": "Pa",
    "deg": "rad",
    "day": "hour",
    "hour": "day",
}
SCALES = [0.8, 0.93, 1.07, 1.25, 0.5, 2, 0, -1, 1e-3, 1e3]


def each(change, value):
    return [each(change, item) for item in value] if isinstance(value, list) else change(value)


def measure(value):
    """(number, unit) of a plain quantity, else None."""
    number, _, unit = str(value).partition(" ")
    try:
        return None if isinstance(value, bool) or (isinstance(value, str) and not unit) else (float(number), unit)
    except ValueError:
        return None


def scaled(value, scale):
    if not (found := measure(value)):
        return value
    number, unit = found
    if not unit:
        return round(number * scale) if isinstance(value, int) else float(f"{number * scale:.6g}")
    return f"{number * scale:.6g} {unit}"


def respelled(value):
    if not (found := measure(value)) or not found[1]:
        return value
    number, unit = found
    other = "".join(OTHER_UNITS.get(word, word) for word in re.split(r"([*/^])", unit))
    return f"{number * factor(unit, other)!r} {other}"


@cache
def starts_of(name):
    return [read_case(example_path(name)).given, *(case["given"] for case in cases_of(name, in_scope=True))]


def outcome(script, inputs):
    try:
        return script.run(inputs)
    except rcdsl.Error as error:
        assert error.kind in ("scope", "input"), f"{error}\n{inputs}"
        return None


def same(a, b):
    if isinstance(a, list):
        return len(a) == len(b) and all(map(same, a, b))
    return math.isfinite(a) and math.isclose(a, b, rel_tol=1e-7, abs_tol=1e-9) if isinstance(a, float) else a == b


@pytest.mark.parametrize("name", rcdsl.library())
@given(st.data())
@settings(max_examples=15)
def test_units_change_nothing_and_nothing_crashes(name, data):
    inputs = dict(data.draw(st.sampled_from(starts_of(name))))
    for key in data.draw(st.lists(st.sampled_from(sorted(inputs)), max_size=3, unique=True)) if inputs else []:
        scale = data.draw(st.sampled_from(SCALES))
        inputs[key] = each(lambda value, scale=scale: scaled(value, scale), inputs[key])
    first = outcome(load(name), inputs)
    second = outcome(load(name), {key: each(respelled, value) for key, value in inputs.items()})
    assert (first and first.verdict) == (second and second.verdict), inputs
    for key, (value, _) in first._values.items() if first else ():
        assert same(value, second._values[key][0]), (key, inputs)
