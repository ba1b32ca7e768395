"""The steel library: spellings, catalogues, strength by grade, and what holds for any input."""

import math
import re

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import rcdsl
from rcdsl.resources import LIBRARY, example_path
from tests.support import load, values

COLUMN = {"N": "1500 kN", "lef_x": "6 m", "lef_y": "6 m"}
GRADES = st.sampled_from(["C235", "C245", "C255", "C285", "C345", "C375"])
PICKED = {
    "rolled_column": ["profile"],
    "box_column": ["profile"],
    "welded_column": ["hw", "tw", "bf", "tf"],
    "battened_column": ["profile", "b", "l0", "hs", "ts"],
    "rolled_beam": ["profile"],
    "welded_girder": ["hw", "tw", "bf", "tf"],
}
LOADS = {
    **dict.fromkeys(["rolled_column", "box_column", "welded_column", "battened_column", "tension"], ("N",)),
    **dict.fromkeys(["butt_weld", "fillet_weld", "angle_weld", "bolts", "friction_bolts"], ("N",)),
    **dict.fromkeys(["rolled_beam", "welded_girder"], ("M", "Q", "qn")),
}


def steel(name):
    return load(f"snip2_23/{name}")


def example(name, **changes):
    return {**rcdsl.load_case(example_path(f"snip2_23/{name}")).given, **changes}


def value(result, name):
    return result.to_dict()["values"][name]["value"]


def refusal(script, inputs):
    with pytest.raises(rcdsl.Error) as caught:
        script.run(inputs)
    assert caught.value.kind in ("scope", "input")
    return str(caught.value)


@pytest.mark.parametrize(
    ("script", "name", "key", "spellings"),
    [
        ("rolled_beam", "profile", "I30B1", ["30Б1", "30б1", "30 Б1", "I30B1", "30B1", "I30Б1"]),
        ("rolled_beam", "profile", "I30Sh1", ["30Ш1", "30sh1"]),
        ("rolled_beam", "profile", "I30", ["30", 30, "№30"]),
        ("rolled_column", "profile", "I30K1", ["30К1", "30K1"]),
        ("box_column", "profile", "U24", ["24У", "24у", "24U", "24", "[24"]),
        ("box_column", "profile", "U16a", ["16аУ", "16а"]),
        ("battened_column", "profile", "U24", ["24У"]),
        ("battened_column", "profile", "I30B1", ["30Б1"]),
        ("angle_weld", "profile", "L100x8", ["L100x8", "100х8", "100×8", "L100х100х8", "100*8"]),
        ("angle_weld", "profile", "L100x6.5", ["100х6,5"]),
        ("angle_weld", "steel", "C245", ["С245", "c245", "С 245"]),
        ("angle_weld", "electrode", "E42", ["Э42", "э42", "E42"]),
        ("angle_weld", "electrode", "E50A", ["Э50А"]),
        ("bolts", "bolt_class", "8.8", ["8.8", "8,8", 8.8]),
        ("bolts", "bolt", "M20", ["М20", "m20", 20]),
    ],
)
def test_spellings(script, name, key, spellings):
    assert {value(steel(script).run(example(script, **{name: typed})), name) for typed in spellings} == {key}


def test_a_name_that_could_be_another_profile_is_refused():
    assert "U24, I24" in refusal(steel("battened_column"), example("battened_column", profile="24"))
    assert "24П" in refusal(steel("box_column"), example("box_column", profile="24П"))
    assert "`branch`" in refusal(steel("battened_column"), example("battened_column", branch="I"))


def test_the_catalogues_agree_with_their_own_geometry():
    quotients = values("""
        use snip2_23/parts/branches
        compute radius_x = [p.ix / sqrt(p.Ix / p.A) for p in Branch]
        compute radius_y = [p.iy / sqrt(p.Iy / p.A) for p in Branch]
        compute modulus = [p.Wx * p.h / (2 * p.Ix) for p in Branch]
        compute weight = [p.mass / (p.A * 7850 kg/m^3) for p in Branch]
    """)
    assert {len(ratios) for ratios in quotients.values()} == {116}
    assert all(math.isclose(ratio, 1, rel_tol=0.01) for ratios in quotients.values() for ratio in ratios)


