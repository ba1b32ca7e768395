from hypothesis import assume, given
from hypothesis import strategies as st

import rcdsl
from tests.support import load


@st.composite
def sections(draw):
    b, h = draw(st.integers(150, 500)), draw(st.integers(300, 1000))
    section = {
        "b": f"{b} mm",
        "h": f"{h} mm",
        "a": f"{draw(st.integers(25, 70))} mm",
        "a_c": f"{draw(st.integers(25, 50))} mm",
    }
    if draw(st.booleans()):
        section |= {"bf": f"{b + draw(st.integers(50, 1500))} mm", "hf": f"{draw(st.integers(50, 200))} mm"}
    materials = {
        "concrete": draw(st.sampled_from(["B15", "B25", "B40"])),
        "rebar": draw(st.sampled_from(["A240", "A400", "A500"])),
    }
    return section | materials, draw(st.floats(0.01, 0.8)) * 15 * b * h**2 / 1e6


@given(sections(), st.sampled_from([0, 0, 226, 628, 1500]))
def test_the_bars_that_design_asks_for_pass_the_check(case, existing):
    section, moment = case
    section["M"] = f"{moment} kN*m"
    try:
        design = load("sp63/bending_design").run(section | {"As_c": f"{existing} mm^2"})
    except rcdsl.Error as error:
        assume(error.kind != "scope")
        raise
    bars = {"As": design["As_req"], "As_c": max(design["As_c_req"], design["As_c"])}
    assert load("sp63/bending_check").run(section | bars).verdict == "pass"


@given(sections(), st.integers(100, 6000), st.floats(1, 3))
def test_more_moment_never_turns_a_fail_into_a_pass(case, area, factor):
    section, moment = case
    check = load("sp63/bending_check")
    less, more = (check.run(section | {"As": f"{area} mm^2", "M": f"{m} kN*m"}) for m in (moment, factor * moment))
    assert (less.verdict, more.verdict) != ("fail", "pass")
    assert more.utilization >= less.utilization
