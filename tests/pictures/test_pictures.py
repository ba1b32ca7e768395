import base64
import math
import os
import re
import subprocess
import sys

import pytest
from lxml import etree
from matplotlib.figure import Figure

from rcdsl.pictures.plots import envelope, interaction, peaks
from tests.support import run

SECTION = """given As: mm^2 given h: mm = 600 mm given n: integer optional
draw section(b = 300 mm, h, a = 50 mm, As, n, x = 150 mm) check c: h > 0"""
PLOTS = """compute x: [m] = range(0 m, 6 m, 0.5 m) compute M: [kN*m] = 10 kN/m * x * (6 m - x) / 2
draw moments(x, upper = M, lower = M / 2, supports = [0 m, 6 m])
draw shears(x, upper = 10 kN/m * (3 m - x))
draw interaction(M = [0, 9 kN*m, 0], N = [90 kN, 30 kN, -9 kN], M_load = 3 kN*m, N_load = 20 kN)"""


def pictures(result):
    found = re.findall(r'base64,([^"]*)', result.report("html"))
    return [etree.fromstring(base64.b64decode(data)) for data in found]


def corners(shape):
    return [tuple(map(float, point.split(","))) for point in shape.get("points").split()]


def size(shape):
    return [max(axis) - min(axis) for axis in zip(*corners(shape), strict=True)]


def test_a_section_is_to_scale_with_the_bars_that_were_typed():
    (svg,) = pictures(run(SECTION, As="2d25+1d16"))
    concrete, compressed = (size(shape) for shape in svg.findall("{*}polyline")[:2])
    scale = concrete[1] / 600
    assert [*concrete, *compressed] == pytest.approx([300 * scale, 600 * scale, 300 * scale, 150 * scale], abs=0.02)
    assert [2 * float(bar.get("r")) / scale for bar in svg.iter("{*}circle")] == pytest.approx([25, 16, 25], abs=0.2)


def test_no_number_of_bars_is_invented():
    (svg,) = pictures(run(SECTION, As="1140 mm^2"))
    assert not svg.findall("{*}circle") and "1140 mm²" in "".join(svg.itertext())
    (svg,) = pictures(run(SECTION, As=f"{math.pi * 400:.1f} mm^2", n=4))
    assert len(svg.findall("{*}circle")) == 4 and "4Ø20" in "".join(svg.itertext())


def test_typed_bars_reach_a_nested_run():
    text = """given A: mm^2 compute s = run sp63/bending_check(As = {}, b = 300 mm, h = 600 mm, a = 50 mm,
    concrete = "B25", rebar = "A500")"""
    assert len(pictures(run(text.format("A"), A="3d22"))[0].findall("{*}circle")) == 3
    assert not pictures(run(text.format("A / 2"), A="3d22"))[0].findall("{*}circle")


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("draw section(b = 1 m, h = 1 m, a = 2 m, As = 0)", "these sizes make no section"),
        ("draw section(b = 1 m, h = 1 m / 0, a = 2 m, As = 0)", "division by zero"),
        ("given z: mm draw section(b = z, h = 1 m, a = 2 mm, As = 0)", "`z` is not given"),
        ("draw shears(x = [0 m, 1 m], upper = [1 kN])", "of one length"),
        ("draw shears(x = [2 m, 1 m], upper = [1 kN, 1 kN])", "must rise"),
    ],
)
def test_a_picture_that_cannot_be_drawn_does_not_stop_the_report(statement, cause):
    page = run(f"{statement} check c: 1 < 2").report("html")
    assert "is not drawn" in page and cause in page and "PASS" in page and "<img" not in page


@pytest.mark.parametrize(("kind", "positive_is_below"), [("moments", True), ("shears", False)])
def test_a_sagging_moment_is_drawn_on_the_tension_side(kind, positive_is_below):
    axes = Figure().add_subplot()
    envelope(axes, kind, {"x": [0, 3e3, 6e3], "upper": [0, 45.5e6, -20e6]}, "ru")
    assert bool(axes.yaxis_inverted()) == positive_is_below
    assert [label.get_text() for label in axes.texts] == (["45,5", "−20"] if positive_is_below else ["45500", "−20000"])


def test_the_load_point_is_on_the_diagram():
    axes = Figure().add_subplot()
    interaction(axes, {"M": [0, 9e6], "N": [9e4, 0], "M_load": 30e6, "N_load": 2e4}, "en")
    assert axes.lines[1].get_xydata().tolist() == [[30, 20]]
    assert axes.get_xlim()[1] > 30


def test_peaks_are_local_maxima_and_the_middles_of_level_stretches():
    assert peaks([3, 1, 2, 2, 2, 0, -1, -0.5, -2, 4]) == [0, 3, 9]


def test_the_same_inputs_give_the_same_bytes_in_another_process(tmp_path):
    (script := tmp_path / "plots.rc").write_text(PLOTS)
    (tmp_path / "matplotlibrc").write_text("lines.linewidth: 9\naxes.facecolor: red")
    program = "import rcdsl, sys; r = rcdsl.load('plots.rc').run()\n"
    program += "for name in ('/a.md', '/a.html'): r.save(sys.argv[1] + name)"
    written = []
    for seed in "12":
        (folder := tmp_path / seed).mkdir()
        subprocess.run(
            [sys.executable, "-c", program, seed],
            cwd=script.parent,
            env=os.environ | {"PYTHONHASHSEED": seed},
            check=True,
        )
        written.append({file.name: file.read_bytes() for file in folder.iterdir()})
        (tmp_path / "matplotlibrc").write_text("")
    assert len(written[0]) == 5 and written[0] == written[1]
