"""Whether a check holds, its utilization, and the verdict of a whole run."""

import math
from collections.abc import Iterable, Mapping
from typing import Literal

from rcdsl.evaluation.compiler import each_item, evaluate
from rcdsl.evaluation.frame import Frame, Outcome
from rcdsl.evaluation.operations import COMPARISONS
from rcdsl.evaluation.refusal import Refusal
from rcdsl.program import model
from rcdsl.program.model import Expr, Value
from rcdsl.text import Text

Verdict = Literal["pass", "fail", "none"]
Judgement = tuple[bool, float | None]


def _ratio(sign: str, a: Value, b: Value) -> float | None:
    """Demand over capacity, where the capacity is positive."""
    if sign in ("==", "!="):
        return None
    demand, capacity = (a, b) if sign in ("<=", "<") else (b, a)
    return demand / capacity + 0.0 if capacity > 0 and math.isfinite(demand / capacity) else None


def _all_of(parts: Iterable[Judgement]) -> Judgement:
    """The worst part. If a part fails without a ratio, the ratios of the others say nothing."""
    parts = list(parts)
    ratios = [ratio for _, ratio in parts if ratio is not None]
    meaningful = ratios and all(passed or ratio is not None for passed, ratio in parts)
    return all(passed for passed, _ in parts), max(ratios) if meaningful else None


def judge(condition: Expr, frame: Frame) -> Judgement:
    match condition:
        case model.Compare():
            return _compared(condition, [evaluate(arg, frame) for arg in condition.args])
        case model.Operation(name="all", args=(items,)):
            return _of_each(items, frame)
        case model.Logic(word="and"):
            return _conjunction(condition, frame)
        case model.Logic():
            ratios = []
            for arg in condition.args:
                passed, ratio = judge(arg, frame)
                if passed:
                    return passed, ratio
                ratios.append(ratio)
            return False, min((ratio for ratio in ratios if ratio is not None), default=None)
        case model.Conditional():
            return judge(condition.args[branch_taken(condition, frame)], frame)
        case model.Passed():
            outcome: Outcome = evaluate(condition.args[0], frame).checks[condition.name]
            return outcome.passed, outcome.utilization
    return evaluate(condition, frame), None


def branch_taken(conditional: model.Conditional, frame: Frame) -> int:
    """The place in `args` of the value that counts."""
    args = conditional.args
    return next((k + 1 for k in range(0, len(args) - 1, 2) if evaluate(args[k], frame)), len(args) - 1)


def _compared(compare: model.Compare, values: Iterable[Value]) -> Judgement:
    values = list(values)
    pairs = zip(compare.signs, values, values[1:], strict=False)
    return _all_of((COMPARISONS[sign](a, b), _ratio(sign, a, b)) for sign, a, b in pairs)


def _of_each(items: Expr, frame: Frame) -> Judgement:
    if isinstance(items, model.Compare):
        values = [evaluate(arg, frame) for arg in items.args]
        parts = each_item(frame, lambda *row: _compared(items, row), values)
    else:
        parts = [(passed, None) for passed in evaluate(items, frame)]
    if not parts:
        raise Refusal("scope", Text("the list is empty, so nothing is checked", "список пуст, проверять нечего"))
    return _all_of(parts)


def _conjunction(condition: model.Logic, frame: Frame) -> Judgement:
    parts: list[Judgement] = []
    for arg in condition.args:
        try:
            parts.append(judge(arg, frame))
        except Refusal:
            if all(passed for passed, _ in parts):
                raise
            break  # an earlier part was its guard
    # A nested detailing rule that is gathered with other checks lends them its verdict, not its ratio.
    rated = [part for part, arg in zip(parts, condition.args, strict=False) if not _is_detailing(arg)]
    return _all_of(parts)[0], _all_of(rated or parts)[1]


def _is_detailing(part: Expr) -> bool:
    return isinstance(part, model.Passed) and part.check.remarks.detailing


def verdict_of(checks: Mapping[str, Outcome]) -> Verdict:
    if not checks:
        return "none"
    return "pass" if all(outcome.passed for outcome in checks.values()) else "fail"


def gathered_checks(checks: Mapping[str, Outcome]) -> dict[str, str]:
    """Each nested check that another one stands for, with the name of that one."""
    return {
        name.removesuffix(outcome.check.name) + part: name
        for name, outcome in checks.items()
        for part in outcome.check.gathers
    }


def governing_check(checks: Mapping[str, Outcome]) -> str | None:
    """The check with the greatest utilization, detailing rules apart. A failure without a ratio comes first."""
    gathered = gathered_checks(checks)
    ranks = {
        name: (math.inf if outcome.utilization is None else outcome.utilization, name not in gathered)
        for name, outcome in checks.items()
        if not outcome.check.remarks.detailing and (outcome.utilization is not None or not outcome.passed)
    }
    return max(ranks, key=ranks.__getitem__, default=None)
