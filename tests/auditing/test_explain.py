import pytest

import rcdsl
from tests.support import run

TEXT = """
use sp63/materials
given b: mm = 300 mm
given h: mm = 500 mm
given l: m = 6 m
given q: kN/m = 20 kN/m
given concrete: Concrete = "B25"
compute W: mm^3 = b * h^2 / 6
compute M: kN*m = q * l^2 / 8
if h > 400 mm then
  compute R: MPa = 0.9 * concrete.Rb
else
  compute spare: MPa = 1 MPa
  compute R: MPa = concrete.Rbt + spare
end
compute M_ult: kN*m = R * W
compute depth: mm = ceil(l / 13, 50 mm)
check strength: M <= M_ult
"""


def test_only_what_the_value_rests_on():
    data = run(TEXT).explain("M_ult").to_dict()
    assert set(data["values"]) == {"b", "h", "concrete", "W", "R", "M_ult"}
    assert data["value"] == pytest.approx(0.9 * 14.5 * 12.5)
    assert [entry["formula"] for entry in data["trace"] if entry["kind"] == "branch"] == ["h > 400 mm"]
    assert [cell["column"] for entry in data["trace"] for cell in entry.get("cells", [])] == ["Rb"]


def test_the_inputs_that_move_a_check_most():
    data = run(TEXT).explain("strength").to_dict()
    assert [entry["name"] for entry in data["influence"]] == ["h", "l", "b", "q"]
    assert data["influence"][1]["higher"] == pytest.approx(data["utilization"] * 1.01**2)


def test_a_value_that_goes_in_jumps_is_tried_with_a_larger_change():
    assert run(TEXT).explain("depth").to_dict()["influence"] == [
        {"name": "l", "step": 0.1, "lower": 450, "higher": 550}
    ]


def test_a_value_of_a_nested_run(tmp_path):
    (tmp_path / "inner.rc").write_text(TEXT)
    (tmp_path / "outer.rc").write_text(
        "given L: m = 7 m given d: mm = 450 mm "
        "compute one = run inner(l = L - 1 m, h = d) compute two = run inner(h = d)"
    )
    explanation = rcdsl.load(tmp_path / "outer.rc").run().explain("one.M")
    assert set(explanation.to_dict()["values"]) == {"L", "one.l", "one.q", "one.M"}
    assert "one.M = 90 кН*м" in explanation.report("text", "ru")


def test_a_failing_run_is_never_hidden():
    assert "FAIL" in run(TEXT, q="90 kN/m").explain("W").report("md")


def test_a_check_that_shares_its_name_with_a_step():
    result = run("compute k = 0.5 check k: k <= 2")
    assert (result.explain("k").to_dict()["value"], result.explain("check.k").to_dict()["utilization"]) == (0.5, 0.25)


@pytest.mark.parametrize(("name", "words"), [("Mult", "Did you mean `M_ult`?"), ("spare", "since h > 400 mm holds")])
def test_a_name_that_the_run_does_not_have(name, words):
    with pytest.raises(rcdsl.Error) as caught:
        run(TEXT).explain(name)
    assert words in str(caught.value)
