"""What must hold between the EN 1992 scripts, and as the load grows."""

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import rcdsl
from rcdsl.resources import example_path
from tests.support import load


def example(name):
    return rcdsl.load_case(example_path(f"en1992/{name}")).given


def failed(result):
    return {name for name, check in result.to_dict()["checks"].items() if not check["passed"]}


@st.composite
def beams(draw):
    b, h = draw(st.integers(150, 600)), draw(st.integers(300, 1200))
    section = {"b": f"{b} mm", "h": f"{h} mm", "d": f"{h - 50} mm", "a_c": f"{draw(st.integers(25, 60))} mm"}
    if draw(st.booleans()):
        section |= {"bf": f"{b * draw(st.integers(1, 5))} mm", "hf": f"{draw(st.integers(40, 240))} mm"}
    fck = draw(st.integers(12, 90))
    section |= {"fck": f"{fck} MPa", "fyk": f"{draw(st.integers(400, 600))} MPa"}
    return section | {"M_Ed": f"{draw(st.floats(0.005, 0.4)) * fck * b * (h - 50) ** 2} N*mm"}


@given(beams())
def test_the_bars_that_the_design_asks_for_resist_just_its_moment(beam):
    try:
        design = load("en1992/bending_design").run(beam)
    except rcdsl.Error as error:
        assume(error.kind != "scope")
        raise
    check = load("en1992/bending_check").run(beam | {"As": design["As_calc"], "As_c": design["As_c_req"]})
    assert check["M_Rd"].m_as("N*mm") == pytest.approx(check["M_Ed"].m_as("N*mm"))
    check = load("en1992/bending_check").run(beam | {"As": design["As_req"], "As_c": design["As_c_req"]})
    assert failed(check) == failed(design)


@given(beams(), st.integers(50, 20000), st.integers(0, 8000))
def test_the_neutral_axis_of_a_beam_balances_its_forces(beam, tension_bars, compression_bars):
    result = load("en1992/bending_check").run(beam | {"As": f"{tension_bars} mm^2", "As_c": f"{compression_bars} mm^2"})
    x, b, bf, hf, d, a_c = (result[name].m_as("mm") for name in ("x", "b", "bf", "hf", "d", "a_c"))
    fc, su, fyd = (result[name].m_as("MPa") for name in ("fc", "su", "fyd"))
    block = float(result["lambda_c"]) * x
    layers = ((tension_bars, d), (compression_bars, a_c))
    steel = sum(area * max(-fyd, min(su * (x - depth) / x, fyd)) for area, depth in layers)
    assert fc * (b * block + (bf - b) * min(block, hf)) == pytest.approx(-steel)


@given(st.integers(20, 380))
def test_the_links_asked_for_are_enough(shear):
    web = example("shear_links") | {"V_Ed": f"{shear} kN"}
    needed = load("en1992/shear_links").run(web)["Asw_s_req"].m_as("mm^2/m")
    assert "links" not in failed(load("en1992/shear_links").run(web | {"Asw": f"{needed / 5} mm^2"}))


@pytest.mark.parametrize(
    ("name", "effect", "unit", "loads"),
    [
        ("bending_check", "M_Ed", "kN*m", range(0, 400, 20)),
        ("column_check", "M_Ed", "kN*m", range(0, 400, 20)),
        ("column_check", "N_Ed", "kN", range(1200, 4500, 100)),
        ("shear_no_links", "V_Ed", "kN", range(0, 200, 10)),
        ("shear_links", "V_Ed", "kN", range(0, 800, 40)),
        ("crack_width", "M_ser", "kN*m", range(10, 230, 10)),
    ],
)
def test_more_load_never_turns_a_fail_into_a_pass(name, effect, unit, loads):
    verdicts = [load(f"en1992/{name}").run(example(name) | {effect: f"{size} {unit}"}).verdict for size in loads]
    assert (verdicts[0], verdicts[-1]) == ("pass", "fail")
    assert verdicts == sorted(verdicts, reverse=True)


def test_a_slender_column_hands_its_inputs_to_the_section_check():
    column = example("slender_column")
    moment = load("en1992/slender_column").run(column)["M_Ed"]
    shared = {name: column[name] for name in ("N_Ed", "b", "h", "a", "As", "concrete", "rebar")}
    assert load("en1992/column_check").run(shared | {"M_Ed": moment}).verdict == "pass"


def test_the_report_prints_the_national_parameters():
    report = load("en1992/column_check").run(example("column_check") | {"alpha_cc": 0.85}).report("text")
    assert all(word in report for word in ("gamma_c", "gamma_s", "alpha_cc", "0.85", "no national annex"))


@pytest.mark.parametrize(
    ("name", "slip"), [("prestress_loss", {"rho_1000": "2.5 %"}), ("creep_shrinkage", {"RH": "60 %"})]
)
def test_a_fraction_is_not_taken_for_a_bare_per_cent(name, slip):
    with pytest.raises(rcdsl.Error, match="bare number"):
        load(f"en1992/{name}").run(example(name) | slip)
