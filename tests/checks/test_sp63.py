"""The SP 63 section and floor scripts agree with one another, and with plain statics."""

from itertools import product

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import rcdsl
from tests.support import cases_of, load

GROWTH = st.floats(1.01, 2)
MATERIALS = {"concrete": st.sampled_from(["B15", "B25", "B40"]), "gamma_b1": st.sampled_from([0.9, 1])}
CLOSE = 1e-6


def sized(low, high, unit):
    return st.integers(low, high).map(lambda number: number * rcdsl.units(unit))


def attempt(name, inputs):
    try:
        return load(name).run(inputs)
    except rcdsl.Error as error:
        assert error.kind == "scope"
        return assume(False)


def passed(result, check):
    return result.to_dict()["checks"][check]["passed"]


def inputs_of(**strategies):
    return st.fixed_dictionaries(strategies)


WEB = {
    "Q": sized(20, 700, "kN"),
    "b": sized(150, 500, "mm"),
    "h0": sized(200, 900, "mm"),
    "stirrup_rebar": st.sampled_from(["A240", "A500"]),
    **MATERIALS,
}
SHEAR = {**WEB, "q1": sized(0, 150, "kN/m"), "c_max": sized(100, 4000, "mm"), "sw": sized(50, 300, "mm")}
ZONES = {
    **WEB,
    "Asw1": sized(100, 300, "mm^2"),
    "sw1": sized(50, 150, "mm"),
    "Asw2": sized(30, 99, "mm^2"),
    "sw2": sized(150, 500, "mm"),
    "l1": sized(300, 2000, "mm"),
}
COLUMN = {
    "N": sized(100, 5000, "kN"),
    "M": sized(0, 300, "kN*m"),
    "b": sized(300, 600, "mm"),
    "h": sized(300, 700, "mm"),
    "a": sized(30, 50, "mm"),
    "As": sized(400, 3000, "mm^2"),
    "l0": sized(2000, 9000, "mm"),
    "rebar": st.just("A500"),
    **MATERIALS,
}
LOADED = {
    "shear_check": ("Q", {**SHEAR, "Asw": sized(0, 300, "mm^2")}),
    "shear_dense_zone": ("Q", {**ZONES, "q1": sized(5, 150, "kN/m")}),
    "shear_two_zones": ("Q", {**ZONES, "c_max": sized(2100, 5000, "mm")}),
    "column_check": ("M", {**COLUMN, "M_l": st.just("0 kN*m"), "N_l": st.just("0 kN")}),
    "support_moment": (
        "Q",
        # The bearing is long, so that the pressure never reaches the range in which it shortens the anchorage.
        {**ZONES, "Q": sized(20, 140, "kN"), "l_sup": st.just("1 m"), "As": sized(100, 400, "mm^2")}
        | {"d": st.just("16 mm"), "rebar": st.just("A500")},
    ),
    "crack_width": (
        "M",
        {"M": sized(10, 400, "kN*m"), "b": sized(200, 400, "mm"), "h": sized(300, 800, "mm"), "a": st.just("50 mm")}
        | {"As": sized(300, 3000, "mm^2"), "d": st.just("20 mm"), "concrete": st.just("B25"), "rebar": st.just("A500")},
    ),
    "punching": (
        "F",
        {"F": sized(100, 1500, "kN"), "cx": sized(200, 600, "mm"), "cy": sized(200, 600, "mm")}
        | {"h0": sized(120, 300, "mm"), "Asw": sized(0, 200, "mm^2"), "sw": sized(50, 100, "mm")}
        | {"stirrup_rebar": st.just("A240"), **MATERIALS},
    ),
}


@pytest.mark.parametrize("name", LOADED)
@given(data=st.data(), growth=GROWTH)
def test_more_load_never_turns_a_fail_into_a_pass(name, data, growth):
    action, strategies = LOADED[name]
    inputs = data.draw(inputs_of(**strategies))
    lighter = attempt(f"sp63/{name}", inputs)
    heavier = attempt(f"sp63/{name}", inputs | {action: inputs[action] * growth})
    assert lighter.verdict == "pass" or heavier.verdict == "fail"


@given(inputs_of(**COLUMN), GROWTH)
def test_a_column_that_fails_fails_under_all_its_loads_raised_together(inputs, growth):
    raised = inputs | {"N": inputs["N"] * growth, "M": inputs["M"] * growth}
    assert (
        attempt("sp63/column_check", inputs).verdict == "pass" or attempt("sp63/column_check", raised).verdict == "fail"
    )


