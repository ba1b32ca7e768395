"""The whole floor: as published it fails where its README says, and corrected it passes."""

from functools import cache

import pytest

import rcdsl
from tests.support import ROOT

FOLDER = ROOT / "examples/ribbed_floor"
FAILING = {
    "sb_ductile",
    "sb_top_bars",
    "sb_long_mesh",
    "sb_spacing_A",
    "sb_spacing_B",
    "sb_spacing_2",
    "sb_shear_2",
    "sb_end_anchorage",
    "mb_shear_span",
    "mb_spacing_span",
    "mb_cutoff_end_span",
    "mb_cutoff_top",
    "mb_splice",
}


@cache
def case(name):
    return rcdsl.load_case(FOLDER / f"{name}.toml")


def test_the_published_design_fails_exactly_the_listed_checks():
    result = case("published").run()
    checks = result.to_dict()["checks"]
    assert result.verdict == "fail"
    assert {name for name, check in checks.items() if "." not in name and not check["passed"]} == FAILING
    readme = (FOLDER / "README.md").read_text(encoding="utf-8")
    assert all(f"`{name}`" in readme for name in FAILING)


def test_the_corrected_design_passes():
    assert case("corrected").run().verdict == "pass"


def test_the_script_picks_the_published_meshes_and_cut_offs():
    result = case("published").run()
    assert [result[f"s_m{mesh}"].m_as("mm") for mesh in range(1, 7)] == [200, 200, 150, 300, 200, 125]
    # Printed as 328 and 4536 mm; the script rounds outwards to 10 mm.
    assert (result["x_sb_start"].m_as("mm"), result["x_sb_end"].m_as("mm")) == (320, 4540)


def test_a_building_too_tall_for_the_main_beam_method_is_refused():
    floor = case("corrected")
    with pytest.raises(rcdsl.Error, match="five storeys"):
        floor.script.run({**floor.given, "n_fl": 6})


def test_heavier_main_meshes_need_no_second_ones():
    floor = case("corrected")
    values = floor.script.run({**floor.given, "d_s": "10 mm"}).to_dict()["values"]
    assert "s_m1" in values
    assert not {"s_m2", "s_m4"} & values.keys()
