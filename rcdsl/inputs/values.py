"""Reads the inputs of a run by the types of its givens."""

import re
from collections.abc import Mapping
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple

from rcdsl import limits
from rcdsl.errors import Error, Problem, Span, did_you_mean
from rcdsl.inputs.measures import Amount, BadValue, is_quantity, read_amount
from rcdsl.program.model import Program, Step, Value, all_statements
from rcdsl.program.reads import relevant_givens
from rcdsl.program.tables import Row, Table
from rcdsl.program.types import ListOf, Measure, RowOf, Type, Words
from rcdsl.quantities.numbers import tidied
from rcdsl.spelling import folded
from rcdsl.text import Text, shortened

_TRUTH = dict.fromkeys(("true", "yes", "да", "истина", "1"), True) | dict.fromkeys(
    ("false", "no", "нет", "ложь", "0"), False
)


class Reading(NamedTuple):
    value: Value
    amount: Amount | None = None  # how a single number was written


def read_inputs(
    program: Program, raw: Mapping[str, Any], places: Mapping[str, Span] | None = None
) -> dict[str, Reading]:
    """Every fault is reported at once. `places` says where each value stands in a case file."""
    inputs, readings, problems = program.inputs, {}, []
    for name, value in raw.items():
        place = (places or {}).get(name)
        if name not in inputs:
            problems.append(unknown_given(program, str(name), place))
            continue
        try:
            readings[name] = read_value(value, inputs[name].type)
        except BadValue as error:
            message = Text("{n} = {v}: {why}").fill(n=name, v=quoted(value), why=error.message)
            problems.append(Problem("input", message, place, error.mend, given=name))
    if problems:
        raise Error(*problems)
    return readings


def quoted(value: object) -> str:
    if isinstance(value, int) and abs(value) > 1e60:
        return "..."
    text = "".join(c if c.isprintable() else " " for c in shortened(str(value)))
    return f'"{text}"' if isinstance(value, str) else text


def unknown_given(program: Program, name: str, place: Span | None = None) -> Problem:
    message = Text("{s} has no given `{n}`", "у {s} нет данного `{n}`").fill(s=program.id, n=shortened(name))
    known = [given.name for given in relevant_givens(program)]
    if any(isinstance(s, Step) and s.name == name for s in all_statements(program.body)):
        mend = Text("It is a result, which the script computes.", "Это результат, его вычисляет сценарий.")
    else:
        listed = Text("Its givens are: {k}.", "Его данные: {k}.").fill(k=", ".join(known) or "-")
        mend = did_you_mean(name, known) or listed
    return Problem("input", message, place, mend, given=name)


def read_value(raw: Any, type_: Type) -> Reading:
    if isinstance(type_, ListOf):
        return Reading(_list(raw, type_))
    if hasattr(raw, "dtype") and not is_quantity(raw) and raw.shape == ():
        raw = raw.item()
    if isinstance(raw, str):
        if len(raw) > limits.VALUE_CHARACTERS:
            raise BadValue(Text("it is over {n} characters long", "длиннее {n} знаков").fill(n=limits.VALUE_CHARACTERS))
        if not tidied(raw):
            raise BadValue(Text("it is empty", "значение пусто"), Text("Fill it in.", "Заполните его."))
    if isinstance(raw, list | tuple):
        raise BadValue(Text("it must be one value, not a list", "нужно одно значение, а не список"))
    if isinstance(type_, Measure):
        amount = read_amount(raw, type_)
        return Reading(amount.value, amount)
    if isinstance(type_, RowOf):
        return Reading(_row(raw, type_.table))
    return Reading(_choice(_word(raw), type_) if isinstance(type_, Words) else _truth(raw))


def _word(raw: object) -> str:
    if isinstance(raw, str):
        return " ".join("".join(c for c in raw if c.isprintable() or c.isspace()).split())
    if isinstance(raw, Real | Decimal) and not isinstance(raw, bool) and quoted(raw) != "...":
        return str(raw).removesuffix(".0")
    raise BadValue(Text("it must be text", "нужен текст"))


def _truth(raw: object) -> bool:
    word = quoted(raw).strip('" ').casefold()
    if word not in _TRUTH:
        raise BadValue(Text("it must be true or false", "нужно true или false (да или нет)"))
    return _TRUTH[word]


def _choice(word: str, choice: Words) -> str:
    if not choice.options or word in choice.values:
        return word
    spelled = folded(word).replace("_", "")
    found = [o.en for o in choice.options if spelled in (folded(o.en).replace("_", ""), folded(o.ru))]
    if len(found) != 1:
        raise BadValue(
            Text("it must be one of {c}", "нужно одно из {c}").fill(c=choice.words), did_you_mean(word, choice.values)
        )
    return found[0]


def _row(raw: object, table: Table) -> Row:
    column, unit = next(iter(table.columns.items()))
    if unit and unit.parts and (is_quantity(raw) or table.find(_word(raw)) is None):
        key = read_amount(raw, Measure(unit.dimension, unit)).value
        row = next((row for row in table.rows if row.cells[column] == key), None)
    else:
        row = table.find(_word(raw))
    if row is None:
        raise BadValue(*table.no_such_row(str(raw)))
    return row


def _list(raw: Any, type_: ListOf) -> list[Value]:
    if isinstance(raw, str):
        items = split_list(raw)
    elif isinstance(raw, list | tuple) or getattr(getattr(raw, "magnitude", raw), "ndim", False):
        items = raw
    else:
        items = [raw]
    if len(items) > limits.LIST_ITEMS:
        raise BadValue(Text("it has more than {n} items", "больше {n} элементов").fill(n=limits.LIST_ITEMS))
    values = []
    for place, item in enumerate(items, 1):
        try:
            values.append(read_value(item, type_.item).value)
        except BadValue as error:
            message = Text("item {k}, {v}: {why}", "элемент {k}, {v}: {why}")
            raise BadValue(message.fill(k=place, v=quoted(item), why=error.message), error.mend) from None
    return values


def split_list(text: str) -> list[str]:
    """`6 m; 6,5 m` or `[6 m, 6.5 m]`."""
    text = tidied(text)
    inner = text[1:-1].strip() if text[:1] + text[-1:] == "[]" else text
    if not inner:
        return [] if text else [""]
    if "[" in inner:
        return re.findall(r"\[[^\[\]]*\]|[^\[\],; ][^\[\],;]*", inner)
    if ";" in inner:
        items = inner.removesuffix(";").split(";")
    elif re.search(r"\d,\d", inner) and "." not in inner and not re.search(r"\D,|,\D", inner):
        # Every comma stands between digits: one decimal number with its unit, or bare whole numbers.
        if inner.count(",") == 1 and not inner[-1].isdigit():
            return [inner]
        if inner.count(",") == 1:
            message = Text(
                "the comma may mark decimals or part two items", "запятая может быть десятичной или делить список"
            )
            raise BadValue(
                message, Text("Part the items with `;`, or use a decimal point.", "Разделяйте элементы знаком `;`.")
            )
        items = inner.split(",")
    else:
        items = (
            inner.split(",") if "." in inner and not re.search(r",\s", inner) else re.split(r"(?<!\d),|,(?!\d)", inner)
        )
    return [item.strip().strip("\"'") for item in items]
