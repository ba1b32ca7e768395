"""What must hold for the SNB 5.03.01-02 scripts beyond their reference figures."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rcdsl
from rcdsl.resources import example_path
from tests.support import load


def example(name):
    return rcdsl.load_case(example_path(f"tkp/{name}")).given


def run(name, **changes):
    return load(f"tkp/{name}").run(example(name) | changes)


@pytest.mark.parametrize("name", [name for name in rcdsl.library() if name.startswith("tkp/")])
def test_the_report_names_snb(name):
    result = run(name.removeprefix("tkp/"))
    for lang, code in (("en", "SNB 5.03.01-02"), ("ru", "СНБ 5.03.01-02")):
        heading = result.report("text", lang).split("\n\n")[0]
        assert code in heading


@pytest.mark.parametrize(
    ("name", "strength"),
    [
        ("eccentric_tension", "fyd"),
        ("compression_member", "fyd"),
        ("support_node", "fyd"),
        ("vierendeel_truss", "fyd_post"),
        ("vierendeel_truss", "fyd_node"),
    ],
)
def test_s500_has_450_mpa_only_in_the_first_edition(name, strength):
    assert run(name)[strength].m_as("MPa") == 435
    first_edition = run(name, edition="snb_2002")
    assert first_edition[strength].m_as("MPa") == 450
    assert "unsafe for new work" in " ".join(first_edition.report("text").split())


@pytest.mark.parametrize(
    ("changes", "step"),
    [
        ({"alpha": 0.85}, "top.M_Rd1"),
        ({"gamma_c": 1.8}, "node.x"),
        ({"cage": "tied"}, "top.s_max"),
        ({"cage": "tied"}, "node.N_sw"),
        ({"Is_from": "provided"}, "eta_top"),
        ({"heat_cured": False}, "Pmt"),
        ({"Es": "190 GPa"}, "sigma_ct_post"),
        ({"Es": "190 GPa"}, "eta_top"),
        ({"Es": "190 GPa"}, "reduced.A_red"),
        ({"dT": 40}, "Pm0"),
        ({"k_mix": 1}, "Pmt"),
        ({"k_p": 0.9}, "transfer.k_p"),
        ({"fpd": "1000 MPa"}, "node.N_sp"),
        ({"thick_bars": True}, "post.M_Rd_c"),
    ],
)
def test_the_truss_passes_each_factor_on(changes, step):
    before, after = (run("vierendeel_truss", **given).to_dict()["values"][step]["value"] for given in ({}, changes))
    assert before != pytest.approx(after)


@given(st.integers(50, 1500))
def test_the_steel_estimated_for_a_tie_holds_it_with_a_small_moment(tension):
    area = run("tie_design", N=f"{tension} kN")["A_req"]
    tie = {"N": f"{tension} kN", "M": f"{0.019 * tension} kN*m", "As": area / 2, "As_c": area / 2}
    tie |= {"h": "280 mm", "c": "45 mm", "c_c": "45 mm", "prestressed": True, "tendon_rebar": "S1400"}
    assert run("eccentric_tension", **tie).verdict == "pass"


@given(st.integers(50, 480), st.integers(0, 70))
def test_the_bars_asked_for_at_a_large_eccentricity_pass(compression, moment):
    forces = {"N": f"{compression} kN", "M_max": f"{moment} kN*m", "M_min": "0 kN*m", "s_link": "100 mm"}
    assert run("compression_member", **forces, As=run("compression_member", **forces)["As_req"]).verdict == "pass"


@pytest.mark.parametrize(
    ("name", "effect", "unit", "loads"),
    [
        ("tie_design", "N", "kN", range(100, 2000, 100)),
        ("eccentric_tension", "N", "kN", range(10, 900, 20)),
        ("eccentric_tension", "M", "kN*m", range(0, 90, 3)),
        ("tie_cracking", "N_ser", "kN", range(100, 1200, 50)),
        ("tie_cracking", "M_ser", "kN*m", range(0, 40, 2)),
        ("compression_member", "N", "kN", range(100, 2000, 50)),
        ("compression_member", "M_max", "kN*m", range(5, 90, 5)),
        ("support_node", "N", "kN", range(100, 2500, 100)),
        ("support_node", "V", "kN", range(100, 1500, 100)),
    ],
)
def test_more_load_never_turns_a_fail_into_a_pass(name, effect, unit, loads):
    verdicts = [run(name, **{effect: f"{size} {unit}"}).verdict for size in loads]
    assert (verdicts[0], verdicts[-1]) == ("pass", "fail")
    assert verdicts == sorted(verdicts, reverse=True)