@pytest.mark.parametrize(("profile", "strength"), [("20К1", 335), ("23К1", 315), ("40К2", 315), ("40К3", 300)])
def test_a_grade_follows_the_flange(profile, strength):
    assert value(steel("rolled_column").run({**COLUMN, "profile": profile, "steel": "С345"}), "Ry") == strength


def test_a_design_gives_each_candidate_its_own_strength():
    """40К3 would carry this at the 315 MPa of thinner flanges, but its own have 300 MPa."""
    inputs, design = {**COLUMN, "N": "6100 kN"}, steel("rolled_column_design")
    assert value(design.run({**inputs, "Ry": "315 MPa", "t_max": "40 mm"}), "profile") == "I40K3"
    assert value(design.run({**inputs, "steel": "С345"}), "profile") == "I40K4"


@pytest.mark.parametrize("member", PICKED)
def test_a_design_needs_a_grade_or_a_strength_with_its_thickness(member):
    inputs = example(f"{member}_design")
    assert "t_max" in refusal(steel(f"{member}_design"), {**inputs, "Ry": "240 MPa"})
    del inputs["steel"]
    assert "`steel`" in refusal(steel(f"{member}_design"), inputs)


def test_a_thickness_limit_binds_a_grade_too():
    result = steel("rolled_column_design").run({**COLUMN, "steel": "С245", "t_max": "14 mm"})
    assert value(result, "profile") == "I30K1"


def test_a_design_says_why_the_next_lighter_candidate_fails():
    report = " ".join(steel("rolled_column_design").run({**COLUMN, "steel": "С245"}).report("text").split())
    assert "I26K3" in report
    assert re.search("I26K2.{0,60}Overall stability.{0,60}1336 kN", report)


def own_table(folder, library_file, columns, renamed):
    """Three rows of a library catalogue under other names, with just these columns, as a Russian Excel saves them."""
    header, *rows = (line.split(",") for line in (LIBRARY / library_file).read_text(encoding="utf-8").splitlines())
    places = [k for k, cell in enumerate(header) if cell.split()[0] in columns.split()]
    lines = [["Марка", "series", *(header[k] for k in places)]]
    lines += [
        [renamed[row[0]], "Склад", *(row[k].replace(".", ",") for k in places)] for row in rows if row[0] in renamed
    ]
    path = folder / "own.csv"
    path.write_text("\n".join(";".join(line) for line in lines), encoding="cp1251")
    return path


@pytest.mark.parametrize(
    ("member", "table", "file", "columns", "keys"),
    [
        ("rolled_column", "IBeam", "i_beams", "h bf tw tf R A ix iy", ["I26K2", "I30K2", "I35K1"]),
        ("rolled_beam", "IBeam", "i_beams", "h bf tw tf R A Ix Wx Sx", ["I26B1", "I40B1", "I50B1"]),
        ("box_column", "Channel", "channels", "h bf tw tf R A ix Iy z0", ["U14", "U24", "U27"]),
        ("battened_column", "Branch", "channels", "shape h bf tw tf R A ix Iy iy z0", ["U22", "U30", "U33"]),
    ],
)
def test_an_own_catalogue_with_its_own_series_and_only_the_needed_columns(tmp_path, member, table, file, columns, keys):
    names = dict(zip(keys, ["Лёгкий", "Средний", "Тяжёлый"], strict=True))
    tables = {table: own_table(tmp_path, f"snip2_23/tables/{file}.csv", columns, names)}
    inputs = example(f"{member}_design", **({} if member == "box_column" else {"series": "Склад"}))
    assert value(rcdsl.load(f"snip2_23/{member}_design", tables=tables).run(inputs), "profile") == "Средний"

    own = rcdsl.load(f"snip2_23/{member}", tables=tables).run(example(member, profile="средний"))
    assert own.to_dict()["checks"] == steel(member).run(example(member, profile=keys[1])).to_dict()["checks"]


