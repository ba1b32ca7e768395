"""What a step can come to when it is redone with the author's figures, given how the author rounds.

Each figure that the step rests on is a dial from -1 to 1. The step is redone with each dial at its ends, then with
all turned the way that lowers it, and the way that raises it.
"""

from collections.abc import Callable, Mapping
from functools import cached_property, partial
from typing import NamedTuple

from rcdsl import limits
from rcdsl.auditing.claims import Claim
from rcdsl.auditing.figures import HABITS, kept, kept_values, leaves, shaped
from rcdsl.auditing.replay import Change, Node, Replay
from rcdsl.auditing.subjects import statement_at, unprinted_steps
from rcdsl.evaluation.compiler import evaluate
from rcdsl.evaluation.frame import Frame
from rcdsl.evaluation.refusal import Refusal
from rcdsl.evaluation.verdicts import branch_taken
from rcdsl.program import model
from rcdsl.program.model import Expr, Value
from rcdsl.program.types import Measure, innermost, unit_of_type
from rcdsl.quantities.unit import Unit

INNER_ROUNDING = 1e-3  # within one formula: pi as 3.14, a bracket kept to four figures
_MOST_DIALS_IN_A_LIST = 40
_MOST_CORNERS = 40
_NO_JUMP = 0.01
_MOST_WORK = limits.WORK // 10
_HALVINGS = 12
_EXACT = ("+", "-", "neg", "min", "max", "abs", "sum")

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
        self._carried = carried
        self._bounds: dict[Node, Bounds] = {}
        self._samples = [_Sample({}, claim.items_of(claim.subject.value_in(replay)))]
        self._is_explored = False

    def explore(self) -> None:
        """Once a search has taken too much work, the remaining dials turn together."""
        if self._is_explored:
            return
        self._is_explored = True
        replay, centre = self.replay, self._samples[0].items
        stop = replay.budget.left - _MOST_WORK
        ends: dict[Dial, list[list[Value]]] = {}
        for node in replay.sources(self.claim.subject.node):
            if bounds := _bounds_of(node, replay, self._carried):
                self._bounds[node] = bounds
                for dial, moves in _dials(node, replay.attempt(node), bounds).items():
                    moves = moves if replay.budget.left > stop else set()
                    ends[dial] = [self._sample({dial: t}) if t in moves else centre for t in (-1, 1)]
        rising = [tuple(_slope(low[k], high[k]) for low, high in ends.values()) for k in range(len(centre))]
        for pattern in list(dict.fromkeys([(1,) * len(ends), *rising]))[:_MOST_CORNERS] if ends else ():
            for way in (-1, 1):
                self._sample({dial: way * slope for dial, slope in zip(ends, pattern, strict=True)})

    def range(self, item: int) -> Range | None:
        """Of the values found so far."""
        numbers = [sample.items[item] for sample in self._samples if isinstance(sample.items[item], float)]
        if not numbers:
            return None
        low, high = min(numbers), max(numbers)
        return low - self.slack * abs(low), high + self.slack * abs(high)

    def spread(self, item: int) -> float:
        """How far the rounding of the figures that it rests on can move it, as a share of its value."""
        centre = self._samples[0].items[item]
        if not isinstance(centre, float) or not centre:
            return 0.0
        return float(max(abs(s.items[item] / centre - 1) for s in self._samples if s.items[item] is not None))

    def gives(self, item: int) -> bool:
        figure = self.claim.figures[item]
        assert figure
        return self._spans(item) or any(figure.fits(items[item], self.slack) for items in self._by_habit)

    @cached_property
    def _by_habit(self) -> list[list[Value]]:
        """With every unprinted step rounded in one way. The dials can miss this where a step is far from linear."""
        steps = unprinted_steps(self.replay, self.claim.subject.node)
        units = {
            node: unit
            for node, (step, _) in steps.items()
            if node in self._bounds and (unit := unit_of_type(step.type))
        }

        def outcome(figures: int, cut: bool) -> list[Value]:
            changes = {node: Change(adjust=partial(_all_kept, unit, figures, cut)) for node, unit in units.items()}
            return self.claim.items_of(self.claim.subject.value_in(self.replay.varied(changes)))

        return [outcome(*habit) for habit in HABITS] if units else []

    def _spans(self, item: int) -> bool:
        figure = self.claim.figures[item]
        assert figure
        if not figure.fits(self._samples[0].items[item], self.slack):
            self.explore()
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
    """Whether the formula has a part that an author may have rounded on the way."""
    try:
        if (found := replay.formula(node)) is None:
            return False
        parts = list(_governing(*found).walk())
    except Refusal:
        return False
    names = [part.name for part in parts if isinstance(part, model.Operation)]
    rounds = len(names) > 1 and any(name not in _EXACT for name in names)
    return rounds or any(isinstance(part, model.Apply | model.Constant) for part in parts)


def _governing(formula: Expr, frame: Frame) -> Expr:
    """Without the limits and branches that do not apply."""
    if isinstance(formula, model.Conditional):
        return _governing(formula.args[branch_taken(formula, frame)], frame)
    if isinstance(formula, model.Operation) and formula.name in ("min", "max", "clamp"):
        value = evaluate(formula, frame)
        if (taken := next((arg for arg in formula.args if evaluate(arg, frame) == value), None)) is not None:
            return _governing(taken, frame)
    return formula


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


def _all_kept(unit: Unit, figures: int, cut: bool, value: Value) -> Value:
    return shaped(value, (kept(leaf, unit, figures, cut=cut) for leaf in leaves(value)))


def _slope(low: Value, high: Value) -> int:
    return -1 if isinstance(low, float) and isinstance(high, float) and high < low else 1
