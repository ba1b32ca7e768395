"""How each kind of claim is judged."""

from decimal import Decimal

import pytest

import rcdsl

BEAM = """
given M: kN*m = 200 kN*m
given b: mm = 300 mm
given h0: mm = 550 mm
given As: mm^2 = 1140 mm^2
given Rb: MPa = 14.5 MPa
given Rs: MPa = 435 MPa
compute Ns: kN = Rs * As
compute x: mm = Ns / (Rb * b)
compute z: mm = h0 - x / 2
compute M_ult: kN*m = Ns * z
check strength: M <= M_ult
"""
BRANCHES = """
given e: mm = 104 mm
compute u: mm = e / 3
if u <= 50 mm then
  compute small: mm = 7 * u
  compute w: mm = small + 11 mm
else
  compute large: mm = 3 * u + 17 mm
  compute w: mm = 2 * large
end
check width: w <= 250 mm
"""
LISTS = """
given spans: [m] = [6.1 m, 5.3 m, 4.7 m]
compute M: [kN*m] = 21 kN/m * spans^2 / 8
compute M_max: kN*m = max(M)
compute M_last: kN*m = 1.1 * M[3]
"""


def audit(text, claimed, **given):
    return rcdsl.load(text=text).audit(given, claimed)


def claims(text, claimed, **given):
    judged = audit(text, claimed, **given)
    assert judged.report("md", "ru") != judged.report("md", "en")
    return judged.to_dict()["claims"]


def statuses(text, claimed, **given):
    return [claim["status"] for claim in claims(text, claimed, **given).values()]


def refusal(text, claimed, **given):
    with pytest.raises(rcdsl.Error) as caught:
        audit(text, claimed, **given)
    assert caught.value.kind == "input"
    return str(caught.value)


@pytest.mark.parametrize(
    ("true", "claimed", "status"),
    [
        ("118.68 mm", "118.7 mm", "agrees"),
        ("118.68 mm", "118.6 mm", "agrees"),
        ("118.68 mm", "118 mm", "agrees"),
        ("118.68 mm", "11,9 см", "agrees"),
        ("118.68 mm", "1.19e-1 m", "agrees"),
        ("118.68 mm", 0.119 * rcdsl.units.m, "agrees"),
        ("-118.68 mm", "−118,6 мм", "agrees"),
        ("118.68 mm", "118.8 mm", "slip"),
        ("118.68 mm", "118.5 mm", "slip"),
        ("118.68 mm", "118.0 mm", "slip"),
        ("118.68 mm", "-118.7 mm", "slip"),
        ("118.68 mm", "120 mm", "slip"),
        ("119 mm", "118 mm", "slip"),
        ("1203 mm", "1200 mm", "agrees"),
        ("1234 mm", "1200 mm", "slip"),
        ("1203 mm", "1200.0 mm", "slip"),
        ("1234 mm", "1.2e3 mm", "agrees"),
        ("47286 mm", "47300 mm", "agrees"),
        ("2.86 mm", "2 mm", "slip"),
        ("0 mm", 0, "agrees"),
        ("0.3 mm", "0 mm", "slip"),
        ("0.003 mm", "0.00", "agrees"),
        ("0.3 mm", "0.00", "slip"),
    ],
)
def test_the_digits_say_how_close_a_figure_must_be(true, claimed, status):
    assert statuses("given a: mm compute x: mm = a", {"x": claimed}, a=true) == [status]


def test_a_bare_number_keeps_its_digits():
    text = "compute k = 0.1234"
    assert [statuses(text, {"k": k})[0] for k in (Decimal("0.12"), Decimal("0.120"), 0.123)] == [
        "agrees",
        "slip",
        "agrees",
    ]


def test_a_count_is_exact():
    assert statuses("compute n: integer = 1203", {"n": 1200}) == ["slip"]


def test_a_figure_too_coarse_to_tell_is_pointed_out():
    assert "+25 % off" in audit("compute e: m = 0.016 m", {"e": "0.02 m"}).report("text").split("Every figure")[0]