def test_a_catalogue_in_the_wrong_units_is_refused(tmp_path):
    path = tmp_path / "own.csv"
    path.write_text(
        "profile,h [mm],bf [mm],tw [mm],tf [mm],R [mm],A [cm^2],ix [cm],iy [cm]\nK,296,300,9,13.5,18,108,129.5,75\n"
    )
    script = rcdsl.load("snip2_23/rolled_column", tables={"IBeam": path})
    assert "units" in refusal(script, {**COLUMN, "profile": "K", "steel": "C245"})


@st.composite
def member_loads(draw, member):
    size = draw(st.integers(2, 20))
    if "column" in member:
        lengths = {name: f"{draw(st.integers(3, 9))} m" for name in ("lef_x", "lef_y")}
        return {"N": f"{size * 60} kN", **lengths, "steel": draw(GRADES)}
    moment, span = size * (60 if member == "welded_girder" else 15), draw(st.integers(4, 9))
    forces = {"M": f"{moment} kN*m", "Q": f"{4 * moment / span} kN", "qn": f"{6 * moment / span**2} kN/m"}
    return {**forces, "L": f"{span} m", "restrained": True, "steel": draw(GRADES)}


@pytest.mark.parametrize("member", PICKED)
@settings(max_examples=6)
@given(data=st.data())
def test_what_a_design_picks_passes_its_check(member, data):
    inputs = data.draw(member_loads(member))
    try:
        design = steel(f"{member}_design").run(inputs)
    except rcdsl.Error as error:
        assume(error.kind != "scope")
        raise
    section = {name: value(design, name) if name == "profile" else design[name] for name in PICKED[member]}
    check = steel(member).run({**inputs, **section})
    assert check.verdict == "pass"
    assert check.to_dict()["utilization"] == pytest.approx(design.to_dict()["utilization"])


@settings(max_examples=25)
@given(force=st.integers(0, 1200), share=st.sampled_from(["conventional", "centroid"]))
def test_designed_angle_welds_pass_their_check(force, share):
    inputs = example("angle_weld_design", N=f"{force} kN", share=share)
    design = steel("angle_weld_design").run(inputs)
    assert steel("angle_weld").run({**inputs, "l_heel": design["l_heel"], "l_toe": design["l_toe"]}).verdict == "pass"


@pytest.mark.parametrize("joint", ["bolts", "friction_bolts"])
@settings(max_examples=25)
@given(force=st.integers(300, 3000))
def test_the_required_number_of_bolts_is_the_least_that_holds(joint, force):
    inputs = example(joint, N=f"{force} kN")
    needed = int(value(steel(joint).run(inputs), "n_req"))
    check = "shear" if joint == "bolts" else "slip"
    held = [steel(joint).run({**inputs, "n": n}).to_dict()["checks"][check]["passed"] for n in (needed - 1, needed)]
    assert held == [False, True]


@pytest.mark.parametrize("name", LOADS)
@settings(max_examples=15)
@given(factor=st.floats(0.3, 2.5), growth=st.floats(1, 2))
def test_more_load_never_mends_a_check(name, factor, growth):
    inputs = example(name)

    def failing(scale):
        loads = {key: scale * rcdsl.units.Quantity(inputs[key]) for key in LOADS[name]}
        checks = steel(name).run({**inputs, **loads}).to_dict()["checks"]
        return {check for check, outcome in checks.items() if not outcome["passed"]}

    assert failing(factor) <= failing(factor * growth)


@given(shift=st.integers(-5000, 5000), b=st.integers(20, 400), t=st.integers(1, 19))
def test_the_principal_axes_of_an_equal_angle_do_not_depend_on_the_origin(shift, b, t):
    sizes = {"b": [b, t], "h": [t, b - t], "x": [shift + b / 2, shift + t / 2], "y": [t / 2, (b + t) / 2]}
    result = load("statics/section_properties").run({k: [f"{item} mm" for item in v] for k, v in sizes.items()})
    # About its axis of symmetry the angle is one square less another, both centred on that axis.
    assert result["I_max"].m_as("mm^4") == pytest.approx((b**4 - (b - t) ** 4) / 12)
