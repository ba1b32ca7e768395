"""The meaning of each statement and built-in."""

import pytest

from tests.support import refusal, run, values


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2^-1", 0.5),
        ("8 / 4 / 2", 1),
        ("(8 m^3)^(1/3) / 1 m", 2),
        ("50 % * 4", 2),
        ("1 tf / 1 кН", 9.80665),
        ("2 day / 1 hour", 48),
        ("cos(90 deg)", 0),
        ("sin(30 deg) + tan(45 град)", 1.5),
        ("atan(1) / 1 deg", 45),
        ("ln(exp(2))", 2),
        ("clamp(5, 1, 3)", 3),
        ("ceil(401 mm, 50 mm)", 450),
        ("floor(-0.5)", -1),
        ("[round(2.5), round(-2.5), round(0.26, 0.1)]", [3, -3, 0.3]),
        ("interpolate(3, [1, 2, 4], [10, 20, 0])", 10),
        ("interpolate(4, [1, 2, 4], [10, 20, 0])", 0),
        ("solve([[0, 2], [4, 1]], [6, 7])", [1, 3]),
        ("range(0.1, 0.3, 0.1)", [0.1, 0.2, 0.3]),
        ("range(3, 2)", []),
        ("max([1, 5] - 2, 0)", [0, 3]),
        ("join([[1], [2, 3]])", [1, 2, 3]),
        ("join([1], [], [2])", [1, 2]),
        ("[i * j for i in [1, 2] for j in range(i, 2) where j > 1]", [2, 4]),
        ("len([4, 5]) + [4, 5][2] + sum([])", 7),
        ("if 1 > 2 then 1 / 0 elif 2 in [1, 2] then 5 else sqrt(-1)", 5),
        ("if false and 1 / 0 > 0 or not any([1, 2] > 2) then 1 else 0", 1),
        ("select i from [3, -1, 1, 2] where i != 0 by abs(i)", -1),
        ("select i from [3, -1, 1, 2] by abs(i), -i", 1),
        ("select i from [0.1 + 0.2, 0.3, 4] by i, -i * 0", 0.3),
        ("(select i from [1, 2], j from [3, 4] where i * j >= 6 by i + j).j", 3),
    ],
)
def test_formula(formula, expected):
    assert values(f"compute x = {formula}")["x"] == pytest.approx(expected)


@pytest.mark.parametrize(
    "formula",
    [
        "(-8)^(1/3)",
        "0^-1",
        "ln(0)",
        "exp(1000)",
        "1e200 * 1e200",
        "1 / (1e200 * 1e200)",
        "tan(90 deg)",
        "floor(1, 0)",
        "[1][1.5]",
    ],
)
def test_nonsense_is_an_error_that_names_the_step(formula):
    error = refusal(f"compute my_step = {formula}")
    assert error.kind == "math"
    assert "my_step" in error.problems[0].message.en


@pytest.mark.parametrize(
    ("condition", "passed", "utilization"),
    [
        ("3 kN <= 4 kN", True, 0.75),
        ("4 kN >= 5 kN", False, 1.25),
        ("1 <= 2 <= 8", True, 0.5),
        ("[1, 3] <= 4", True, 0.75),
        ("[1, 5] <= 4", False, 1.25),
        ("3 <= 2 and 4 <= 2", False, 2),
        ("3 <= 2 or 1 <= 2", True, 0.5),
        ("3 <= 2 or 4 <= 2", False, 1.5),
        ("1 <= 2 and 1 == 2", False, None),
        ("1 <= 0", False, None),
        ("0 > 0 and 1 / 0 <= 1", False, None),
        ("if 1 > 2 then 1 <= 2 else 1 <= 4", True, 0.25),
    ],
)
def test_check(condition, passed, utilization):
    assert run(f"check c: {condition}").to_dict()["checks"]["c"] == {"passed": passed, "utilization": utilization}


def test_an_empty_list_passes_no_check():
    assert refusal("given xs: [m] check c: xs <= 1 m", xs=[]).kind == "scope"


