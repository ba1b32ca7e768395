"""One worked line as blocks: its caption, the branches taken, the equation, and what it draws on."""

from dataclasses import replace

from rcdsl.document.blocks import Block, Equation, Inlines, Paragraph, Status
from rcdsl.document.clauses import clause_text
from rcdsl.document.formulas import NO, YES, Typesetter
from rcdsl.document.maths import Math, Row, Sign, Symbol
from rcdsl.document.plain import plain
from rcdsl.document.refusals import reason
from rcdsl.document.symbols import symbol_for
from rcdsl.evaluation.frame import Outcome
from rcdsl.program import model, tables
from rcdsl.program.types import BOOLEAN, Measure, Words
from rcdsl.quantities.numbers import utilization_text
from rcdsl.syntax.tree import Remarks
from rcdsl.text import Text
from rcdsl.trace.lines import Line, Pick
from rcdsl.trace.shown import Shown, shown

PASSES, FAILS = Text("passes", "выполнено"), Text("FAILS", "НЕ ВЫПОЛНЕНО")
_WHERE = Text("where", "где")


def distinct(parts: list[Math]) -> list[Math]:
    """Without a part that only repeats the one before it."""
    texts = [plain(part) for part in parts]
    return [part for k, part in enumerate(parts) if k == 0 or texts[k] != texts[k - 1]]


