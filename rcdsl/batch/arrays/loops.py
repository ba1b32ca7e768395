"""Comprehensions and `select` on many rows."""

from collections.abc import Callable
from functools import reduce

import numpy as np

from rcdsl.batch.arrays.expressions import evaluate, rule
from rcdsl.batch.arrays.frame import Frame
from rcdsl.batch.arrays.values import Mask, Split, both, either, merged, negated, picked, varies, without
from rcdsl.evaluation.loops import Candidate, Search, conjuncts, filters_by_level, in_order
from rcdsl.evaluation.operations import equal
from rcdsl.program import model
from rcdsl.program.model import Expr, Value


def _holding(conditions: tuple[Expr, ...] | list[Expr], frame: Frame) -> Mask:
    holds: Mask = True
    for condition in conditions:
        found = frame.rows.under(holds, evaluate, condition, frame)
        if found is None or (holds := frame.rows.narrowed(both(holds, found))) is False:
            return False
    return holds


def _walk(loop: model.Loop, filters: tuple[Expr, ...], frame: Frame, visit: Callable[[Mask], None]) -> None:
    """Visits each combination with the rows for which it passes the filters, which are tried as a single run does."""
    rows = frame.rows
    tests = filters_by_level(loop, filters)

    def walk(level: int, outer: Mask) -> None:
        items = evaluate(loop.sources[level], frame)
        rows.charge(len(items) * (1 + loop.weight // 25))
        for item in items:
            frame.values[loop.variables[level].key] = item
            if (holds := _holding(tests[level], frame)) is False:
                continue
            if level + 1 < len(tests):
                rows.under(holds, walk, level + 1, both(outer, holds))
            else:
                rows.under(holds, visit, both(outer, holds))

    walk(0, True)


@rule(model.Comprehension)
def _comprehension(expr: model.Comprehension, frame: Frame) -> Value:
    rows = frame.rows
    found: list[tuple[Mask, Value]] = []

    def visit(mask: Mask) -> None:
        found.append((mask, item := evaluate(expr.results[0], frame)))
        rows.hold(varies(item))

    _walk(expr, conjuncts(expr.condition), frame, visit)
    found = [(rows.narrowed(mask), item) for mask, item in found]
    masks = [mask for mask, _ in found if not isinstance(mask, bool)]
    if not masks:
        return [item for mask, item in found if mask]
    lengths = np.sum(masks, axis=0)
    if rows.narrowed(lengths == lengths[rows.places()[0]]) is not True:
        raise Split(lengths)
    return _packed(found, frame)


def _packed(found: list[tuple[Mask, Value]], frame: Frame) -> list[Value]:
    """The rows keep equally many items, but not the same ones."""
    kept = np.array([np.broadcast_to(mask, frame.rows.count) for mask, _ in found])
    length = int(kept[:, frame.rows.places()[0]].sum())
    frame.rows.charge(length * len(found))
    order = np.argsort(~kept, axis=0, kind="stable")
    return [picked(order[place], [item for _, item in found]) for place in range(length)]


@rule(model.Select)
def _select(expr: model.Select, frame: Frame) -> Value:
    search, rows = Search(expr), frame.rows
    slots = [variable.key for variable in expr.variables]
    candidates: list[Candidate] = []
    fits: list[Mask] = []

    def visit(mask: Mask) -> None:
        keys = tuple(evaluate(key, frame) for key in expr.results)
        candidates.append(Candidate(keys, len(candidates), tuple(frame.values[slot] for slot in slots)))
        fits.append(mask)
        rows.hold(varies(list(keys)))

    _walk(expr, search.sieve, frame, visit)
    if not candidates:
        raise rows.refuse_all("scope")
    ordered = candidates
    if not any(varies(list(candidate.keys)) for candidate in candidates):
        ordered = list(in_order(candidates))
    elif search.trials:
        raise Split
    else:
        fits = _with_least_keys(candidates, fits)
    chosen: list[Value] = []
    codes = np.zeros(rows.count, np.intp)
    waiting: Mask = True
    for candidate in ordered:
        takes = both(waiting, fits[candidate.place])
        if search.trials:
            frame.values.update(zip(slots, candidate.values, strict=True))
            holds = rows.under(takes, _holding, search.trials, frame)
            takes = both(takes, False if holds is None else holds)
        if (takes := rows.narrowed(takes)) is not False:
            np.copyto(codes, len(chosen), where=takes)
            chosen.append(search.value_of(candidate))
            if (waiting := rows.narrowed(without(waiting, takes))) is False:
                break
    rows.refuse(waiting, "scope")
    if not chosen:
        raise rows.refuse_all("scope")
    return picked(codes, chosen)


def _with_least_keys(candidates: list[Candidate], fits: list[Mask]) -> list[Mask]:
    """For each candidate, the rows in which it ties for first place."""
    for keys in zip(*(candidate.keys for candidate in candidates), strict=True):
        least = reduce(np.minimum, (merged(mask, key, np.inf) for mask, key in zip(fits, keys, strict=True)))
        least = merged(negated(reduce(either, fits)), 0.0, least)
        with np.errstate(all="ignore"):
            ties = [equal(least, key) for key in keys]
        fits = [both(mask, tie if np.ndim(tie) else bool(tie)) for mask, tie in zip(fits, ties, strict=True)]
    return fits
