"""Turns an expression into a function of a frame, once."""

from collections.abc import Callable
from functools import singledispatch
from operator import itemgetter

from rcdsl.evaluation import operations
from rcdsl.evaluation.frame import Frame
from rcdsl.evaluation.operations import COMPARISONS, OPERATIONS
from rcdsl.evaluation.refusal import Refusal
from rcdsl.program import model
from rcdsl.program.model import Expr, Value
from rcdsl.program.tables import Row
from rcdsl.program.types import ListOf, Words, innermost
from rcdsl.quantities.unit import NO_UNIT
from rcdsl.text import Text, shortened

Code = Callable[[Frame], Value]
_ITEM_COST = 4  # an item of a list costs about this many plain operations
_CALL_COST = 20


def compiled(expr: Expr) -> Code:
    if expr.compiled is None:
        expr.compiled = code_for(expr)
    return expr.compiled


def evaluate(expr: Expr, frame: Frame) -> Value:
    return compiled(expr)(frame)


@singledispatch
def code_for(expr: Expr) -> Code:
    """loops.py and runner.py register the kinds of expression that they own."""
    raise TypeError(type(expr))


def each_item(frame: Frame, operation: Callable[..., Value], values: list[Value]) -> Value:
    lists = [value for value in values if isinstance(value, list)]
    if not lists:
        return operation(*values)
    length = len(lists[0])
    if any(len(items) != length for items in lists):
        raise operations.unequal_lengths(*lists)
    frame.work.charge(_ITEM_COST * length * len(values))
    columns = [value if isinstance(value, list) else [value] * length for value in values]
    if length and any(isinstance(items[0], list) for items in lists):
        return [each_item(frame, operation, list(row)) for row in zip(*columns, strict=True)]
    return list(map(operation, *columns))


def _applied(expr: Expr, operation: Callable[..., Value], *, itemwise: bool = False) -> Code:
    operands = [compiled(arg) for arg in expr.args]
    on_lists = any(isinstance(part.type, ListOf) for part in (expr, *expr.args)) and not isinstance(expr, model.Index)

    cost = 0 if operation is OPERATIONS["len"] else 1 if operation in (operations.join, any, all) else _ITEM_COST

    def general(frame: Frame) -> Value:
        values = [operand(frame) for operand in operands]
        try:
            if itemwise:
                return each_item(frame, operation, values)
            result = operation(*values)
            if on_lists:
                sizes = [len(value) for value in (*values, result) if isinstance(value, list)]
                frame.work.charge(sizes[0] ** 3 if operation is operations.solve else _CALL_COST + sum(sizes) * cost)
            return result
        except Refusal as refusal:
            raise refusal.at(expr) from None

    if len(operands) != 2 or on_lists:
        return general
    left, right = operands

    def binary(frame: Frame) -> Value:
        try:
            return operation(left(frame), right(frame))
        except Refusal as refusal:
            raise refusal.at(expr) from None

    constant = expr.args[1].value if isinstance(expr.args[1], model.Literal) else None

    def with_constant(frame: Frame) -> Value:
        try:
            return operation(left(frame), constant)
        except Refusal as refusal:
            raise refusal.at(expr) from None

    return binary if constant is None else with_constant


@code_for.register
def _(expr: model.Literal) -> Code:
    value = expr.value
    return lambda _: value


@code_for.register
def _(expr: model.Read) -> Code:
    return itemgetter(expr.variable.key)


@code_for.register
def _(expr: model.Operation) -> Code:
    return _applied(expr, OPERATIONS[expr.name], itemwise=expr.itemwise)


@code_for.register
def _(expr: model.Index) -> Code:
    return _applied(expr, operations.item_at)


@code_for.register
def _(expr: model.Items) -> Code:
    items = [compiled(arg) for arg in expr.args]
    return lambda frame: [item(frame) for item in items]


def _chain_of(signs: tuple[str, ...]) -> Callable[..., bool]:
    tests = [COMPARISONS[sign] for sign in signs]
    return lambda *values: all(test(a, b) for test, a, b in zip(tests, values, values[1:], strict=False))


