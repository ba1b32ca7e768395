"""Faults that other calculation tools are known for."""

import pytest

from tests.support import refusal, run, values


def worked(text, **given):
    entry = [e for e in run(text, **given).to_dict()["trace"] if e["kind"] in ("step", "check")][-1]
    return entry["formula"], entry["substitution"], entry["result"]


@pytest.mark.parametrize(
    "formula",
    [
        "2 * (3 + 4)",
        "2 - (3 - 4)",
        "-(a + b)",
        "a^(1 + b^2)",
        "(a / b)^2",
        "a / (b * 2)",
        "a / (b / 2)",
        "(-a)^2",
        "-a^2",
    ],
)
def test_brackets_survive_printing(formula):
    assert worked(f"given a: number = 2 given b: number = 3 compute x = {formula}")[0] == formula


def test_needless_brackets_go():
    assert worked("compute x = ((2 * 3)) + (4)")[0] == "2 * 3 + 4"


def test_a_negative_value_is_bracketed():
    assert worked("given a: number given n: number compute x = a - n", a=2, n=-3)[1:] == ("2 - (-3)", "5")


def test_the_power_of_a_quantity_is_bracketed():
    result = run("given L: m compute A: m^2 = L^2", L="2 m")
    assert "(2 m)^2 = 4 m^2" in result.report("text")
    assert r"\left(2\ \text{m}\right)^{2}" in result.report("md")


def test_small_values_keep_their_figures():
    assert worked("compute x = 0.0002 * 2")[2] == "0.0004"
    assert worked("compute x = 5.9 kN*m / (11.5 MPa * 4225000 mm^3)")[2] == "0.1214"


def test_a_narrow_failure_shows_why():
    assert worked("compute x = 100.02 * 2 check c: x <= 200")[1:] == ("200.04 <= 200", "no")
    assert worked("compute x = 99.999 * 2 check c: x < 200")[1:] == ("199.998 < 200", "yes")


def test_cancellation_gets_more_figures():
    assert worked("compute a = 1000 / 3 compute x = a - 333.3")[1:] == ("333.33333 - 333.3", "0.03333")


@pytest.mark.parametrize(
    "condition", ["350 mm <= 0.35 m", "0.35 m <= 350 mm", "0.1 + 0.2 == 0.3", "0.1 + 0.2 - 0.3 <= 0"]
)
def test_equal_values_are_equal(condition):
    assert run(f"check c: {condition}").verdict == "pass"


@pytest.mark.parametrize("condition", ["350 mm < 0.35 m", "0.1 + 0.2 > 0.3", "1.00000001 <= 1"])
def test_the_tolerance_passes_nothing_else(condition):
    assert run(f"check c: {condition}").verdict == "fail"


def test_rounding_ignores_binary_noise():
    assert values("compute a = ceil(0.07 m / 10 mm) compute b = ceil(0.07 * 100) compute c = floor(0.29 * 100)") == {
        "a": 7,
        "b": 7,
        "c": 29,
    }


def test_a_decimal_comma_is_no_thousands_mark():
    assert values("given l: m", l="1,5 m")["l"] == 1.5
    assert refusal("compute l = 1,5 m").kind == "script"


def test_joined_units_are_a_moment():
    assert values("given M: N*m", M="2 kNm")["M"] == 2000


@pytest.mark.parametrize(("unit", "text", "mend"), [("kN", "5 ton", "tf"), ("MPa", "5 mPa", "MPa")])
def test_treacherous_units_are_refused(unit, text, mend):
    assert mend in refusal(f"given x: {unit}", x=text).problems[0].mend.en
    assert mend in refusal(f"compute x = {text}").problems[0].mend.en


def test_an_unknown_name_is_not_a_unit():
    assert "unknown name `h`" in str(refusal("given a: mm compute h0 = h - a"))


def test_a_root_keeps_its_unit():
    found = run("compute a = sqrt(1000 MPa) compute b = sqrt(999 MPa) compute c = a / b compute d = a^2")
    assert found["c"].magnitude == pytest.approx(1.0005, rel=1e-6)
    assert found["d"].m_as("MPa") == pytest.approx(1000)


def test_a_bare_number_has_no_dimension():
    assert refusal("compute x = 2 m + 5").kind == "script"
    assert values("compute x: m = max(2 m + 0, 0)")["x"] == 2


def test_division_by_zero_is_an_error():
    assert refusal("compute x = 2 / (3 - 3)").kind == "math"


def test_a_negative_capacity_fails_without_a_ratio():
    result = run("check other: 1 <= 2 check c: 50 kN <= -10 kN").to_dict()
    assert (result["verdict"], result["utilization"]) == ("fail", None)
    assert result["checks"]["c"] == {"passed": False, "utilization": None}