def test_a_slip_is_inherited_through_a_step_that_is_not_printed():
    found = claims(BEAM, {"x": "141 mm", "M_ult": "237.8 kN*m"})
    assert (found["x"]["status"], found["M_ult"]["status"], found["M_ult"]["from"]) == ("slip", "inherited", ["x"])


def test_a_second_slip_is_redone_with_the_authors_figures():
    found = claims(BEAM, {"x": "141 mm", "z": "409 mm"})["z"]
    assert (found["status"], found["substitution"]) == ("slip", "550 mm - 141 mm / 2")
    assert (found["claimed"], found["redone"], found["true"]) == pytest.approx((409, 479.5, 493))


def test_accumulated_rounding_names_no_slip():
    found = claims(BEAM, {"Ns": "496 kN", "x": "114.02 mm"})["x"]
    assert (found["status"], found["from"]) == ("inherited", [])


def test_a_misprint_that_is_not_carried_on_spoils_nothing():
    text = "compute a = 10 / 3 compute b = 20 / 7 compute c = a * b"
    found = claims(text, {"a": "8.33", "b": "3.50", "c": "11.66"})["c"]
    assert (found["status"], found["from"]) == ("inherited", ["b"])


def test_rounding_does_not_reach_between_two_branches():
    text = "compute a = 1.0004 compute b = if a > 1 then 100 else 200"
    assert [statuses(text, {"a": "1.00", "b": b})[1] for b in ("100", "200", "150")] == ["agrees", "inherited", "slip"]


def test_a_miscopied_given_is_a_slip_that_is_carried_on():
    found = claims(BEAM, {"As": "1410 mm^2", "Ns": "613.4 kN"}, As="1140 mm^2")
    assert (found["As"]["status"], found["Ns"]["from"]) == ("slip", ["As"])


def test_the_area_of_bars_may_be_rounded():
    assert statuses(BEAM, {"Ns": "495.90 kN"}, As="3Ø22") == ["inherited"]


def test_a_slip_may_lead_to_a_step_that_the_true_run_does_not_have():
    found = claims(BRANCHES, {"u": "64.7 mm", "large": "211.1 mm", "w": "422.2 mm"})
    assert [(c["status"], c["from"]) for c in found.values()] == [("slip", []), *[("inherited", ["u"])] * 2]
    assert found["large"]["true"] is None


def test_the_wrong_branch_is_one_slip():
    found = claims(BRANCHES, {"u": "34.67 mm", "large": "121.0 mm", "w": "242 mm"})
    assert [claim["status"] for claim in found.values()] == ["agrees", "slip", "inherited"]
    assert found["large"]["causes"][0]["kind"] == "branch"
    assert found["large"]["effects"][0]["effect"] == "false_pass"


def test_a_list_is_judged_item_by_item():
    found = claims(LISTS, {"M": ["97.68 kN*m", "", "75.99 kN*m"], "M_max": "97.7 kN*m", "M_last": "83.59 kN*m"})
    assert found["M"]["items"] == ["agrees", None, "slip"]
    assert (found["M_max"]["status"], found["M_last"]["from"]) == ("agrees", ["M"])
    assert statuses(LISTS, {"M": "97,7 кН·м; 73,7 кН·м; 58,0 кН·м"}) == ["agrees"]


def test_a_list_of_another_length_is_refused():
    assert "has 3 items, but 2" in refusal(LISTS, {"M": ["97.68 kN*m", "73.7 kN*m"]})


def test_rows_combinations_and_truth_values():
    text = """use sp63/materials
    compute need: mm^2 = 2700 mm^2 / 3.1
    compute bars = select n from range(2, 4), bar from Bars where n * bar.A >= need by n * bar.A, n
    compute As: mm^2 = bars.n * bars.bar.A
    compute heavy = As > 1000 mm^2"""
    assert statuses(text, {"bars.n": 3, "bars.bar": "d20", "As": "942 mm^2", "heavy": "нет"}) == ["agrees"] * 4
    found = claims(text, {"bars.n": 3, "bars.bar": "d22", "As": "1140 mm^2", "heavy": True})
    assert [claim["status"] for claim in found.values()] == ["agrees", "slip", "inherited", "inherited"]


