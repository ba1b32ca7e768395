"""What a step can come to when it is redone with the author's figures, given how the author rounds.

Each figure that the step rests on is a dial from -1 to 1. The step is redone with each dial at its ends, then with
all turned the way that lowers it, and the way that raises it.
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from rcdsl.auditing.claims import Claim
from rcdsl.auditing.figures import kept_values, leaves, shaped
from rcdsl.auditing.replay import Change, Node, Replay
from rcdsl.auditing.subjects import statement_at
from rcdsl.evaluation.refusal import Refusal
from rcdsl.program import model
from rcdsl.program.model import Value
from rcdsl.program.types import Measure, innermost

INNER_ROUNDING = 1e-3  # within one formula: pi as 3.14, a bracket kept to four figures
_MOST_DIALS_IN_A_LIST = 40
_MOST_CORNERS = 40
_NO_JUMP = 0.01
_HALVINGS = 12

Range = tuple[float, float]
Carried = Mapping[Node, list[Range | None]]  # for each item of a figure, what the author may have gone on with
Bounds = Callable[[int, float], Range | None]
Dial = tuple[Node, int | None]  # one item of a list, or all
Setting = dict[Dial, float]


class _Sample(NamedTuple):
    setting: Setting
    items: list[Value]


class Reach:
    def __init__(self, claim: Claim, replay: Replay, carried: Carried) -> None:
        self.claim, self.replay = claim, replay
        self.slack = INNER_ROUNDING if _has_inner_results(replay, claim.subject.node) else 0.0
        self._bounds: dict[Node, Bounds] = {}
        self._samples = [_Sample({}, claim.items_of(claim.subject.value_in(replay)))]
        ends: dict[Dial, list[list[Value]]] = {}
        for node in replay.sources(claim.subject.node):
            if bounds := _bounds_of(node, replay, carried):
                self._bounds[node] = bounds
                for dial, moves in _dials(node, replay.attempt(node), bounds).items():
                    ends[dial] = [self._sample({dial: t}) if t in moves else self._samples[0].items for t in (-1, 1)]
        if len(ends) > 1:
            rising = [tuple(_slope(low[k], high[k]) for low, high in ends.values()) for k in range(len(claim.figures))]
            for pattern in list(dict.fromkeys([(1,) * len(ends), *rising]))[:_MOST_CORNERS]:
                for way in (-1, 1):
                    self._sample({dial: way * slope for dial, slope in zip(ends, pattern, strict=True)})

    def range(self, item: int) -> Range | None:
        numbers = [sample.items[item] for sample in self._samples if isinstance(sample.items[item], float)]
        if not numbers:
            return None
        low, high = min(numbers), max(numbers)
        return low - self.slack * abs(low), high + self.slack * abs(high)

    def gives(self, item: int) -> bool:
        figure = self.claim.figures[item]
        assert figure
        if any(figure.fits(sample.items[item], self.slack) for sample in self._samples):
            return True
        numbers = [sample for sample in self._samples if isinstance(sample.items[item], float)]
        under = max((s for s in numbers if s.items[item] < figure.value), key=lambda s: s.items[item], default=None)
        over = min((s for s in numbers if s.items[item] > figure.value), key=lambda s: s.items[item], default=None)
        if under is None or over is None:
            return False
        # A branch or a rounding to a step jumps: the values in between cannot be reached.
        for _ in range(_HALVINGS):
            if over.items[item] - under.items[item] <= _NO_JUMP * abs(figure.value):
                return True
            dials = under.setting | over.setting
            setting = {dial: (under.setting.get(dial, 0) + over.setting.get(dial, 0)) / 2 for dial in dials}
            middle = _Sample(setting, self._sample(setting))
            if middle.items[item] is None or figure.fits(middle.items[item], self.slack):
                return middle.items[item] is not None
            under, over = (middle, over) if middle.items[item] < figure.value else (under, middle)
        return False

    def _sample(self, setting: Setting) -> list[Value]:
        changes = {
            node: self.replay.changes.get(node, Change())._replace(adjust=_turned(node, setting, self._bounds[node]))
            for node in dict.fromkeys(node for node, _ in setting)
        }
        items = self.claim.items_of(self.claim.subject.value_in(self.replay.varied(changes)))
        self._samples.append(_Sample(setting, items))
        return items


def _has_inner_results(replay: Replay, node: Node) -> bool:
    try:
        found = replay.formula(node)
    except Refusal:
        return False
    parts = list(found[0].walk()) if found else []
    sums = [part for part in parts if isinstance(part, model.Operation)]
    rounds = len(sums) > 1 and any(part.name not in ("+", "-", "neg", "min", "max", "abs") for part in sums)
    return rounds or any(isinstance(part, model.Apply | model.Constant) for part in parts)


def _bounds_of(node: Node, replay: Replay, carried: Carried) -> Bounds | None:
    if node in replay.changes:
        ranges = carried.get(node)
        return (lambda item, _: ranges[item]) if ranges else None
    variable = statement_at(replay, node)
    measure = innermost(variable.type) if variable else None
    if not isinstance(measure, Measure) or measure.whole or (node in carried and not carried[node]):
        return None
    return lambda _, value: kept_values(value, measure.unit)


def _dials(node: Node, value: Value, bounds: Bounds) -> dict[Dial, set[int]]:
    """Each with the ways in which it moves anything."""
    dials: dict[Dial, set[int]] = {}
    for item, leaf in enumerate(leaves(value)):
        ends = bounds(item, leaf) if isinstance(leaf, float) else None
        if moves := {t for t, end in zip((-1, 1), ends or (), strict=False) if end != leaf}:
            dials[node, item] = moves
    return dials if len(dials) <= _MOST_DIALS_IN_A_LIST else {(node, None): {-1, 1}}


def _turned(node: Node, setting: Setting, bounds: Bounds) -> Callable[[Value], Value]:
    def item_turned(item: int, leaf: Value) -> Value:
        t = setting.get((node, item)) or setting.get((node, None))
        ends = bounds(item, leaf) if t and isinstance(leaf, float) else None
        return leaf + abs(t) * (ends[t > 0] - leaf) if t and ends else leaf

    return lambda value: shaped(value, (item_turned(item, leaf) for item, leaf in enumerate(leaves(value))))


def _slope(low: Value, high: Value) -> int:
    return -1 if isinstance(low, float) and isinstance(high, float) and high < low else 1
