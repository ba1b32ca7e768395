import pytest

import rcdsl
from tests.support import ROOT, agrees, cases_of

FOLDER = ROOT / "examples/vierendeel_truss"


@pytest.mark.parametrize(
    ("name", "verdict", "failing"),
    [("published", "fail", {"jacking_stress", "post_uncracked"}), ("passing", "pass", set())],
)
def test_verdict(name, verdict, failing):
    result = rcdsl.load_case(FOLDER / f"{name}.toml").run().to_dict()
    assert result["verdict"] == verdict
    # A nested check, with a dot in its name, is gathered by one of the truss's own.
    assert {name for name, check in result["checks"].items() if not check["passed"] and "." not in name} == failing


def test_the_classes_of_the_published_design_give_its_reference_figures():
    values = rcdsl.load_case(FOLDER / "published.toml").run().to_dict()["values"]
    (case,) = (case for case in cases_of("tkp/vierendeel_truss") if case["name"] == "truss-24m")
    assert not [name for name, expected in case["expected"].items() if not agrees(expected, *values[name].values())]
