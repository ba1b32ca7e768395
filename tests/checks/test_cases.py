"""Every library script against its reference figures, with every branch taken."""

import pytest

import rcdsl
from rcdsl.evaluation.compiler import code_for
from rcdsl.program import model
from rcdsl.resources import example_path
from tests.support import SIX_DIGITS, agrees, cases, load


@pytest.mark.parametrize("case", cases(), ids=lambda case: f"{case['script']}:{case['name']}")
def test_reference_case(case):
    script = load(case["script"])
    if case.get("refused"):
        with pytest.raises(rcdsl.Error) as caught:
            script.run(case["given"])
        assert caught.value.kind in ("scope", "input")
        return
    result = script.run(case["given"]).to_dict()
    found = {name: result["values"].get(name) for name in case["expected"]}
    wrong = {
        name: (found[name], expected)
        for name, expected in case["expected"].items()
        if not found[name] or not agrees(expected, *found[name].values(), case.get("rtol", SIX_DIGITS))
    }
    assert not wrong
    assert {name: result["checks"][name]["passed"] for name in case.get("checks", {})} == case.get("checks", {})


def conditions_of(program, seen):
    """Each condition that chooses a branch, with the outcomes that lead into one; in the scripts that it runs too."""
    if program in seen:
        return
    seen.add(program)
    statements = list(model.all_statements(program.body))
    roots = [expr for s in statements if not isinstance(s, model.Draw) for expr in model.expressions_of(s)]
    chains = [s.conditions for s in statements if isinstance(s, model.Branch)]
    for expr in (part for root in roots + [f.body for f in program.functions] for part in root.walk()):
        if isinstance(expr, model.Conditional):
            chains.append(expr.args[:-1:2])
        elif isinstance(expr, model.Run):
            yield from conditions_of(expr.program, seen)
    for chain in chains:
        yield from ((condition, (True, False) if condition is chain[-1] else (True,)) for condition in chain)


def place_of(condition):
    return f"{condition.span.source.label}:{condition.span.line}: {' '.join(condition.span.text.split())}"


def watch(condition, taken):
    place = place_of(condition)
    code = []

    def watched(frame):
        if not code:
            code.append(code_for(condition))
        outcome = code[0](frame)
        taken.add((place, bool(outcome)))
        return outcome

    condition.compiled = watched


def test_every_branch_of_the_library_is_taken():
    wanted, taken = set(), set()
    for name in rcdsl.library():
        script = rcdsl.load(name)
        for condition, outcomes in conditions_of(script._program, set()):
            wanted |= {(place_of(condition), outcome) for outcome in outcomes}
            watch(condition, taken)
        examples = [rcdsl.load_case(example_path(name)).given]
        for given in examples + [case["given"] for case in cases() if case["script"] == name]:
            try:
                script.run(given)
            except rcdsl.Error as error:
                assert error.kind in ("scope", "input")
    missed = sorted(f"{place} is never {outcome}" for place, outcome in wanted - taken)
    assert not missed, "\n".join(missed)
