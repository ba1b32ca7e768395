"""The types that the built-in functions take and give. Their values are in evaluation/operations.py."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from rcdsl.errors import Span
from rcdsl.program.fitting import agreed, fitted
from rcdsl.program.model import Expr, Operation
from rcdsl.program.scope import Findings, unknown
from rcdsl.program.types import (
    BOOLEAN,
    INTEGER,
    NUMBER,
    UNKNOWN,
    ListOf,
    Measure,
    Type,
    innermost,
    list_depth,
    nested,
    settled,
)
from rcdsl.quantities.dimension import ANGLE, PLAIN
from rcdsl.text import Text

_MANY = 10_000


class _Faulty(Exception):
    """The error is already among the findings."""


class Operands:
    """The arguments of one call, with the tests that signatures make on them."""

    def __init__(self, findings: Findings, name: str, span: Span, args: tuple[Expr, ...]) -> None:
        self.findings, self.name, self.span, self.args = findings, name, span, args

    def need(self, arg: Expr, holds: bool, what: Text) -> None:
        if not holds:
            message = Text("`{f}` needs {w}, but this is {h}", "для `{f}` нужно: {w}, а здесь {h}")
            self.findings.add(arg.span, message.fill(f=self.name, w=what, h=arg.type.words))
            raise _Faulty

    def measure(self, arg: Expr, depth: int | None = None) -> Measure:
        """The type of a number, or of the numbers in a list nested `depth` deep."""
        item = innermost(arg.type)
        shapes = Text("a number", "число"), Text("a list of numbers", "список чисел"), Text("a matrix", "матрица")
        self.need(arg, isinstance(item, Measure) and depth in (None, list_depth(arg.type)), shapes[depth or 0])
        assert isinstance(item, Measure)
        return item

    def alike(self, *args: Expr) -> Measure:
        for arg in args:
            self.measure(arg)
        message = Text("`{f}` cannot mix {{a}} with {{b}}", "`{f}`: аргументы несовместимы: {{a}} и {{b}}").fill(
            f=self.name
        )
        common = agreed(self.findings, message, args, itemwise=True)
        if not isinstance(common, Measure):
            raise _Faulty
        return common

    def exactly(self, wanted: Measure) -> None:
        subject = Text("the argument of `{f}`", "аргумент `{f}`").fill(f=self.name)
        arg = self.args[0]
        if fitted(self.findings, arg, nested(wanted, list_depth(arg.type)), subject).type is UNKNOWN:
            raise _Faulty

    def whole(self, result: Type) -> Expr:
        return Operation(self.span, result, self.args, self.name)

    def each(self, result: Type) -> Expr:
        depth = max(list_depth(arg.type) for arg in self.args)
        return Operation(self.span, nested(result, depth), self.args, self.name, depth > 0)


def _extreme(call: Operands) -> Expr:
    if len(call.args) == 1:
        return call.whole(call.measure(call.args[0], 1))
    return call.each(call.alike(*call.args))


def _same(call: Operands) -> Expr:
    return call.each(call.alike(*call.args))


def _sum(call: Operands) -> Expr:
    return call.whole(call.measure(call.args[0], 1))


def _sqrt(call: Operands) -> Expr:
    return call.each(Measure(call.measure(call.args[0]).dimension ** Fraction(1, 2)))


def _from_to(takes: Measure, gives: Measure) -> Callable[[Operands], Expr]:
    def signature(call: Operands) -> Expr:
        call.exactly(takes)
        return call.each(gives)

    return signature


def _rounding(call: Operands) -> Expr:
    if len(call.args) == 2:
        return call.each(Measure((common := call.alike(*call.args)).dimension, common.stated_unit))
    value = call.measure(call.args[0])
    if value.dimension != PLAIN:
        message = Text("rounding {d} needs a step", "для округления величины «{d}» нужен шаг").fill(d=value.words)
        mend = Text("Write `{f}(x, 10 {u})`.", "Пишите `{f}(x, 10 {u})`.").fill(f=call.name, u=value.unit.text)
        return call.findings.add(call.span, message, mend)
    return call.each(INTEGER)


def _interpolate(call: Operands) -> Expr:
    at, points, values = call.args
    call.measure(at, 0)
    call.measure(points, 1)
    call.alike(at, points)
    result = call.measure(values, 1)
    return call.whole(Measure(result.dimension, result.stated_unit))


def _solve(call: Operands) -> Expr:
    matrix, right = call.measure(call.args[0], 2), call.measure(call.args[1], 1)
    return call.whole(ListOf(Measure(right.dimension / matrix.dimension)))


def _range(call: Operands) -> Expr:
    for arg in call.args:
        call.measure(arg, 0)
    item = call.alike(*call.args)
    has_step = len(call.args) == 3 or item.dimension == PLAIN
    call.need(call.args[1], has_step, Text("a step after the two ends", "шаг после двух границ"))
    return call.whole(settled(ListOf(item)))


def _len(call: Operands) -> Expr:
    call.need(call.args[0], isinstance(call.args[0].type, ListOf), Text("a list", "список"))
    return call.whole(INTEGER)


def _join(call: Operands) -> Expr:
    if len(call.args) == 1:
        call.need(call.args[0], list_depth(call.args[0].type) > 1, Text("a list of lists", "список списков"))
        assert isinstance(call.args[0].type, ListOf)
        return call.whole(call.args[0].type.item)
    for arg in call.args:
        call.need(arg, isinstance(arg.type, ListOf), Text("a list", "список"))
    return call.whole(
        agreed(call.findings, Text("cannot join {a} and {b}", "списки несовместимы: {a} и {b}"), call.args)
    )


def _quantifier(call: Operands) -> Expr:
    type_ = call.args[0].type
    holds = isinstance(type_, ListOf) and type_.item is BOOLEAN
    call.need(call.args[0], holds, Text("a list of conditions", "список условий"))
    return call.whole(BOOLEAN)


class Signature(NamedTuple):
    least: int
    most: int
    check: Callable[[Operands], Expr]
    usage: str


SIGNATURES = {
    "min": Signature(1, _MANY, _extreme, "min(a, b, ...)"),
    "max": Signature(1, _MANY, _extreme, "max(a, b, ...)"),
    "clamp": Signature(3, 3, _same, "clamp(x, low, high)"),
    "abs": Signature(1, 1, _same, "abs(x)"),
    "sum": Signature(1, 1, _sum, "sum([a, b, ...])"),
    "sqrt": Signature(1, 1, _sqrt, "sqrt(x)"),
    "exp": Signature(1, 1, _from_to(NUMBER, NUMBER), "exp(x)"),
    "ln": Signature(1, 1, _from_to(NUMBER, NUMBER), "ln(x)"),
    "sin": Signature(1, 1, _from_to(Measure(ANGLE), NUMBER), "sin(angle)"),
    "cos": Signature(1, 1, _from_to(Measure(ANGLE), NUMBER), "cos(angle)"),
    "tan": Signature(1, 1, _from_to(Measure(ANGLE), NUMBER), "tan(angle)"),
    "atan": Signature(1, 1, _from_to(NUMBER, Measure(ANGLE)), "atan(x)"),
    "floor": Signature(1, 2, _rounding, "floor(x, step)"),
    "ceil": Signature(1, 2, _rounding, "ceil(x, step)"),
    "round": Signature(1, 2, _rounding, "round(x, step)"),
    "interpolate": Signature(3, 3, _interpolate, "interpolate(x, xs, ys)"),
    "solve": Signature(2, 2, _solve, "solve(matrix, right)"),
    "range": Signature(2, 3, _range, "range(first, last, step)"),
    "len": Signature(1, 1, _len, "len(list)"),
    "join": Signature(1, _MANY, _join, "join(list, list, ...)"),
    "any": Signature(1, 1, _quantifier, "any(conditions)"),
    "all": Signature(1, 1, _quantifier, "all(conditions)"),
}


def wrong_count(findings: Findings, span: Span, count: int, usage: str) -> Expr:
    message = Text("wrong number of arguments: {n}", "неверное число аргументов: {n}").fill(n=count)
    return findings.add(span, message, Text("Write `{u}`.", "Пишите `{u}`.").fill(u=usage))


def built_in(findings: Findings, name: str, span: Span, args: tuple[Expr, ...]) -> Expr:
    signature = SIGNATURES[name]
    if not signature.least <= len(args) <= signature.most:
        return wrong_count(findings, span, len(args), signature.usage)
    if any(innermost(arg.type) is UNKNOWN for arg in args):
        return unknown(span)
    try:
        return signature.check(Operands(findings, name, span, args))
    except _Faulty:
        return unknown(span)
