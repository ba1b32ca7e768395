"""Checks the statements of one file and adds them to a program."""

from typing import TYPE_CHECKING

from rcdsl import limits
from rcdsl.errors import Error, Source, Span
from rcdsl.program import model
from rcdsl.program.branches import names_after
from rcdsl.program.calls import given_named_by, named_arguments, nested_run
from rcdsl.program.expressions import Expressions, private_key
from rcdsl.program.fitting import fitted
from rcdsl.program.model import Expr, Given, Step, Variable
from rcdsl.program.outline import defined_names, mentioned_names
from rcdsl.program.pictures import drawing
from rcdsl.program.scope import Scope, Symbol, TableName, check_slot, function_slot, unknown
from rcdsl.program.types import BOOLEAN, RunOf, Type, settled
from rcdsl.syntax import tree
from rcdsl.text import Text

if TYPE_CHECKING:
    from rcdsl.program.assembly import Assembly

_DECLARATIONS = (tree.Given, tree.Function, tree.Table, tree.Use, tree.Merge)


class FileChecker:
    """With `whole` false it takes only what `use` brings: tables, functions and givens."""

    def __init__(self, assembly: "Assembly", source: Source, *, whole: bool) -> None:
        self.assembly, self.source, self.whole = assembly, source, whole
        self.findings, self.program = assembly.findings, assembly.program
        self.statements = assembly.shelf.statements[source]
        self.expressions = Expressions(self.findings, defined_names(self.statements), self._trial)
        self.out = self.program.body
        self.left_out: set[str] = set()  # under `use`: the steps, and all that rests on them

    @property
    def scope(self) -> Scope:
        return self.expressions.scope

    def check(self) -> None:
        self._block(self.statements, 0)

    def define(self, slot: str, symbol: Symbol, at: Span) -> None:
        earlier = self.scope.find(slot)
        if earlier is None or _same_declaration(earlier, symbol):
            if earlier is None or isinstance(symbol, Given) and symbol.key != symbol.name:
                self.scope.own[slot] = symbol
            return
        place = Text("line {k}", "строка {k}").fill(k=earlier.span.line)
        if earlier.span.source is not self.source:
            place = Text("{f}, {p}").fill(f=earlier.span.source.label, p=place)
        message = Text("`{n}` is already defined ({p})", "`{n}` уже определено ({p})").fill(
            n=slot.rstrip("():"), p=place
        )
        mend = Text("A name is assigned once: choose another.", "Имя задаётся один раз: выберите другое.")
        self.findings.add(at, message, mend)

    def _block(self, statements: list[tree.Statement], depth: int) -> None:
        for statement in statements:
            if depth and isinstance(statement, _DECLARATIONS):
                self._misplaced(statement)
            if not self.whole and not self._is_brought(statement):
                continue
            try:
                if isinstance(statement, tree.Branch):
                    self._branch(statement, depth + 1)
                else:
                    getattr(self, f"_{type(statement).__name__.lower()}")(statement)
            except Error as error:
                self.findings.problems += error.problems
                if isinstance(statement, tree.Use | tree.Merge):
                    self.expressions.names_are_lost = True

    def _misplaced(self, statement: tree.Given | tree.Function | tree.Table | tree.Use | tree.Merge) -> None:
        word = statement.call.script if isinstance(statement, tree.Merge) else statement[0]
        message = Text("a declaration cannot stand inside an `if`", "объявление не может стоять внутри `if`")
        self.findings.add(word.span, message, Text("Move it above the `if`.", "Перенесите его выше `if`."))

    def _is_brought(self, statement: tree.Statement) -> bool:
        if isinstance(statement, tree.Given | tree.Function):
            rests_on_step = bool(mentioned_names(statement) & self.left_out)
            if not rests_on_step and not self.assembly.is_withheld(statement.name.text):
                return True
        elif isinstance(statement, _DECLARATIONS):
            return True
        self.left_out |= defined_names([statement]).keys()
        return False

    def _given(self, statement: tree.Given) -> None:
        name, span = statement.name
        if known := self.assembly.declared.get(span):
            self.define(name, known, span)
            return
        type_ = self.expressions.declared(statement.type)
        given = Given(name, name, type_, span, statement.remarks, statement.optional, otherwise=statement.otherwise)
        if statement.default:
            given.default = fitted(self.findings, self.expressions.check(statement.default), type_, Text(f"`{name}`"))
            if statement.optional:
                message = Text(
                    "an optional given has no default", "у необязательного данного нет значения по умолчанию"
                )
                self.findings.add(statement.default.span, message)
        bound = self.assembly.take_argument(name)
        variable = self._bound(given, *bound) if bound else given
        self.assembly.declared[span] = variable
        self.define(name, variable, span)
        limit = self.expressions.condition(statement.limit, of_each=True) if statement.limit else None
        if variable is given:
            given.limit = limit
            self.program.givens[given.key] = given
            self.out.append(given)
        elif limit:
            self.out.append(model.Require(limit, tree.Remarks(statement.otherwise)))

    def _bound(self, given: Given, word: tree.Word, argument: Expr) -> Variable:
        """What a given becomes when an unnamed run passes it."""
        value = fitted(self.findings, argument, given.type, Text(f"`{given.name}`"))
        origin = given_named_by(argument)
        if origin and origin.optional and given.default:
            supplied = model.Supplied(word.span, BOOLEAN, (argument,))
            given.default = model.Conditional(word.span, given.type, (supplied, value, given.default))
            given.key = private_key(given.name)
            return given
        if isinstance(argument, model.Read) and (value is argument or argument.variable.name == given.name):
            if isinstance(value, model.Narrow):
                self.out.append(
                    model.Require(model.Compare(word.span, BOOLEAN, (value, value), ("==",)), tree.Remarks())
                )
            if not isinstance(value, model.Lookup):
                return argument.variable
        step = Step(given.name, given.name, given.type, word.span, given.remarks, value)
        self.out.append(step)
        return step

    def _typed(self, name: tree.Word, declared: tree.TypeName | None, value: Expr) -> tuple[Type, Expr]:
        if declared is None:
            return settled(value.type, keep_unit=False), value
        type_ = self.expressions.declared(declared)
        return type_, fitted(self.findings, value, type_, Text(f"`{name.text}`"))

    def _compute(self, statement: tree.Compute) -> None:
        name, span = statement.name
        if isinstance(statement.value, tree.Call):
            value = self._nested(statement.value, trial=False)
        else:
            value = self.expressions.check(statement.value)
        if isinstance(value, model.Trial):  # a step whose whole value is a Run is a nested run
            value = model.Logic(value.span, BOOLEAN, (value,), "and")
        if isinstance(value.type, RunOf) and not isinstance(value, model.Run):
            value = self.findings.add(value.span, Text("a run has one name only", "у расчёта только одно имя"))
        type_, value = self._typed(statement.name, statement.type, value)
        step = Step(name, name, type_, span, statement.remarks, value)
        self.define(name, step, span)
        self.out.append(step)

    def _trial(self, node: tree.Node) -> Expr:
        assert node.call
        return self._nested(node.call, trial=True)

    def _nested(self, call: tree.Call, *, trial: bool) -> Expr:
        named = named_arguments(self.expressions, call.arguments)
        try:
            program = self.assembly.nested_program(call.script)
        except Error as error:
            self.findings.problems += error.problems
            return unknown(call.script.span)
        return nested_run(self.expressions, call, named, program, trial=trial)

    def _check(self, statement: tree.Check) -> None:
        name, span = statement.name
        condition = self.expressions.condition(statement.condition, of_each=True)
        parts = condition.args if isinstance(condition, model.Logic) and condition.word == "and" else (condition,)
        gathered = [part for part in parts if isinstance(part, model.Passed)]
        check = model.Check(name, span, statement.remarks, condition)
        if len(gathered) == len(parts):
            check.gathers = tuple(map(_dotted, gathered))
            detailing = statement.remarks.detailing or all(part.check.remarks.detailing for part in gathered)
            check.remarks = statement.remarks._replace(detailing=detailing)
        self.define(check_slot(name), check, span)
        self.out.append(check)

    def _require(self, statement: tree.Require) -> None:
        self.out.append(model.Require(self.expressions.condition(statement.condition, of_each=True), statement.remarks))

    def _function(self, statement: tree.Function) -> None:
        name, span = statement.name
        if span not in self.assembly.declared:
            types = [self.expressions.declared(type_name) for _, type_name in statement.parameters]
            with self.expressions.inner_scope():
                parameters = tuple(map(self.expressions.local, [word for word, _ in statement.parameters], types))
                body = self.expressions.check(statement.body)
            function = model.Function(
                name, span, statement.remarks, parameters, *self._typed(statement.name, statement.type, body)
            )
            self.assembly.declared[span] = function
            self.program.functions.append(function)
        self.define(function_slot(name), self.assembly.declared[span], span)

    def _table(self, statement: tree.Table) -> None:
        name, span = statement.name
        try:
            table = self.assembly.shelf.table(statement)
            self.program.sources |= {source.label: source for source in table.sources}
        except Error as error:
            self.findings.problems += error.problems
            table = None
        self.define(name, TableName(span, table), span)

    def _use(self, statement: tree.Use) -> None:
        self._take(self.assembly.used(statement.script), statement.script.span)

    def _merge(self, statement: tree.Merge) -> None:
        call = statement.call
        if self.whole:
            self._take(self.assembly.merged(call, named_arguments(self.expressions, call.arguments)), call.script.span)
        else:
            self._take(self.assembly.used_merge(call), call.script.span)

    def _take(self, other: "FileChecker", at: Span) -> None:
        self.left_out |= other.left_out
        self.expressions.names_are_lost |= other.expressions.names_are_lost
        for slot, symbol in other.scope.own.items():
            # An argument that is another name here stays under that name.
            if not isinstance(symbol, Variable) or symbol.name == slot:
                self.define(slot, symbol, at)

    def _prose(self, statement: tree.Prose) -> None:
        keyword, span = statement.keyword
        if keyword != "title":
            self.out.append(model.Prose(keyword, span, statement.remarks))
        elif self.source is self.program.source:
            self.program.title = statement.remarks.description

    def _draw(self, statement: tree.Draw) -> None:
        self.out.append(drawing(self.expressions, statement))

    def _branch(self, statement: tree.Branch, depth: int) -> None:
        if depth > limits.BRANCH_NESTING:
            message = Text("`if` nests more than {n} deep", "вложенность `if` больше {n}").fill(n=limits.BRANCH_NESTING)
            self.findings.add(statement.span, message, kind="limit")
            return
        conditions = tuple(map(self.expressions.condition, statement.conditions))
        outer, blocks, scopes = self.out, [], []
        for block in statement.blocks:
            self.out = []
            with self.expressions.inner_scope() as scope:
                self._block(block, depth)
            blocks.append(self.out)
            scopes.append(scope)
        self.out = outer
        self.out.append(model.Branch(conditions, tuple(blocks)))
        self.scope.own |= names_after(self.findings, scopes, blocks)


def _same_declaration(earlier: Symbol, symbol: Symbol) -> bool:
    if isinstance(earlier, Given) and isinstance(symbol, Given) and earlier.optional and symbol.key != symbol.name:
        return True
    return earlier is symbol or (isinstance(symbol, TableName) and earlier.span == symbol.span)


def _dotted(expr: Expr) -> str:
    if isinstance(expr, model.Passed):
        return f"{_dotted(expr.args[0])}.{expr.name}"
    if isinstance(expr, model.Member):
        return f"{_dotted(expr.args[0])}.{expr.variable.name}"
    return expr.variable.name if isinstance(expr, model.Read) else ""
