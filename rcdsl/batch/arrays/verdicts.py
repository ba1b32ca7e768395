"""Whether a check holds in each row, and its utilization: evaluation/verdicts.py on arrays."""

import math
from functools import reduce
from itertools import pairwise

import numpy as np

from rcdsl.batch.arrays import twins
from rcdsl.batch.arrays.expressions import by_branch, each_item, evaluate, joined_branches, rule
from rcdsl.batch.arrays.frame import Frame, Outcome
from rcdsl.batch.arrays.rows import Stopped
from rcdsl.batch.arrays.values import Mask, both, either, merged, negated, settled, without
from rcdsl.program import model
from rcdsl.program.model import Expr, Value

NO_RATIO = -math.inf  # so that the greatest of several ratios passes over it
Judgement = tuple[Mask, Value]


def _ratio(sign: str, a: Value, b: Value) -> Value:
    if sign in ("==", "!="):
        return NO_RATIO
    demand, capacity = (a, b) if sign in ("<=", "<") else (b, a)
    if not isinstance(demand, np.ndarray) and not isinstance(capacity, np.ndarray):
        return demand / capacity if capacity > 0 and math.isfinite(demand / capacity) else NO_RATIO
    try:
        return merged(settled(capacity > 0), demand / capacity, NO_RATIO)
    except FloatingPointError:
        with np.errstate(all="ignore"):
            ratio = demand / capacity
        return np.where(np.isfinite(ratio) & (capacity > 0), ratio, NO_RATIO)


def _greater(a: Value, b: Value) -> Value:
    return np.maximum(a, b) if isinstance(a, np.ndarray) or isinstance(b, np.ndarray) else max(a, b)


def _all_of(parts: list[Judgement]) -> Judgement:
    if len(parts) == 1:
        return parts[0]
    unrated = reduce(either, (without(ratio == NO_RATIO, passed) for passed, ratio in parts))
    worst = reduce(_greater, (ratio for _, ratio in parts))
    return reduce(both, (passed for passed, _ in parts)), merged(settled(unrated), NO_RATIO, worst)


def judge(condition: Expr, frame: Frame) -> Judgement:
    match condition:
        case model.Compare():
            return _compared(condition, [evaluate(arg, frame) for arg in condition.args])
        case model.Operation(name="all", args=(items,)):
            return _of_each(items, frame)
        case model.Logic(word="and"):
            return _conjunction(condition, frame)
        case model.Logic():
            return _disjunction(condition, frame)
        case model.Conditional():
            values = (*condition.args[1::2], condition.args[-1])
            return _joined(by_branch(frame, condition.args[:-1:2], lambda place: judge(values[place], frame)))
        case model.Passed():
            return _nested(condition, frame)
    return evaluate(condition, frame), NO_RATIO


def _joined(parts: list[tuple[Mask, Judgement]]) -> Judgement:
    if not parts:
        raise Stopped
    passed, ratio = (joined_branches([(mask, part[side]) for mask, part in parts]) for side in (0, 1))
    return passed, ratio


def _nested(expr: model.Passed, frame: Frame) -> Judgement:
    outcomes: list[Outcome] = evaluate(expr.args[0], frame).checks
    return _joined([(o.made, (o.passed, o.ratio)) for o in outcomes if o.name == expr.name])


@rule(model.Passed)
def _passed(expr: model.Passed, frame: Frame) -> Mask:
    return _nested(expr, frame)[0]


def _compared(compare: model.Compare, values: list[Value]) -> Judgement:
    links = zip(compare.signs, pairwise(values), strict=True)
    return _all_of([(twins.compared(sign, a, b), _ratio(sign, a, b)) for sign, (a, b) in links])


def _of_each(items: Expr, frame: Frame) -> Judgement:
    if isinstance(items, model.Compare):
        values = [evaluate(arg, frame) for arg in items.args]
        parts = each_item(frame.rows, lambda *row: _compared(items, list(row)), values)
    else:
        parts = [(passed, NO_RATIO) for passed in evaluate(items, frame)]
    if not parts:
        raise frame.rows.refuse_all("scope")
    return _all_of(parts)


def _conjunction(condition: model.Logic, frame: Frame) -> Judgement:
    parts: list[Judgement] = []
    so_far: Mask = True
    for arg in condition.args:
        # Where an earlier part fails, it may be the guard of this one.
        parts.append(frame.rows.guarding(negated(so_far), judge, arg, frame))
        so_far = both(so_far, parts[-1][0])
    is_detailing = [isinstance(arg, model.Passed) and arg.check.remarks.detailing for arg in condition.args]
    rated = [part for part, detailing in zip(parts, is_detailing, strict=True) if not detailing]
    return so_far, _all_of(rated or parts)[1]


def _disjunction(condition: model.Logic, frame: Frame) -> Judgement:
    passed, ratio = judge(condition.args[0], frame)
    for arg in condition.args[1:]:
        if (part := frame.rows.under(negated(passed), judge, arg, frame)) is None:
            break
        holds, own = part
        is_less = both(own != NO_RATIO, either(ratio == NO_RATIO, own < ratio))
        ratio = merged(without(either(holds, is_less), passed), own, ratio)
        passed = either(passed, holds)
    return passed, ratio


def governing(checks: list[Outcome]) -> tuple[Value, Value]:
    """For each row, the place of the governing check or -1, and its utilization or NO_RATIO."""
    gathered: dict[str, Mask] = {}
    for outcome in checks:
        for part in outcome.check.gathers:
            name = outcome.name.removesuffix(outcome.check.name) + part
            gathered[name] = either(gathered.get(name, False), outcome.made)
    place: Value = -1
    best: Value = NO_RATIO
    best_is_gathered: Mask = False
    any_unrated = False
    for index, outcome in enumerate(checks):
        if outcome.check.remarks.detailing:
            continue
        is_rated = settled(outcome.ratio != NO_RATIO)
        unrated = settled(negated(either(is_rated, outcome.passed)))
        any_unrated |= unrated is not False
        rank = merged(outcome.made, merged(unrated, math.inf, outcome.ratio), NO_RATIO)
        is_better = both(outcome.made, either(is_rated, unrated)) if best is NO_RATIO else rank > best
        if gathered:
            is_gathered = gathered.get(outcome.name, False)
            is_better = either(is_better, both(rank == best, without(best_is_gathered, is_gathered)))
            best_is_gathered = merged(is_better, is_gathered, best_is_gathered)
        is_better = settled(is_better)
        place = merged(is_better, index, place)
        best = rank if is_better is True else best if is_better is False else _greater(best, rank)
    return place, merged(best == math.inf, NO_RATIO, best) if any_unrated else best