@given(inputs_of(**SHEAR))
def test_designed_stirrups_pass_the_check_with_nothing_to_spare(inputs):
    design = attempt("sp63/shear_design", inputs)
    check = attempt("sp63/shear_check", inputs | {"Asw": design["Asw_req"]})
    assert passed(check, "shear")
    if design["qsw_calc"] > design["qsw_min"]:
        assert check["Q_ult"].m_as("kN") == pytest.approx(inputs["Q"].m_as("kN"), rel=CLOSE)


@given(inputs_of(**SHEAR, Asw=sized(0, 300, "mm^2")))
def test_no_inclined_section_is_worse_than_the_one_found(inputs):
    result = attempt("sp63/shear_check", inputs)
    h0, c_max, q1 = inputs["h0"].m_as("m"), inputs["c_max"].m_as("m"), inputs["q1"].m_as("kN/m")
    qsw = result["qsw"].m_as("kN/m") if result["stirrups_count"] else 0
    c = np.linspace(0, c_max, 2000)
    crack = np.minimum(np.clip(c, h0, 2 * h0), c_max)
    allowed = result["Mb"].m_as("kN*m") / np.clip(c, 0.6 * h0, 3 * h0) + 0.75 * qsw * crack + q1 * c
    assert allowed.min() * 0.995 <= result["Q_ult"].m_as("kN") <= allowed.min() * (1 + CLOSE)


@given(inputs_of(M=sized(5, 600, "kN*m"), b=sized(200, 1000, "mm"), **MATERIALS), st.floats(0.1, 0.45))
def test_a_sized_section_needs_no_deeper_compression_zone_than_was_chosen(inputs, xi):
    inputs |= {"a": "40 mm", "rebar": "A500"}
    depth = attempt("sp63/section_sizing", inputs | {"xi": xi})["h"]
    design = attempt("sp63/bending_design", inputs | {"h": depth})
    assert design.verdict == "pass"
    assert design["xi"] <= xi + CLOSE


@given(st.integers(100, 4000), st.integers(150, 600), st.sampled_from([1, 2]))
def test_picked_bars_give_the_area_and_fit_the_width(area, width, rows):
    bars = attempt("sp63/pick_bars", {"As_req": f"{area} mm^2", "b": f"{width} mm", "rows_max": rows})
    d, n, outer = bars["d"].m_as("mm"), float(bars["n"]), float(bars["n1"])
    assert n * np.pi * d**2 / 4 >= area * 0.999
    assert 2 * max(28, d) + outer * d + (outer - 1) * max(25, d) <= width
    assert n == outer or (rows == 2 and 2 <= n - outer <= outer)


@pytest.mark.parametrize(
    ("script", "name", "count"),
    [("slab_forces", "n_spans", 2), ("secondary_beam_forces", "n_spans", 3), ("main_beam_forces", "n_fl", 6)],
)
def test_a_limit_that_no_formula_reads_is_still_asked_for_and_kept(script, name, count):
    inputs = dict(cases_of(f"sp63/{script}", in_scope=True)[0]["given"])
    del inputs[name]
    with pytest.raises(rcdsl.Error, match=name):
        load(f"sp63/{script}").run(inputs)
    with pytest.raises(rcdsl.Error):
        load(f"sp63/{script}").run(inputs | {name: count})


def support_moments_by_stiffness(spans, loads):
    stiffness, fixed_end = np.zeros((len(spans) + 1,) * 2), np.zeros(len(spans) + 1)
    for i, (span, load_) in enumerate(zip(spans, loads, strict=True)):
        stiffness[i : i + 2, i : i + 2] += np.array([[4, 2], [2, 4]]) / span
        fixed_end[i : i + 2] += np.array([-1, 1]) * load_ * span**2 / 12
    turns = np.linalg.solve(stiffness, -fixed_end)
    left_ends = (4 * turns[:-1] + 2 * turns[1:]) / spans - loads * spans**2 / 12
    return np.append(left_ends, 0)


@given(st.lists(st.tuples(st.integers(2, 12), st.integers(0, 30), st.integers(0, 50)), min_size=1, max_size=5))
def test_the_envelope_of_a_continuous_beam_is_that_of_every_pattern(rows):
    spans, permanent, live = np.array(rows, dtype=float).T
    result = load("statics/continuous_beam").run(
        {"L": [f"{x} m" for x in spans], "g": [f"{x} kN/m" for x in permanent], "p": [f"{x} kN/m" for x in live]}
    )
    patterns = [support_moments_by_stiffness(spans, permanent + live * on) for on in product((0, 1), repeat=len(rows))]
    values = result.to_dict()["values"]
    assert values["M_sup_min"]["value"] == pytest.approx(np.min(patterns, axis=0), abs=CLOSE)
    assert values["M_sup_max"]["value"] == pytest.approx(np.max(patterns, axis=0), abs=CLOSE)
