"""The lattice beam examples give the verdicts that their README states."""

import pytest

import rcdsl
from tests.support import ROOT


def case(name):
    return rcdsl.load_case(ROOT / "examples/lattice_beam" / f"{name}.toml")


def run(name, **changes):
    loaded = case(name)
    return loaded.script.run({**loaded.given, **changes})


def failed(result):
    return {name for name, check in result.to_dict()["checks"].items() if not check["passed"]}


def test_the_published_beam_fails_only_the_spacing_of_its_top_stirrups():
    result = run("published")
    assert result.verdict == "fail"
    assert failed(result) == {"top_stirrup_spacing", "top_panel.stirrup_spacing"}


def test_the_published_beam_by_class_gives_the_reference_figures():
    result = run("published")
    assert result["P"].m_as("kN") == pytest.approx(460.436, rel=1e-5)
    assert result["a_short"].m_as("mm") == pytest.approx(0.213521, rel=1e-5)


@pytest.mark.parametrize("name", ["corrected", "existing_beam"])
def test_it_passes(name):
    assert run(name).verdict == "pass"


def test_the_existing_beam_has_the_forces_of_five_equal_loads():
    result = run("existing_beam")
    assert result["worst.M_crit"].m_as("kN*m") == pytest.approx(225 * 6.1 - 90 * (3.25 + 0.25))
    assert result["opening.Qf"].m_as("kN") == pytest.approx(135 - 742.5 / 0.83 / 12, rel=1e-5)


def test_the_existing_beam_fails_in_bending_under_a_heavier_load():
    assert failed(run("existing_beam", q_new="0.9 kPa")) == {"bending", "chords.bending"}