@code_for.register
def _(expr: model.Compare) -> Code:
    if isinstance(expr.type, ListOf):
        return _applied(expr, _chain_of(expr.signs), itemwise=True)
    first, *others = map(compiled, expr.args)
    links = [(COMPARISONS[sign], operand) for sign, operand in zip(expr.signs, others, strict=True)]
    if len(links) == 1:
        test, second = links[0]
        return lambda frame: test(first(frame), second(frame))

    def chain(frame: Frame) -> bool:
        left = first(frame)
        for holds, operand in links:
            right = operand(frame)
            if not holds(left, right):
                return False
            left = right
        return True

    return chain


@code_for.register
def _(expr: model.Logic) -> Code:
    parts = [compiled(arg) for arg in expr.args]
    decisive = expr.word == "or"

    def logic(frame: Frame) -> Value:
        for part in parts:
            if bool(part(frame)) is decisive:
                return decisive
        return not decisive

    return logic


@code_for.register
def _(expr: model.Conditional) -> Code:
    *rest, otherwise = map(compiled, expr.args)
    branches = list(zip(rest[::2], rest[1::2], strict=True))

    def conditional(frame: Frame) -> Value:
        for condition, value in branches:
            if condition(frame):
                return value(frame)
        return otherwise(frame)

    return conditional


@code_for.register
def _(expr: model.Apply) -> Code:
    operands = [compiled(arg) for arg in expr.args]
    keys = [parameter.key for parameter in expr.function.parameters]
    body = compiled(expr.function.body)

    def apply(frame: Frame) -> Value:
        frame.update(zip(keys, [operand(frame) for operand in operands], strict=True))
        return body(frame)

    return apply


@code_for.register
def _(expr: model.Cell) -> Code:
    owner, column = compiled(expr.args[0]), expr.column

    def cell(frame: Frame) -> Value:
        row: Row = owner(frame)
        if column in row.cells:
            return row.cells[column]
        message = Text("the table {t} gives no `{c}` for {k}", "в таблице {t} нет значения `{c}` для {k}")
        raise Refusal("scope", message.fill(t=row.table.name, c=column, k=row.key)).at(expr)

    return cell


@code_for.register
def _(expr: model.Member) -> Code:
    owner, key = compiled(expr.args[0]), expr.variable.key
    return lambda frame: owner(frame)[key]


@code_for.register
def _(expr: model.Passed) -> Code:
    owner, name = compiled(expr.args[0]), expr.name
    return lambda frame: owner(frame).checks[name].passed


@code_for.register
def _(expr: model.Lookup) -> Code:
    table = expr.table
    key_column = next(iter(table.columns))

    def row_of(key: Value) -> Row:
        if isinstance(key, float):
            row = next((row for row in table.rows if operations.same(row.cells[key_column], key)), None)
            key = f"{key / (table.columns[key_column] or NO_UNIT).factor:g}"
        else:
            row = table.find(key := key.key if isinstance(key, Row) else key)
        if row is None:
            raise Refusal("scope", *table.no_such_row(key))
        return row

    return _applied(expr, row_of)


@code_for.register
def _(expr: model.Narrow) -> Code:
    item = innermost(expr.type)

    def option(value: str) -> str:
        assert isinstance(item, Words)
        if value not in item.values:
            message = Text('"{v}" is not one of {c}', '"{v}" нет среди вариантов {c}')
            raise Refusal("scope", message.fill(v=shortened(value), c=item.words))
        return value

    return _applied(expr, option if isinstance(item, Words) else operations.whole, itemwise=True)


@code_for.register
def _(expr: model.Supplied) -> Code:
    subject = expr.args[0]
    if isinstance(subject, model.Cell):
        owner, column = compiled(subject.args[0]), subject.column
        return lambda frame: column in owner(frame).cells
    assert isinstance(subject, model.Read)
    key = subject.variable.key
    return lambda frame: frame.was_supplied(key)
