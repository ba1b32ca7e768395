"""The ways in which people get a formula or a number wrong."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Literal, NamedTuple, get_args

from rcdsl.auditing.figures import FEWEST_FIGURES
from rcdsl.auditing.prose import Prose
from rcdsl.program import model
from rcdsl.program.model import Expr, Value
from rcdsl.program.types import NUMBER, Measure, Type, list_depth
from rcdsl.quantities.numbers import number_text
from rcdsl.quantities.unit import parse_unit
from rcdsl.text import Text

# The likeliest first.
Kind = Literal["branch", "clamp", "sign", "unit", "inverted", "omitted", "brackets", "substituted", "digits"]
KINDS: tuple[Kind, ...] = get_args(Kind)
_TONNE_FORCE = parse_unit("tf").factor / parse_unit("kN").factor
_POWERS = (*range(-6, 0), *range(1, 7), -9, 9, -12, 12)
_OPERANDS = (model.Read, model.Member, model.Cell)
_MOST_DIGITS = 7


class Mistake(NamedTuple):
    kind: Kind
    formula: Expr
    words: Prose


class Surroundings(NamedTuple):
    others: list[Expr]  # the quantities that the author had at hand
    value_of: Callable[[Expr], Value]


def mistakes_in(formula: Expr, around: Surroundings) -> Iterator[Mistake]:
    """The formula with one mistake, in any of its parts or in a function that it calls."""
    yield from _anywhere(formula, around)
    for operand in dict.fromkeys(part.variable for part in formula.walk() if isinstance(part, model.Read)):
        reads = [part for part in formula.walk() if isinstance(part, model.Read) and part.variable is operand]
        for mistake in _of_operand(reads[0], around) if len(reads) > 1 else ():
            yield mistake._replace(formula=_everywhere(formula, reads, mistake.formula))


def _everywhere(expr: Expr, old: list[model.Read], new: Expr) -> Expr:
    if expr in old:
        return new
    if not expr.args or isinstance(expr, model.Run):
        return expr
    return replace(expr, args=tuple(_everywhere(arg, old, new) for arg in expr.args))


def _anywhere(expr: Expr, around: Surroundings) -> Iterator[Mistake]:
    if isinstance(expr, model.Run | model.Select | model.Supplied):
        return
    if isinstance(expr, _OPERANDS):
        yield from _of_operand(expr, around)
        return
    if isinstance(expr, model.Operation):
        yield from (m for m in _of_operation(expr) if list_depth(m.formula.type) == list_depth(expr.type))
    elif isinstance(expr, model.Conditional):
        words = Text("the other branch was taken, {a}", "взята другая ветвь: {a}")
        yield from (Mistake("branch", value, Prose(*words, a=value)) for value in (*expr.args[1::2], expr.args[-1]))
    elif isinstance(expr, model.Apply):
        for mistake in _anywhere(expr.function.body, around):
            yield mistake._replace(formula=replace(expr, function=replace(expr.function, body=mistake.formula)))
    for place, arg in enumerate(expr.args):
        if isinstance(expr, model.Conditional) and place % 2 == 0 and place < len(expr.args) - 1:
            continue  # a mistake in a condition only leads to another branch
        for mistake in _anywhere(arg, around):
            args = (*expr.args[:place], mistake.formula, *expr.args[place + 1 :])
            yield mistake._replace(formula=replace(expr, args=args))


def _of_operation(expr: model.Operation) -> Iterator[Mistake]:
    name, args = expr.name, expr.args
    first, last = args[0], args[-1]

    def mistake(kind: Kind, formula: Expr, en: str, ru: str, a: Expr = expr) -> Mistake:
        return Mistake(kind, formula, Prose(en, ru, a=a, e=expr, f=formula))

    if name in ("min", "max", "clamp") and len(args) > 1:
        for kept in args[:1] if name == "clamp" else args:
            yield mistake(
                "clamp", kept, "{a} was taken without the limit in {e}", "взято {a} без ограничения {e}", kept
            )
    if name in ("min", "max"):
        other = replace(expr, name="max" if name == "min" else "min")
        yield mistake("clamp", other, "{f} was taken for {e}", "взято {f} вместо {e}")
    elif name in ("+", "-"):
        other = replace(expr, name="-" if name == "+" else "+")
        yield mistake("sign", other, "a wrong sign, {f} for {e}", "неверный знак: {f} вместо {e}")
        yield mistake("omitted", first, "the term {a} was left out", "пропущено слагаемое {a}", last)
        if name == "+":
            yield mistake("omitted", last, "the term {a} was left out", "пропущено слагаемое {a}", first)
    elif name in ("neg", "abs"):
        yield mistake("sign", first, "a wrong sign, {f} for {e}", "неверный знак: {f} вместо {e}")
    elif name == "*":
        for kept, lost in (args, args[::-1]):
            yield mistake("omitted", kept, "the factor {a} was left out", "пропущен множитель {a}", lost)
            if isinstance(kept, model.Operation) and kept.name in ("+", "-") and not expr.itemwise:
                other = replace(kept, args=(replace(expr, args=(lost, kept.args[0])), kept.args[1]))
                yield mistake("brackets", other, "lost brackets, {f}", "потеряны скобки: {f}")
        other = replace(expr, name="/")
        yield mistake(
            "inverted", other, "it was divided by {a}, not multiplied", "на {a} разделили, а не умножили", last
        )
    elif name == "/":
        yield mistake("inverted", replace(expr, args=(last, first)), "{e} was inverted", "перевёрнуто отношение {e}")
        other = replace(expr, name="*")
        yield mistake(
            "inverted", other, "it was multiplied by {a}, not divided", "на {a} умножили, а не разделили", last
        )
        yield mistake("omitted", first, "the divisor {a} was left out", "пропущен делитель {a}", last)
        factors = first.args if isinstance(first, model.Operation) and first.name == "*" else ()
        for kept, top in (factors, factors[::-1]) if factors and not expr.itemwise else ():
            if is_like(top.type, last.type):
                other = replace(expr, args=(replace(first, args=(kept, last)), top))
                ratio = replace(expr, args=(top, last))
                yield mistake("inverted", other, "{a} was inverted", "перевёрнуто отношение {a}", ratio)
    elif name in ("^", "sqrt"):
        yield mistake("omitted", first, "{f} was taken for {e}", "взято {f} вместо {e}")
    elif name in ("sin", "cos", "floor", "ceil"):
        other = replace(expr, name={"sin": "cos", "cos": "sin", "floor": "ceil", "ceil": "floor"}[name])
        yield mistake("substituted", other, "{f} was taken for {e}", "взято {f} вместо {e}")


def _of_operand(operand: Expr, around: Surroundings) -> Iterator[Mistake]:
    measure = operand.type
    if not isinstance(measure, Measure):
        return
    words = Text("{a} was put in for {b}", "подставлено {a} вместо {b}")
    for other in around.others:
        if is_like(other.type, measure):
            yield Mistake("substituted", other, Prose(*words, a=other, b=operand))
    for factor, words in scalings(measure):
        scale = model.Literal(operand.span, NUMBER, (), factor)
        scaled = model.Operation(operand.span, measure, (operand, scale), "*")
        yield Mistake("unit", scaled, Prose("{a} was put in {w}", "{a} подставлено {w}", a=operand, w=words))
    if isinstance(value := around.value_of(operand), float):
        for number in swapped_digits(value / measure.unit.factor):
            wrong = model.Literal(operand.span, measure, (), number * measure.unit.factor)
            words = Text("swapped digits, {b} put in for {a}", "переставлены цифры: вместо {a} подставлено {b}")
            yield Mistake("digits", wrong, Prose(*words, a=operand, b=wrong))


def is_like(a: Type, b: Type) -> bool:
    return isinstance(a, Measure) and isinstance(b, Measure) and a.dimension == b.dimension


def scalings(measure: Type) -> Iterator[tuple[float, Text]]:
    """The factors that a wrong unit or a misplaced point brings in."""
    large = Text(
        "{f} times too large, from a unit or a decimal point", "завышенным в {f} раз из-за единицы или запятой"
    )
    small = Text(
        "{f} times too small, from a unit or a decimal point", "заниженным в {f} раз из-за единицы или запятой"
    )
    for power in _POWERS:
        factor = str(10 ** abs(power)) if abs(power) < 4 else f"10^{abs(power)}"
        yield 10.0**power, (large if power > 0 else small).fill(f=factor)
    if isinstance(measure, Measure) and any(symbol[-1] in "Naf" for symbol, _ in measure.unit.parts):
        yield _TONNE_FORCE, Text("in kN where tf was meant", "в кН вместо тс")
        yield 1 / _TONNE_FORCE, Text("in tf where kN was meant", "в тс вместо кН")


def swapped_digits(number: float, figures: int | None = None) -> Iterator[float]:
    """With two neighbouring digits swapped. Without `figures`, a long number is taken to three and to four."""
    own = len(number_text(abs(number), _MOST_DIGITS).partition("e")[0].replace(".", "").lstrip("0"))
    for count in [figures] if figures else [own] if own < _MOST_DIGITS else [FEWEST_FIGURES, FEWEST_FIGURES + 1]:
        mantissa, _, exponent = f"{abs(number):.{max(count, 1) - 1}e}".partition("e")
        digits = mantissa.replace(".", "")
        for k in range(len(digits) - 1):
            if digits[k] != digits[k + 1]:
                other = digits[:k] + digits[k + 1] + digits[k] + digits[k + 2 :]
                yield float(f"{'-' if number < 0 else ''}{other[0]}.{other[1:]}e{exponent}")
