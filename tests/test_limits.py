import pytest

from tests.support import refusal, run, values

DOUBLING = "function f0(x: number) = x + 1\n" + "".join(
    f"function f{k + 1}(x: number) = f{k}(x) + f{k}(x)\n" for k in range(50)
)
PAST_A_LIMIT = {
    "file": "# " + "x" * 2_000_001,
    "sum": "compute x = " + "1 + " * 5000 + "1",
    "signs": "compute x = " + "-" * 5000 + "1",
    "branches": "if true then " * 3000 + "end " * 3000,
    "lists": "compute x = [[[[1]]]]",
    "list type": "given x: " + "[" * 3000 + "m" + "]" * 3000,
    "range": "compute x = range(1, 1e12)",
    "loops": "compute xs = range(1, 1000) compute y = [a for a in xs for b in xs for c in xs]",
    "table of lists": "compute xs = range(1, 50000) compute y = [xs for a in xs]",
    "calls": DOUBLING + "compute x = f50(1)",
    "defaults": "given g0: number = 1\n"
    + "".join(f"given g{k + 1}: number = g{k}\n" for k in range(3000))
    + "compute x = g3000",
    "equations": "compute xs = range(1, 101) compute y = solve([xs for a in xs], xs)",
}


@pytest.mark.parametrize("text", PAST_A_LIMIT.values(), ids=PAST_A_LIMIT)
def test_past_a_limit(text):
    assert refusal(text).kind == "limit"


def test_idle_brackets_cost_nothing():
    assert values("compute x = " + "(" * 5000 + "1" + ")" * 5000)["x"] == 1


@pytest.mark.parametrize(
    "formula", ["1 + " * 245 + "1", "abs(" * 245 + "246" + ")" * 245, "max(1, " * 245 + "246" + ")" * 245]
)
def test_within_the_nesting_limit(formula):
    result = run(f"compute x = {formula}")
    assert result["x"] == 246
    assert "246" in result.report("md")


def test_a_long_script_runs_and_reports():
    result = run("compute x0 = 1 mm\n" + "".join(f"compute x{k + 1} = x{k} + 1 mm\n" for k in range(3000)))
    assert result["x3000"].m_as("mm") == 3001
    assert "x3000 = x2999 + 1 mm = 3000 mm + 1 mm = 3001 mm" in result.report("text")
