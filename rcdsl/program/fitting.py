"""Where two types must agree: conversions that are allowed, and the message when none is."""

from collections.abc import Sequence

from rcdsl.errors import Span
from rcdsl.program import model
from rcdsl.program.model import Expr
from rcdsl.program.scope import Findings, unknown
from rcdsl.program.tables import Table
from rcdsl.program.types import (
    UNKNOWN,
    ListOf,
    Measure,
    RowOf,
    Type,
    Words,
    common_type,
    innermost,
)
from rcdsl.quantities.dimension import FORCE, MASS, PLAIN
from rcdsl.quantities.unit import dimension_words, usual_unit
from rcdsl.text import NO_TEXT, Text, shortened


def mend_for(expr: Expr, wanted: Type) -> Text:
    """The likeliest way to turn `expr` into what is wanted."""
    has, needs = innermost(expr.type), innermost(wanted)
    if not isinstance(has, Measure) or not isinstance(needs, Measure) or has.dimension == needs.dimension:
        return NO_TEXT
    text = shortened(" ".join(expr.span.text.split()), 40)
    missing = needs.dimension / has.dimension
    if _is_bare_number(expr):
        mend = Text("Give the number its unit, such as `{x} {u}`.", "Укажите единицу, например `{x} {u}`.")
        return mend.fill(x=text, u=needs.unit.text)
    if missing in (FORCE / MASS, MASS / FORCE):
        return Text(
            "`kg` and `t` are masses; the forces are `kgf` and `tf`.", "`кг` и `т` — массы; силы — `кгс` и `тс`."
        )
    if type(expr) is model.Literal and needs.dimension != PLAIN:
        return Text("Is the unit of `{x}` right?", "Верна ли единица в `{x}`?").fill(x=text)
    if needs.dimension == PLAIN:
        mend = Text("An empirical formula states its unit: `{x} / 1 {u}`.", "Укажите единицу явно: `{x} / 1 {u}`.")
        return mend.fill(x=text if not expr.args else f"({text})", u=has.unit.text)
    if next(e for e in missing.exponents if e) < 0:
        mend = Text("Should `{x}` be divided by some {d}?", "Не нужно ли разделить `{x}` на величину: {d}?")
        return mend.fill(x=text, d=dimension_words(PLAIN / missing))
    mend = Text("Should `{x}` be multiplied by some {d}?", "Не нужно ли умножить `{x}` на величину: {d}?")
    return mend.fill(x=text, d=dimension_words(missing))


def _is_bare_number(expr: Expr) -> bool:
    plain = isinstance(expr.type, Measure) and expr.type.unit == usual_unit(PLAIN)
    return plain and type(expr) is model.Literal


def clash(findings: Findings, message: Text, left: Expr, right: Expr, at: Span | None = None) -> Expr:
    """Report that two operands disagree; `message` has the fields {a} and {b}."""
    odd, other = (left, right) if _is_bare_number(left) else (right, left)
    labels = ((left.span, left.type.words), (right.span, right.type.words))
    message = message.fill(a=left.type.words, b=right.type.words)
    return findings.add(at or right.span, message, mend_for(odd, other.type), labels)


def agreed(findings: Findings, message: Text, exprs: Sequence[Expr], *, itemwise: bool = False) -> Type:
    """The one type of all these expressions, or of their items."""
    types = [innermost(expr.type) if itemwise else expr.type for expr in exprs]
    result, witness = types[0], exprs[0]
    for expr, type_ in zip(exprs[1:], types[1:], strict=True):
        common = common_type(result, type_)
        if common is None:
            return clash(findings, message, witness, expr).type
        item = innermost(result)
        if isinstance(item, Measure) and item.zero:
            witness = expr
        result = common
    return result


def row_for(findings: Findings, table: Table, key: Expr, span: Span) -> Expr:
    """The row of `table` that `key` names. Keys that the text fixes are looked up now."""
    if isinstance(key.type, Words):
        for value in key.type.values:
            if table.find(value) is None:
                return findings.add(key.span, *table.no_such_row(value))
        if isinstance(key, model.Literal):
            return model.Literal(span, RowOf(table), (), table.find(key.value))
    return model.Lookup(span, RowOf(table), (key,), table)


def fitted(findings: Findings, expr: Expr, wanted: Type, subject: Text) -> Expr:
    """`expr` as a value of the declared type. `subject` names what is declared."""
    has = expr.type
    if innermost(has) is UNKNOWN or innermost(wanted) is UNKNOWN:
        return expr
    if isinstance(wanted, RowOf) and isinstance(has, Words | RowOf):
        return expr if common_type(has, wanted) else row_for(findings, wanted.table, expr, expr.span)
    if isinstance(wanted, ListOf) and isinstance(expr, model.Items) and not isinstance(wanted.item, Measure):
        return model.Items(expr.span, wanted, tuple(fitted(findings, item, wanted.item, subject) for item in expr.args))
    if common_type(has, wanted) is None:
        message = Text("{s} must be {w}, but this is {h}", "{s}: ожидается {w}, а получается {h}")
        message = message.fill(s=subject, w=wanted.words, h=has.words)
        return findings.add(expr.span, message, mend_for(expr, wanted), ((expr.span, has.words),))
    has, needs = innermost(has), innermost(wanted)
    if isinstance(has, Words) and isinstance(needs, Words) and needs.options:
        if not all(is_option(findings, value, needs, expr.span) for value in has.values):
            return unknown(expr.span)
        if not has.options:
            return model.Narrow(expr.span, wanted, (expr,))
    if isinstance(has, Measure) and isinstance(needs, Measure) and needs.whole and not has.whole:
        return model.Narrow(expr.span, wanted, (expr,))
    return expr


def is_option(findings: Findings, value: str, choice: Words, span: Span) -> bool:
    if value not in choice.values:
        message = Text('"{v}" is not one of {c}', '"{v}" нет среди вариантов {c}')
        findings.add(span, message.fill(v=shortened(value), c=choice.words), findings.suggest(value, choice.values))
    return value in choice.values
