"""A run that is worked out on demand, with some values or formulas changed, and that records what reads what.

It uses the evaluator's own code for every expression. It ignores `require` and `where`: an author who has
slipped goes on regardless.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from rcdsl import limits
from rcdsl.errors import refuse
from rcdsl.evaluation.compiler import evaluate
from rcdsl.evaluation.frame import Frame, Outcome, Work
from rcdsl.evaluation.refusal import Missing, Refusal
from rcdsl.evaluation.verdicts import judge
from rcdsl.program import model
from rcdsl.program.model import Expr, Program, Value
from rcdsl.program.types import Combination
from rcdsl.text import NO_TEXT, Text

RUNS_OF_WORK = 10  # an audit may do the work of this many of the largest runs
_NODE_COST = 100
_ITEM_COST = 20
_HEAVY = 10_000
_MOST_NESTING = 200  # levels of formulas on Python's stack


class CheckKey(NamedTuple):
    name: str


Key = str | CheckKey | model.Branch
Node = tuple[Key, ...]  # the keys of the nested runs, then its own. The value of a branch is the place of its block.


class Definition(NamedTuple):
    statement: model.Given | model.Step | model.Check | model.Branch
    path: tuple[tuple[model.Branch, int], ...]  # the blocks that it stands in
    place: int


class Change(NamedTuple):
    value: Value = None  # stands in for the node, which is then not worked out
    formula: Expr | None = None
    adjust: Callable[[Value], Value] | None = None  # applied last


Changes = Mapping[Node, Change]
_UNCHANGED = Change()


@lru_cache(maxsize=128)
def definitions(program: Program) -> dict[Key, list[Definition]]:
    found: dict[Key, list[Definition]] = {}
    places = {statement: place for place, statement in enumerate(model.all_statements(program.body))}

    def visit(block: list[model.Statement], path: tuple[tuple[model.Branch, int], ...]) -> None:
        for statement in block:
            if isinstance(statement, model.Branch):
                found[statement] = [Definition(statement, path, places[statement])]
                for index, inner in enumerate(statement.blocks):
                    visit(inner, (*path, (statement, index)))
            elif isinstance(statement, model.Given | model.Step | model.Check):
                key = CheckKey(statement.name) if isinstance(statement, model.Check) else statement.key
                found.setdefault(key, []).append(Definition(statement, path, places[statement]))

    visit(program.body, ())
    return {key: [Definition(given, (), -1)] for key, given in program.givens.items()} | found


class Budget:
    """The work left to all the replays of one audit."""

    def __init__(self) -> None:
        self.left = RUNS_OF_WORK * limits.WORK
        self.heavy: set[Node] = set()  # those that took much work, as a search through other scripts does

    def spend(self, operations: int) -> None:
        self.left -= operations
        if self.left < 0:
            message = Text("the calculation is too large to go through", "расчёт слишком велик для разбора")
            raise refuse("limit", message, Text("Take its parts one by one.", "Разберите его по частям."))


class NotReached(Refusal):
    """The step stands in a branch that this replay does not take."""


class _TooDeep(Exception):
    """Unwinds the stack, so that a long chain of steps is worked out from its far end."""

    def __init__(self, node: Node) -> None:
        self.node = node


class _LazyChecks(dict[str, Outcome]):
    def __init__(self, replay: "Replay", run: Node) -> None:
        self.replay, self.run = replay, run

    def __missing__(self, dotted: str) -> Value:
        *runs, name = dotted.split(".")
        return self.replay.value((*self.run, *runs, CheckKey(name)))


class LazyFrame(Frame):
    """It stores only parameters and loop variables, so every read of a name reaches the replay."""

    __slots__ = ("replay", "run")

    def __init__(self, replay: "Replay", run: Node, parent: Frame | None = None, call: model.Run | None = None) -> None:
        super().__init__(call.program if call else replay.program, {}, {} if call else replay.inputs, parent, call)
        self.replay, self.run, self.checks = replay, run, _LazyChecks(replay, run)

    def __missing__(self, key: str) -> Value:
        return self.replay.value((*self.run, key))


class Replay:
    def __init__(self, program: Program, inputs: Mapping[str, Value], budget: Budget, changes: Changes) -> None:
        self.program, self.inputs, self.budget, self.changes = program, inputs, budget, changes
        self.values: dict[Node, Value] = {}  # a Refusal, where there is no value
        self.reads: dict[Node, dict[Node, None]] = {}
        self._readers: dict[Node, list[Node]] | None = None
        self._open: list[Node] = []
        self._nesting = 0
        self._root = LazyFrame(self, ())

    def afresh(self, changes: Changes) -> "Replay":
        """The same run with only these changes."""
        return Replay(self.program, self.inputs, self.budget, changes)

    def varied(self, changes: Changes) -> "Replay":
        """With these changes too; an empty one undoes an earlier. What they cannot affect is taken over."""
        if self._readers is None:
            self._readers = {}
            for reader, sources in self.reads.items():
                for source in sources:
                    self._readers.setdefault(source, []).append(reader)
        stale = {*changes, *(node[:-1] for node in changes if type(self.values.get(node[:-1])) is dict)}
        pending = list(stale)
        while pending:
            readers = set(self._readers.get(pending.pop(), ())) - stale
            stale |= readers
            pending += readers
        merged = {**self.changes, **changes}
        for undone in (node for node, change in changes.items() if change == _UNCHANGED):
            del merged[undone]
        return self._taking_over([node for node in self.reads if node not in stale], merged)

    def narrowed(self, node: Node) -> "Replay":
        """The same, but holding only what this node rests on, so that it is quick to vary."""
        return self._taking_over([node, *self.sources(node)], self.changes)

    def _taking_over(self, nodes: list[Node], changes: Changes) -> "Replay":
        other, values = self.afresh(changes), self.values
        other.values = {n: values[n] for n in nodes if n in values and not isinstance(values[n], LazyFrame)}
        other.reads = {node: self.reads[node] for node in nodes}
        self.budget.spend(_NODE_COST + len(nodes))
        return other

    def attempt(self, node: Node) -> Value:
        """None if the node is not reached, or cannot be worked out."""
        try:
            return self.value(node)
        except Refusal:
            return None

    def value(self, node: Node) -> Value:
        if self._open:
            self.reads[self._open[-1]][node] = None
        if node not in self.values:
            if not self._open:
                self._settle(node)
            elif self._nesting > _MOST_NESTING:
                raise _TooDeep(node)
            else:
                self._work_out(node)
        if isinstance(value := self.values[node], Refusal):
            raise value.with_traceback(None)
        return value

    def frame(self, run: Node) -> Value:
        """Of a nested run; or the fields of a combination."""
        return self.value(run) if run else self._root

    def definition(self, node: Node) -> Definition:
        """The one in the branch taken."""
        run = node[:-1]
        for definition in definitions(self.frame(run).program).get(node[-1], ()):
            if all(self.value((*run, branch)) == index for branch, index in definition.path):
                return definition
        raise NotReached("scope", NO_TEXT)

    def formula(self, node: Node) -> tuple[Expr, LazyFrame] | None:
        """What works the node out, and in which run. None for an input, a branch, or a field of a combination."""
        frame = self.frame(node[:-1])
        if not isinstance(frame, LazyFrame):
            return None
        match self.definition(node).statement:
            case model.Step(value=expr) | model.Check(condition=expr):
                return expr, frame
            case model.Given() as given if given.key not in frame.inputs:
                if isinstance(frame.parent, LazyFrame) and (argument := frame.argument_for(given.key)):
                    return argument.value, frame.parent
                if given.default is None:
                    raise Missing(given, frame)
                return given.default, frame
        return None

    def sources(self, node: Node) -> list[Node]:
        """All that the node rests on, the nearest first."""
        self.attempt(node)
        found, seen = [node], {node}
        for reader in found:
            unseen = [source for source in self.reads.get(reader, ()) if source not in seen]
            seen.update(unseen)
            found += unseen
        return found[1:]

    def outcomes(self, run: Node = ()) -> Iterator[tuple[str, Outcome | None]]:
        """Each check that is reached, by dotted name; None where it cannot be worked out."""
        for key, own in definitions(self.frame(run).program).items():
            node = (*run, key)
            if isinstance(key, CheckKey):
                outcome = self.attempt(node)
                if not isinstance(self.values[node], NotReached):
                    yield ".".join([*map(str, run), key.name]), outcome
            elif _has_a_run(own) and isinstance(self.attempt(node), LazyFrame):
                yield from self.outcomes(node)

    def _settle(self, node: Node) -> None:
        work: Work = self._root.work
        work.reopen()
        self._readers = None
        pending = [node]
        while pending:
            try:
                self._work_out(pending[-1])
                pending.pop()
            except _TooDeep as deeper:
                pending.append(deeper.node)
        self.budget.spend(limits.WORK - work.left)

    def _work_out(self, node: Node) -> None:
        change, nesting = self.changes.get(node, _UNCHANGED), self._nesting
        self.budget.spend(_NODE_COST)
        self.reads[node] = {}
        self._open.append(node)
        self._nesting += 4
        try:
            value = self._computed(node, change.formula) if change.value is None else change.value
            self.budget.spend(_ITEM_COST * len(value) if isinstance(value, list) else 0)
            self.values[node] = change.adjust(value) if change.adjust else value
        except Refusal as refusal:
            self.values[node] = refusal
        finally:
            self._open.pop()
            self._nesting = nesting

    def _computed(self, node: Node, other_formula: Expr | None) -> Value:
        frame, key = self.frame(node[:-1]), node[-1]
        if not isinstance(frame, LazyFrame):
            return frame[key]
        if isinstance(key, model.Branch):
            self.definition(node)
            self._nesting += max(condition.depth for condition in key.conditions)
            return next((k for k, c in enumerate(key.conditions) if evaluate(c, frame)), len(key.conditions))
        if (found := self.formula(node)) is None:
            return frame.inputs[str(key)]
        expr, owner = other_formula or found[0], found[1]
        self._nesting += expr.depth
        if isinstance(check := self.definition(node).statement, model.Check):
            return Outcome(check, *judge(expr, owner))
        if type(expr) is model.Run:
            return LazyFrame(self, node, frame, expr)
        if isinstance(expr.type, Combination) and all((*node, field) in self.changes for field in expr.type.fields):
            return {field: self.value((*node, field)) for field in expr.type.fields}
        work_left = owner.work.left
        value = evaluate(expr, owner)
        if work_left - owner.work.left > _HEAVY:
            self.budget.heavy.add(node)
        if type(value) is dict:
            return {f: self.value((*node, f)) if (*node, f) in self.changes else item for f, item in value.items()}
        return value


def _has_a_run(own: Iterable[Definition]) -> bool:
    return any(isinstance(d.statement, model.Step) and type(d.statement.value) is model.Run for d in own)


def replay_of(frame: Frame) -> Replay:
    """Of a finished run, with nothing changed."""
    return Replay(frame.program, frame.inputs, Budget(), {})
