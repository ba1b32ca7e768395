import json
import os
import subprocess
import sys

import pint
import pytest

from tests.support import ROOT, cli

SLAB = ROOT / "examples/slab.toml"
BEAM = ["sp63/bending_check", "b=300mm", "h=600mm", "a=50mm", "As=3d22", "concrete=B25", "rebar=A500"]


def process(*words, **env):
    return subprocess.run([sys.executable, "-m", "rcdsl", *map(str, words)], capture_output=True, env=os.environ | env)


@pytest.mark.parametrize(("moment", "status"), [("200 kN*m", 0), ("300 kN*m", 1), ("-1 kN*m", 2), ("200", 2)])
def test_exit_status(moment, status):
    assert cli("run", *BEAM, f"M={moment}").status == status


def test_json_has_the_fixed_shape():
    result = json.loads(cli("run", "--format", "json", *BEAM, "M=200", "kN*m").out)
    assert (result["format"], result["script"], result["verdict"]) == (1, "sp63/bending_check", "pass")
    assert result["values"]["h0"] == {"value": 550.0, "unit": "mm"}
    assert result["values"]["concrete"] == {"value": "B25", "unit": ""}
    assert result["utilization"] == result["checks"]["strength"]["utilization"] == pytest.approx(0.8178, abs=1e-4)
    registry = pint.UnitRegistry()
    assert registry.Quantity(*result["values"]["M"].values()).m_as("N*m") == 200_000


def test_a_refusal_in_json_goes_to_standard_output():
    status, out, _ = cli("run", SLAB, "a=90mm", "--format", "json")
    result = json.loads(out)
    assert (status, result["verdict"], result["errors"][0]["kind"]) == (2, "error", "scope")
    assert result["errors"][0]["line"] > 0


def test_the_slab_report(tmp_path):
    assert cli("run", SLAB, "-o", tmp_path / "slab.md").status == 0
    report = (tmp_path / "slab.md").read_text(encoding="utf-8")
    assert report.index("PASS") < report.index("Inputs") < report.index(r"233.9\ \text{mm}^{2}")


def test_a_russian_report_has_russian_units_and_commas():
    assert "233,9 мм" in cli("run", SLAB, "--lang", "ru").out


def test_a_refused_run_leaves_the_old_report(tmp_path):
    (tmp_path / "slab.md").write_text("old")
    assert cli("run", SLAB, "a=90mm", "-o", tmp_path / "slab.md").status == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    "words",
    [
        ["frobnicate"],
        ["run"],
        ["run", "sp63/nothing"],
        ["run", "absent.rc"],
        ["run", SLAB, "--nonsense"],
        ["run", SLAB, "M"],
        ["run", SLAB, "M=1kNm", "M=2kNm"],
        ["run", SLAB, "-o", "report.xyz"],
        ["run", SLAB, "-o", "no/such/folder/report.md"],
        ["show", "x" * 5000],
    ],
)
def test_misuse_gets_a_message(words):
    status, out, err = cli(*words)
    assert (status, out) == (2, "")
    assert err.startswith("input error")


def test_lint_reports_every_file(tmp_path):
    for name, text in {
        "a.rc": "compute x = y",
        "b.rc": "given M: kN*m compute x = M",
        "c.rc": "compute x = 1 m + 1",
    }.items():
        (tmp_path / name).write_text(text)
    status, out, err = cli("lint", *sorted(tmp_path.iterdir()))
    assert status == 2
    assert "b.rc: ok" in out
    assert "a.rc:1:13" in err and "c.rc:1:17" in err


def test_list_and_show():
    assert "sp63/bending_design" in cli("list", "изгиб").out
    shown = cli("show", "sp63/bending_check").out
    assert all(word in shown for word in ("gamma_b1", "min_reinforcement", "inside the section"))


def test_a_new_case_runs_once_it_is_filled_in(tmp_path):
    case = tmp_path / "case.toml"
    assert cli("new", "sp63/bending_check", "-o", case).status == 0
    assert cli("new", "sp63/bending_check", "-o", case).status == 2
    assert "empty" in cli("run", case).err
    assert cli("run", case, *BEAM[1:]).status == 0


@pytest.mark.parametrize("encoding", ["cp866", "cp1251", "ascii"])
def test_output_survives_any_console(encoding):
    done = process("run", *BEAM, "--lang", "ru", PYTHONIOENCODING=encoding)
    assert done.returncode == 0
    assert ("Prochnost" if encoding == "ascii" else "Прочность") in done.stdout.decode(encoding)
    assert b"?" not in done.stdout


def test_cyrillic_arguments_under_the_c_locale():
    done = process("run", SLAB, "concrete=В25", "--format", "json", LC_ALL="C", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0")
    assert json.loads(done.stdout)["values"]["Rb"]["value"] == 14.5


def test_a_damaged_or_unwritable_cache_changes_nothing(tmp_path):
    first = process("run", SLAB, RCDSL_CACHE=str(tmp_path))
    entries = list(tmp_path.iterdir())
    assert first.returncode == 0 and entries
    for entry in entries:
        entry.write_bytes(entry.read_bytes().replace(b"1000", b"2000")[:-1])
    assert process("run", SLAB, RCDSL_CACHE=str(tmp_path)).stdout == first.stdout
    assert process("run", SLAB, RCDSL_CACHE=str(entries[0] / "below a file")).stdout == first.stdout


def test_a_markdown_run_loads_no_heavy_library(tmp_path):
    words = ["run", *BEAM, "-o", tmp_path / "beam.md"]
    process(*words, RCDSL_CACHE=str(tmp_path))
    imported = process(*words, RCDSL_CACHE=str(tmp_path), PYTHONPROFILEIMPORTTIME="1").stderr.decode().split()
    assert "jinja2" in imported
    assert not {"pint", "numpy", "polars", "matplotlib", "docx", "flask", "pygls", "typst"} & set(imported)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="this system has no named pipes")
def test_only_an_ordinary_file_is_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe.md")
    assert cli("run", SLAB, "-o", tmp_path / "pipe.md").status == 2
    assert (tmp_path / "pipe.md").is_fifo()