def test_nested_runs(tmp_path):
    (tmp_path / "beam.rc").write_text(BEAM)
    (tmp_path / "main.rc").write_text(
        "compute q: kN*m = 500 kN*m / 2.01 compute span = run beam(M = q) "
        "compute M_ult: kN*m = span.M_ult compute spare: kN*m = span.M_ult - q"
    )
    judged = rcdsl.load(tmp_path / "main.rc").audit({}, {"M_ult": "264.5 kN*m", "spare": "15.74 kN*m"})
    assert judged.statuses == {"M_ult": "slip", "spare": "inherited"}
    assert judged.to_dict()["claims"]["M_ult"]["effects"][0]["check"] == "span.strength"
    judged = rcdsl.load(tmp_path / "main.rc").audit({}, {"span.x": "141 mm", "spare": "-10.97 kN*m"})
    assert judged.to_dict()["claims"]["spare"]["from"] == ["span.x"]


def test_a_verdict_or_a_utilization_can_be_claimed():
    assert statuses(BEAM, {"strength": "0.818"}) == ["agrees"]
    assert statuses(BEAM, {"M_ult": "264.5 kN*m", "strength": True}, M="250 kN*m") == ["slip", "inherited"]
    assert claims(BEAM, {"strength": True}, M="250 kN*m")["strength"]["effects"][0]["effect"] == "false_pass"


@pytest.mark.parametrize(
    ("M_ult", "M", "effect"),
    [("264.5", 200, "unsafe"), ("224.5", 200, "safe"), ("264.5", 250, "false_pass"), ("224.5", 230, "false_fail")],
)
def test_what_a_slip_does_to_a_check(M_ult, M, effect):
    found = claims(BEAM, {"M_ult": f"{M_ult} kN*m"}, M=f"{M} kN*m")["M_ult"]["effects"]
    assert [(e["check"], e["effect"]) for e in found] == [("strength", effect)]
    assert found[0]["claimed"]["utilization"] == pytest.approx(M / float(M_ult))


def test_the_gravest_slip_comes_first():
    text = "compute a = 1.11 compute b = 2.22 compute c = 3.33 compute d = 4.44 check p: b <= 9 check q: c <= 9 "
    assert audit(text + "check r: d <= 4.2", {"a": "9.9", "b": "5.5", "c": "3.0", "d": "4.1"}).slips == list("dcba")


def test_rounding_that_changes_a_verdict_is_reported():
    judged = audit("compute a = 1.004 check limit: a <= 1", {"a": "1.00"})
    assert not judged.slips
    assert "hides that the check limit fails" in judged.to_dict()["claims"]["a"]["message"]
    assert "The true calculation FAILS, and the author's figures hide it" in judged.summary()


def test_figures_from_which_nothing_can_be_worked_out():
    found = claims("compute a = 2.5 compute b = sqrt(a)", {"a": "-2.5", "b": "1.7"})["b"]
    assert (found["status"], found["redone"]) == ("slip", None)


def test_a_long_chain_of_unprinted_steps():
    text = "compute s0 = 1.5\n" + "\n".join(f"compute s{k + 1} = s{k} + 1" for k in range(400))
    assert claims(text, {"s0": "100.5", "s400": "500.5"})["s400"]["from"] == ["s0"]


def test_every_fault_in_the_claims_is_reported_at_once():
    message = refusal(BEAM, {"Mult": "1 kN*m", "x": "114", "z": "49 kN", "Ns": ["1 kN"]})
    for part in ("Did you mean `M_ult`?", "needs a unit", "must be length", "not a list"):
        assert part in message


def test_blanks_are_skipped_but_something_must_be_claimed():
    assert list(claims(BEAM, {"x": "114 mm", "z": ""})) == ["x"]
    assert "no figures" in refusal(BEAM, {"x": " "})
