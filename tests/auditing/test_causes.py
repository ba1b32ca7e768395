"""A cause is offered only if it reproduces the author's figure."""

import random

import pytest

import rcdsl

SCRIPT = rcdsl.load(
    text="""
given N: kN = 713.4 kN
given b: mm = 317 mm
given h: mm = 583 mm
given a: mm = 47 mm
given R: MPa = 14.5 MPa
function lever(x: mm): mm = h - a - x / 2
compute x: mm = N / (R * b)
compute ratio = x / h
compute part: kN = N * b / h
compute c: mm = min(2.7 * h, 3.9 * b)
compute k = if h > 500 mm then 0.83 * b / a else 1.37 * b / h
compute M: kN*m = N * lever(x)
compute F: kN = 0.85 * (N + R * b * a)
compute Q: kN = R * c * a / 7
"""
)


def causes(name, figure):
    claim = SCRIPT.audit({}, {name: figure}).to_dict()["claims"][name]
    assert claim["status"] == "slip"
    return claim["causes"]


@pytest.mark.parametrize(
    ("name", "figure", "kind", "words"),
    [
        ("x", "15.52 mm", "unit", "10 times too small"),
        ("x", "155.2 m", "unit", "1000 times too large"),
        ("F", "790.0 tf", "unit", "kN"),
        ("x", "-155.2 mm", "sign", "sign"),
        ("M", "437.7 kN*m", "sign", "h - a + x / 2"),
        ("ratio", "3.756", "inverted", "inverted"),
        ("part", "1312 kN", "inverted", "b / h"),
        ("x", "515.2 mm", "digits", "swapped"),
        ("x", "132.61 mm", "digits", "371 mm"),
        ("x", "84.39 mm", "substituted", "h was put in for b"),
        ("c", "1574 mm", "clamp", "2.7 * h"),
        ("Q", "153.25 kN", "clamp", "in c, which is not printed"),
        ("k", "0.745", "branch", "1.37 * b / h"),
        ("F", "929.4 kN", "omitted", "0.85"),
        ("F", "822.4 kN", "brackets", "0.85 * N + R * b * a"),
    ],
)
def test_cause(name, figure, kind, words):
    first = causes(name, figure)[0]
    assert first["kind"] == kind
    assert words in first["message"]


@pytest.mark.parametrize("digits", [3, 4])
def test_an_arbitrary_figure_seldom_draws_a_cause(digits):
    draw = random.Random(1)
    figures = [
        f"{327 * draw.choice([draw.uniform(0.4, 0.95), draw.uniform(1.05, 2.5)]):#.{digits}g}" for _ in range(25)
    ]
    assert sum(bool(causes("M", f"{figure} kN*m")) for figure in figures) <= 1
