"""Runs the statements of a program, and the programs that it calls."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from rcdsl.evaluation import loops  # noqa: F401  (it registers the code for loops)
from rcdsl.evaluation.compiler import Code, code_for, compiled
from rcdsl.evaluation.frame import Frame, Outcome, Taken
from rcdsl.evaluation.operations import check_length
from rcdsl.evaluation.refusal import Missing, Refusal, Unmet
from rcdsl.evaluation.verdicts import judge
from rcdsl.program import model
from rcdsl.program.model import Program, Statement, Value
from rcdsl.program.reads import variables_read
from rcdsl.program.types import ListOf

Action = Callable[[Frame], None]
Block = list[tuple[Statement, Action]]
_STORED_ITEM_COST = 50  # a stored item is also printed


class _Failed(Exception):
    """A check failed in a trial, which need go no further."""


class _Compiled(NamedTuple):
    resolvers: dict[str, Code]
    block: Block
    trial_block: Block


def new_frame(
    program: Program, inputs: Mapping[str, Value], parent: Frame | None = None, call: model.Run | None = None
) -> Frame:
    if program.compiled is None:
        resolvers = {key: _resolver(given) for key, given in program.givens.items()}
        block = _block(program.body)
        program.compiled = _Compiled(resolvers, block, [(s, action) for s, action in block if _can_refuse(s)])
    return Frame(program, program.compiled.resolvers, inputs, parent, call)


def execute(frame: Frame) -> Frame:
    """Raises Refusal if no verdict can be given."""
    frame.work.charge(frame.program.weight)
    _perform(frame.program.compiled.trial_block if frame.is_trial else frame.program.compiled.block, frame)
    return frame


def run_program(program: Program, inputs: Mapping[str, Value]) -> Frame:
    return execute(new_frame(program, inputs))


def _can_refuse(statement: Statement) -> bool:
    return (
        statement.limit is not None
        if isinstance(statement, model.Given)
        else not isinstance(statement, model.Prose | model.Draw)
    )


def _perform(block: Block, frame: Frame) -> None:
    for statement, action in block:
        try:
            action(frame)
        except Refusal as refusal:
            raise refusal.during(statement, frame) from None


def _resolver(given: model.Given) -> Code:
    key = given.key
    default = compiled(given.default) if given.default else None
    limit = compiled(given.limit) if given.limit else None

    def resolve(frame: Frame) -> Value:
        if key in frame.inputs:
            value = frame.inputs[key]
        elif frame.parent is not None and (argument := frame.argument_for(key)):
            try:
                value = compiled(argument.value)(frame.parent)
            except Refusal as refusal:
                raise refusal.during(given, frame.parent) from None
        elif default:
            try:
                value = default(frame)
            except Refusal as refusal:
                if isinstance(refusal, Missing):
                    refusal.instead.append(given)
                raise refusal.during(given, frame) from None
        else:
            raise Missing(given, frame)
        frame[key] = value
        try:
            if limit and not limit(frame):
                raise Unmet("scope", given.otherwise, expr=given.limit)
        except Refusal as refusal:
            frame.rejected[key] = frame.pop(key)
            raise refusal.during(given, frame) from None
        if not frame.work.is_over:
            frame.log.append(given)
        return value

    return resolve


def _block(statements: list[Statement]) -> Block:
    return [(statement, _action(statement)) for statement in statements]


def _action(statement: Statement) -> Action:
    match statement:
        case model.Given():
            return _admit(statement)
        case model.Step():
            return _step(statement)
        case model.Check():
            return _check(statement)
        case model.Require():
            return _require(statement)
        case model.Branch():
            return _branch(statement)
    return lambda frame: frame.log.append(statement)


def _admit(given: model.Given) -> Action:
    """A value that is at hand must meet its `where` whether or not the run reads it."""
    key = given.key

    def admit(frame: Frame) -> None:
        if key in frame:
            return
        argument = frame.arguments.get(key)
        if argument is None or frame.parent is None:
            at_hand = key in frame.inputs
        else:
            origin = argument.origin
            is_read = origin is not None and origin.key in frame.parent and frame.argument_for(key) is not None
            at_hand = is_read or argument.is_at_hand
        if at_hand:
            frame[key]

    return admit


def _size(value: Value) -> int:
    return sum(map(_size, value)) if value and isinstance(value[0], list) else len(value)


def _step(step: model.Step) -> Action:
    key, value = step.key, compiled(step.value)

    def assign(frame: Frame) -> None:
        frame[key] = value(frame)
        frame.log.append(step)

    def assign_list(frame: Frame) -> None:
        assign(frame)
        frame.work.charge(len(frame[key]))
        check_length(size := _size(frame[key]))
        frame.work.charge(_STORED_ITEM_COST * size)

    def assign_run(frame: Frame) -> None:
        assign(frame)
        frame.checks |= {f"{step.name}.{name}": outcome for name, outcome in frame[key].checks.items()}

    return assign_run if isinstance(step.value, model.Run) else assign_list if isinstance(step.type, ListOf) else assign


def _check(check: model.Check) -> Action:
    holds = compiled(check.condition)
    # Only judge() knows that an empty list passes nothing.
    is_plain = isinstance(check.condition, model.Compare)
    passed = Outcome(check, True, None)

    def make(frame: Frame) -> None:
        if frame.is_trial:
            if not (holds(frame) if is_plain else judge(check.condition, frame)[0]):
                raise _Failed
            frame.checks[check.name] = passed
        else:
            frame.checks[check.name] = outcome = Outcome(check, *judge(check.condition, frame))
            frame.log.append(outcome)

    return make


def _require(require: model.Require) -> Action:
    holds = compiled(require.condition)

    def insist(frame: Frame) -> None:
        if not holds(frame):
            raise Unmet("scope", require.remarks.description, expr=require.condition)
        frame.log.append(require)

    return insist


def _branch(branch: model.Branch) -> Action:
    conditions = [compiled(condition) for condition in branch.conditions]
    blocks = [_block(block) for block in branch.blocks]

    def choose(frame: Frame) -> None:
        index = next((k for k, condition in enumerate(conditions) if condition(frame)), len(conditions))
        frame.log.append(Taken(branch, index))
        _perform(blocks[index], frame)

    return choose


@code_for.register
def _(expr: model.Run) -> Code:
    def run(frame: Frame) -> Frame:
        if not frame.is_trial:
            frame.work.count_run()
        return execute(new_frame(expr.program, {}, frame, expr))

    return run


@code_for.register
def _(expr: model.Trial) -> Code:
    shared = {key for key, argument in expr.arguments.items() if argument.mode == "shared"}
    # What the caller has already admitted by the same `where` need not be admitted again for each candidate.
    admitted = [
        key
        for key, given in expr.program.givens.items()
        if key in shared and all(v.key in shared for v in variables_read([given.limit] if given.limit else []))
    ]

    def passes(frame: Frame) -> bool:
        trial = new_frame(expr.program, {}, frame, expr)
        trial.update([(key, frame[key]) for key in admitted if key in frame])
        try:
            execute(trial)
        except _Failed:
            return False
        except Refusal as refusal:
            # A given of the caller that is out of range is no fault of the candidate.
            if refusal.kind != "scope" or (refusal.frame is frame and isinstance(refusal, Unmet)):
                raise
            return False
        return True

    return passes
