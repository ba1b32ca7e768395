"""Comprehensions and `select`."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from rcdsl.evaluation.compiler import Code, code_for, compiled, evaluate
from rcdsl.evaluation.frame import Frame
from rcdsl.evaluation.operations import check_length, equal
from rcdsl.evaluation.refusal import NoCandidate, Refusal
from rcdsl.program import model
from rcdsl.program.model import Expr, Value
from rcdsl.program.reads import variables_read, walk_into_functions
from rcdsl.program.types import Combination, ListOf, RunOf

_TURN_COST = 4
_CANDIDATE_COST = 30  # to keep it and sort it


class Candidate(NamedTuple):
    keys: tuple[float, ...]
    place: int
    values: tuple[Value, ...]


def conjuncts(condition: Expr) -> tuple[Expr, ...]:
    if isinstance(condition, model.Logic) and condition.word == "and":
        return condition.args
    return () if isinstance(condition, model.Literal) and condition.value else (condition,)


def filters_by_level(loop: model.Loop, filters: tuple[Expr, ...]) -> list[list[Expr]]:
    """A filter is tried as soon as it and those before it can be."""
    tests: list[list[Expr]] = [[] for _ in loop.variables]
    level = 0
    for condition in filters:
        read = variables_read([condition])
        level = max([level, *(k for k, variable in enumerate(loop.variables) if variable in read)])
        tests[level].append(condition)
    return tests


def _walker(loop: model.Loop, filters: tuple[Expr, ...]) -> Callable[[Frame, Callable[[], None]], None]:
    """Visits each combination that passes the filters."""
    tests = filters_by_level(loop, filters)
    inner = [source.weight for source in loop.sources[1:]] + [sum(result.weight for result in loop.results)]
    levels = [
        (variable.key, compiled(source), list(map(compiled, own)), _TURN_COST + below + sum(t.weight for t in own))
        for variable, source, own, below in zip(loop.variables, loop.sources, tests, inner, strict=True)
    ]
    last = len(levels) - 1

    def walk(frame: Frame, visit: Callable[[], None], level: int = 0) -> None:
        key, source, own, cost = levels[level]
        items = source(frame)
        frame.work.charge(cost * len(items))
        for item in items:
            frame[key] = item
            for test in own:
                if not test(frame):
                    break
            else:
                if level == last:
                    visit()
                else:
                    walk(frame, visit, level + 1)

    # The outer loops that no filter thins and no variable shapes: their turns are known before the first is made.
    fixed = []
    for source, own in zip(loop.sources, tests, strict=True):
        if set(variables_read([source])) & set(loop.variables):
            break
        fixed.append(compiled(source))
        if own:
            break

    def foreseen(frame: Frame, visit: Callable[[], None]) -> None:
        turns = 1
        for source in fixed:
            turns = turns and turns * len(source(frame))
        if turns * _TURN_COST > frame.work.left:
            frame.work.charge(turns * _TURN_COST)
        walk(frame, visit)

    return foreseen if len(fixed) > 1 else walk


@code_for.register
def _(expr: model.Comprehension) -> Code:
    walk, item = _walker(expr, conjuncts(expr.condition)), compiled(expr.results[0])

    def comprehension(frame: Frame) -> list[Value]:
        items: list[Value] = []

        def visit() -> None:
            items.append(item(frame))
            check_length(len(items))

        walk(frame, visit)
        return items

    return comprehension


def in_order(candidates: list[Candidate], level: int = 0) -> Iterator[Candidate]:
    """By the first key, then the next; keys that are equal within the tolerance tie, and the first listed wins."""
    if len(candidates) < 2 or level == len(candidates[0].keys):
        yield from sorted(candidates, key=lambda candidate: candidate.place)
        return
    tied: list[Candidate] = []
    for candidate in sorted(candidates, key=lambda candidate: candidate.keys[level]):
        if tied and not equal(tied[0].keys[level], candidate.keys[level]):
            yield from in_order(tied, level + 1)
            tied = []
        tied.append(candidate)
    yield from in_order(tied, level + 1)


class Found(NamedTuple):
    search: "Search"
    chosen: Candidate | None
    rejected: list[Candidate]  # those tried before it, in order


class Search:
    """One `select`. The conditions before the first `passes run` sieve; the rest are tried lightest first."""

    def __init__(self, select: model.Select) -> None:
        self.select = select
        parts = conjuncts(select.condition)
        tries = [any(isinstance(e, model.Trial) for e in walk_into_functions([part])) for part in parts]
        cut = tries.index(True) if any(tries) else len(parts)
        self.sieve, self.trials = parts[:cut], parts[cut:]
        self._walk = _walker(select, self.sieve)
        self._slots = [variable.key for variable in select.variables]

    def candidates(self, frame: Frame, *, sieved: bool = True) -> list[Candidate]:
        keys = [compiled(key) for key in self.select.results]
        found: list[Candidate] = []

        def visit() -> None:
            frame.work.charge(_CANDIDATE_COST)
            try:
                found.append(
                    Candidate(tuple([k(frame) for k in keys]), len(found), tuple([frame[s] for s in self._slots]))
                )
            except Refusal:
                if sieved:
                    raise

        (self._walk if sieved else _walker(self.select, ()))(frame, visit)
        return found

    def bind(self, frame: Frame, candidate: Candidate) -> None:
        frame.update(zip(self._slots, candidate.values, strict=True))

    def best(self, frame: Frame) -> Candidate:
        cost = sum(trial.weight for trial in self.trials)
        rejected: list[Candidate] = []
        for candidate in in_order(self.candidates(frame)):
            frame.work.charge(cost)
            self.bind(frame, candidate)
            if all(evaluate(trial, frame) for trial in self.trials):
                frame.searches[self.select] = Found(self, candidate, rejected)
                return candidate
            rejected.append(candidate)
        frame.searches[self.select] = Found(self, None, rejected)
        raise NoCandidate("scope", self.select.otherwise, expr=self.select)

    def value_of(self, candidate: Candidate) -> Value:
        if len(candidate.values) == 1:
            return candidate.values[0]
        return {variable.name: value for variable, value in zip(self.select.variables, candidate.values, strict=True)}


@code_for.register
def _(expr: model.Select) -> Code:
    search, outer = Search(expr), _outer_keys(expr)

    def select(frame: Frame) -> Value:
        return search.value_of(search.best(frame))

    if outer is None:
        return select

    def remembered(frame: Frame) -> Value:
        """Thousands of trials repeat the same few look-ups in a table."""
        if not frame.is_trial:
            return select(frame)
        key = (expr, *map(frame.get, outer))
        if key in frame.work.looked_up:
            return frame.work.looked_up[key]
        value = select(frame)
        if key == (expr, *map(frame.get, outer)):  # or else it read a given that the key does not hold
            frame.work.looked_up[key] = value
        return value

    return remembered


def _outer_keys(select: model.Select) -> list[str] | None:
    """The names that alone decide a select, if they are all single values."""
    parts = list(walk_into_functions([select]))
    own = {variable for part in parts if isinstance(part, model.Loop) for variable in part.variables}
    own |= {variable for part in parts if isinstance(part, model.Apply) for variable in part.function.parameters}
    outer = [variable for variable in variables_read([select]) if variable not in own]
    is_plain = not any(isinstance(part, model.Trial | model.Supplied) for part in parts)
    is_single = not any(isinstance(variable.type, ListOf | Combination | RunOf) for variable in outer)
    return [variable.key for variable in outer] if is_plain and is_single else None
