"""The dimensions of numbers, operators and comparisons."""

import re
from fractions import Fraction
from itertools import pairwise

from rcdsl import limits
from rcdsl.errors import Span
from rcdsl.program import model
from rcdsl.program.fitting import agreed, clash, fitted, is_option, row_for
from rcdsl.program.model import Expr
from rcdsl.program.scope import Findings, unknown
from rcdsl.program.types import (
    BOOLEAN,
    NUMBER,
    UNKNOWN,
    ZERO,
    Boolean,
    Measure,
    RowOf,
    Type,
    Words,
    common_type,
    innermost,
    list_depth,
    nested,
)
from rcdsl.quantities.dimension import PLAIN
from rcdsl.quantities.numbers import leading_number
from rcdsl.quantities.unit import NO_UNIT, BadUnit, parse_unit
from rcdsl.syntax.tree import Node
from rcdsl.text import Text

_NUMBER = re.compile(r"([0-9.]+(?:[eE][-+]?[0-9]+)?)\s*(.*)")
_ADDING = {
    "+": Text("cannot add {a} and {b}", "слагаемые несовместимы: {a} и {b}"),
    "-": Text("cannot subtract {b} from {a}", "вычитаются разные величины: {a} и {b}"),
}
_COMPARING = Text("cannot compare {a} with {b}", "сравниваются разные величины: {a} и {b}")


def number_parts(node: Node) -> tuple[str, str]:
    """The digits, and the unit as written, with its square brackets if it has them."""
    match = _NUMBER.fullmatch(node.text)
    assert match
    return match[1], match[2]


def number(findings: Findings, node: Node) -> Expr:
    digits, unit_text = number_parts(node)
    try:
        unit = parse_unit(unit_text.strip("[]")) if unit_text else NO_UNIT
    except BadUnit as error:
        return findings.add(node.span, error.message, error.mend)
    typed = leading_number(digits)
    try:
        value = unit.to_base(typed.value) if typed else None
    except OverflowError:
        value = None
    if value is None:
        return findings.add(node.span, Text("this number is out of range", "число вне допустимого диапазона"))
    if unit_text:
        return model.Literal(node.span, Measure(unit.dimension, unit), (), value)
    return model.Literal(node.span, Measure(PLAIN, whole=value.is_integer()) if value else ZERO, (), value)


def _numeric(findings: Findings, sign: str, args: tuple[Expr, ...]) -> list[Measure] | None:
    items = [innermost(arg.type) for arg in args]
    for arg, item in zip(args, items, strict=True):
        if not isinstance(item, Measure) and item is not UNKNOWN:
            message = Text("`{s}` needs a number, but this is {h}", "для `{s}` нужно число, а здесь {h}")
            findings.add(arg.span, message.fill(s=sign, h=arg.type.words))
    measures = [item for item in items if isinstance(item, Measure)]
    return measures if len(measures) == len(args) else None


def _operation(span: Span, name: str, item: Type, args: tuple[Expr, ...]) -> Expr:
    depth = max(list_depth(arg.type) for arg in args)
    return model.Operation(span, nested(item, depth), args, name, depth > 0)


def signed(findings: Findings, node: Node, operand: Expr) -> Expr:
    if not (measures := _numeric(findings, node.text, (operand,))):
        return unknown(node.span)
    if node.text == "+":
        return operand
    if type(operand) is model.Literal:
        return model.Literal(node.span, operand.type, (), 0.0 - operand.value)
    return _operation(node.span, "neg", measures[0], (operand,))


def arithmetic(findings: Findings, node: Node, left: Expr, right: Expr) -> Expr:
    sign, args = node.text, (left, right)
    if not (measures := _numeric(findings, sign, args)):
        return unknown(node.span)
    a, b = measures
    item: Type
    if sign in _ADDING:
        item = common_type(a, b) or clash(findings, _ADDING[sign], left, right, node.words[0].span).type
    elif sign == "^":
        item = _power(findings, node, left, right, a)
    else:
        dimension = a.dimension * b.dimension if sign == "*" else a.dimension / b.dimension
        kept = [m.stated_unit for m in measures if m.dimension == dimension != PLAIN]
        item = Measure(dimension, kept[0] if kept else None, sign == "*" and a.whole and b.whole)
    if isinstance(item, Measure) and not all(map(_is_sensible, item.dimension.exponents)):
        return findings.add(
            node.span, Text("the powers of units here are absurd", "степени единиц здесь слишком велики")
        )
    return _operation(node.span, sign, item, args)


