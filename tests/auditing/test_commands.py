"""The commands, the published examples, and the agreement with their labelled slips."""

import json
import re

import pytest

import rcdsl
from tests.support import ROOT, cases, cli, load

AUDITS = ROOT / "examples/audits"
LOSSES = AUDITS / "truss_losses.toml"


def test_the_long_term_losses_of_the_truss():
    status, out, _ = cli("audit", LOSSES)
    top = " ".join(out.split("Slips, the gravest first")[0].split())
    assert status == 1
    assert "2 SLIPS, in k_restraint and eps_cs" in top
    assert "k_restraint = 3.52 is a slip" in top
    assert "Pmt = 892.598 kN (truly 732.322 kN) only inherits the slips in eps_cs and k_restraint" in top


def test_json_is_the_ordinary_result_with_claims():
    audit, plain = (json.loads(cli(command, LOSSES, "--format", "json").out) for command in ("audit", "run"))
    assert {key: audit[key] for key in plain} == plain
    assert audit["claims"]["eps_cs"]["causes"][0]["kind"] == "sign"


@pytest.mark.parametrize("ending", ["md", "html", "docx"])
def test_reports_in_russian(ending, tmp_path):
    for words in (["audit", LOSSES], ["explain", LOSSES, "Pmt"]):
        path = tmp_path / f"{words[0]}.{ending}"
        status, out, _ = cli(*words, "-o", path, "--lang", "ru")
        assert status == (words[0] == "audit")
        assert re.search("ОШИБОК: 2|732,3 кН", out)
        assert path.stat().st_size > 2000


@pytest.mark.parametrize(
    ("file", "slip", "heir"),
    [
        ("truss", "long_term.k_restraint", "Pmt"),
        ("lattice_beam", "support.qsw1", "Asw_sup_req"),
        ("ribbed_floor", "slab.l1_long", "slab.ratio_1"),
    ],
)
def test_a_whole_published_design(file, slip, heir):
    claims = rcdsl.load_case(AUDITS / f"{file}.toml").audit().to_dict()["claims"]
    assert (claims[slip]["status"], claims[heir]["status"]) == ("slip", "inherited")
    assert slip in claims[heir]["from"]


def test_a_new_case_is_ready_to_fill_in(tmp_path):
    path = tmp_path / "case.toml"
    (tmp_path / "inner.rc").write_text("given a: mm compute σ: mm = a / 3 check small: σ <= 1 mm", encoding="utf-8")
    (tmp_path / "own.rc").write_text("compute part = run inner(a = 10 mm) compute y: [mm] = [part.σ]", encoding="utf-8")
    assert cli("new", tmp_path / "own.rc", "--audit", "-o", path).status == 0
    assert "no figures to audit" in cli("audit", path).err
    blank = path.read_text(encoding="utf-8")
    path.write_text(blank.replace('"part.σ" = ""', '"part.σ" = "3,33 мм"'), encoding="utf-8")
    status, out, _ = cli("audit", path)
    assert (status, "NO SLIP" in out, "The true calculation FAILS" in " ".join(out.split())) == (0, True, True)


def test_most_labelled_slips_are_named_and_most_named_are_labelled():
    labelled, named = set(), set()
    for place, case in enumerate(cases()):
        if case.get("printed"):
            labelled |= {(place, name) for name in case.get("slips", ())}
            named |= {(place, name) for name in load(case["script"]).audit(case["given"], case["printed"]).slips}
    assert len(labelled & named) >= 0.8 * max(len(labelled), len(named))
