"""What a `select` chose, and why the runner-up lost."""

from collections.abc import Callable
from contextlib import suppress

from rcdsl.evaluation.compiler import evaluate
from rcdsl.evaluation.frame import Frame
from rcdsl.evaluation.loops import Candidate, Found, conjuncts, in_order
from rcdsl.evaluation.operations import below
from rcdsl.evaluation.refusal import Refusal
from rcdsl.evaluation.runner import execute, new_frame
from rcdsl.program import model
from rcdsl.program.model import Expr
from rcdsl.trace.lines import Failure, Line, Pick
from rcdsl.trace.shown import Shown, shown

Condition = Callable[[Expr, bool], Line]
CheckLine = Callable[[Frame, Expr], Line]


def explained_pick(frame: Frame, select: model.Select, condition: Condition, check_line: CheckLine) -> Pick:
    """Of the latest search in this frame. If that found nothing, the runner-up is the last candidate."""
    found: Found = frame.searches[select]
    rival = _runner_up(frame, found)
    failures = []
    if rival:
        found.search.bind(frame, rival)
        failures = _failures(frame, select, condition, check_line)
    met = []
    if found.chosen:
        found.search.bind(frame, found.chosen)
        met = [condition(part, True) for part in found.search.sieve]
    return Pick(select, *_shown(select, found.chosen), met, *_shown(select, rival), failures)


def _shown(select: model.Select, candidate: Candidate | None) -> tuple[tuple[Shown, ...], tuple[Shown, ...]]:
    if candidate is None:
        return (), ()
    return tuple(map(shown, select.variables, candidate.values)), tuple(map(shown, select.results, candidate.keys))


def _runner_up(frame: Frame, found: Found) -> Candidate | None:
    """The next lighter candidate; if there is none, the next heavier. A plain look-up, with no key, has none."""
    chosen = found.chosen
    if not found.search.select.results:
        return None
    before: list[Candidate] = found.rejected
    after: list[Candidate] = []
    if not before:
        with suppress(Refusal):
            before = list(in_order(found.search.candidates(frame, sieved=False)))
        if chosen:
            place = next((k for k, candidate in enumerate(before) if candidate.values == chosen.values), 0)
            before, after = before[:place], before[place + 1 :]
    lighter = [candidate for candidate in before if chosen and below(candidate.keys[0], chosen.keys[0])]
    return (lighter or before)[-1] if before else after[0] if after else None


def _failures(frame: Frame, select: model.Select, condition: Condition, check_line: CheckLine) -> list[Failure]:
    try:
        unmet = next((part for part in conjuncts(select.condition) if not evaluate(part, frame)), None)
        if not isinstance(unmet, model.Trial):
            return [Failure(condition(unmet, False))] if unmet else []
        call = model.Run(unmet.span, unmet.type, unmet.args, unmet.program, unmet.arguments, unmet.needs)
        tried = execute(new_frame(call.program, {}, frame, call))
    except Refusal as refusal:
        return [Failure(refusal=refusal)]
    return [
        Failure(check_line(tried.owner_of(name), outcome.check.condition), outcome.check)
        for name, outcome in tried.checks.items()
        if not outcome.passed and not outcome.check.gathers
    ]
