"""Looks for one mistake that reproduces the author's figure, and is unlikely to do so by chance."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice, takewhile
from typing import NamedTuple

from rcdsl import limits
from rcdsl.auditing.claims import Claim
from rcdsl.auditing.figures import Figure
from rcdsl.auditing.mistakes import (
    KINDS,
    Kind,
    Mistake,
    Surroundings,
    is_like,
    mistakes_in,
    scalings,
    swapped_digits,
)
from rcdsl.auditing.prose import Part, Prose, series
from rcdsl.auditing.reach import Reach
from rcdsl.auditing.replay import Change, LazyFrame, Node, Replay, definitions
from rcdsl.auditing.subjects import unprinted_steps
from rcdsl.evaluation.compiler import evaluate
from rcdsl.evaluation.refusal import Refusal
from rcdsl.program import model
from rcdsl.program.model import Expr, Value
from rcdsl.program.reads import relevant_givens
from rcdsl.program.types import Measure, innermost

_MOST_CAUSES = 2
_MOST_UNPRINTED_STEPS = 6
_MOST_ITEMS = 10
_MOST_TRIES = 3000
_MOST_WORK = limits.WORK // 30
_MOST_SLACK = 2e-3
_DISTANCES = (1, 2)
_TOO_MANY_TO_TELL = ("digits", "substituted")  # in a step that is not printed
_NEIGHBOURHOOD = 0.25  # of the figure, on each side
_MOST_CHANCE = 0.05


class Cause(NamedTuple):
    kind: Kind
    words: Prose
    branches: dict[Node, Change]  # the wrong turn, which the author's later steps may follow too


class _Try(NamedTuple):
    kind: Kind
    items: list[Value]  # what the step comes to
    words: Prose
    distance: int  # 0: in writing the result down; 1: in the step's formula; 2: in an unprinted step before it
    branch: tuple[Node, int] | None = None
    mistake: Mistake | None = None

    @property
    def rank(self) -> tuple[int, int]:
        """A limit or a branch that was missed is likelier than anything else."""
        is_structural = self.kind in ("branch", "clamp")
        return self.distance - 1 if is_structural else self.distance, KINDS.index(self.kind)


def likely_causes(reach: Reach, slipped: list[int], is_off_branch: bool) -> list[Cause]:
    claim, replay = reach.claim, reach.replay
    figures = {item: figure for item in slipped if (figure := claim.figures[item])}
    redone = claim.items_of(claim.subject.value_in(replay))
    slack = {item: min(reach.spread(item), _MOST_SLACK) for item in figures}

    def reproduces(items: list[Value]) -> bool:
        return all(figure.fits(items[item], slack[item]) for item, figure in figures.items())

    if is_off_branch and all(map(reach.gives, figures)):
        return [Cause("branch", Prose("the other branch was taken", "взята другая ветвь"), {})]
    stop = max(replay.budget.left - _MOST_WORK, replay.budget.left // 2)
    tries = list(_of_result(claim, replay, figures, redone))
    for distance in _DISTANCES:
        more = takewhile(lambda _: replay.budget.left > stop, _of_formulas(claim, replay, distance))
        tries += islice(more, _MOST_TRIES)
        hits = sorted((one for one in tries if reproduces(one.items)), key=lambda one: one.rank)
        causes: dict[Kind, Cause] = {}
        for hit in hits:
            rivals = [one for one in tries if one.rank <= hit.rank and one.items != redone]
            needed = {k: 0.0 if figures[k].fits(hit.items[k]) else slack[k] for k in islice(figures, _MOST_ITEMS)}
            chance = min(_chance(rivals, hit, k, figures[k], needed[k], redone[k]) for k in needed)
            if hit.kind not in causes and chance <= _MOST_CHANCE and (words := _words(hit, hits)):
                causes[hit.kind] = Cause(hit.kind, words, {hit.branch[0]: Change(hit.branch[1])} if hit.branch else {})
                if hit.rank[0] == 0:
                    break
        if causes:
            return list(causes.values())[:_MOST_CAUSES]
    return []


def _words(hit: _Try, hits: list[_Try]) -> Prose | None:
    """A wrong scale in one factor of a product cannot be told from the same in another."""
    if hit.kind != "unit" or hit.mistake is None:
        return hit.words
    operands: dict[str, Part] = {}
    scales: dict[str, set[Part]] = {}
    for other in (one.mistake.words.parts for one in hits if one.rank == hit.rank and one.mistake):
        name = Prose("{a}", a=other["a"]).say("en")
        operands[name] = other["a"]
        scales.setdefault(name, set()).add(other["w"])
    if any(len(own) > 1 for own in scales.values()):
        return None  # any scale will do, so the operand was simply left out
    others = series(", ", list(operands.values())[1:])
    alike = Prose("{w} (or the like in {n})", "{w} (или то же в {n})", w=hit.words, n=others)
    return alike if others.parts else hit.words


def _chance(rivals: list[_Try], hit: _Try, item: int, figure: Figure, slack: float, redone: Value) -> float:
    """That one of the mistakes at least as likely as this would hit the figure anyway: by how many land near it."""
    if not isinstance(figure.value, float) or not figure.value:
        return 0.0 if hit.kind in ("branch", "clamp") else 1.0
    low, high = figure.span
    width = high - low + 2 * slack * abs(figure.value)
    around = min(_NEIGHBOURHOOD * abs(figure.value), math.inf if redone is None else abs(redone - figure.value))
    values = (one.items[item] for one in rivals if one.items[item] is not None)
    near = {round(x / width) for x in values if abs(x - figure.value) <= around and not figure.fits(x, slack)}
    return (len(near) + 0.5) * width / (2 * around or width)


def _of_result(claim: Claim, replay: Replay, figures: dict[int, Figure], redone: list[Value]) -> Iterator[_Try]:
    """Mistakes in writing the result down."""
    if not all(isinstance(redone[item], float) for item in figures):
        return

    def each(kind: Kind, words: Prose, wrong: Callable[[float], float]) -> _Try:
        return _Try(kind, [wrong(x) if isinstance(x, float) else x for x in redone], words, 0)

    yield each("sign", Prose("a wrong sign", "неверный знак"), lambda x: -x)
    for factor, words in scalings(innermost(claim.subject.type)):
        yield each("unit", Prose("it is written {w}", "число записано {w}", w=words), factor.__mul__)
    item, figure = next(iter(figures.items()))
    unit = figure.unit.factor if figure.unit else 1.0
    yield each("inverted", Prose("the ratio was inverted", "отношение перевёрнуто"), lambda x: x and unit * unit / x)
    # The digits are swapped back, since the author may have rounded the right value or cut it short.
    numbers = swapped_digits(figure.value / unit, figure.digits) if len(figures) == 1 else ()
    if any(figure._replace(value=number * unit).fits(redone[item]) for number in numbers):
        yield each("digits", Prose("two digits are swapped", "переставлены две цифры"), lambda _: figure.value)
    with suppress(Refusal):
        frame = replay.frame(claim.subject.node[:-1])
        for other in _at_hand(frame, claim.subject.chain[-1].place) if isinstance(frame, LazyFrame) else ():
            if is_like(other.type, claim.subject.type):
                same = Prose("it is the value of {a}", "это значение {a}", a=other)
                yield _Try("substituted", [evaluate(other, frame)], same, 0)


def _of_formulas(claim: Claim, replay: Replay, distance: int) -> Iterator[_Try]:
    """Mistakes in the step's own branch and formula; or in those of the nearest steps that were not printed."""

    def outcome(node: Node, change: Change) -> list[Value]:
        return claim.items_of(claim.subject.value_in(replay.varied({node: change})))

    own = claim.subject.node
    sources = [node for node in replay.sources(own) if node not in replay.changes]
    for node in sources:
        branch, taken = node[-1], replay.attempt(node)
        if isinstance(branch, model.Branch) and taken is not None and (node in replay.reads[own]) == (distance == 1):
            for index in set(range(len(branch.blocks))) - {taken}:
                condition = branch.conditions[min(index, taken)]
                words = Prose("the other branch was taken at {c}", "взята другая ветвь в условии {c}", c=condition)
                yield _Try("branch", outcome(node, Change(index)), words, distance, (node, index))
    unprinted = list(unprinted_steps(replay, own).items())[:_MOST_UNPRINTED_STEPS]
    for node, step in [(own, None)] if distance == 1 else [(node, step) for node, (step, _) in unprinted]:
        with suppress(Refusal):
            if found := replay.formula(node):
                formula, frame = found
                place = replay.definition(node if frame.run == node[:-1] else node[:-1]).place
                for mistake in mistakes_in(formula, Surroundings(_at_hand(frame, place), partial(_value_of, frame))):
                    if distance == 1 or mistake.kind not in _TOO_MANY_TO_TELL:
                        items = outcome(node, Change(formula=mistake.formula))
                        yield _Try(mistake.kind, items, _within(mistake.words, step), distance, None, mistake)


def _within(words: Prose, step: model.Step | None) -> Prose:
    if step is None:
        return words
    name = model.Read(step.span, step.type, (), step)
    return Prose("in {s}, which is not printed, {w}", "в ненапечатанном шаге {s} {w}", s=name, w=words)


def _value_of(frame: LazyFrame, operand: Expr) -> Value:
    """None for what depends on a parameter or a loop's variable."""
    names = (part.variable for part in operand.walk() if isinstance(part, model.Read))
    with suppress(Refusal):
        if all(isinstance(variable, model.Given | model.Step) for variable in names):
            return evaluate(operand, frame)
    return None


def _at_hand(frame: LazyFrame, place: int) -> list[Expr]:
    """The numbers that a run has before the statement at this place."""
    relevant = set(relevant_givens(frame.program))
    found: list[Expr] = []
    for key, own in definitions(frame.program).items():
        variable = own[0].statement
        if not isinstance(variable, model.Variable) or not isinstance(variable.type, Measure):
            continue
        is_known = isinstance(variable, model.Step) or variable in relevant
        if is_known and own[-1].place < place and frame.replay.attempt((*frame.run, key)) is not None:
            found.append(model.Read(variable.span, variable.type, (), variable))
    return found
