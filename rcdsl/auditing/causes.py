"""Looks for one mistake that reproduces the author's figure, and is unlikely to do so by chance."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import NamedTuple

from rcdsl import limits
from rcdsl.auditing.claims import Claim
from rcdsl.auditing.figures import Figure
from rcdsl.auditing.mistakes import KINDS, Kind, Surroundings, is_like, mistakes_in, scalings, spelled, swapped_digits
from rcdsl.auditing.replay import Change, LazyFrame, Node, Replay, definitions
from rcdsl.auditing.subjects import name_of, statement_at
from rcdsl.evaluation.compiler import evaluate
from rcdsl.evaluation.refusal import Refusal
from rcdsl.program import model
from rcdsl.program.model import Expr, Value
from rcdsl.program.reads import relevant_givens
from rcdsl.program.types import Measure, innermost
from rcdsl.text import Text, joined

_MOST_CAUSES = 2
_MOST_UNPRINTED_STEPS = 8
_MOST_TRIES = 3000
_MOST_WORK = limits.WORK // 3
_SLACK = 5e-4
_NEIGHBOURHOOD = 0.25  # of the figure, on each side
_MOST_CHANCE = 0.05


class Cause(NamedTuple):
    kind: Kind
    words: Text
    branches: dict[Node, Change]  # the wrong turn, which the author's later steps may follow too


class _Try(NamedTuple):
    kind: Kind
    items: list[Value]  # what the step comes to
    words: Callable[[], Text]
    distance: int = 0  # 0 for a mistake in the step itself, 1 in a step before it that was not printed
    branch: tuple[Node, int] | None = None


def likely_causes(claim: Claim, replay: Replay, slipped: list[int], is_off_branch: bool) -> list[Cause]:
    figures = {item: figure for item in slipped if (figure := claim.figures[item])}
    redone = claim.items_of(claim.subject.value_in(replay))

    def reproduces(items: list[Value]) -> bool:
        return all(figure.fits(items[item], _SLACK) for item, figure in figures.items())

    if is_off_branch and reproduces(redone):
        return [Cause("branch", Text("the other branch was taken", "взята другая ветвь"), {})]
    stop = max(replay.budget.left - _MOST_WORK, replay.budget.left // 2)
    tries = list(_of_result(claim, replay, figures, redone))
    for one in islice(_of_formulas(claim, replay), _MOST_TRIES):
        tries.append(one)
        if replay.budget.left < stop:
            break
    tries.sort(key=lambda one: (one.distance, KINDS.index(one.kind)))
    causes: dict[Kind, Cause] = {}
    for place, one in enumerate(tries):
        if one.kind not in causes and reproduces(one.items):
            rivals = [t for t in tries[:place] + [t for t in tries[place:] if t[::3] == one[::3]] if t.items != redone]
            if _chance(rivals, one, figures) <= _MOST_CHANCE:
                branches = {one.branch[0]: Change(one.branch[1])} if one.branch else {}
                causes[one.kind] = Cause(one.kind, one.words(), branches)
                tries[place + 1 :] = [later for later in tries[place + 1 :] if later.distance == one.distance]
    return list(causes.values())[:_MOST_CAUSES]


def _chance(rivals: list[_Try], one: _Try, figures: dict[int, Figure]) -> float:
    """That one of the mistakes at least as likely as this would hit the figure anyway: by how many land near it."""
    chances = []
    for item, figure in figures.items():
        if not isinstance(figure.value, float) or not figure.value:
            chances.append(0.0 if one.kind in ("branch", "clamp") else 1.0)
            continue
        low, high = figure.span
        width, around = high - low + 2 * _SLACK * abs(figure.value), _NEIGHBOURHOOD * abs(figure.value)
        values = {
            round(t.items[item] / width) for t in rivals if t.items[item] and _near(t.items[item], figure, around)
        }
        chances.append((len(values) - 0.5) * width / (2 * around))
    return min(chances)


def _near(value: float, figure: Figure, around: float) -> bool:
    return bool(abs(value - figure.value) <= around or figure.fits(value))


def _of_result(claim: Claim, replay: Replay, figures: dict[int, Figure], redone: list[Value]) -> Iterator[_Try]:
    """Mistakes in writing the result down."""
    if not all(isinstance(redone[item], float) for item in figures):
        return

    def each(kind: Kind, words: Text, wrong: Callable[[float], float]) -> _Try:
        return _Try(kind, [wrong(x) if isinstance(x, float) else x for x in redone], lambda: words)

    yield each("sign", Text("a wrong sign", "неверный знак"), lambda x: -x)
    for factor, words in scalings(innermost(claim.subject.type)):
        yield each("unit", Text("it is {w}", "число записано {w}").fill(w=words), partial(float.__mul__, factor))
    item, figure = next(iter(figures.items()))
    unit = figure.unit.factor if figure.unit else 1.0
    yield each("inverted", Text("the ratio was inverted", "отношение перевёрнуто"), lambda x: x and unit * unit / x)
    for number in swapped_digits(figure.value / unit, figure.digits) if len(figures) == 1 else ():
        # The digits are swapped back, since the author may have rounded or cut the right value.
        is_hit = figure._replace(value=number * unit).fits(redone[item])
        items = [*redone[:item], figure.value if is_hit else redone[item] + figure.value - number * unit]
        yield _Try(
            "digits", items + redone[item + 1 :], lambda: Text("two digits are swapped", "переставлены две цифры")
        )
    with suppress(Refusal):
        frame = replay.frame(claim.subject.node[:-1])
        for other in _at_hand(frame, claim.subject.chain[-1].place) if isinstance(frame, LazyFrame) else ():
            if is_like(other.type, claim.subject.type):
                words = Text("it is the value of {a}", "это значение {a}").fill(a=spelled(other))
                yield _Try("substituted", [evaluate(other, frame)], partial(Text._make, words))


def _of_formulas(claim: Claim, replay: Replay) -> Iterator[_Try]:
    """Mistakes in the step's own formula and branch, then in the nearest steps that were not printed."""

    def outcome(node: Node, change: Change) -> list[Value]:
        return claim.items_of(claim.subject.value_in(replay.varied({node: change})))

    own = claim.subject.node
    sources = [node for node in replay.sources(own) if node not in replay.changes]
    for node in sources:
        if isinstance(branch := node[-1], model.Branch) and (taken := replay.attempt(node)) is not None:
            for index in set(range(len(branch.blocks))) - {taken}:
                words = Text("the other branch was taken at {c}", "взята другая ветвь в условии {c}")
                words = words.fill(c=spelled(branch.conditions[min(index, taken)]))
                distance = int(node not in replay.reads[own])
                yield _Try("branch", outcome(node, Change(index)), partial(Text._make, words), distance, (node, index))
    unprinted = [(n, v) for n in sources if isinstance(v := statement_at(replay, n), model.Step)]
    steps = [(own, ""), *((n, name_of(n, v)) for n, v in unprinted if not isinstance(v.value, model.Run))]
    for node, name in steps[: _MOST_UNPRINTED_STEPS + 1]:
        with suppress(Refusal):
            if found := replay.formula(node):
                formula, frame = found
                place = replay.definition(node if frame.run == node[:-1] else node[:-1]).place
                for mistake in mistakes_in(formula, Surroundings(_at_hand(frame, place), partial(_value_of, frame))):
                    items = outcome(node, Change(formula=mistake.formula))
                    yield _Try(mistake.kind, items, partial(_within, mistake.described, name), int(bool(name)))


def _within(words: Callable[[], Text], step: str) -> Text:
    where = Text("in {s}, which is not printed", "в ненапечатанном шаге {s}").fill(s=step)
    return joined(", ", [where, words()]) if step else words()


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
