"""The array form of each operation in evaluation/operations.py. The tests hold every twin to its original.

They run with NumPy's floating-point errors raised, so overflow and division by zero cost nothing until they happen.
"""

from collections.abc import Callable
from functools import reduce
from itertools import pairwise

import numpy as np

from rcdsl.batch.arrays.rows import Rows
from rcdsl.batch.arrays.values import Choice, Mask, Split, at_row, both, either, negated, picked, settled, varies
from rcdsl.evaluation import operations
from rcdsl.evaluation.operations import COMPARISONS, NOISE, OPERATIONS, TOLERANCE
from rcdsl.evaluation.refusal import Refusal
from rcdsl.program.model import Value

Twin = Callable[..., Value]  # of the rows, then the operands
_least, _greatest = np.minimum.reduce, np.maximum.reduce


def single(rows: Rows, operation: Callable[..., Value], *values: Value) -> Value:
    """For operands that every row shares."""
    try:
        return operation(*values)
    except Refusal as refusal:
        raise rows.refuse_all(refusal.kind) from None


def applied(rows: Rows, name: str, *values: Value) -> Value:
    for value in values:
        if type(value) is not float and varies(value):
            twin = TWINS.get(name)
            return twin(rows, *values) if twin else row_by_row(rows, OPERATIONS[name], *values)
    return single(rows, OPERATIONS[name], *values)


def row_by_row(rows: Rows, operation: Callable[..., Value], *values: Value) -> Value:
    """For an operation that has no twin. The rest of the run stays on arrays."""
    places = rows.places()
    codes = np.zeros(rows.count, np.intp)
    codes[places] = np.arange(len(places))
    cases = [[at_row(value, row) for value in values] for row in places.tolist()]
    return for_each_option(rows, lambda case: operation(*case), Choice(codes, cases))


def for_each_option(rows: Rows, operation: Callable[[Value], Value], value: Value) -> Value:
    if not isinstance(value, Choice):
        return single(rows, operation, value)
    results: list[Value] = []
    for code, option in enumerate(value.options):
        try:
            results.append(operation(option))
        except Refusal as refusal:
            rows.refuse(value.codes == code, refusal.kind)
            results.append(None)
    stand_in = next((result for result in results if result is not None), None)
    if stand_in is None:
        raise rows.refuse_all("math")
    return picked(value.codes, [stand_in if result is None else result for result in results])


def _finite(function: Callable[..., Value]) -> Twin:
    def twin(rows: Rows, *values: Value) -> Value:
        try:
            return function(*values)
        except FloatingPointError:
            with np.errstate(all="ignore"):
                result = function(*values)
            lost = ~np.isfinite(result)
            rows.refuse(lost, "math")
            result[lost] = 1.0
            return result

    return twin


def _summing(function: Callable[..., Value]) -> Twin:
    exact = _finite(function)

    def twin(rows: Rows, a: Value, b: Value) -> Value:
        result = exact(rows, a, b)
        # A sum is noise only if its terms are alike in size, so either term bounds it; most often no row comes near.
        shared = a if type(a) is float else b if type(b) is float else None
        lowest = _least(result)
        if shared is not None:
            nearest = lowest if lowest > 0 else _least(np.abs(result))
            if not shared or nearest > 2 * NOISE * abs(shared):
                return result
        elif lowest > 0 and lowest > NOISE * _greatest(a) and lowest > -NOISE * _least(a):
            return result
        result[np.abs(result) <= NOISE * np.abs(a)] = 0.0
        return result

    return twin


_add, _subtract = _summing(np.add), _summing(np.subtract)
_multiply, _divide = _finite(np.multiply), _finite(np.divide)


def _power(base: Value, exponent: Value) -> Value:
    if type(exponent) is float and exponent == 2:
        return base * base
    return np.power(base, exponent)


def _sin(_: Rows, angle: Value) -> Value:
    result = np.sin(angle)
    return np.where(np.abs(result) > NOISE * np.abs(angle), result, 0.0)


def _cos(_: Rows, angle: Value) -> Value:
    result = np.cos(angle)
    return np.where(np.abs(result) > NOISE, result, 0.0)


def _whole_below(x: Value) -> Value:
    nearest = np.rint(x)
    below: Value = np.where(operations.equal(x, nearest), nearest, np.floor(x))
    return below + 0.0


def _steps(rows: Rows, x: Value, step: Value) -> Value:
    rows.refuse(step <= 0, "math")
    return _divide(rows, x, step)


def _floor(rows: Rows, x: Value, step: Value = 1.0) -> Value:
    return _multiply(rows, _whole_below(_steps(rows, x, step)), step)


def _round(rows: Rows, x: Value, step: Value = 1.0) -> Value:
    return np.copysign(_multiply(rows, _whole_below(_steps(rows, abs(x), step) + 0.5), step), x) + 0.0


def whole(rows: Rows, x: Value) -> Value:
    if not varies(x):
        return single(rows, operations.whole, x)
    nearest = np.rint(x)
    rows.refuse(~operations.equal(x, nearest), "math")
    return nearest + 0.0


def item_at(rows: Rows, items: list[Value], place: Value) -> Value:
    if not varies(place):
        return single(rows, operations.item_at, items, place)
    place = whole(rows, place)
    rows.refuse((place < 1) | (place > len(items)), "math")
    return picked(np.clip(place, 1, len(items)).astype(np.intp) - 1, items)


