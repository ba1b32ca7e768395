"""Properties of the lattice beam scripts, and the crack limits that their tendons get."""

import pytest
from hypothesis import assume, given, reject, settings
from hypothesis import strategies as st

import rcdsl
from rcdsl.resources import example_path
from tests.support import load

LOADS = {
    "chord_tension": ["N", "M"],
    "chord_crack_width": ["N", "M", "N_g"],
    "bottom_chord_shear": ["Q_max", "N"],
    "stocky_compression_design": ["N", "M"],
    "top_chord_shear": ["Q_own", "dQ"],
    "support_zone_shear": ["Q_max"],
    "lattice_section_capacity": ["M"],
    "lattice_opening_shear": ["Q", "M"],
}
EXAMPLES = {name: rcdsl.load_case(example_path(f"sp63/{name}")).given for name in LOADS}


def run(name, **changes):
    inputs = {**EXAMPLES[name], **changes}
    return load(f"sp63/{name}").run({key: value for key, value in inputs.items() if value is not None})


def passes_under(name, factors):
    loads = {key: EXAMPLES[name][key].split() for key in LOADS[name]}
    scaled = {key: f"{float(number) * factors[key]} {unit}" for key, (number, unit) in loads.items()}
    try:
        return run(name, **scaled).verdict == "pass"
    except rcdsl.Error as error:
        assert error.kind == "scope"
        return None


@pytest.mark.parametrize("name", LOADS)
@settings(max_examples=25)
@given(data=st.data(), growth=st.floats(1, 2))
def test_more_load_never_turns_a_fail_into_a_pass(name, data, growth):
    factors = {key: data.draw(st.floats(0.5, 4)) for key in LOADS[name]}
    assume(passes_under(name, factors) is False)
    assert not passes_under(name, {key: factor * growth for key, factor in factors.items()})


@given(N=st.integers(10, 4000), M=st.integers(0, 400), rebar=st.sampled_from(["A400", "A500"]))
def test_designed_bars_pass_the_column_check(N, M, rebar):
    shared = {"N": f"{N} kN", "M": f"{M} kN*m", "rebar": rebar, "gamma_b1": 0.9, "short_term": True}
    design = run("stocky_compression_design", **shared)
    member = {**EXAMPLES["stocky_compression_design"], **shared, "l0": "1.35 m", "As_c": design["As_c_req"]}
    try:
        check = load("sp63/column_check").run({**member, "As": design["As_req"]})
    except rcdsl.Error as error:
        # Under a small eccentricity the column check takes no section whose far face has the lighter bars.
        assert error.kind == "scope" and design["As_req"] < design["As_c_req"]
        reject()
    if check["x"] < 2 * check["a_c"]:
        # Here the column check shortens the lever arm to the compression bars; the design does without those bars.
        force = design["N"] + design["Rs"] * design["As_req"]
        x = force / (design["Rb_d"] * design["b"])
        assert check["Ne"] <= (1 + 1e-9) * force * (design["h0"] - x / 2)
    else:
        # The design for a small eccentricity meets the code's section check to within 0.4 %.
        assert check.utilization <= 1.004


@given(N=st.floats(100, 3000), e0=st.floats(0, 85))
def test_required_tendons_balance_the_force_and_its_moment(N, e0):
    result = run("chord_tension", N=f"{N} kN", M=f"{N * e0 / 1000:.9f} kN*m", eta=1)
    bottom, top = (result[name].m_as("mm^2") * 0.520 for name in ("Asp_req", "Asp_c_req"))
    assert bottom + top == pytest.approx(N)
    assert (bottom - top) * 90 == pytest.approx(N * e0, abs=1e-3)


@pytest.mark.parametrize(
    ("changes", "limits"),
    [
        ({"tendon_rebar": "A600"}, (0.3, 0.4)),
        ({"tendon_rebar": "А800"}, (0.2, 0.3)),
        ({"tendon_rebar": "A800", "Rs_ser": "590 MPa"}, (0.2, 0.3)),
        ({"tendon_rebar": "Вр1400", "d_sp": "5 mm"}, (0.2, 0.3)),
        ({"tendon_rebar": "Bp1500", "d_sp": "5 mm"}, (0.1, 0.2)),
        ({"tendon_rebar": "К1500", "d_sp": "12 mm"}, (0.2, 0.3)),
        ({"tendon_rebar": "K1500", "d_sp": "9 mm"}, (0.1, 0.2)),
        ({"tendon_rebar": None, "Rs_ser": "1000 MPa", "Es": "200 GPa"}, (0.2, 0.3)),
        ({"a_long_ult": "0.1 mm"}, (0.1, 0.4)),
    ],
)
def test_crack_limits_follow_the_tendons(changes, limits):
    result = run("chord_crack_width", **changes)
    assert (result["a_long_ult"].m_as("mm"), result["a_short_ult"].m_as("mm")) == pytest.approx(limits)


def test_a_wide_limit_without_a_class_is_pointed_out():
    result = run("chord_crack_width", tendon_rebar=None, Rs_ser="1400 MPa", Es="195 GPa", a_long_ult="0.3 mm")
    assert "wider than the code allows" in result.report("md")
