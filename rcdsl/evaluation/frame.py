"""The state of one run of one program."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from rcdsl import limits
from rcdsl.evaluation.refusal import Refusal
from rcdsl.program import model
from rcdsl.program.model import Value
from rcdsl.text import Text


class Outcome(NamedTuple):
    check: model.Check
    passed: bool
    utilization: float | None


class Taken(NamedTuple):
    branch: model.Branch
    place: int  # of the block that ran


Event = model.Given | model.Step | model.Require | model.Prose | model.Draw | Outcome | Taken


class Work:
    """What is left of the cap on work. A run shares it with all that it calls."""

    __slots__ = ("is_over", "left", "looked_up", "runs")

    def __init__(self) -> None:
        self.left, self.runs, self.is_over = limits.WORK, 0, False
        self.looked_up: dict[tuple[Value, ...], Value] = {}

    def reopen(self) -> None:
        """For reading a run that has ended: the cap starts afresh, and a given read from now on is not logged."""
        self.left, self.runs, self.is_over = limits.WORK, 0, True

    def charge(self, operations: int) -> None:
        self.left -= operations
        if self.left < 0:
            message = Text("the run needs more than {n} million operations", "расчёту нужно больше {n} млн операций")
            mend = Text("Shorten its lists, or narrow the search.", "Сократите списки или сузьте перебор.")
            raise Refusal("limit", message.fill(n=limits.WORK // 1_000_000), mend)

    def count_run(self) -> None:
        self.runs += 1
        if self.runs > limits.NESTED_RUNS:
            raise Refusal(
                "limit", Text("more than {n} nested runs", "больше {n} вложенных расчётов").fill(n=limits.NESTED_RUNS)
            )


class Supplies:
    """Where a run's givens come from: `inputs` for the outermost run, `arguments` for a nested one."""

    inputs: Mapping[str, Value]
    arguments: Mapping[str, model.Argument]
    parent: "Supplies | None"

    def was_supplied(self, key: str) -> bool:
        if self.parent is None:
            return key in self.inputs
        argument = self.arguments.get(key)
        if argument is None or argument.mode == "always" or argument.origin is None:
            return argument is not None
        return self.parent.was_supplied(argument.origin.key)

    def argument_for(self, key: str) -> model.Argument | None:
        """The caller's argument, unless the given is left to its default."""
        argument = self.arguments.get(key)
        return argument if argument and (argument.mode != "if_supplied" or self.was_supplied(key)) else None


class Frame(dict[str, Value], Supplies):
    """Values by key. A given enters when it is first read."""

    parent: "Frame | None"

    def __init__(
        self,
        program: model.Program,
        resolvers: Mapping[str, Callable[["Frame"], Value]],
        inputs: Mapping[str, Value],
        parent: "Frame | None" = None,
        call: model.Run | None = None,
    ) -> None:
        self.program, self.resolvers, self.inputs, self.parent = program, resolvers, inputs, parent
        self.arguments = call.arguments if call else {}
        self.work: Work = Work() if parent is None else parent.work
        self.is_trial: bool = isinstance(call, model.Trial) or (parent is not None and parent.is_trial)
        self.checks: dict[str, Outcome] = {}  # those of nested runs too, under dotted names
        self.log: list[Event] = []
        self.searches: dict[model.Select, Any] = {}  # the latest outcome of each, so that a trace need not search again
        self.rejected: dict[str, Value] = {}  # givens that failed their `where`, kept for the message

    def __missing__(self, key: str) -> Value:
        return self.resolvers[key](self)

    def owner_of(self, dotted: str) -> "Frame":
        """The run in which a dotted name is defined."""
        frame = self
        for name in dotted.split(".")[:-1]:
            frame = frame[name]
        return frame