class Steps:
    def __init__(self, setter: Typesetter) -> None:
        self.setter, self.lang = setter, setter.lang
        self._defined: set[model.Function] = set()

    def say(self, en: str, ru: str) -> str:
        return Text(en, ru).say(self.lang)

    def status(self, passed: bool) -> Status:
        return Status((PASSES if passed else FAILS).say(self.lang), passed)

    def caption(self, remarks: Remarks, line: Line, lead: str = "") -> list[Block]:
        """A step with no words of its own borrows those of the function that it calls."""
        borrowed = [] if isinstance(line.formula, model.Apply) else [f.remarks for f in line.functions[:1]]
        called = (
            borrowed[0]
            if borrowed and not any(i.call.function is line.functions[0] for i in line.insides)
            else Remarks()
        )
        text = lead + (remarks.description or called.description).say(self.lang)
        clause = clause_text(remarks.ref or called.ref, self.lang)
        return [Paragraph([text], "caption", clause)] if text or clause else []

    def step(self, variable: model.Variable, line: Line) -> list[Block]:
        symbol, anchor = replace(self.setter.symbol(variable), link=""), self.setter.prefix + variable.name
        if variable.type is BOOLEAN and not isinstance(line.formula, model.Literal):
            equation = self.condition(line, lead="" if variable.remarks.description else f"{variable.name}:")
        else:
            equation = Equation(self._equalities(symbol, line))
        equation.anchor = anchor
        return [*self.caption(variable.remarks, line), *self.worked(line, equation)]

    def check(self, outcome: Outcome, line: Line) -> list[Block]:
        check = outcome.check
        name = "" if check.remarks.description else check.name.replace("_", " ")
        caption = self.caption(check.remarks, line, self.say("Check: ", "Проверка: ") + name)
        verdict: Inlines = [self.status(outcome.passed)]
        if outcome.utilization is not None:
            ratio = utilization_text(outcome.utilization, outcome.passed, self.lang)
            verdict.append(self.say(", utilization ", ", коэффициент использования ") + ratio)
        if check.gathers:
            return [*caption, Paragraph([self.say("By the checks above: ", "По проверкам выше: "), *verdict], "detail")]
        return [*caption, *self.worked(line, replace(self.condition(line), outcome=verdict))]

    def condition(self, line: Line, lead: str = "") -> Equation:
        parts = distinct([self.setter.math(expr) for expr in (line.formula, line.substitution, line.sides) if expr])
        if isinstance(line.substitution, Shown):
            parts = parts[:1]
        elif isinstance(line.formula, model.Compare) and not any(
            isinstance(e.type, Measure) for e in line.formula.walk()
        ):
            parts = parts[:1] if line.result.value and line.formula.signs == ("==",) else parts
        return Equation(parts, True, [(YES if line.result.value else NO).say(self.lang)], lead)

    def decision(self, line: Line) -> list[Block]:
        return self.worked(line, replace(self.condition(line, self.say("Condition:", "Условие:")), is_detail=True))

    def worked(self, line: Line, equation: Equation) -> list[Block]:
        blocks = [block for decision in line.decisions for block in self.decision(decision)]
        blocks.append(equation)
        for inside in line.insides:
            head = self.setter.symbol(inside.call.function)
            if not isinstance(inside.line.result.value, tables.Row):
                at = [self.setter.call(head, map(self.setter.symbol, inside.call.function.parameters))]
                parts = self._equalities(at[0], inside.line)
                outcome = self._arguments(inside.call.function, inside.arguments)
                blocks += self.worked(
                    inside.line, Equation(parts, False, outcome, _WHERE.say(self.lang), is_detail=True)
                )
        blocks += self._definitions(line)
        blocks += [block for pick in line.picks if pick.select.results for block in self._pick(pick)]
        return blocks + [Paragraph(source, "detail") for source in self.cell_sources(line)]

    def cell_sources(self, line: Line, *, with_values: bool = True) -> list[Inlines]:
        by_row: dict[tables.Row, list[Math]] = {}
        for row, column in line.cells:
            unit = row.table.columns[column]
            cell = model.Literal(line.formula.span, Measure(unit.dimension, unit) if unit else Words(), (), None)
            value = self.setter.math(shown(cell, row.cells[column], as_given=True))
            by_row.setdefault(row, []).extend([Row([symbol_for(column), Sign("="), value])] if unit else [])
        sources: list[Inlines] = []
        for row, cells in by_row.items():
            remarks = row.table.remarks
            table = remarks.description.say(self.lang) or row.table.name
            clause = f" ({clause_text(remarks.ref, self.lang)})" if remarks.ref else ""
            place = f"{table}{clause}, {self.say('row', 'строка')} {row.label(self.lang)}"
            sources.append([f"{place}: ", self.setter.listed(cells)] if with_values and cells else [place])
        return sources

    def _equalities(self, symbol: Math, line: Line) -> list[Math]:
        setter, formula = self.setter, line.formula
        result = setter.value(line.result.value, line.result.type, line.result.figures)
        if isinstance(formula, model.Literal) and not isinstance(formula, model.Constant):
            return distinct([symbol, setter.math(formula), result])
        parts = (
            [symbol]
            if isinstance(formula, model.Select) or _names_the_same(formula, symbol)
            else [symbol, setter.math(formula)]
        )
        if line.substitution.args:
            parts.append(setter.math(line.substitution))
        return distinct([*parts, result])

    def _arguments(self, function: model.Function, values: tuple[model.Expr, ...]) -> Inlines:
        pairs = [(p, v) for p, v in zip(function.parameters, values, strict=True) if isinstance(p.type, Measure)]
        given = [Row([self.setter.symbol(parameter), Sign("="), self.setter.math(value)]) for parameter, value in pairs]
        return [self.say("at ", "при "), self.setter.listed(given)] if 0 < len(given) <= 2 else []

    def _definitions(self, line: Line) -> list[Block]:
        """A function that is called too often to work out each time is at least written out, once."""
        blocks: list[Block] = []
        worked_out = {inside.call.function for inside in line.insides}
        for call in (e for root in [line.formula, *(f.body for f in line.functions)] for e in root.walk()):
            function = call.function if isinstance(call, model.Apply) else None
            is_in_loop = function in line.functions and any(isinstance(e, model.Loop) for e in line.formula.walk())
            if function and is_in_loop and function not in worked_out | self._defined:
                self._defined.add(function)
                head = self.setter.call(self.setter.symbol(function), map(self.setter.symbol, function.parameters))
                blocks.append(
                    Equation([head, self.setter.math(function.body)], lead=_WHERE.say(self.lang), is_detail=True)
                )
        return blocks

    def _candidate(self, pick: Pick, values: tuple[Shown, ...], keys: tuple[Shown, ...]) -> Math:
        setter, select = self.setter, pick.select
        named: list[Math] = [
            setter.math(value)
            if len(values) == 1 or not isinstance(value.type, Measure)
            else Row([setter.symbol(variable), Sign("="), setter.math(value)])
            for variable, value in zip(select.variables, values, strict=True)
        ]
        if not isinstance(select.results[0], model.Read):
            named.append(Row([setter.math(select.results[0]), Sign("="), setter.math(keys[0])]))
        return setter.listed(named)

    def _pick(self, pick: Pick) -> list[Block]:
        lead = self.say(
            "Chosen, as the least that meets the conditions: ", "Принят наименьший из подходящих вариантов: "
        )
        blocks: list[Block] = [Paragraph([lead, self._candidate(pick, pick.chosen, pick.keys)], "detail")]
        blocks += [block for line in pick.conditions for block in self.decision(line)]
        if not pick.rival:
            return blocks
        lead = (
            self.say("Rejected runner-up: ", "Отклонён соседний вариант: ")
            if pick.failures
            else self.say("Runner-up: ", "Следующий вариант: ")
        )
        blocks.append(Paragraph([lead, self._candidate(pick, pick.rival, pick.rival_keys)], "detail"))
        for failure in pick.failures:
            if failure.line and failure.check:
                name = failure.check.remarks.description.say(self.lang) or failure.check.name
                blocks.append(
                    replace(
                        self.condition(failure.line, f"{name}:"),
                        outcome=[Status(NO.say(self.lang), None)],
                        is_detail=True,
                    )
                )
            elif failure.line:
                blocks += self.decision(failure.line)
            elif failure.refusal:
                why = failure.refusal.message or reason(failure.refusal)
                blocks.append(
                    Paragraph([self.say("Out of scope: ", "Вне области применения: ") + why.say(self.lang)], "detail")
                )
        return blocks


def _names_the_same(formula: model.Expr, symbol: Math) -> bool:
    """`tf = profile.tf` would print as t_f = t_f."""
    return isinstance(formula, model.Cell) and isinstance(symbol, Symbol) and symbol.name == formula.column
