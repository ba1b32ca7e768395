"""The inputs of many rows, read by the types of the givens."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from rcdsl.batch.arrays.values import Array, Choice, Mask
from rcdsl.errors import Error, Problem
from rcdsl.inputs.measures import BadValue, is_quantity, magnitude_in
from rcdsl.inputs.values import quoted, read_value
from rcdsl.program.model import Given, Value
from rcdsl.program.types import ListOf, Measure, RowOf, Type, Words, list_depth
from rcdsl.text import Text

LARGEST = 1e100  # as for a single value


class Fault(NamedTuple):
    rows: Array  # of bools
    problem: Callable[[int], Problem]  # of one such row


class Column(NamedTuple):
    values: Array | Choice  # in base units; a row with a fault holds a stand-in
    fault: Fault | None = None


def bad_value(given: Given, raw: object, error: BadValue) -> Problem:
    message = Text("{n} = {v}: {why}").fill(n=given.name, v=quoted(raw), why=error.message)
    return Problem("input", message, None, error.mend, given=given.name)


def _stand_in(type_: Type) -> Value:
    if isinstance(type_, RowOf):
        return type_.table.rows[0]
    if isinstance(type_, Words):
        return next(iter(type_.values), "")
    return [] if isinstance(type_, ListOf) else 1.0 if isinstance(type_, Measure) else False


def coded_column(given: Given, codes: Array, raws: Sequence[Any]) -> Column:
    """From the distinct values as they were typed, and each row's place among them."""
    options: list[Value] = []
    errors: dict[int, BadValue] = {}
    for code, raw in enumerate(raws):
        try:
            options.append(read_value("" if raw is None else raw, given.type).value)
        except BadValue as error:
            options.append(None)
            errors[code] = error.with_traceback(None)
    stand_in = next((option for option in options if option is not None), _stand_in(given.type))
    options = [stand_in if option is None else option for option in options]
    is_plain = isinstance(stand_in, float | bool)
    values = np.array(options).take(codes) if is_plain else Choice(codes, options)
    if not errors:
        return Column(values)

    def problem(row: int) -> Problem:
        code = int(codes[row])
        return bad_value(given, "" if raws[code] is None else raws[code], errors[code])

    return Column(values, Fault(np.isin(codes, list(errors)), problem))


def is_column(raw: object, type_: Type) -> bool:
    """Whether it has a value for each row. One list for a given that is a list is a single value."""
    return _depth(raw) > list_depth(type_)


def _depth(raw: Any) -> int:
    if isinstance(raw, list | tuple | range):
        first = raw[0] if len(raw) else None
        return 1 + (1 if isinstance(first, str) and (";" in first or first.startswith("[")) else _depth(first))
    return len(getattr(getattr(raw, "magnitude", raw), "shape", ()))


def python_column(given: Given, raw: Any) -> Column:
    """From a list, an array, a data frame's column, or a quantity that holds one."""
    magnitudes = raw.magnitude if is_quantity(raw) else raw
    if np.ma.isMaskedArray(magnitudes):
        items = [None if hidden else item for item, hidden in zip(raw, np.ma.getmaskarray(magnitudes), strict=True)]
        return _listed(given, items)
    if isinstance(raw, list | tuple | range):
        return _listed(given, raw)
    array = np.asarray(magnitudes)
    if array.ndim == 1 and array.dtype.kind in "fiu" and isinstance(given.type, Measure):
        return _numbers(given, given.type, array, raw)
    if array.ndim == 1 and array.dtype.kind in "USb":
        raws, codes = np.unique(array, return_inverse=True)
        return coded_column(given, codes, raws.tolist())
    return _listed(given, list(raw) if is_quantity(raw) else array.tolist())


def _listed(given: Given, items: Sequence[Any]) -> Column:
    if isinstance(given.type, Measure) and not given.type.unit.parts and set(map(type, items)) == {float}:
        return _numbers(given, given.type, np.array(items), items)
    places: dict[object, int] = {}
    raws: list[Any] = []
    codes = []
    for row, item in enumerate(items):
        key = item if type(item) is str else (type(item), item) if type(item) in (int, float, bool) else row
        if (code := places.setdefault(key, len(raws))) == len(raws):
            raws.append(item)
        codes.append(code)
    return coded_column(given, np.array(codes, np.intp), raws)


def _numbers(given: Given, wanted: Measure, array: Array, raw: Any) -> Column:
    sample = type(raw)(1.0, raw.units) if is_quantity(raw) else 1.0
    try:
        factor = (magnitude_in(sample, wanted.unit) * wanted.unit.factor) if is_quantity(raw) else 1.0
        if not is_quantity(raw):
            read_value(sample, wanted)
    except BadValue as error:
        message = Text("{n}: {why}").fill(n=given.name, why=error.message)
        mend = Text('Multiply the array by `rcdsl.units("{u}")`.', 'Умножьте массив на `rcdsl.units("{u}")`.')
        raise Error(Problem("input", message, None, mend.fill(u=wanted.unit.for_pint), given=given.name)) from None
    with np.errstate(all="ignore"):
        values = np.multiply(array, float(f"{factor:.15g}"), dtype=float)  # a copy: the caller may change its own
    bad = unfit(values, wanted)
    if bad is False:
        return Column(values)
    values[bad] = 1.0
    originals = array.copy()

    def problem(row: int) -> Problem:
        item = type(raw)(originals.item(row), raw.units) if is_quantity(raw) else originals.item(row)
        try:
            read_value(item, wanted)
        except BadValue as error:
            return bad_value(given, item, error)
        return bad_value(given, item, BadValue(Text("it must be a whole number", "нужно целое число")))

    return Column(values, Fault(bad, problem))


def unfit(values: Array, wanted: Measure) -> Mask:
    """The rows whose number a single run would not take."""
    bad: Mask = False
    with np.errstate(all="ignore"):
        squares = np.einsum("i,i", values, values)  # one pass shows that all is well
    if not squares < LARGEST**2 and not (np.abs(values) < LARGEST).all():
        bad = ~(np.abs(values) < LARGEST)
    if wanted.whole and (broken := values != np.rint(values)).any():
        bad = broken | bad
    return bad
