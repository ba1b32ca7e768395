"""The value of every operator, comparison and built-in function on single numbers: the one definition of each."""

import math
from collections.abc import Callable
from itertools import pairwise

from rcdsl import limits
from rcdsl.evaluation.refusal import Refusal
from rcdsl.program.model import Value
from rcdsl.program.tables import Row
from rcdsl.text import Text

TOLERANCE = 1e-9  # values this close, relatively, are equal
NOISE = 1e-12  # a sum this much smaller than its terms is what is left of their binary rounding: it is zero
_INFINITY = math.inf


def _cannot(en: str, ru: str) -> Refusal:
    return Refusal("math", Text(en, ru))


def _overflow() -> Refusal:
    return _cannot("the result is too large", "результат слишком велик")


# The comparisons use `|`, not `or`, so that they serve arrays as they stand.
def equal(a: Value, b: Value) -> Value:
    gap = abs(a - b)
    return (gap <= TOLERANCE * abs(a)) | (gap <= TOLERANCE * abs(b))


def at_most(a: Value, b: Value) -> Value:
    return a - b <= TOLERANCE * abs(b)


def at_least(a: Value, b: Value) -> Value:
    return b - a <= TOLERANCE * abs(a)


def below(a: Value, b: Value) -> Value:
    return b - a > TOLERANCE * abs(a)


def above(a: Value, b: Value) -> Value:
    return a - b > TOLERANCE * abs(b)


def same(a: Value, b: Value) -> bool:
    if isinstance(a, Row):
        return bool(a.key == b.key)
    return bool(equal(a, b) if isinstance(a, float) else a == b)


COMPARISONS: dict[str, Callable[[Value, Value], Value]] = {
    "<=": at_most, ">=": at_least, "<": below, ">": above, "==": same, "!=": lambda a, b: not same(a, b),
}  # fmt: skip


def add(a: float, b: float) -> float:
    result = a + b
    if NOISE * abs(a) < abs(result) < _INFINITY:
        return result
    if abs(result) == _INFINITY:
        raise _overflow()
    return 0.0


def subtract(a: float, b: float) -> float:
    result = a - b
    return result if NOISE * abs(a) < abs(result) < _INFINITY else add(a, -b)


def multiply(a: float, b: float) -> float:
    result = a * b
    if -_INFINITY < result < _INFINITY:
        return result
    raise _overflow()


def divide(a: float, b: float) -> float:
    if not b:
        raise _cannot("division by zero", "деление на ноль")
    result = a / b
    if -_INFINITY < result < _INFINITY:
        return result
    raise _overflow()


def power(base: float, exponent: float) -> float:
    try:
        return math.pow(base, exponent)
    except OverflowError:
        raise _overflow() from None
    except ValueError:
        if not base:
            raise _cannot("division by zero", "деление на ноль") from None
        raise _cannot("a fractional power of a negative number", "дробная степень отрицательного числа") from None


def sqrt(x: float) -> float:
    if x < 0:
        raise _cannot("the root of a negative number", "корень из отрицательного числа")
    return math.sqrt(x)


def exp(x: float) -> float:
    try:
        return math.exp(x)
    except OverflowError:
        raise _overflow() from None


def ln(x: float) -> float:
    if x <= 0:
        raise _cannot("the logarithm of a number that is not positive", "логарифм неположительного числа")
    return math.log(x)


def sin(angle: float) -> float:
    result = math.sin(angle)
    return result if abs(result) > NOISE * abs(angle) else 0.0


def cos(angle: float) -> float:
    result = math.cos(angle)
    return result if abs(result) > NOISE else 0.0


def tan(angle: float) -> float:
    if not cos(angle):
        raise _cannot("the tangent of a right angle", "тангенс прямого угла")
    return sin(angle) / cos(angle)


def _steps(x: float, step: float) -> float:
    if step <= 0:
        raise _cannot("the step must be positive", "шаг должен быть положительным")
    return divide(x, step)


def _whole_below(x: float) -> float:
    nearest = float(round(x))
    return nearest if equal(x, nearest) else float(math.floor(x))


def floor(x: float, step: float = 1.0) -> float:
    return multiply(_whole_below(_steps(x, step)), step)


def ceil(x: float, step: float = 1.0) -> float:
    return 0.0 - floor(-x, step)


def round_half_away(x: float, step: float = 1.0) -> float:
    return math.copysign(multiply(_whole_below(_steps(abs(x), step) + 0.5), step), x) + 0.0


def clamp(x: float, low: float, high: float) -> float:
    return min(max(x, low), high)


def whole(x: float) -> float:
    if not equal(x, round(x)):
        raise _cannot("a whole number is needed", "нужно целое число")
    return float(round(x))


