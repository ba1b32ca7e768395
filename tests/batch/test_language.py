"""Each construct of the language, on every combination of a few values, against single runs."""

from itertools import product

import pytest

import rcdsl
from rcdsl.batch import evaluation
from rcdsl.batch.arrays import rows
from tests.batch.agreement import assert_rows_agree

GRID = [-1, 0, 0.5, 1, 2, 3.5]
GIVENS = "given x: number\ngiven y: number\n"
PARTS = {
    "part.rc": """
        given p: number where p >= 0
        given q: number = 1 / p where q < 1.5
        given r: number = 7 where r > 0
        require p < 3 "Too large"
        compute s = if p > 0.7 then q else 0
        check first: s <= 0.6
        check least: p >= 0.4 detailing
    """,
    "sizes.csv": "n,A,B\n1,10,\n2,20,5\n3.5,15,6\n",
    "names.csv": "name,A\nlow,1\nhigh,\nmid,2\n",
}
ON_ARRAYS = {
    "a branch that is not taken raises nothing": "compute z = if y != 0 then x / y elif x > 0 then ln(x) else sqrt(x)",
    "decided logic raises nothing": "compute z = y == 0 or x / y > 1 and sqrt(y) < 1.2\ncheck c: z",
    "a chain stops at its first false link": "compute z = 0 < y < x / y < 1 / x\ncheck c: 0 < x <= y <= 2",
    "a given is read only where it is needed": """
        given k: number = 1 / x where k < 1.5
        given absent: number
        compute z = if y > 1 then k elif y < 0 then absent else 0
        compute w = if y > 0.7 then k else 1""",
    "steps and checks of branches": """
        if x > 1 then compute z = y  check a: z <= 2
          if y > 1 then compute only = 1 / (y - 2) end
        elif x > 0 then compute z = -y  check b: 1 <= z  require y < 3 "No"
        else compute z = 0 end
        compute w = z + 1""",
    "or": "check c: x <= y or 1 / y <= x or x == 0.5",
    "a failure without a ratio": "check a: x <= 3\ncheck b: x <= y\ncheck d: y >= 1 detailing",
    "a conditional check": "check c: if y > 1 then x <= y else x > 0 and y < x",
    "sums snap to zero": "compute z = x * 0.1 + x * 0.2 - 0.3 * x\ncheck c: z == 0",
    "words": """
        compute a = if x > 1 then "high" elif x > 0 then "mid" else "low"
        compute b = if y > 1 then "high" else "low"
        compute same = a == b  compute among = a in [b, "mid"]  check c: a != "mid" """,
    "rows and cells": """
        table Sizes = "sizes.csv"  table Names = "names.csv"
        compute size = Sizes[if x > 0 then x else 2]
        compute B = if supplied(size.B) or y > 2 then size.B else size.A
        compute A = Names[if y > 3 then "high" elif y > 0 then "mid" else "low"].A""",
    "lists": """
        compute xs = [x, y, 1] * 2
        compute each = [v^2 for v in xs]  compute top = max(xs) + sum(each) + xs[2 * y + 1]
        check c: xs <= 4  check d: any(xs > 3)""",
    "filtered lists": "compute kept = [v for v in [x, y, 1, 2] where v > x * y]\ncompute least = min(kept)",
    "ranges": "compute total = sum(range(0, 2 * x)) + len(range(x, y, 0.5))",
    "lists that differ by branch": "compute xs = if x > 0 then [x, y] else [y]\ncheck c: xs < 3",
    "equations": "compute roots = solve([[x, 1], [1, y]], [1, 2])",
    "interpolation": "compute z = interpolate(x, [0, 1, y + 1], [y, 5, 2])",
    "select": """
        table Sizes = "sizes.csv"
        compute best = select s from Sizes, n from [1, 2] where n * s.A >= 12 * x by n * s.A, n
        compute nearest = select v from [0, 1, 2, y] where v != 3.5 by abs(v - x), -v
        compute first = select v from [y, 1, 2] where v >= x
        compute A = best.s.A""",
    "functions": "function f(v: number) = if v > 0 then sqrt(v) else y\ncompute z = f(f(x) - 1) + f(y)",
    "nested runs": """
        compute one = run part(p = x)
        if y > 0 then compute two = run part(p = y, r = x - 0.7)  compute q = two.q end
        compute passed = one.first""",
    "gathered checks": """
        compute one = run part(p = abs(x))  compute two = run part(p = abs(y))
        check both: one.first and two.first and two.least""",
    "a run in each branch": "if x > 0 then compute n = run part(p = x) else compute n = run part(p = y) end",
    "trials": """
        compute ok = passes run part(p = x)
        compute least = select v from [3, 2, 1] where v > y and passes run part(p = v * x) by v""",
}
PARTLY_SINGLE = {
    "a guard in a check": "check c: y > 0 and x / y <= 1 and sqrt(x) <= 1",
    "a trial that meets a fault": "compute ok = passes run part(p = x / y, q = 1 / (x - 1))",
    "a trial that reads its caller's given": """
        given k: number = y where k < 3
        compute ok = passes run part(p = abs(x) + 0.1, q = k)
        compute after = if x < 0.7 then k else 0""",
    "trials in an order that differs": "compute v = select v from [x, y, 2] where passes run part(p = v) by v",
}


def results_of(text, folder):
    for name, content in {**PARTS, "main.rc": GIVENS + text}.items():
        (folder / name).write_text(content, encoding="utf-8")
    script = rcdsl.load(folder / "main.rc")
    xs, ys = zip(*product(GRID, GRID), strict=True)
    for value in GRID:
        assert_rows_agree(script, {"y": value}, {"x": GRID})
    return assert_rows_agree(script, {}, {"x": xs * 2, "y": ys * 2})


@pytest.mark.parametrize("name", ON_ARRAYS)
def test_it_stays_on_arrays(name, tmp_path):
    many = results_of(ON_ARRAYS[name], tmp_path)
    assert many._evaluation.run_singly == 0
    assert many.counts["error"] < len(many)


@pytest.mark.parametrize("name", PARTLY_SINGLE)
def test_doubtful_rows_go_to_the_single_runner(name, tmp_path):
    assert results_of(PARTLY_SINGLE[name], tmp_path)._evaluation.run_singly > 0


@pytest.mark.parametrize(("module", "limit", "value"), [(evaluation, "CHUNK", 7), (rows, "_NUMBERS_HELD", 60)])
def test_rows_in_several_chunks(module, limit, value, tmp_path, monkeypatch):
    monkeypatch.setattr(module, limit, value)
    assert results_of(ON_ARRAYS["lists"], tmp_path).counts["pass"]


def test_a_row_over_the_limit_is_refused_as_in_a_single_run():
    script = rcdsl.load(text="given n: number\ncompute total = sum(range(1, n))")
    many = assert_rows_agree(script, {}, {"n": [3, 3, 1e6, 1e6, 1e18, 1e18]})
    assert many.verdict.tolist() == ["none"] * 2 + ["error"] * 4
    assert many.error(2).kind == "limit"
