"""The trace of a run: its inputs, then all that happened, in order."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from rcdsl.evaluation.frame import Frame, Outcome, Taken
from rcdsl.program import model
from rcdsl.program.reads import variables_read
from rcdsl.trace.lines import Line
from rcdsl.trace.shown import Shown, is_stated, shown
from rcdsl.trace.working import Worker


@dataclass(eq=False, repr=False)
class InputEntry:
    given: model.Given
    value: Shown
    origin: Literal["supplied", "default", "passed"]
    line: Line | None  # how the default, or the caller's argument, came about
    is_used: bool = True


class StepEntry(NamedTuple):
    variable: model.Step | model.Given  # a given, where its default is a formula
    line: Line


class RunEntry(NamedTuple):
    step: model.Step
    trace: "Trace"


class CheckEntry(NamedTuple):
    outcome: Outcome
    line: Line


class RequireEntry(NamedTuple):
    require: model.Require
    line: Line


class BranchEntry(NamedTuple):
    taken: Taken
    decisions: list[Line]  # each condition that was tried


Entry = StepEntry | RunEntry | CheckEntry | RequireEntry | BranchEntry | model.Prose | model.Draw


@dataclass(eq=False, repr=False)
class Trace:
    frame: Frame
    prefix: str  # `span.` for the nested run of that name; empty for the outermost
    inputs: list[InputEntry] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)

    def runs(self) -> Iterator["Trace"]:
        """This run and all nested in it."""
        yield self
        for entry in self.entries:
            if isinstance(entry, RunEntry):
                yield from entry.trace.runs()

    def lines(self) -> Iterator[Line]:
        """Every line that was worked out in this run's own frame."""
        roots = [entry.line for entry in self.inputs if entry.line and entry.origin == "default"]
        for entry in self.entries:
            if isinstance(entry, StepEntry | CheckEntry | RequireEntry):
                roots.append(entry.line)
            elif isinstance(entry, BranchEntry):
                roots += entry.decisions
            elif isinstance(entry, RunEntry):
                roots += [i.line for i in entry.trace.inputs if i.line and i.origin == "passed" and i.is_used]
        for root in dict.fromkeys(roots):
            yield from root.everything()


def trace_of(frame: Frame, prefix: str = "", caller: Worker | None = None) -> Trace:
    trace = Trace(frame, prefix)
    worker = Worker(frame, {event.key: event for event in frame.log if isinstance(event, model.Step)})
    inputs: dict[str, InputEntry] = {}
    for event in frame.log:
        match event:
            case model.Given():
                inputs[event.key] = entry = _input(event, worker, caller)
                if entry.origin == "default" and entry.line and is_worked_out(entry.line):
                    trace.entries.append(StepEntry(event, entry.line))
            case model.Step(value=model.Run()):
                trace.entries.append(RunEntry(event, trace_of(frame[event.key], f"{prefix}{event.name}.", worker)))
            case model.Step():
                trace.entries.append(StepEntry(event, worker.line(event.value, event)))
            case Outcome():
                trace.entries.append(CheckEntry(event, worker.line(event.check.condition, whole=True)))
            case model.Require():
                trace.entries.append(RequireEntry(event, worker.line(event.condition)))
            case Taken():
                trace.entries.append(
                    BranchEntry(event, list(map(worker.line, event.branch.conditions[: event.place + 1])))
                )
            case _:
                trace.entries.append(event)
    trace.inputs = [inputs[key] for key in frame.program.givens if key in inputs]
    _mark_unused(trace)
    trace.inputs = [entry for entry in trace.inputs if not _only_repeats(entry)]
    return trace


def is_worked_out(line: Line) -> bool:
    """Whether a line says more than where its value comes from."""
    formula = line.formula
    is_plain = isinstance(formula, model.Literal | model.Read | model.Member | model.Cell) or (
        isinstance(formula, model.Items) and not any(item.args for item in formula.args)
    )
    numbers_decided = any(
        isinstance(part, Shown) and isinstance(part.value, float)
        for d in line.decisions
        for part in d.substitution.walk()
    )
    return (
        not is_plain
        or numbers_decided
        or any(pick.select.results for inner in line.everything() for pick in inner.picks)
    )


def _input(given: model.Given, worker: Worker, caller: Worker | None) -> InputEntry:
    frame = worker.frame
    value = shown(given, frame[given.key], as_given=is_stated(frame, given.key))
    if given.key in frame.inputs:
        return InputEntry(given, value, "supplied", None)
    if caller and (argument := frame.argument_for(given.key)):
        return InputEntry(given, value, "passed", caller.line(argument.value))
    assert given.default
    return InputEntry(given, value, "default", worker.line(given.default, given))


def _mark_unused(trace: Trace) -> None:
    read = {variable for line in trace.lines() for variable in line.reads.values()}
    drawn = [expr for entry in trace.entries if isinstance(entry, model.Draw) for expr in entry.arguments.values()]
    limits = [(entry.given, entry.given.limit) for entry in trace.inputs if entry.given.limit]
    read |= {v for given, limit in limits for v in variables_read([limit]) if v is not given} | set(
        variables_read(drawn)
    )
    for entry in trace.inputs:
        entry.is_used = entry.given in read


def _only_repeats(entry: InputEntry) -> bool:
    """The given of an unnamed run that just took an optional given of the same name."""
    formula = entry.line.formula if entry.line and entry.origin == "default" else None
    return isinstance(formula, model.Read) and formula.variable.name == entry.given.name