def _filled(items: list[Value]) -> list[Value]:
    if not items:
        raise Refusal("scope", Text("the list is empty", "список пуст"))
    return items


def least(*values: Value) -> Value:
    return min(values if len(values) > 1 else _filled(values[0]))


def greatest(*values: Value) -> Value:
    return max(values if len(values) > 1 else _filled(values[0]))


def total(items: list[float]) -> float:
    result = 0.0
    for item in items:
        result = add(result, item)
    return result


def item_at(items: list[Value], place: float) -> Value:
    if not 1 <= (index := whole(place)) <= len(items):
        message = Text("the list has {n} items, counted from 1", "в списке элементов: {n}, счёт с 1")
        raise Refusal("math", message.fill(n=len(items)))
    return items[int(index) - 1]


def check_length(length: float) -> None:
    if length > limits.LIST_ITEMS:
        message = Text("a list has more than {n} items", "в списке больше {n} элементов")
        raise Refusal("limit", message.fill(n=limits.LIST_ITEMS))


def unequal_lengths(*lists: list[Value]) -> Refusal:
    lengths = ", ".join(str(len(items)) for items in lists)
    return Refusal("scope", Text("the lists differ in length: {n}", "списки разной длины: {n}").fill(n=lengths))


def inclusive_range(first: float, last: float, step: float = 1.0) -> list[float]:
    count = _whole_below(_steps(subtract(last, first), step)) + 1
    check_length(count)
    return [add(first, k * step) for k in range(int(max(count, 0)))]


def join(*lists: list[Value]) -> list[Value]:
    parts = lists if len(lists) > 1 else lists[0]
    check_length(sum(map(len, parts)))
    return [item for part in parts for item in part]


def segment_of(x: float, points: list[float]) -> int:
    """The place of the first of the two points that `x` lies between."""
    if len(points) < 2 or not all(below(a, b) for a, b in pairwise(points)):
        raise _cannot("interpolation needs two or more rising points", "для интерполяции нужны возрастающие узлы")
    if below(x, points[0]) or above(x, points[-1]):
        raise Refusal("scope", Text("the value lies outside the table", "значение выходит за пределы таблицы"))
    return next((k for k in range(len(points) - 2) if x <= points[k + 1]), len(points) - 2)


def interpolate(x: float, points: list[float], values: list[float]) -> float:
    if len(points) != len(values):
        raise unequal_lengths(points, values)
    k = segment_of(x, points)
    share = clamp(divide(subtract(x, points[k]), points[k + 1] - points[k]), 0.0, 1.0)
    return add(values[k], multiply(subtract(values[k + 1], values[k]), share))


def solve(matrix: list[list[float]], right: list[float]) -> list[float]:
    """Gaussian elimination with partial pivoting."""
    size = len(right)
    if size > limits.EQUATIONS:
        raise Refusal("limit", Text("more than {n} equations", "больше {n} уравнений").fill(n=limits.EQUATIONS))
    if len(matrix) != size or any(len(row) != size for row in matrix):
        raise _cannot(
            "the matrix must be square and match the right side", "размеры матрицы и правой части не сходятся"
        )
    rows = [[*row, value] for row, value in zip(matrix, right, strict=True)]
    for k in range(size):
        pivot = max(range(k, size), key=[abs(row[k]) for row in rows].__getitem__)
        rows[k], rows[pivot] = rows[pivot], rows[k]
        if not rows[k][k]:
            raise _cannot("the equations have no single solution", "система не имеет единственного решения")
        for i in range(k + 1, size):
            if factor := divide(rows[i][k], rows[k][k]):
                rows[i] = [subtract(a, factor * b) for a, b in zip(rows[i], rows[k], strict=True)]
    answer = [0.0] * size
    for k in reversed(range(size)):
        known = total([multiply(rows[k][j], answer[j]) for j in range(k + 1, size)])
        answer[k] = divide(subtract(rows[k][size], known), rows[k][k])
    return answer


OPERATIONS: dict[str, Callable[..., Value]] = {
    "+": add, "-": subtract, "*": multiply, "/": divide, "^": power,
    "neg": lambda x: 0.0 - x,
    "not": lambda holds: not holds,
    "in": lambda value, options: any(same(value, option) for option in options),
    "min": least, "max": greatest, "clamp": clamp, "abs": abs, "sum": total,
    "sqrt": sqrt, "exp": exp, "ln": ln, "sin": sin, "cos": cos, "tan": tan, "atan": math.atan,
    "floor": floor, "ceil": ceil, "round": round_half_away,
    "interpolate": interpolate, "solve": solve, "range": inclusive_range, "join": join,
    "len": lambda items: float(len(items)),
    "any": any, "all": all,
}  # fmt: skip