def test_a_failed_check_does_not_stop_the_run():
    result = run("check c: 2 <= 1 compute after = 5")
    assert (result.verdict, result["after"]) == ("fail", 5)


def test_no_check_no_verdict():
    assert run("if false then check c: 1 <= 2 end").verdict == "none"


def test_a_detailing_rule_fails_the_run_but_does_not_govern():
    result = run("check strength: 1 <= 2 check spacing: 3 <= 2 detailing")
    assert (result.verdict, result.governing, result.utilization) == ("fail", "strength", 0.5)


CLASS = "use sp63/materials given concrete: Concrete given Rb: MPa = concrete.Rb where Rb <= 33 MPa compute R = Rb"


def test_a_given_is_needed_only_if_read():
    assert values(CLASS, Rb="10 MPa") == {"Rb": 10, "R": 10}
    assert values(CLASS, concrete="B25")["R"] == 14.5
    assert values(CLASS, concrete="B25", Rb="10 MPa")["R"] == 10
    assert refusal(CLASS).problems[0].given == "concrete"


def test_where_binds_defaults_and_values_that_are_never_read():
    assert refusal(CLASS, concrete="B70").kind == "scope"
    assert refusal("given a: mm where a > 0", a="-1 mm").kind == "scope"
    assert refusal("given a: [mm] where a > 0", a=["1 mm", "-1 mm"]).kind == "scope"


def test_an_unused_input_is_marked():
    trace = run(CLASS, concrete="B25", Rb="10 MPa").to_dict()["trace"]
    assert {entry["name"]: entry["used"] for entry in trace if entry["kind"] == "given"} == {
        "concrete": False,
        "Rb": True,
    }


def test_zero_in_one_branch_takes_the_dimension_of_the_other():
    result = run("if true then compute x = 0 else compute x: m = 1 m end compute y: m = x + 2 m")
    assert (result["x"].m_as("m"), result["y"].m_as("m")) == (0, 2)


def test_a_refusing_branch_need_not_assign():
    text = 'given k: number if k > 0 then compute x = k else require false "Too small" end compute y = x'
    assert values(text, k=2)["y"] == 2
    assert "Too small" in str(refusal(text, k=0))


def test_a_name_takes_any_letters_and_most_keywords():
    assert values("given σ_sp: MPa = 5 MPa compute section = 2 compute by = section compute ширина = by * 3 мм") == {
        "σ_sp": 5,
        "section": 2,
        "by": 2,
        "ширина": 6,
    }


def test_a_bracketed_unit_is_never_a_name():
    assert values("given N: kN = 3 kN compute F: N = 2 [N] + 2 * N")["F"] == 6002


def test_an_own_function_hides_a_built_in_and_may_nest_in_itself():
    assert values("function clamp(a: number, b: number) = a - b compute x = clamp(clamp(9, 1), clamp(5, 3))")["x"] == 6


def test_a_whole_number_is_enforced():
    assert values("compute n: integer = 0.3 / 0.1")["n"] == 3
    assert refusal("compute n: integer = 7 / 2").kind == "math"


def test_the_trace_shows_a_function_a_branch_a_cell_and_the_runner_up():
    text = """use sp63/materials
    function area(d: mm) = if d > 0 then pi * d^2 / 4 else 0
    compute bar = select row from Bars where row.A >= 100 mm^2 by row.A
    compute As = 2 * area(bar.d) ref "10.3"
    """
    pick, step = run(text).to_dict()["trace"]
    assert pick["selects"] == [{"chosen": ["d12"], "runner_up": ["d10"], "fails": ["78.5 mm^2 >= 100 mm^2"]}]
    assert step["cells"] == [{"table": "Bars", "row": "d12", "column": "d"}]
    assert step["functions"][0]["substitution"] == "pi * (12 mm)^2 / 4"
    assert step["functions"][0]["branches"][0]["substitution"] == "12 mm > 0"
    assert (step["reads"], step["ref"], step["line"]) == (["bar"], "10.3", 4)
