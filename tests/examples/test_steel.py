"""examples/steel: each verdict, and the answer to each command of its README."""

import json
import re
import shlex

import pytest

from tests.support import ROOT, agrees, cli

FOLDER = ROOT / "examples/steel"
# Each command, with the checks that fail and the values that it finds.
ANSWERS = {
    "run column.toml": ({"stability"}, {}),
    "solve column.toml --max N": (set(), {"N": "1335.6 kN"}),
    "run column_design.toml": (set(), {"profile": "I26K3"}),
    "run beam.toml": (set(), {"M": "83.8202 kN*m"}),
    "solve beam.toml --max pn": (set(), {"pn": "14.38 kPa"}),
    "solve beam.toml --pick profile pn=20kPa": (set(), {"profile": "I35B1"}),
    "run beam_design.toml": (set(), {"hw": "1420 mm", "tw": "10 mm", "bf": "340 mm", "tf": "12 mm"}),
    "run joint.toml": ({"bearing"}, {}),
    "solve joint.toml --max N": (set(), {"N": "453.6 kN"}),
    "solve joint.toml --min n": (set(), {"n": 5}),
    'solve joint.toml --min t_sum --step "2 mm"': (set(), {"t_sum": "18 mm"}),
    "run joint_design.toml": (set(), {"l_heel": "170 mm", "l_toe": "100 mm"}),
    "run own_catalogue.toml": (set(), {"profile": "IPE300"}),
    "run beam.toml profile=IPE270 --table IBeam=stock.csv": (set(), {"Ix": "5790 cm^4"}),
}


@pytest.mark.parametrize("command", ANSWERS)
def test_command(command, monkeypatch):
    monkeypatch.chdir(FOLDER)
    failing, expected = ANSWERS[command]
    status, out, _ = cli(*shlex.split(command), "--format", "json")
    result = json.loads(out)
    assert (status, result["verdict"]) == ((1, "fail") if failing else (0, "pass"))
    assert {name for name, check in result["checks"].items() if not check["passed"]} == failing
    found = {name: result["values"][name] for name in expected}
    assert all(agrees(expected[name], entry["value"], entry["unit"]) for name, entry in found.items()), found


def test_the_readme_shows_these_commands_and_every_case():
    assert set(re.findall(r"`rcdsl (.+?)`", (FOLDER / "README.md").read_text(encoding="utf-8"))) == set(ANSWERS)
    assert {command.split()[1] for command in ANSWERS} == {path.name for path in FOLDER.glob("*.toml")}