def same(a: Value, b: Value) -> Mask:
    if isinstance(a, Choice):
        found: Mask = False
        if not isinstance(b, Choice):
            return a.test(lambda option: operations.same(option, b))
        for code, option in enumerate(a.options):
            found = either(found, both(a.codes == code, same(b, option)))
        return found
    if isinstance(b, Choice):
        return same(b, a)
    if not isinstance(a, np.ndarray) and not isinstance(b, np.ndarray):
        return operations.same(a, b)
    if np.result_type(a) == np.bool_ or type(b) is float and not b:
        return a == b
    with np.errstate(all="ignore"):
        return operations.equal(a, b)


_PLAINLY = {"<=": np.less_equal, ">=": np.greater_equal, "<": np.less, ">": np.greater}


def compared(sign: str, a: Value, b: Value) -> Mask:
    if sign in ("==", "!="):
        return same(a, b) if sign == "==" else negated(same(a, b))
    if not isinstance(a, np.ndarray) and not isinstance(b, np.ndarray):
        return COMPARISONS[sign](a, b)
    if a is b:
        return sign in ("<=", ">=")
    if type(b) is float and not b or type(a) is float and not a:
        return _PLAINLY[sign](a, b)  # against zero the tolerance decides nothing
    if sign in (">", "<"):
        return negated(compared("<=" if sign == ">" else ">=", a, b))
    # The tolerance can only turn a `<=` true, and against one number it matters only beside that number.
    holds = _PLAINLY[sign](a, b)
    if (count := np.count_nonzero(holds)) == len(holds):
        return True
    with np.errstate(all="ignore"):
        if type(a) is float or type(b) is float:
            low, high = (a, b) if sign == "<=" else (b, a)
            margin = 2 * TOLERANCE * abs(a if type(a) is float else b)
            nearly = low - margin <= high if type(low) is float else low <= high + margin
            if np.count_nonzero(nearly) == count:
                return holds if count else False
        return COMPARISONS[sign](a, b)


def _range(rows: Rows, first: Value, last: Value, step: Value = 1.0) -> list[Value]:
    span = applied(rows, "-", last, first)
    counts = np.maximum(np.broadcast_to(_whole_below(_steps(rows, span, step)) + 1, rows.count), 0)
    count = counts[rows.places()[0]]
    if settled(both(rows.active, counts != count)) is not False:
        raise Split(counts)
    rows.charge(int(count))
    rows.hold(int(count))
    return [applied(rows, "+", first, applied(rows, "*", float(k), step)) for k in range(int(count))]


def _interpolate(rows: Rows, x: Value, points: list[Value], values: list[Value]) -> Value:
    if len(points) != len(values) or len(points) < 2:
        return row_by_row(rows, operations.interpolate, x, points, values)
    rows.refuse(negated(reduce(both, (compared("<", a, b) for a, b in pairwise(points)))), "math")
    rows.refuse(either(compared("<", x, points[0]), compared(">", x, points[-1])), "scope")
    segment = np.zeros(rows.count, np.intp)
    for point in points[1:-1]:
        segment += x > point
    x0, x1, y0, y1 = (picked(segment, items) for items in (points[:-1], points[1:], values[:-1], values[1:]))
    share = applied(rows, "clamp", applied(rows, "/", applied(rows, "-", x, x0), x1 - x0), 0.0, 1.0)
    return applied(rows, "+", y0, applied(rows, "*", applied(rows, "-", y1, y0), share))


def _extreme(function: Callable[..., Value], shared: Callable[..., Value]) -> Twin:
    def twin(_: Rows, *values: Value) -> Value:
        items = values if len(values) > 1 else values[0]
        numbers = [item for item in items if not isinstance(item, np.ndarray)]
        return reduce(
            function, [item for item in items if isinstance(item, np.ndarray)] + ([shared(numbers)] if numbers else [])
        )

    return twin


TWINS: dict[str, Twin] = {
    "+": _add,
    "-": _subtract,
    "*": _multiply,
    "/": _divide,
    "^": _finite(_power),
    "neg": lambda _, x: 0.0 - x,
    "not": lambda _, holds: ~holds,
    "in": lambda _, value, options: reduce(either, (same(value, option) for option in options), False),
    "min": _extreme(np.minimum, min),
    "max": _extreme(np.maximum, max),
    "clamp": lambda _, x, low, high: np.minimum(np.maximum(x, low), high),
    "abs": lambda _, x: np.abs(x),
    "sum": lambda rows, items: reduce(lambda total, item: applied(rows, "+", total, item), items, 0.0),
    "sqrt": _finite(np.sqrt),
    "exp": _finite(np.exp),
    "ln": _finite(np.log),
    "sin": _sin,
    "cos": _cos,
    "tan": lambda rows, angle: _divide(rows, _sin(rows, angle), _cos(rows, angle)),
    "atan": lambda _, x: np.arctan(x),
    "floor": _floor,
    "ceil": lambda rows, x, step=1.0: 0.0 - _floor(rows, -x, step),
    "round": _round,
    "interpolate": _interpolate,
    "range": _range,
    "join": lambda rows, *lists: single(rows, operations.join, *lists),
    "len": lambda _, items: float(len(items)),
    "any": lambda _, items: reduce(either, items),
    "all": lambda _, items: reduce(both, items),
}
