"""One run with a trial value of the unknown given."""

from collections.abc import Hashable, Iterator, Mapping
from functools import cached_property

from rcdsl import limits
from rcdsl.document.refusals import reason
from rcdsl.errors import refuse
from rcdsl.evaluation.frame import Frame, Taken
from rcdsl.evaluation.refusal import Missing, Refusal
from rcdsl.evaluation.runner import execute, new_frame
from rcdsl.evaluation.verdicts import gathered_checks, governing_check, verdict_of
from rcdsl.program.model import Given, Program, Value
from rcdsl.text import Text, joined


class Attempt:
    def __init__(self, value: Value, frame: Frame, refusal: Refusal | None) -> None:
        self.value, self.frame, self.refusal = value, frame, refusal
        self.passes = refusal is None and verdict_of(frame.checks) == "pass"

    @property
    def failed(self) -> list[str]:
        """The checks that fail, the worst first."""
        checks = {} if self.refusal else self.frame.checks
        gathered, worst = gathered_checks(checks), governing_check(checks)
        names = [name for name, outcome in checks.items() if not outcome.passed and name not in gathered]
        return sorted(names, key=lambda name: name != worst)

    @cached_property
    def shortfall(self) -> float:
        """How far it is from passing, where the checks can tell."""
        ratios = [self.frame.checks[name].utilization for name in self.failed]
        return max((float("inf") if ratio is None else ratio for ratio in ratios), default=float("inf"))

    @cached_property
    def state(self) -> Hashable:
        """If two attempts differ in this, something happens between them."""
        stopped_at = self.refusal and (self.refusal.statement, self.refusal.expr)
        return stopped_at, tuple(outcome.passed for outcome in self.frame.checks.values()), tuple(_branches(self.frame))

    @property
    def why_not(self) -> Text:
        if self.refusal:
            return Text("it is out of scope: {r}", "выход за область применения: {r}").fill(r=reason(self.refusal))
        checks = [self.frame.checks[name].check for name in self.failed]
        if not checks:
            return Text("no check is made", "не выполняется ни одной проверки")
        titles = [Text('"{t}"', "«{t}»").fill(t=check.remarks.description or check.name) for check in checks]
        wording = Text("the check {c} fails", "не выполняется проверка {c}")
        if len(checks) > 1:
            wording = Text("the checks {c} fail", "не выполняются проверки {c}")
        return wording.fill(c=joined(", ", titles))

    def raise_if_undecided(self) -> None:
        """A missing input or the cap on work says nothing about the member."""
        if self.refusal and (isinstance(self.refusal, Missing) or self.refusal.kind == "limit"):
            raise self.refusal


def _branches(frame: Frame) -> Iterator[int]:
    yield from (event.place for event in frame.log if isinstance(event, Taken))
    for value in frame.values():
        if isinstance(value, Frame):
            yield from _branches(value)


class Attempts:
    def __init__(self, program: Program, unknown: Given, inputs: Mapping[str, Value]) -> None:
        self.program, self.unknown, self.inputs = program, unknown, inputs
        self._work_left = limits.SOLVING_WORK

    def at(self, value: Value) -> Attempt:
        frame = new_frame(self.program, {**self.inputs, self.unknown.key: value})
        refusal = None
        try:
            execute(frame)
        except Refusal as stopped:
            refusal = stopped
        self._work_left -= limits.WORK - max(frame.work.left, 0)
        if self._work_left < 0:
            message = Text("the search needs over {n} million operations", "поиску нужно больше {n} млн операций")
            mend = Text("Narrow it with --from, --to and --step.", "Сузьте его параметрами --from, --to и --step.")
            raise refuse("limit", message.fill(n=limits.SOLVING_WORK // 1_000_000), mend)
        return Attempt(value, frame, refusal)
