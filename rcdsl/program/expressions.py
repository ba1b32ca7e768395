"""Checks the names and types of one file's expressions."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count

from rcdsl import limits
from rcdsl.errors import Span
from rcdsl.program import arithmetic, model
from rcdsl.program.fitting import agreed, fitted, row_for
from rcdsl.program.members import column, member
from rcdsl.program.model import Expr, Variable
from rcdsl.program.scope import Findings, Partial, Scope, TableName, function_slot, unknown
from rcdsl.program.signatures import SIGNATURES, built_in, wrong_count
from rcdsl.program.types import (
    BOOLEAN,
    INTEGER,
    NUMBER,
    UNKNOWN,
    ZERO,
    Combination,
    ListOf,
    Measure,
    RowOf,
    RunOf,
    Type,
    Words,
    innermost,
    list_depth,
    settled,
)
from rcdsl.quantities.registry import definitions
from rcdsl.quantities.unit import BadUnit, parse_unit, unit_words
from rcdsl.syntax.tree import Node, Remarks, TypeName, Word
from rcdsl.text import Text

NAMED_TYPES: dict[str, Type] = {"number": NUMBER, "integer": INTEGER, "boolean": BOOLEAN, "text": Words()}
_SERIAL = count(1)


def private_key(name: str) -> str:
    """A slot that no other name shares. Nothing recurs, so one slot for each parameter is enough."""
    return f"{name}#{next(_SERIAL)}"


class Expressions:
    def __init__(self, findings: Findings, names: dict[str, Span], trial: Callable[[Node], Expr]) -> None:
        """`names` holds all that the file defines, at any place; `trial` checks a `passes run`."""
        self.findings, self.names, self._passes = findings, names, trial
        self.scope = Scope()
        self.names_are_lost = False  # a used file could not be read, so an unknown name is no news

    @contextmanager
    def inner_scope(self) -> Iterator[Scope]:
        outer = self.scope
        self.scope = Scope(outer)
        yield self.scope
        self.scope = outer

    def local(self, word: Word, type_: Type) -> Variable:
        """A parameter or a loop variable. It may hide a name outside."""
        if word.text in self.scope.own:
            self.findings.add(word.span, Text("`{n}` is named twice", "имя `{n}` повторяется").fill(n=word.text))
        variable = Variable(word.text, private_key(word.text), type_, word.span, Remarks())
        self.scope.own[word.text] = variable
        return variable

    def declared(self, name: TypeName, depth: int = 0) -> Type:
        if depth > limits.LIST_NESTING:
            return self._too_deep(name.span, limits.LIST_NESTING).type
        if name.item:
            return ListOf(self.declared(name.item, depth + 1))
        if name.options:
            return Words(name.options)
        if isinstance(symbol := self.scope.find(name.word), TableName):
            return RowOf(symbol.table) if symbol.table else UNKNOWN
        if name.word in NAMED_TYPES:
            return NAMED_TYPES[name.word]
        try:
            unit = parse_unit(name.word)
        except BadUnit as error:
            if self.names_are_lost:
                return UNKNOWN
            tables = [slot for slot, symbol in self.scope.symbols() if isinstance(symbol, TableName)]
            mend = self.findings.suggest(name.word, [*tables, *NAMED_TYPES]) if len(name.word) > 3 else None
            message = Text("`{w}` is not a unit, a table or a type", "`{w}` — не единица, не таблица и не тип")
            return self.findings.add(name.span, message.fill(w=name.word), mend or error.mend).type
        return Measure(unit.dimension, unit)

    def check(self, node: Node) -> Expr:
        expr: Expr = getattr(self, f"_{node.kind}")(node)
        if expr.depth > limits.NESTING:
            return self._too_deep(node.span, limits.NESTING)
        return self._too_deep(node.span, limits.LIST_NESTING) if list_depth(expr.type) > limits.LIST_NESTING else expr

    def condition(self, node: Node, *, of_each: bool = False) -> Expr:
        """`of_each` lets a condition on a list mean that it holds for every item."""
        expr = self.check(node) if node.kind != "logic" else self._logic(node, of_each=of_each)
        if of_each and isinstance(expr.type, ListOf) and expr.type.item is BOOLEAN:
            return model.Operation(expr.span, BOOLEAN, (expr,), "all")
        if expr.type is BOOLEAN or innermost(expr.type) is UNKNOWN:
            return expr
        message = Text("a condition is needed, but this is {h}", "нужно условие, а здесь {h}").fill(h=expr.type.words)
        if innermost(expr.type) is BOOLEAN:
            return self.findings.add(
                expr.span, message, Text("Use `all(...)` or `any(...)`.", "Используйте `all(...)` или `any(...)`.")
            )
        return self.findings.add(expr.span, message, Text("Compare it, as in `x > 0`.", "Сравните, например `x > 0`."))

    def _too_deep(self, span: Span, limit: int) -> Expr:
        message = Text("this nests more than {n} levels deep", "вложенность больше {n} уровней").fill(n=limit)
        return self.findings.add(span, message, kind="limit")

    def _operands(self, node: Node) -> tuple[Expr, ...]:
        return tuple(map(self.check, node.args))

    def _number(self, node: Node) -> Expr:
        digits, unit = arithmetic.number_parts(node)
        words = [] if unit.startswith("[") else unit_words(unit)
        name = next((word for word in words if word in self.names or self.scope.find(word)), None)
        if name is None:
            return arithmetic.number(self.findings, node)
        at = sum(len(word) for word in words[: words.index(name)])
        cut = unit.index(name, at)
        product = f"{digits} {unit[: cut - 1]} {unit[cut - 1]} {unit[cut:]}" if cut else f"{digits} * {unit}"
        message = Text(
            "`{n}` is a name in this script, but here it stands as a unit",
            "`{n}` — имя в этом сценарии, а здесь оно стоит как единица",
        )
        mend = Text(
            "Write `{d} [{u}]` for the unit, or `{p}` for the name.",
            "Пишите `{d} [{u}]`, если это единица, или `{p}`, если имя.",
        )
        return self.findings.add(node.span, message.fill(n=name), mend.fill(d=digits, u=unit, p=product))

    def _string(self, node: Node) -> Expr:
        return model.Literal(node.span, Words((Text(node.text),)), (), node.text)

    def _boolean(self, node: Node) -> Expr:
        return model.Literal(node.span, BOOLEAN, (), node.text == "true")

    def _name(self, node: Node) -> Expr:
        name, symbol = node.text, self.scope.find(node.text)
        if isinstance(symbol, Variable):
            return model.Read(node.span, symbol.type, (), symbol)
        if isinstance(symbol, TableName):
            if symbol.table is None:
                return unknown(node.span)
            return model.Constant(node.span, ListOf(RowOf(symbol.table)), (), symbol.table.rows, name, symbol.table)
        if isinstance(symbol, Partial):
            message = Text("`{n}` is not assigned in every branch", "`{n}` вычисляется не во всех ветвях")
            mend = Text(
                "Assign it in each branch of the `if` (see line {k}), `else` too, or read it inside the branch.",
                "Вычислите его в каждой ветви `if` (см. строку {k}), включая `else`, или читайте внутри ветви.",
            )
            return self.findings.add(node.span, message.fill(n=name), mend.fill(k=symbol.span.line))
        if name in ("pi", "π") and name not in self.names:
            return model.Constant(node.span, NUMBER, (), math.pi, "pi")
        if self.names_are_lost:
            return unknown(node.span)
        return self.findings.add(
            node.span, Text("unknown name `{n}`", "неизвестное имя `{n}`").fill(n=name), self._why(name)
        )

    def _why(self, name: str) -> Text:
        if name in self.names:
            mend = Text(
                "It is assigned on line {k}; a name is read only after that, and not from another branch.",
                "Оно задаётся в строке {k}; читать имя можно только после этого и не из другой ветви.",
            )
            return mend.fill(k=self.names[name].line)
        if name in definitions():
            return Text("A unit stands only after a number: `1 {n}`.", "Единица пишется после числа: `1 {n}`.").fill(
                n=name
            )
        if name in SIGNATURES or self.scope.find(function_slot(name)):
            return Text("It is a function: write `{n}(...)`.", "Это функция: пишите `{n}(...)`.").fill(n=name)
        known = (slot for slot, symbol in self.scope.symbols() if isinstance(symbol, Variable | TableName))
        declare = Text("Declare it with `given` or `compute`.", "Объявите его через `given` или `compute`.")
        return self.findings.suggest(name, known) or declare

    def _prefix(self, node: Node) -> Expr:
        if node.text == "not":
            return model.Operation(node.span, BOOLEAN, (self.condition(node.args[0]),), "not")
        return arithmetic.signed(self.findings, node, self.check(node.args[0]))

    def _arithmetic(self, node: Node) -> Expr:
        return arithmetic.arithmetic(self.findings, node, self.check(node.args[0]), self.check(node.args[1]))

    def _comparison(self, node: Node) -> Expr:
        return arithmetic.comparison(self.findings, node, self._operands(node))

    def _within(self, node: Node) -> Expr:
        return arithmetic.within(self.findings, node, *self._operands(node))

    def _logic(self, node: Node, *, of_each: bool = False) -> Expr:
        of_each = of_each and node.text == "and"
        return model.Logic(node.span, BOOLEAN, tuple(self.condition(a, of_each=of_each) for a in node.args), node.text)

    def _conditional(self, node: Node) -> Expr:
        last = len(node.args) - 1
        args = tuple(self.check(a) if i % 2 or i == last else self.condition(a) for i, a in enumerate(node.args))
        message = Text("one branch gives {a}, another {b}", "ветви дают разное: {a} и {b}")
        return model.Conditional(node.span, agreed(self.findings, message, (*args[1::2], args[-1])), args)

    def _list(self, node: Node) -> Expr:
        items = self._operands(node)
        message = Text("a list cannot mix {a} with {b}", "в списке разные величины: {a} и {b}")
        return self._listed(
            model.Items(node.span, ListOf(agreed(self.findings, message, items) if items else ZERO), items)
        )

    def _listed(self, expr: Expr) -> Expr:
        if isinstance(innermost(expr.type), RunOf):
            return self.findings.add(expr.span, Text("a list cannot hold runs", "список не может содержать расчёты"))
        return expr

    def _loop(self, node: Node) -> tuple[tuple[Variable, ...], tuple[Expr, ...]]:
        variables, sources = [], []
        with self.inner_scope():
            for word, source in zip(node.words, map(self.check, node.args), strict=False):
                if not isinstance(source.type, ListOf) and source.type is not UNKNOWN:
                    message = Text(
                        "a list or a table is needed, but this is {h}", "нужен список или таблица, а здесь {h}"
                    )
                    self.findings.add(source.span, message.fill(h=source.type.words))
                sources.append(source)
                variables.append(
                    self.local(word, settled(source.type.item) if isinstance(source.type, ListOf) else UNKNOWN)
                )
            condition, *results = node.args[len(variables) :]
            return tuple(variables), (*sources, self.condition(condition), *map(self.check, results))

    def _comprehension(self, node: Node) -> Expr:
        variables, args = self._loop(node)
        return self._listed(model.Comprehension(node.span, ListOf(args[-1].type), args, variables))

    def _select(self, node: Node) -> Expr:
        variables, args = self._loop(node)
        type_ = variables[0].type if len(variables) == 1 else Combination({v.name: v.type for v in variables})
        select = model.Select(node.span, type_, args, variables, node.otherwise)
        for key in select.results:
            if not isinstance(key.type, Measure) and key.type is not UNKNOWN:
                message = Text("`by` needs a number, but this is {h}", "после `by` нужно число, а здесь {h}")
                self.findings.add(key.span, message.fill(h=key.type.words))
        return select

    def _field(self, node: Node) -> Expr:
        owner = self.check(node.args[0])
        if isinstance(owner, model.Constant) and isinstance(owner.type, ListOf) and isinstance(owner.type.item, RowOf):
            return column(self.findings, owner.type.item.table, node)
        return member(self.findings, owner, node)

    def _index(self, node: Node) -> Expr:
        owner, place = self._operands(node)
        if UNKNOWN in (owner.type, place.type):
            return unknown(node.span)
        if not isinstance(owner.type, ListOf):
            message = Text("only a list or a table has items, but this is {h}", "элементы есть у списка, а здесь {h}")
            return self.findings.add(owner.span, message.fill(h=owner.type.words))
        item = owner.type.item
        if isinstance(owner, model.Constant) and isinstance(item, RowOf):
            unit = next(iter(item.table.columns.values()))
            if not isinstance(place.type, Words | RowOf):
                place = fitted(
                    self.findings, place, Measure(unit.dimension) if unit else Words(), Text("the key", "ключ")
                )
            return row_for(self.findings, item.table, place, node.span)
        return model.Index(node.span, item, (owner, fitted(self.findings, place, NUMBER, Text("a place", "номер"))))

    def _apply(self, node: Node) -> Expr:
        name, args = node.text, self._operands(node)
        function = self.scope.find(function_slot(name))
        if isinstance(function, model.Function):
            names = [parameter.name for parameter in function.parameters]
            if len(args) != len(names):
                return wrong_count(self.findings, node.span, len(args), f"{name}({', '.join(names)})")
            subject = Text("`{p}` of `{f}`", "аргумент `{p}` функции `{f}`")
            args = tuple(
                fitted(self.findings, arg, parameter.type, subject.fill(p=parameter.name, f=name))
                for arg, parameter in zip(args, function.parameters, strict=True)
            )
            return model.Apply(node.span, function.type, args, function)
        if name == "supplied":
            return self._supplied(node, args)
        if name in SIGNATURES:
            return built_in(self.findings, name, node.span, args)
        if self.names_are_lost:
            return unknown(node.span)
        if function_slot(name) in self.names:
            mend = Text(
                "A function is called only after its definition, so never from itself.",
                "Функцию можно вызвать только после её определения, поэтому не из неё самой.",
            )
        elif self.scope.find(name):
            mend = Text("To multiply, write `{n} * (...)`.", "Для умножения пишите `{n} * (...)`.").fill(n=name)
        else:
            own = [symbol.name for _, symbol in self.scope.symbols() if isinstance(symbol, model.Function)]
            mend = self.findings.suggest(
                {"log": "ln", "tg": "tan", "arctg": "atan"}.get(name, name), [*own, *SIGNATURES]
            )
        message = Text("unknown function `{n}`", "неизвестная функция `{n}`").fill(n=name)
        return self.findings.add(node.words[0].span, message, mend)

    def _supplied(self, node: Node, args: tuple[Expr, ...]) -> Expr:
        match args:
            case (model.Cell(),) | (model.Read(variable=model.Given()),):
                return model.Supplied(node.span, BOOLEAN, args)
            case (arg,) if arg.type is UNKNOWN:
                return arg
        message = Text("`supplied` takes one given or one table cell", "`supplied` принимает одно данное или ячейку")
        return self.findings.add(node.span, message)
