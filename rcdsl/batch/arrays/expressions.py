"""The value of an expression on many rows."""

from collections.abc import Callable
from functools import partial, reduce
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np

from rcdsl.batch.arrays import twins
from rcdsl.batch.arrays.frame import Frame
from rcdsl.batch.arrays.rows import Rows, Stopped
from rcdsl.batch.arrays.values import Choice, Mask, both, merged, negated, picked, varies, without
from rcdsl.evaluation.refusal import Refusal
from rcdsl.program import model
from rcdsl.program.model import Expr, Value
from rcdsl.program.tables import Row
from rcdsl.program.types import ListOf, Words, innermost
from rcdsl.text import NO_TEXT

Rule = TypeVar("Rule", bound=Callable[..., Value])
RULES: dict[type, Callable[[Any, Frame], Value]] = {}


def rule(kind: type) -> Callable[[Rule], Rule]:
    """loops.py and runner.py add the kinds of expression that they own."""

    def register(function: Rule) -> Rule:
        RULES[kind] = function
        return function

    return register


def evaluate(expr: Expr, frame: Frame) -> Value:
    return RULES[type(expr)](expr, frame)


def each_item(rows: Rows, operation: Callable[..., Value], values: list[Value]) -> Value:
    lists = [value for value in values if isinstance(value, list)]
    if not lists:
        return operation(*values)
    length = len(lists[0])
    if any(len(items) != length for items in lists):
        raise rows.refuse_all("scope")
    rows.charge(length)
    if varies(values):
        rows.hold(length)
    columns = [value if isinstance(value, list) else [value] * length for value in values]
    return [each_item(rows, operation, list(row)) for row in zip(*columns, strict=True)]


def by_branch(frame: Frame, conditions: tuple[Expr, ...], work: Callable[[int], Value]) -> list[tuple[Mask, Value]]:
    """Calls `work` with the place of each branch that some row takes; the last is `else`. Earlier masks come first."""
    rows = frame.rows
    rest: Mask = True
    parts = []
    for place in range(len(conditions) + 1):
        holds = rows.under(rest, _decided, conditions[place], frame) if place < len(conditions) else True
        if holds is None:
            break
        if holds is not False and (value := rows.under(both(rest, holds), work, place)) is not None:
            parts.append((both(rest, holds), value))
        if holds is True:
            break
        rest = without(rest, holds)
    if not parts:
        raise Stopped
    return parts


def joined_branches(parts: list[tuple[Mask, Value]]) -> Value:
    joined = None
    for mask, value in reversed(parts):
        joined = merged(mask, value, joined)
    return joined


def _decided(condition: Expr, frame: Frame) -> Mask:
    return frame.rows.narrowed(evaluate(condition, frame))


def read(frame: Frame, variable: model.Variable) -> Value:
    key = variable.key
    if frame.known.get(key) is not True and (given := frame.program.givens.get(key)):
        rows = frame.rows
        rows.under(negated(frame.known.get(key, False)), _resolve, given, frame)
        if key not in frame.values or rows.narrowed(frame.known[key]) is False:
            raise Stopped
    if key not in frame.values:
        raise Stopped  # every row that had the step is out
    return frame.values[key]


def _resolve(given: model.Given, frame: Frame) -> None:
    key, rows = given.key, frame.rows
    if key in frame.inputs:
        value = frame.inputs[key]
        if isinstance(value, Choice) and isinstance(given.type, ListOf):
            value = _lists(value)
    elif frame.parent is not None and (argument := frame.argument_for(key)):
        # Whether a trial catches a refusal in its caller turns on details that only the single runner keeps.
        value = rows.guarding(isinstance(frame.call, model.Trial), evaluate, argument.value, frame.parent)
    elif given.default:
        value = evaluate(given.default, frame)
    else:
        raise rows.refuse_all("input")
    before = frame.known.get(key, False)
    frame.assign(key, value, rows.live)
    try:
        if given.limit:
            rows.refuse(negated(evaluate(given.limit, frame)), "scope")
    finally:
        if rows.in_trial:  # a row that has failed the trial comes back, and has not been tested
            frame.known[key] = merged(rows.active, True, before)


def _lists(value: Choice) -> Value:
    codes = value.codes
    used = sorted(set(codes.tolist()))
    return picked(np.searchsorted(used, codes), [value.options[code] for code in used])


@rule(model.Constant)
@rule(model.Literal)
def _literal(expr: model.Literal, _: Frame) -> Value:
    return expr.value


@rule(model.Read)
def _read(expr: model.Read, frame: Frame) -> Value:
    return read(frame, expr.variable)


