"""Lays an expression out as mathematics. Every bracket follows from the tree."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from enum import IntEnum

from rcdsl.document import maths
from rcdsl.document.maths import Fenced, Math, Phrase, Row, Sign, Symbol
from rcdsl.document.symbols import is_a_word, symbol_for
from rcdsl.evaluation.loops import conjuncts
from rcdsl.program import model, tables
from rcdsl.program.model import Expr, Value
from rcdsl.program.types import BOOLEAN, Combination, ListOf, Measure, RunOf, Type, Words, innermost
from rcdsl.quantities.numbers import ALL_FIGURES, FIGURES, mantissa_and_exponent
from rcdsl.quantities.unit import Unit
from rcdsl.text import Lang, Text
from rcdsl.trace.lines import dotted_name
from rcdsl.trace.shown import Shown

YES, NO = Text("yes", "да"), Text("no", "нет")
MOST_ITEMS_IN_A_FORMULA = 12
_LOGIC = {"and": Text(" and ", " и "), "or": Text(" or ", " или ")}
_RUSSIAN_FUNCTIONS = {
    "tan": "tg", "atan": "arctg", "round": "окр", "interpolate": "интерп", "solve": "решение", "range": "ряд",
    "len": "число", "join": "объединение", "any": "хотя бы одно", "all": "все",
}  # fmt: skip
_FENCES = {"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉"}


class Rank(IntEnum):
    """How tightly a piece of mathematics holds together."""

    PHRASE = 0
    OR = 1
    AND = 2
    COMPARISON = 3
    NEGATIVE = 4
    SUM = 5
    PRODUCT = 6
    QUANTITY = 7
    POWER = 8
    ATOM = 9


Laid = tuple[Math, Rank]


def bracketed(math: Math) -> Math:
    return Fenced("(", math, ")")


class Typesetter:
    """`prefix` names the run whose symbols these are; `marks` holds the number of each nested run by its prefix."""

    def __init__(self, lang: Lang, prefix: str = "", marks: Mapping[str, str] | None = None) -> None:
        self.lang, self.prefix, self.marks = lang, prefix, marks or {}

    def math(self, expr: Expr) -> Math:
        return self._laid(expr)[0]

    def symbol(self, named: model.Variable | model.Function, dotted: str = "") -> Symbol:
        """A name that is a word, not a letter, reads better as its description."""
        dotted = dotted or named.name
        symbol = symbol_for(named.name, named.remarks.symbol)
        is_word = named.type is BOOLEAN or isinstance(named.type, Words) or is_a_word(named.name)
        if is_word and named.remarks.description and not named.remarks.symbol:
            symbol = Symbol(named.name, named.remarks.description.say(self.lang), upright=True)
        owner = dotted.rpartition(".")[0]
        link = self.prefix + dotted if isinstance(named, model.Given | model.Step) else ""
        return replace(
            symbol, name=dotted, link=link, mark=self.marks.get(f"{self.prefix}{owner}.", "") if owner else ""
        )

    def value(self, value: Value, type_: Type, figures: int = FIGURES, most: int | None = None) -> Math:
        """`most` cuts a long list short."""
        return self._value(value, type_, figures, most)[0]

    def listed(self, items: Iterable[Math]) -> Math:
        return self._joined(Sign(";" if self.lang == "ru" else ","), items)

    def call(self, head: Math, arguments: Iterable[Math]) -> Math:
        arguments = list(arguments)
        if not arguments and isinstance(head, Symbol):
            return replace(head, name=f"{head.name}()")  # on paper it is simply a symbol
        return Row([head, bracketed(self.listed(arguments))])

    def argument(self, parameter: model.Variable, expr: Expr) -> Math:
        """A choice that is written out takes its Russian label from the parameter."""
        is_choice = self.lang == "ru" and isinstance(expr, model.Literal) and isinstance(parameter.type, Words)
        return self.math(replace(expr, type=parameter.type) if is_choice else expr)

    def unit(self, unit: Unit) -> Math:
        return maths.UnitName(unit.pieces(self.lang))

    def _words(self, en: str, ru: str) -> Phrase:
        return Phrase(Text(en, ru).say(self.lang))

    def _joined(self, joint: Math, items: Iterable[Math]) -> Math:
        return Row([part for item in items for part in (joint, item)][1:])

    def _value(self, value: Value, type_: Type, figures: int, most: int | None) -> Laid:
        if isinstance(value, list) and isinstance(type_, ListOf):
            is_long = most is not None and len(value) > most
            items = [
                self.value(item, type_.item, figures, most) for item in (value[:3] + value[-1:] if is_long else value)
            ]
            return Fenced("[", self.listed([*items[:3], Phrase("..."), items[3]] if is_long else items), "]"), Rank.ATOM
        if isinstance(type_, Measure):
            mantissa, exponent = mantissa_and_exponent(abs(value) / type_.unit.factor, figures, self.lang)
            number: Math = maths.Number(mantissa, exponent, value < 0)
            rank = Rank.NEGATIVE if value < 0 else Rank.QUANTITY if exponent or type_.unit.parts else Rank.ATOM
            return (Row([number, self.unit(type_.unit)]) if type_.unit.parts else number), rank
        if isinstance(type_, Combination):
            fields = (
                Row([symbol_for(n), Sign("="), self.value(value[n], t, figures)]) for n, t in type_.fields.items()
            )
            return self.listed(fields), Rank.PHRASE
        if isinstance(type_, Words):
            label = type_.label(value)
            text = label.ru if self.lang == "ru" and label.ru else value.replace("_", " ") if type_.options else value
            return Phrase(text), Rank.ATOM
        if isinstance(value, tables.Row):
            return Phrase(value.label(self.lang)), Rank.ATOM
        return Phrase(
            type_.program.id if isinstance(type_, RunOf) else (YES if value else NO).say(self.lang)
        ), Rank.ATOM

    def _within(self, expr: Expr, least: Rank) -> Math:
        math, rank = self._laid(expr)
        return math if rank >= least else bracketed(math)

    def _laid(self, expr: Expr) -> Laid:
        match expr:
            case model.Constant():
                return self._constant(expr), Rank.ATOM
            case model.Literal():
                figures = expr.figures if isinstance(expr, Shown) else ALL_FIGURES
                return self._value(expr.value, expr.type, figures, MOST_ITEMS_IN_A_FORMULA)
            case model.Read() | model.Member():
                symbol = self.symbol(expr.variable, dotted_name(expr))
                return symbol, Rank.POWER if symbol.mark or symbol.primes else Rank.ATOM
            case model.Passed():
                words = expr.check.remarks.description.say(self.lang) or expr.name.replace("_", " ")
                return Symbol(dotted_name(expr), words, upright=True), Rank.ATOM
            case model.Cell():
                owner = dotted_name(expr.args[0])
                return replace(symbol_for(expr.column), name=f"{owner}.{expr.column}".lstrip(".")), Rank.ATOM
            case model.Index():
                return Row(
                    [self._within(expr.args[0], Rank.POWER), Fenced("[", self.math(expr.args[1]), "]")]
                ), Rank.ATOM
            case model.Lookup() | model.Narrow():
                return self._laid(expr.args[0])
            case model.Items():
                return Fenced("[", self.listed(map(self.math, expr.args)), "]"), Rank.ATOM
            case model.Apply():
                arguments = map(self.argument, expr.function.parameters, expr.args)
                return self.call(self.symbol(expr.function), arguments), Rank.ATOM
            case model.Operation():
                return self._operation(expr)
            case model.Compare():
                first, *others = (self._within(arg, Rank.NEGATIVE) for arg in expr.args)
                parts = [part for sign, other in zip(expr.signs, others, strict=True) for part in (Sign(sign), other)]
                return Row([first, *parts]), Rank.COMPARISON
            case model.Logic():
                joint = Phrase(_LOGIC[expr.word].say(self.lang))
                return self._joined(joint, (self._within(arg, Rank.COMPARISON) for arg in expr.args)), Rank.OR
            case model.Conditional():
                pairs = zip(expr.args[:-1:2], expr.args[1::2], strict=True)
                rows: list[tuple[Math, Math]] = [
                    (self.math(v), Row([self._words("if ", "если "), self.math(c)])) for c, v in pairs
                ]
                return maths.Cases([*rows, (self.math(expr.args[-1]), self._words("otherwise", "иначе"))]), Rank.PHRASE
            case model.Loop():
                return self._loop(expr)
            case model.Supplied():
                return Row([self.math(expr.args[0]), self._words(" is given", " задано")]), Rank.COMPARISON
        assert isinstance(expr, model.Run)
        title = expr.program.title.say(self.lang) or expr.program.id
        return self._words(f'"{title}" passes', f"выполнены проверки «{title}»"), Rank.COMPARISON

    def _constant(self, expr: model.Constant) -> Symbol:
        if expr.table is None:
            return symbol_for(expr.name)
        if expr.value is expr.table.rows:
            return Symbol(expr.name, expr.table.remarks.description.say(self.lang) or expr.name, upright=True)
        # A column often bears the name of the very step that is read from it.
        column, tabled = symbol_for(expr.name), Text("tab", "табл").say(self.lang)
        index = "" if column.upright else f"{column.index},{tabled}".lstrip(",")
        return replace(column, name=f"{expr.table.name}.{expr.name}", index=index)

    def _operation(self, expr: model.Operation) -> Laid:
        name, args = expr.name, expr.args
        if name in ("+", "-"):
            left, rank = self._laid(args[0])
            # A leading minus sign reads well; a negative value put in for a name gets brackets.
            is_bare = rank > Rank.NEGATIVE or (rank == Rank.NEGATIVE and not isinstance(args[0], Shown))
            parts = [left if is_bare else bracketed(left), Sign(name), self._within(args[1], Rank.PRODUCT)]
            return Row(parts), Rank.NEGATIVE if is_bare and rank == Rank.NEGATIVE else Rank.SUM
        if name == "*":
            return Row(
                [self._within(args[0], Rank.PRODUCT), Sign("*"), self._within(args[1], Rank.PRODUCT)]
            ), Rank.PRODUCT
        if name == "/":
            (top, above), (bottom, below) = map(self._laid, args)
            return maths.Fraction(top, bottom, above < Rank.PRODUCT, below < Rank.QUANTITY), Rank.PRODUCT
        if name == "^":
            exponent, rank = self._laid(args[1])
            return maths.Power(self._within(args[0], Rank.ATOM), exponent, rank < Rank.ATOM), Rank.POWER
        if name == "neg":
            return Row([Sign("neg"), self._within(args[0], Rank.PRODUCT)]), Rank.NEGATIVE
        if name == "not":
            return Row([self._words("not ", "не "), self._within(args[0], Rank.POWER)]), Rank.COMPARISON
        if name == "in":
            return Row([self._within(args[0], Rank.NEGATIVE), Sign("in"), self.math(args[1])]), Rank.COMPARISON
        if name == "sqrt":
            return maths.Root(self.math(args[0])), Rank.POWER
        if name in _FENCES and len(args) == 1:
            return Fenced(_FENCES[name][0], self.math(args[0]), _FENCES[name][1]), Rank.ATOM
        if name == "all" and isinstance(args[0], model.Compare):
            return self._laid(args[0])
        if name == "clamp" and self.lang == "ru":  # it has no Russian name
            raised = self.call(self._function("max"), map(self.math, args[:2]))
            return self.call(self._function("min"), [raised, self.math(args[2])]), Rank.ATOM
        return self.call(self._function(name), map(self.math, args)), Rank.ATOM

    def _function(self, name: str) -> Symbol:
        stepped = {"floor": Text("round down", "окр. вниз"), "ceil": Text("round up", "окр. вверх"), "sum": Text("Σ")}
        printed = stepped.get(name, Text(name, _RUSSIAN_FUNCTIONS.get(name, name))).say(self.lang)
        return Symbol(name, printed, upright=True)

    def _loop(self, loop: model.Loop) -> Laid:
        pairs = zip(loop.variables, loop.sources, strict=True)
        ranges = self.listed(
            Row([self.symbol(variable), Sign("in"), self._source(source)]) for variable, source in pairs
        )
        condition = [self._words(" where ", " при "), self.math(loop.condition)] if conjuncts(loop.condition) else []
        if isinstance(loop, model.Comprehension):
            item = self._within(loop.results[0], Rank.OR)
            return Fenced("[", Row([item, self._words(" for ", " для "), ranges, *condition]), "]"), Rank.ATOM
        order = [self._words(" with the least ", " с наименьшим "), self.listed(map(self.math, loop.results))]
        return Row([ranges, *condition, *(order if loop.results else [])]), Rank.PHRASE

    def _source(self, source: Expr) -> Math:
        if (
            isinstance(source, model.Operation)
            and source.name == "range"
            and isinstance(innermost(source.type), Measure)
        ):
            step = [self._words(" by ", " с шагом "), self.math(source.args[2])] if len(source.args) == 3 else []
            return Row(
                [self._within(source.args[0], Rank.SUM), Phrase(" ... "), self._within(source.args[1], Rank.SUM), *step]
            )
        return self._within(source, Rank.SUM)
