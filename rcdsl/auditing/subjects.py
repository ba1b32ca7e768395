"""What a dotted name stands for: a given, a step, a field of a combination, or a check, in any branch."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

from rcdsl.auditing.replay import CheckKey, Definition, Node, Replay, definitions
from rcdsl.errors import Problem, Span, did_you_mean
from rcdsl.evaluation.frame import Outcome
from rcdsl.evaluation.refusal import Refusal
from rcdsl.program import model
from rcdsl.program.model import Program, Value
from rcdsl.program.types import BOOLEAN, NUMBER, Combination, RunOf, Type, innermost, unit_of_type
from rcdsl.text import Text, shortened

_CHECK = "check."  # before a name that a step and a check share
_NO_ARITHMETIC = (model.Run, model.Read, model.Member, model.Literal)
MOST_NAMES = 20_000


@dataclass(frozen=True, eq=False)
class Subject:
    name: str
    node: Node
    type: Type
    chain: tuple[Definition, ...]  # of each nested run that it stands in, then its own

    @property
    def statement(self) -> model.Variable | model.Check:
        statement = self.chain[-1].statement
        assert not isinstance(statement, model.Branch)
        return statement

    @property
    def run(self) -> Node:
        return self.node[: len(self.chain) - 1]

    @property
    def is_check(self) -> bool:
        return isinstance(self.node[-1], CheckKey)

    @property
    def is_field(self) -> bool:
        return len(self.node) > len(self.chain)

    @property
    def branches(self) -> dict[Node, int]:
        """The block that each `if` must take to reach it."""
        return {(*self.node[:k], branch): index for k, d in enumerate(self.chain) for branch, index in d.path}

    @property
    def place(self) -> tuple[int, ...]:
        return tuple(definition.place for definition in self.chain)

    def as_utilization(self) -> "Subject":
        return replace(self, type=NUMBER)

    def value_in(self, replay: Replay) -> Value:
        """None if it has none there."""
        value = replay.attempt(self.node)
        if isinstance(value, Outcome):
            return value.passed if self.type is BOOLEAN else value.utilization
        return value

    def is_reached_in(self, replay: Replay) -> bool:
        return all(replay.attempt(node) == index for node, index in self.branches.items())


def subjects_of(
    program: Program, within: str | None = None, prefix: str = "", run: Node = (), chain: tuple[Definition, ...] = ()
) -> Iterator[Subject]:
    """In the script's order, once for each branch. With `within`, only those on the way to that name."""
    own = [(definition, key) for key, found in definitions(program).items() for definition in found]
    if within is not None:
        head = within.removeprefix(prefix).partition(".")[0]
        own = [pair for pair in own if getattr(pair[0].statement, "name", None) == head]
    for definition, key in sorted(own, key=lambda pair: pair[0].place):
        statement, node, longer = definition.statement, (*run, key), (*chain, definition)
        if isinstance(statement, model.Branch):
            continue
        name = prefix + statement.name
        if isinstance(statement, model.Check):
            yield Subject(name, node, BOOLEAN, longer)
        elif isinstance(statement, model.Step) and type(statement.value) is model.Run:
            yield from subjects_of(statement.value.program, within, f"{name}.", node, longer)
        elif isinstance(statement.type, Combination):
            yield from (Subject(f"{name}.{f}", (*node, f), t, longer) for f, t in statement.type.fields.items())
        else:
            yield Subject(name, node, statement.type, longer)


def is_claimable(type_: Type) -> bool:
    return not isinstance(innermost(type_), Combination | RunOf)


def named(program: Program, name: str) -> list[Subject]:
    """One for each branch that defines it. A value comes before a check of the same name."""
    bare = name.removeprefix(_CHECK)
    found = [subject for subject in subjects_of(program, bare) if subject.name == bare]
    values = [subject for subject in found if not subject.is_check and name == bare]
    # The given of an unnamed run may repeat a name of the script itself, under another key.
    plain = [subject for subject in values if ".".join(map(str, subject.node)) == name]
    return plain or values or [subject for subject in found if subject.is_check]


def reached(subjects: list[Subject], *replays: Replay) -> Subject:
    """The one that the first of these replays to reach any of them reaches; failing that, the first."""
    return next((s for replay in replays for s in subjects if s.is_reached_in(replay)), subjects[0])


def statement_at(replay: Replay, node: Node) -> model.Variable | None:
    """The given or step behind a node, if it is one."""
    try:
        statement = replay.definition(node).statement if type(replay.frame(node[:-1])) is not dict else None
    except Refusal:
        return None
    return statement if isinstance(statement, model.Variable) else None


def unprinted_steps(replay: Replay, node: Node) -> dict[Node, tuple[model.Step, str]]:
    """The steps between a node and the author's figures, and their names, the nearest first; copies apart."""
    steps = ((n, statement_at(replay, n)) for n in replay.sources(node) if n not in replay.changes)
    return {
        source: (step, ".".join([*map(str, source[:-1]), step.name]))
        for source, step in steps
        if isinstance(step, model.Step) and unit_of_type(step.type) and not isinstance(step.value, _NO_ARITHMETIC)
    }


def unknown_name(program: Program, name: str, place: Span | None = None) -> Problem:
    names = list(dict.fromkeys(subject.name for subject in islice(subjects_of(program), MOST_NAMES)))
    if parts := [known for known in names if known.startswith(f"{name}.")]:
        message = Text("`{n}` holds several values", "`{n}` содержит несколько величин")
        mend = Text("Name one, such as `{k}`.", "Укажите одну, например `{k}`.").fill(k=parts[-1])
        return Problem("input", message.fill(n=name), place, mend)
    message = Text("{s} has no step, given or check `{n}`", "у {s} нет шага, данного или проверки `{n}`")
    nested = [known for known in names if known.endswith(f".{name}")][:1]
    listing = Text("`rcdsl show {s}` lists them.", "Их список выводит `rcdsl show {s}`.").fill(s=program.id)
    mend = did_you_mean(nested[0], nested) if nested else did_you_mean(name, names) or listing
    return Problem("input", message.fill(s=program.id, n=shortened(name)), place, mend)