@rule(model.Operation)
def _operation(expr: model.Operation, frame: Frame) -> Value:
    values, rows = [evaluate(arg, frame) for arg in expr.args], frame.rows
    if expr.itemwise:
        return each_item(rows, partial(twins.applied, rows, expr.name), values)
    result = twins.applied(rows, expr.name, *values)
    for value in (*values, result):
        if type(value) is list:
            rows.charge(len(value) ** 3 // 100 + len(value) if expr.name == "solve" else len(value))
    return result


@rule(model.Index)
def _index(expr: model.Index, frame: Frame) -> Value:
    return twins.item_at(frame.rows, *(evaluate(arg, frame) for arg in expr.args))


@rule(model.Items)
def _items(expr: model.Items, frame: Frame) -> Value:
    return [evaluate(arg, frame) for arg in expr.args]


@rule(model.Compare)
def _compare(expr: model.Compare, frame: Frame) -> Value:
    if isinstance(expr.type, ListOf):

        def chain(*values: Value) -> Mask:
            links = zip(expr.signs, pairwise(values), strict=True)
            return reduce(both, (twins.compared(sign, a, b) for sign, (a, b) in links))

        return each_item(frame.rows, chain, [evaluate(arg, frame) for arg in expr.args])
    left, right = evaluate(expr.args[0], frame), evaluate(expr.args[1], frame)
    holds = twins.compared(expr.signs[0], left, right)
    for sign, arg in zip(expr.signs[1:], expr.args[2:], strict=True):
        left, right = right, frame.rows.under(holds, evaluate, arg, frame)
        if right is None:
            return False
        holds = both(holds, twins.compared(sign, left, right))
    return holds


@rule(model.Logic)
def _logic(expr: model.Logic, frame: Frame) -> Value:
    is_or = expr.word == "or"
    undecided: Mask = True
    for arg in expr.args:
        holds = frame.rows.under(undecided, evaluate, arg, frame)
        if holds is None:
            return is_or
        undecided = both(undecided, negated(holds) if is_or else holds)
    return negated(undecided) if is_or else undecided


@rule(model.Conditional)
def _conditional(expr: model.Conditional, frame: Frame) -> Value:
    values = (*expr.args[1::2], expr.args[-1])
    return joined_branches(by_branch(frame, expr.args[:-1:2], lambda place: evaluate(values[place], frame)))


@rule(model.Apply)
def _apply(expr: model.Apply, frame: Frame) -> Value:
    values = [evaluate(arg, frame) for arg in expr.args]
    frame.values.update(zip((parameter.key for parameter in expr.function.parameters), values, strict=True))
    return evaluate(expr.function.body, frame)


def _found(value: Value) -> Value:
    """The words of a refusal are left to the single runner."""
    if value is None:
        raise Refusal("scope", NO_TEXT)
    return value


@rule(model.Cell)
def _cell(expr: model.Cell, frame: Frame) -> Value:
    owner = evaluate(expr.args[0], frame)
    return twins.for_each_option(frame.rows, lambda row: _found(row.cells.get(expr.column)), owner)


@rule(model.Member)
def _member(expr: model.Member, frame: Frame) -> Value:
    owner = evaluate(expr.args[0], frame)
    return read(owner, expr.variable) if isinstance(owner, Frame) else owner[expr.variable.key]


@rule(model.Lookup)
def _lookup(expr: model.Lookup, frame: Frame) -> Value:
    key, table = evaluate(expr.args[0], frame), expr.table
    if isinstance(key, str | Row | Choice):
        return twins.for_each_option(frame.rows, lambda k: _found(table.find(k.key if isinstance(k, Row) else k)), key)
    column = next(iter(table.columns))
    frame.rows.charge(len(table.rows))
    matches = [(frame.rows.narrowed(twins.same(row.cells[column], key)), row) for row in table.rows]
    frame.rows.refuse(reduce(without, (match for match, _ in matches), True), "scope")
    return joined_branches([(match, row) for match, row in matches if match is not False])


@rule(model.Narrow)
def _narrow(expr: model.Narrow, frame: Frame) -> Value:
    item, rows = innermost(expr.type), frame.rows

    def narrow(value: Value) -> Value:
        if isinstance(item, Words):
            return twins.for_each_option(rows, lambda word: _found(word if word in item.values else None), value)
        return twins.whole(rows, value)

    return each_item(rows, narrow, [evaluate(expr.args[0], frame)])


@rule(model.Supplied)
def _supplied(expr: model.Supplied, frame: Frame) -> Value:
    subject = expr.args[0]
    if isinstance(subject, model.Cell):
        owner = evaluate(subject.args[0], frame)
        return twins.for_each_option(frame.rows, lambda row: subject.column in row.cells, owner)
    assert isinstance(subject, model.Read)
    return frame.was_supplied(subject.variable.key)