def _is_sensible(exponent: Fraction | int) -> bool:
    return -limits.EXPONENT <= exponent <= limits.EXPONENT and exponent.denominator <= limits.EXPONENT**3


def _power(findings: Findings, node: Node, base: Expr, power: Expr, measure: Measure) -> Type:
    written = node.args[0]
    if written.kind == "number" and written.span.text == written.text and number_parts(written)[1]:
        message = Text("is this a power of the unit, or of the whole value?", "это степень единицы или всей величины?")
        mend = Text("Write `{x}^{p}` without spaces, or `({x})^{p}`.", "Пишите `{x}^{p}` без пробелов или `({x})^{p}`.")
        return findings.add(node.span, message, mend.fill(x=written.text, p=power.span.text)).type
    if fitted(findings, power, nested(NUMBER, list_depth(power.type)), Text("a power", "степень")).type is UNKNOWN:
        return UNKNOWN
    if measure.dimension == PLAIN:
        return NUMBER
    exact = constant_ratio(power)
    if exact is None:
        message = Text(
            "the power of {d} must be a fixed number", "степень величины «{d}» должна быть постоянным числом"
        )
        mend = Text("Write it out, as in `x^(2/3)`, or divide the base by its unit.", "Например, `x^(2/3)`.")
        return findings.add(power.span, message.fill(d=base.type.words), mend).type
    return Measure(measure.dimension**exact)


def constant_ratio(expr: Expr) -> Fraction | None:
    if type(expr) is model.Literal:
        return Fraction(repr(expr.value))
    if not isinstance(expr, model.Operation) or expr.name not in ("neg", "+", "-", "*", "/"):
        return None
    a, b = [Fraction(0), *map(constant_ratio, expr.args)][-2:]
    if a is None or b is None or (expr.name == "/" and not b):
        return None
    result = a + b if expr.name == "+" else a * b if expr.name == "*" else a / b if expr.name == "/" else a - b
    return result if _is_sensible(result) else None


def comparable(findings: Findings, value: Expr, other: Type) -> Expr:
    """Text written beside a row or a choice must name one of its values."""
    if isinstance(value, model.Literal) and isinstance(value.type, Words):
        if isinstance(other, RowOf):
            return row_for(findings, other.table, value, value.span)
        if isinstance(other, Words) and other.options:
            known = is_option(findings, value.value, other, value.span)
            return model.Literal(value.span, other, (), value.value) if known else unknown(value.span)
    return value


def comparison(findings: Findings, node: Node, args: tuple[Expr, ...]) -> Expr:
    signs = tuple(word.text for word in node.words)
    anchor = next((innermost(arg.type) for arg in args if not isinstance(arg, model.Literal)), UNKNOWN)
    args = tuple(comparable(findings, arg, anchor) for arg in args)
    for word, pair in zip(node.words, pairwise(args), strict=True):
        if word.text not in ("==", "!=") and not _numeric(findings, word.text, pair):
            return unknown(node.span)
    common = agreed(findings, _COMPARING, args, itemwise=True)
    if common is not UNKNOWN and not isinstance(common, Measure | Words | RowOf | Boolean):
        return clash(findings, _COMPARING, args[0], args[1])
    return model.Compare(node.span, nested(BOOLEAN, max(list_depth(arg.type) for arg in args)), args, signs)


def within(findings: Findings, node: Node, value: Expr, options: Expr) -> Expr:
    if isinstance(options, model.Items):
        items = tuple(comparable(findings, item, value.type) for item in options.args)
        options = model.Items(options.span, nested(items[0].type, 1) if items != options.args else options.type, items)
    if UNKNOWN in (innermost(value.type), innermost(options.type)):
        return unknown(node.span)
    if list_depth(value.type) != 0 or list_depth(options.type) != 1:
        return findings.add(node.span, Text("`in` looks for one value in a list", "`in` ищет одно значение в списке"))
    agreed(findings, _COMPARING, (value, options), itemwise=True)
    return model.Operation(node.span, BOOLEAN, (value, options), "in")
