"""Which inputs move a value most: each is changed a little, with all others held."""

import math
from functools import partial
from itertools import takewhile
from typing import NamedTuple

from rcdsl import limits
from rcdsl.auditing.figures import leaves, shape_of, shaped
from rcdsl.auditing.replay import Change, Replay
from rcdsl.auditing.subjects import Subject
from rcdsl.evaluation.operations import same
from rcdsl.program import model
from rcdsl.program.model import Value
from rcdsl.program.types import Measure, innermost

_MOST_WORK = 2 * limits.WORK
_STEPS = (0.01, 0.1)  # the larger is for a value that goes in jumps, such as a choice of bars


class Influence(NamedTuple):
    given: model.Given
    value: Value  # of the given
    before: Value  # of what is explained; then with the given lowered and raised, or None if it has no value so
    lower: Value
    higher: Value

    def share(self, after: Value) -> float | None:
        """The change, as a share of the value; of a list, as a share of its greatest item."""
        if after is None or shape_of(after) != shape_of(self.before):
            return None
        pairs = [(a, b) for a, b in zip(leaves(after), leaves(self.before), strict=True) if isinstance(b, float)]
        size = max((abs(b) for _, b in pairs), default=0.0)
        return max((0.0 if same(a, b) else a - b for a, b in pairs), key=abs) / size if size else None

    @property
    def size(self) -> float:
        shares = [(self.share(after), after) for after in (self.lower, self.higher) if after is not None]
        return max((math.inf if s is None and a != self.before else abs(s or 0.0) for s, a in shares), default=0.0)


class Influences(NamedTuple):
    step: float  # the share by which each input was changed
    moving: list[Influence]  # the strongest first
    untried: list[model.Given]  # for want of time, where each try repeats a long search


def influences_on(subject: Subject, truth: Replay) -> Influences:
    givens = [truth.program.givens.get(str(node[0])) for node in truth.sources(subject.node) if len(node) == 1]
    inputs = [given for given in givens if given and _is_a_free_number(given, truth)]
    before, stop = subject.value_in(truth), truth.budget.left - _MOST_WORK
    for step in _STEPS:
        found = []
        for given in takewhile(lambda _: truth.budget.left > stop, inputs):
            changes = (Change(adjust=partial(_scaled, 1 + way * step)) for way in (-1, 1))
            lower, higher = (subject.value_in(truth.varied({(given.key,): change})) for change in changes)
            found.append(Influence(given, truth.value((given.key,)), before, lower, higher))
        moving = sorted((influence for influence in found if influence.size), key=lambda i: -round(i.size, 9))
        if moving or len(found) < len(inputs):
            break
    return Influences(step, moving, inputs[len(found) :])


def _is_a_free_number(given: model.Given, truth: Replay) -> bool:
    """Not a count, and not a default that other numbers work out."""
    measure = innermost(given.type)
    if not isinstance(measure, Measure) or measure.whole or given.key != given.name:
        return False
    read = [truth.attempt(node) for node in truth.reads[(given.key,)]]
    return not any(isinstance(leaf, float) for leaf in leaves(read))


def _scaled(factor: float, value: Value) -> Value:
    return shaped(value, (factor * leaf for leaf in leaves(value)))
