"""The statements of a program on many rows, and the programs that it calls."""

from collections.abc import Mapping

import numpy as np

from rcdsl.batch.arrays import loops  # noqa: F401  (it adds the rules for loops)
from rcdsl.batch.arrays.expressions import by_branch, evaluate, read, rule
from rcdsl.batch.arrays.frame import Frame, Outcome
from rcdsl.batch.arrays.rows import LEAST_COST_OF_RUN, Rows
from rcdsl.batch.arrays.values import Mask, either, negated, without
from rcdsl.batch.arrays.verdicts import NO_RATIO, judge
from rcdsl.program import model
from rcdsl.program.model import Program, Statement, Value


def run_rows(program: Program, inputs: Mapping[str, Value], count: int, bad: Mask = False) -> Frame:
    """The rows of `bad` are out from the start. Raises Split if the rows cannot be run together."""
    frame = Frame(program, Rows(count), inputs)
    frame.rows.out = bad
    with np.errstate(all="raise", under="ignore"):
        frame.rows.under(True, _execute, frame)
    return frame


def _execute(frame: Frame) -> Frame:
    frame.rows.charge(max(frame.program.weight // 25, LEAST_COST_OF_RUN))
    return _perform(frame.program.body, frame)


def _perform(block: list[Statement], frame: Frame) -> Frame:
    for statement in block:
        if isinstance(statement, model.Step):
            _step(statement, frame)
        elif isinstance(statement, model.Given):
            _admit(statement, frame)
        elif isinstance(statement, model.Check):
            _check(statement, frame)
        elif isinstance(statement, model.Require):
            frame.rows.refuse(negated(evaluate(statement.condition, frame)), "scope")
        elif isinstance(statement, model.Branch):
            _branch(statement, frame)
    return frame


def _branch(branch: model.Branch, frame: Frame) -> None:
    by_branch(frame, branch.conditions, lambda place: _perform(branch.blocks[place], frame))


def _admit(given: model.Given, frame: Frame) -> None:
    """A value that is at hand must meet its `where` whether or not the run reads it."""
    if frame.is_trial and given.limit is None or frame.parent is None and given.key not in frame.inputs:
        return
    argument = frame.arguments.get(given.key)
    at_hand: Mask
    if argument is None or frame.parent is None:
        at_hand = given.key in frame.inputs
    elif argument.origin is None or argument.is_at_hand:
        at_hand = True
    else:
        at_hand = frame.argument_for(given.key) is not None and frame.parent.known.get(argument.origin.key, False)
    if at_hand is True:
        read(frame, given)
    elif at_hand is not False:
        frame.rows.under(at_hand, read, frame, given)


def _size(value: Value) -> int:
    return sum(map(_size, value)) if isinstance(value, list) else 1


def _step(step: model.Step, frame: Frame) -> None:
    value = evaluate(step.value, frame)
    frame.assign(step.key, value, frame.rows.live)
    if isinstance(value, np.ndarray) and not frame.is_trial:
        frame.rows.hold(1)
    elif isinstance(value, list):
        frame.rows.charge(4 * _size(value))
    elif isinstance(step.value, model.Run) and isinstance(value, Frame):
        frame.checks += [outcome._replace(name=f"{step.name}.{outcome.name}") for outcome in value.checks]


def _check(check: model.Check, frame: Frame) -> None:
    condition = check.condition
    is_unrated = check.remarks.detailing and frame.parent is None and len(condition.args) == 2
    if isinstance(condition, model.Compare) and (frame.is_trial or is_unrated):
        passed, ratio = evaluate(condition, frame), NO_RATIO  # nothing will ask for it
    else:
        passed, ratio = judge(condition, frame)
    if frame.is_trial:
        frame.rows.refuse(negated(passed), "scope")
    frame.checks.append(Outcome(check.name, check, frame.rows.live, passed, ratio))


@rule(model.Run)
def _run(expr: model.Run, frame: Frame) -> Frame:
    return _execute(Frame(expr.program, frame.rows, {}, frame, expr))


@rule(model.Trial)
def _trial(expr: model.Trial, frame: Frame) -> Mask:
    rows = frame.rows
    before, guarded, in_trial = rows.out, rows.guarded, rows.in_trial
    rows.guarded, rows.in_trial = False, True
    rows.under(True, _execute, Frame(expr.program, rows, {}, frame, expr))
    failed = without(rows.out, before)
    rows.out, rows.guarded, rows.in_trial = either(before, rows.doubtful), guarded, in_trial
    return negated(failed)
