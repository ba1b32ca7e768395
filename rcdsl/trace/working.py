"""Works one expression out for a reader: formula, substitution, result, and all that it draws on.

Both formula and substitution are made from the tree that was evaluated, and can be evaluated again.
"""

from collections.abc import Mapping
from dataclasses import replace

from rcdsl.evaluation.compiler import evaluate
from rcdsl.evaluation.frame import Frame
from rcdsl.evaluation.operations import segment_of
from rcdsl.evaluation.refusal import Refusal
from rcdsl.program import model
from rcdsl.program.model import Expr, Value, Variable
from rcdsl.program.reads import walk_into_functions
from rcdsl.program.types import BOOLEAN, NUMBER, ListOf, Measure, Type
from rcdsl.trace.lines import Inside, Line, Pick, dotted_name
from rcdsl.trace.picks import explained_pick
from rcdsl.trace.shown import Shown, faithful, is_stated, shown

_MOST_INSIDES = 24
_MOST_ITEMS_SPELLED_OUT = 4
_SIMPLE = (model.Read, model.Literal, model.Member, model.Cell)


class Worker:
    """`definitions` holds, by key, the step that ran: branches may show one name in different units."""

    def __init__(self, frame: Frame, definitions: Mapping[str, Variable] | None = None) -> None:
        self.frame, self.definitions = frame, definitions or {}
        self._insides_left = 0

    def line(self, expr: Expr, result: Variable | None = None, *, whole: bool = False) -> Line:
        """`result` is the step that holds the value. `whole` shows every part of an `and`, even after one fails."""
        self.frame.work.reopen()
        self._insides_left = _MOST_INSIDES
        if result is None:
            return self._line(expr, expr.type, self._value(expr), whole=whole)
        return self._line(expr, result.type, self.frame[result.key], searched=isinstance(expr, model.Select))

    def _value(self, expr: Expr) -> Value:
        try:
            return evaluate(expr, self.frame)
        except Refusal:
            return None

    def _line(self, expr: Expr, type_: Type, value: Value, *, whole: bool = False, searched: bool = False) -> Line:
        line = Line(expr, expr, Shown(expr.span, type_, (), value))
        line.formula = self._opened(expr, line, whole)
        if searched and isinstance(expr, model.Select):
            self._note_loop(expr, line)
            line.picks.append(self.pick(expr))
            line.substitution = line.result
            return line
        exact = self._substituted(line.formula, line)
        line.substitution = faithful(exact, self.frame)
        if type_ is BOOLEAN and any(arg.args for e in exact.walk() if isinstance(e, model.Compare) for arg in e.args):
            line.sides = faithful(self._sides(exact), self.frame)
        return line

    def _opened(self, expr: Expr, line: Line, whole: bool) -> Expr:
        """A step that only calls a function shows the function's own formula, in the caller's names."""
        formula = self._decided(expr, line, whole)
        while isinstance(formula, model.Apply) and all(isinstance(arg, _SIMPLE) for arg in formula.args):
            if not self._bind(formula):
                break
            line.functions.append(formula.function)
            names = dict(zip(formula.function.parameters, formula.args, strict=True))
            formula = self._decided(_renamed(formula.function.body, names), line, whole)
        return formula

    def _bind(self, call: model.Apply) -> bool:
        values = [self._value(arg) for arg in call.args]
        self.frame.update(zip((parameter.key for parameter in call.function.parameters), values, strict=True))
        return all(value is not None for value in values)

    def _decided(self, expr: Expr, line: Line, whole: bool = False) -> Expr:
        """Without the branches and the parts of a condition that the run did not reach."""
        if isinstance(expr, model.Narrow):
            return self._decided(expr.args[0], line)
        if isinstance(expr, model.Conditional):
            for condition, value in zip(expr.args[:-1:2], expr.args[1::2], strict=True):
                line.decisions.append(decision := self._line(condition, BOOLEAN, self._value(condition)))
                if decision.result.value is None:
                    return expr
                if decision.result.value:
                    return self._decided(value, line, whole)
            return self._decided(expr.args[-1], line, whole)
        if isinstance(expr, model.Loop | model.Run) or not expr.args:
            return expr
        args = expr.args
        if isinstance(expr, model.Logic) and not (whole and expr.word == "and"):
            goes_on = expr.word == "and"
            args = args[: next((k + 1 for k, arg in enumerate(args) if self._value(arg) is not goes_on), len(args))]
        args = tuple(self._decided(arg, line, whole) for arg in args)
        if isinstance(expr, model.Logic) and len(args) == 1:
            return args[0]
        return expr if args == expr.args else replace(expr, args=args)

    def _substituted(self, expr: Expr, line: Line) -> Expr:
        if isinstance(expr, model.Literal):
            if isinstance(expr, model.Constant) and expr.table:
                line.tables.append(expr.table)
            return expr
        if isinstance(expr, model.Operation) and expr.name == "interpolate" and self._value(expr) is not None:
            return self._interpolation(expr, line)
        if isinstance(expr, model.Operation | model.Compare | model.Logic | model.Items):
            return replace(expr, args=tuple(self._substituted(arg, line) for arg in expr.args))
        value = self._value(expr)
        if isinstance(expr, model.Loop | model.Run | model.Conditional):
            self._note_loop(expr, line)
            if isinstance(expr, model.Select) and value is not None:
                line.picks.append(self.pick(expr))
            if isinstance(expr, model.Comprehension) and (items := self._spelled_out(expr, value)):
                return items
        elif not isinstance(expr, model.Supplied):
            arguments = tuple(self._substituted(arg, line) for arg in expr.args)
            if value is None:
                return replace(expr, args=arguments)
            if isinstance(expr, model.Apply):
                self._note_call(expr, arguments, value, line)
        return expr if value is None else self._leaf(expr, value, line)

    def _leaf(self, expr: Expr, value: Value, line: Line) -> Shown:
        if isinstance(expr, model.Cell):
            cell = evaluate(expr.args[0], self.frame), expr.column
            line.cells += [cell] if cell not in line.cells else []
            line.tables.append(cell[0].table)
            return shown(expr, value, as_given=True)
        if isinstance(expr, model.Read | model.Member):
            variable = expr.variable
            if isinstance(variable, model.Given | model.Step):
                line.reads[dotted_name(expr)] = variable
            if isinstance(expr, model.Read):
                variable = self.definitions.get(variable.key, variable)
            owner = evaluate(expr.args[0], self.frame) if expr.args else self.frame
            is_given = isinstance(variable, model.Given) and is_stated(owner, variable.key)
            return shown(variable, value, as_given=is_given)
        return shown(expr, value)

    def _note_call(self, call: model.Apply, written: tuple[Expr, ...], value: Value, line: Line) -> None:
        arguments = tuple(
            shown(p, self._value(arg)) for p, arg in zip(call.function.parameters, call.args, strict=True)
        )
        values = [argument.value for argument in arguments]
        if any(
            i.call.function is call.function and [self._value(a) for a in i.arguments] == values for i in line.insides
        ):
            return
        if self._insides_left <= 0:
            self._note_loop(call, line)
            return
        self._insides_left -= 1
        self._bind(call)
        line.functions.append(call.function)
        inside = self._line(call.function.body, call.type, value)
        line.insides.append(Inside(call, arguments, inside, tuple(faithful(arg, self.frame) for arg in written)))

    def _note_loop(self, expr: Expr, line: Line) -> None:
        """What is too long to work out item by item still says what it reads and calls."""
        for part in walk_into_functions([expr]):
            if isinstance(part, model.Read | model.Member) and isinstance(part.variable, model.Given | model.Step):
                line.reads[dotted_name(part)] = part.variable
            elif isinstance(part, model.Apply) and part.function not in line.functions:
                line.functions.append(part.function)
            elif isinstance(part, model.Constant) and part.table:
                line.tables.append(part.table)

    def _spelled_out(self, loop: model.Comprehension, value: Value) -> Expr | None:
        if len(loop.variables) > 1 or not value or len(value) > _MOST_ITEMS_SPELLED_OUT or isinstance(value[0], list):
            return None
        items = []
        scratch = Line(loop, loop, shown(loop, value))
        insides_left, self._insides_left = self._insides_left, 0
        for item in evaluate(loop.sources[0], self.frame):
            self.frame[loop.variables[0].key] = item
            if evaluate(loop.condition, self.frame):
                items.append(self._substituted(self._decided(loop.results[0], scratch), scratch))
        self._insides_left = insides_left
        return model.Items(loop.span, loop.type, tuple(items))

    def _interpolation(self, expr: model.Operation, line: Line) -> Expr:
        """The straight line between the two neighbouring points."""
        at, *_ = [self._substituted(arg, line) for arg in expr.args]
        x, points, values = (evaluate(arg, self.frame) for arg in expr.args)
        k = segment_of(x, points)

        def ends(source: Expr, items: list[float]) -> list[Shown]:
            assert isinstance(source.type, ListOf)
            return [shown(replace(source, type=source.type.item), item, as_given=True) for item in items[k : k + 2]]

        def operation(name: str, type_: Type, *args: Expr) -> Expr:
            return model.Operation(expr.span, type_, args, name)

        (x1, x2), (y1, y2) = ends(expr.args[1], points), ends(expr.args[2], values)
        share = operation("/", NUMBER, operation("-", x1.type, at, x1), operation("-", x1.type, x2, x1))
        return operation("+", expr.type, y1, operation("*", expr.type, operation("-", expr.type, y2, y1), share))

    def _sides(self, expr: Expr) -> Expr:
        if not isinstance(expr, model.Compare):
            return (
                replace(expr, args=tuple(map(self._sides, expr.args))) if expr.type is BOOLEAN and expr.args else expr
            )
        common = next((a.type for a in expr.args if isinstance(a.type, Measure) and a.type.stated_unit), None)
        sides = []
        for arg in expr.args:
            value = self._value(arg) if arg.args else None
            sides.append(
                arg
                if value is None
                else Shown(arg.span, common if common and isinstance(value, float) else arg.type, (), value)
            )
        return replace(expr, args=tuple(sides))

    def condition(self, expr: Expr, holds: bool) -> Line:
        return self._line(expr, BOOLEAN, holds)

    def pick(self, select: model.Select) -> Pick:
        return explained_pick(self.frame, select, self.condition, lambda frame, e: Worker(frame).line(e, whole=True))


def _renamed(expr: Expr, names: Mapping[Variable, Expr]) -> Expr:
    if isinstance(expr, model.Read):
        return names.get(expr.variable, expr)
    return replace(expr, args=tuple(_renamed(arg, names) for arg in expr.args)) if expr.args else expr
