import json

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import rcdsl
from tests.support import cli, load

BEAM = {"M": "200 kN*m", "b": "300 mm", "h": "600 mm", "a": "50 mm", "As": "3Ø22", "concrete": "B25", "rebar": "A500"}


def solve(text, **goal):
    return rcdsl.load(text=text).solve(**goal)


def no_answer(text, **goal):
    with pytest.raises(rcdsl.Error) as caught:
        solve(text, **goal)
    return str(caught.value)


def test_the_greatest_moment_is_the_capacity_rounded_down():
    solution = load("sp63/bending_check").solve(BEAM, max="M")
    assert (solution.verdict, solution.limited_by) == ("pass", "strength")
    assert 0 <= (solution["M_ult"] - solution["M"]).m_as("kN*m") < 0.01


def test_the_least_depth_in_steps_from_the_command_line():
    words = [f"{name}={value}" for name, value in BEAM.items() if name != "h"]
    status, out, _ = cli("solve", "sp63/bending_check", "--min", "h", "--step", "50 mm", *words, "--format", "json")
    result = json.loads(out)
    assert (status, result["verdict"], result["values"]["h"]["value"]) == (0, "pass", 550)
    assert result["solve"]["limited_by"] == "strength"
    assert result["solve"]["also_fails_at"] >= 3850  # too deep for its minimum reinforcement


@pytest.mark.parametrize(
    ("checks", "greatest", "least"),
    [
        ("check a: x <= 2000 / 3 check b: x >= 1 / 3", 666.66, 0.33334),
        ("check a: x < 5 check b: x > 2", 4.9999, 2.0001),
        ("check a: x^2 <= 501^2 check b: x^3 >= 500^3", 501, 500),
        ("check a: (x^2 - 49000^2)^2 + 1 <= 1e13", 49032, -49032),
        ("check a: 1 <= x^2 <= 100 or 1e6 <= x^3 <= 8e6", 200, -10),
        ("require x^2 < 100 or x^2 > 400 check a: abs(x) <= 21", 21, -21),
        ("if x > 731 and x < 732 then check a: true else check a: 1 <= x <= 2 end", 731.99, 1),
        ("check a: x <= -3 check b: x >= -7", -3, -7),
        ("compute y = sqrt(9 - x) check a: x >= 0", 9, 0),
    ],
)
def test_no_single_bracket_is_trusted(checks, greatest, least):
    text = f"given x: number {checks}"
    assert solve(text, max="x")["x"] == greatest
    assert solve(text, min="x")["x"] == least


def test_a_whole_number_stays_whole():
    assert solve("given n: integer check c: 7 * n >= 30", min="n")["n"] == 5


def test_the_scope_or_the_range_may_be_the_limit():
    text = 'given x: m require x <= 3 m "Too long" check c: x <= 5 m'
    assert solve(text, max="x").to_dict()["solve"]["limit"] == "scope"
    assert "Too long" in solve(text, max="x").report("text")
    within = solve(text, max="x", step="0.3 m", between=("1 m", "2 m"))
    assert (within["x"].m_as("mm"), within.to_dict()["solve"]["limit"]) == (1800, "range")


@pytest.mark.parametrize(
    ("text", "goal", "cause"),
    [
        ("given x: m check c: x >= 1 m", {"max": "x"}, "nothing bounds"),
        ("given x: m where x > 0 check c: x <= 1 m", {"min": "x"}, "nothing bounds"),
        ("given x: m check c: 1 < 2", {"max": "x"}, "never reads"),
        ('given x: m check c: x^2 + 2 m^2 <= 1 m^2 "Area"', {"max": "x"}, '"Area" fails'),
        ("given x: m compute y = x", {"max": "x"}, "no check is made"),
        ("given x: m given y: m check c: x <= y", {"max": "x"}, "`y` is not given"),
        (
            "given x: m given y: m if x > 1 m then check c: x <= y else check c: true end",
            {"max": "x"},
            "`y` is not given",
        ),
        ("given x: [m] check c: x <= 1 m", {"max": "x"}, "one number"),
        ("given x: m check c: x <= 1 m", {"pick": "x"}, "a row"),
        ("given x: m check c: x <= 1 m", {"max": "X"}, "`x`"),
        ("given x: m check c: x <= 1 m", {"max": "x", "step": 5}, "needs a unit"),
        ("given x: m check c: x <= 1 m", {"max": "x", "min": "x"}, "one of"),
    ],
)
def test_no_answer_says_why(text, goal, cause):
    assert cause in no_answer(text, **goal)


def test_pick_takes_the_lightest_row_whatever_the_order(tmp_path):
    (tmp_path / "t.csv").write_text("key,W [cm^3],mass [kg/m]\nbig,90,30\nweak,10,5\ngood,60,12\nodd,50,20")
    (tmp_path / "s.rc").write_text('table T = "t.csv" given p: T given W: cm^3 check bending: W <= p.W')
    script = rcdsl.load(tmp_path / "s.rc")
    solution = script.solve({"W": "40 cm^3"}, pick="p")
    assert (solution["p"], solution.limited_by) == ("good", "bending")
    assert script.solve({"W": "40 cm^3"}, pick="p", by="W")["p"] == "odd"
    with pytest.raises(rcdsl.Error, match="At p = big"):
        script.solve({"W": "100 cm^3"}, pick="p")


def test_a_class_that_is_overridden_cannot_be_picked():
    with pytest.raises(rcdsl.Error, match="never reads"):
        load("sp63/bending_check").solve(BEAM | {"Rb": "14.5 MPa"}, pick="concrete")


@given(
    st.sampled_from(["I20K1", "I26K2", "I30K1", "I35K2", "I40K1", "I30Sh2", "I30"]),
    st.floats(1, 9),
    st.floats(1, 6),
    st.integers(210, 380),
)
@settings(max_examples=25)
def test_the_greatest_force_on_a_column_is_its_capacity(profile, lef_x, lef_y, Ry):
    column = load("snip2_23/rolled_column")
    inputs = {"profile": profile, "lef_x": f"{lef_x} m", "lef_y": f"{lef_y} m", "Ry": f"{Ry} MPa"}
    capacity = column.run(inputs | {"N": "1 kN"})["N_ult"]
    assume(column.run(inputs | {"N": capacity}).verdict == "pass")  # so stability governs
    solution = column.solve(inputs, max="N")
    assert (solution.verdict, solution.limited_by) == ("pass", "stability")
    assert capacity * (1 - 1e-4) <= solution["N"] <= capacity * (1 + 1e-9)
