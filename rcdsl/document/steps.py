"""One worked line as blocks: its caption, the branches taken, the equation, and what it draws on."""

from dataclasses import replace

from rcdsl.document import lists
from rcdsl.document.blocks import Block, Equation, Inlines, Paragraph, Status, Strong
from rcdsl.document.clauses import clause_text
from rcdsl.document.facts import Fact, all_of, distinct, facts_of, joined
from rcdsl.document.formulas import NO, YES, Typesetter
from rcdsl.document.maths import Math, Phrase, Row, Sign, Symbol
from rcdsl.document.picks import pick_blocks
from rcdsl.document.plain import plain
from rcdsl.document.symbols import is_a_word, symbol_for
from rcdsl.evaluation.frame import Outcome
from rcdsl.program import model, tables
from rcdsl.program.reads import walk_into_functions
from rcdsl.program.types import BOOLEAN, Combination, Measure, Words
from rcdsl.quantities.numbers import utilization_text
from rcdsl.syntax.tree import Remarks
from rcdsl.text import Text
from rcdsl.trace.entries import BranchEntry
from rcdsl.trace.lines import Inside, Line
from rcdsl.trace.shown import Shown, shown

__all__ = ["FAILS", "PASSES", "Steps", "distinct"]

PASSES, FAILS = Text("passes", "выполнено"), Text("FAILS", "НЕ ВЫПОЛНЕНО")
_WHERE = Text("where", "где")


class Steps:
    """Of one run, in order: it remembers what it has said, so as not to repeat it."""

    def __init__(self, setter: Typesetter) -> None:
        self.setter, self.lang = setter, setter.lang
        self._defined: set[model.Function] = set()
        self._stated: set[str] = set()
        self._sources: list[Inlines] = []
        self._latest: model.Variable | None = None

    def say(self, en: str, ru: str) -> str:
        return Text(en, ru).say(self.lang)

    def status(self, passed: bool) -> Status:
        return Status((PASSES if passed else FAILS).say(self.lang), passed)

    def _words(self, remarks: Remarks, line: Line) -> tuple[str, str]:
        """A step with no words or clause of its own borrows those of the function that it calls."""
        called = Remarks()
        if line.functions and not isinstance(line.formula, model.Apply | model.Loop):
            is_opened = not any(inside.call.function is line.functions[0] for inside in line.insides)
            called = line.functions[0].remarks if is_opened else called
        return (remarks.description or called.description).say(self.lang), clause_text(
            remarks.ref or called.ref, self.lang
        )

    def caption(self, remarks: Remarks, line: Line, lead: str = "") -> list[Block]:
        text, clause = self._words(remarks, line)
        return [Paragraph([lead + text], "caption", clause)] if lead or text else []

    def step(self, variable: model.Variable, line: Line, *, with_table: bool = True) -> list[Block]:
        """A long list follows as a table, unless the caller gathers it with others."""
        symbol, anchor = replace(self.setter.symbol(variable), link=""), self.setter.prefix + variable.name
        text, clause = self._words(variable.remarks, line)
        caption: Inlines = [text] if text else []
        if variable.type is BOOLEAN and not isinstance(line.formula, model.Literal):
            caption = [text or symbol, ": ", Strong((YES if line.result.value else NO).say(self.lang))]
            equation = Equation([all_of(facts_of(line, self.setter), self.lang)], lead=self.say("since", "так как"))
        else:
            equation = Equation(self._equalities(replace(symbol, base="") if symbol.base == text else symbol, line))
        equation.anchor, equation.clause = anchor, "" if caption else clause
        blocks = self.worked(line, equation)
        self._latest = variable
        if with_table and (listed := self.listed(variable, line)):
            blocks += lists.list_table([listed], self.setter)
        return [Paragraph(caption, "caption", clause), *blocks] if caption else blocks

    def listed(self, variable: model.Variable, line: Line) -> lists.Listed | None:
        result = line.result
        return (
            lists.Listed(self.setter.symbol(variable), result.value, result.type)
            if lists.is_long(result.value)
            else None
        )

    def check(self, outcome: Outcome, line: Line) -> list[Block]:
        check = outcome.check
        name = "" if check.remarks.description else check.name.replace("_", " ")
        caption = self.caption(check.remarks, line, self.say("Check: ", "Проверка: ") + name)
        verdict: Inlines = [self.status(outcome.passed)]
        if outcome.utilization is not None:
            ratio = utilization_text(outcome.utilization, outcome.passed, self.lang)
            verdict.append(self.say(", utilization ", ", коэф. исп. ") + ratio)
        if check.gathers:
            return [*caption, Paragraph([self.say("By the checks above: ", "По проверкам выше: "), *verdict], "detail")]
        return [*caption, *self.worked(line, replace(self.condition(line), outcome=verdict))]

    def condition(self, line: Line, lead: str = "") -> Equation:
        """What is asked, its numbers, and the answer."""
        setter, sides = self.setter, line.sides or line.substitution
        parts = [setter.math(line.formula)]
        if worst := lists.worst_item(sides):
            place = Phrase(self.say(f" at No. {worst[0]}, the worst", f" для № {worst[0]}, наихудшего"))
            parts.append(Row([setter.math(worst[1]), place]))
        elif not isinstance(line.substitution, Shown):
            parts += [setter.math(lists.with_lists_named(line.formula, line.substitution)), setter.math(sides)]
        return Equation(distinct(parts), True, [(YES if line.result.value else NO).say(self.lang)], lead)

    def decision(self, line: Line) -> list[Block]:
        return self._premises([line], is_detail=True)

    def branch(self, entry: BranchEntry) -> list[Block]:
        """Why these statements follow. A branch that only held back a note or a refusal is passed over."""
        branch, place = entry.taken
        if any(_is_printed(statement) for statement in branch.blocks[place]):
            return self._premises(entry.decisions, is_detail=False)
        statements = [statement for block in branch.blocks for statement in model.all_statements(block)]
        checks = [statement for statement in statements if isinstance(statement, model.Check)]
        skipped: list[model.Check | model.Step] = [
            *checks,
            *(statement for statement in statements if isinstance(statement, model.Step)),
        ]
        facts = [fact for line in entry.decisions for fact in facts_of(line, self.setter)]
        if not skipped or not (checks or any(fact.about is None for fact in facts)):
            return []
        names = (s.remarks.description.say(self.lang) or s.name.replace("_", " ") for s in skipped[: len(checks) or 1])
        quoted = ", ".join(self.say('"{}"', "«{}»").format(name) for name in dict.fromkeys(names))
        outcome: Inlines = [self.say("this is left out: ", "не рассматривается: ") + quoted]
        equation = Equation(
            [all_of(facts, self.lang)], outcome=outcome, lead=self.say("Since", "Так как"), is_aside=True
        )
        return [equation, *(block for line in entry.decisions for block in self._behind(line))]

    def _is_news(self, fact: Fact, is_detail: bool) -> bool:
        """A branch of statements always gives its numbers; anything else is said once."""
        about, text = fact.about, plain(fact.math)
        if isinstance(about, model.Supplied) or (isinstance(about, model.Read) and about.variable is self._latest):
            return False
        is_new = text not in self._stated
        self._stated.add(text)
        return is_new or not (is_detail or about)

    def _premises(self, decisions: list[Line], *, is_detail: bool, follow: bool = False) -> list[Block]:
        """They lead to what they decided, unless they `follow` it."""
        blocks: list[Block] = []
        facts: list[Fact] = []
        behind: list[Block] = []
        for line in decisions:
            blocks += self._premises(line.decisions, is_detail=is_detail, follow=follow)
            news = [fact for fact in facts_of(line, self.setter) if self._is_news(fact, is_detail)]
            facts += news
            behind += self._behind(line) if news else []
        if labels := [fact.math for fact in facts if fact.about]:
            blocks.append(Equation([joined(Sign(";"), labels)], is_detail=is_detail, is_premise=not follow))
        if numbers := [fact for fact in facts if not fact.about]:
            lead = self.say("since", "так как") if is_detail else self.say("Since", "Так как")
            row = Row([*all_of(numbers, self.lang).parts, *([] if follow else [Phrase("," if behind else ":")])])
            blocks.append(Equation([row], lead=lead, is_detail=is_detail, is_premise=not follow))
        return blocks + behind

    def worked(self, line: Line, equation: Equation) -> list[Block]:
        premises = self._premises(line.decisions, is_detail=True)
        if line.cells and not equation.outcome and self.cell_sources(line) == self._sources:
            equation.outcome, line = [self.say("from the same row", "по той же строке")], replace(line, cells=[])
        return [*premises, equation, *self._behind(line)]

    def _behind(self, line: Line) -> list[Block]:
        """What a line draws on: functions, picks and table cells."""
        blocks = [block for inside in line.insides for block in self._inside(inside)]
        blocks += [
            block for pick in line.picks if pick.select.results for block in pick_blocks(pick, line, self.setter)
        ]
        blocks += self._definitions(line)
        sources = self.cell_sources(line)
        self._sources = sources or self._sources
        return blocks + [Paragraph(source, "detail") for source in sources]

    def _inside(self, inside: Inside) -> list[Block]:
        if isinstance(inside.line.result.value, tables.Row):
            return []
        setter, function, where = self.setter, inside.call.function, _WHERE.say(self.lang)
        blocks: list[Block] = []
        simple: list[Math] = []
        arguments = zip(function.parameters, inside.call.args, inside.written_arguments, inside.arguments, strict=True)
        for parameter, formula, written, value in arguments:
            if written.args and not lists.has_long_list(written):
                parts = distinct([setter.symbol(parameter), *map(setter.math, (formula, written, value))])
                blocks.append(Equation(parts, lead=where, is_detail=True))
            elif isinstance(parameter.type, Measure):
                simple.append(Row([setter.symbol(parameter), Sign("="), setter.math(value)]))
        named = (
            setter.math(value) if isinstance(parameter.type, Words) else setter.symbol(parameter)
            for parameter, value in zip(function.parameters, inside.arguments, strict=True)
        )
        head = setter.call(setter.symbol(function), named)
        outcome: Inlines = [self.say("at ", "при "), setter.listed(simple)] if 0 < len(simple) <= 2 else []
        clause = clause_text(function.remarks.ref, self.lang)
        if function.type is BOOLEAN:
            answer = Phrase(f": {(YES if inside.line.result.value else NO).say(self.lang)}")
            because = Phrase(self.say(", since ", ", так как "))
            parts = [Row([head, answer, because, all_of(facts_of(inside.line, setter), self.lang)])]
        else:
            parts = self._equalities(head, inside.line, whole=True)
        equation = Equation(parts, False, outcome, "" if blocks else where, is_detail=True, clause=clause)
        reasons = self._premises(inside.line.decisions, is_detail=True, follow=True)
        return [*blocks, equation, *reasons, *self._behind(inside.line)]

    def cell_sources(self, line: Line, *, with_values: bool = True) -> list[Inlines]:
        by_row: dict[tables.Row, list[Math]] = {}
        for row, column in line.cells:
            unit = row.table.columns[column]
            cell = model.Literal(line.formula.span, Measure(unit.dimension, unit) if unit else Words(), (), None)
            value = self.setter.math(shown(cell, row.cells[column], as_given=True))
            is_news = unit and not isinstance(line.formula, model.Cell)
            by_row.setdefault(row, []).extend([Row([symbol_for(column), Sign("="), value])] if is_news else [])
        sources: list[Inlines] = []
        for row, cells in by_row.items():
            remarks = row.table.remarks
            table = remarks.description.say(self.lang) or row.table.name
            clause = f" ({clause_text(remarks.ref, self.lang)})" if remarks.ref else ""
            place = f"{table}{clause}, {self.say('row', 'строка')} {row.label(self.lang)}"
            sources.append([f"{place}: ", self.setter.listed(cells)] if with_values and cells else [place])
        return sources

    def _equalities(self, symbol: Math, line: Line, *, whole: bool = False) -> list[Math]:
        """A long list is left to its table, or with `whole` is cut short."""
        setter, formula, result = self.setter, line.formula, line.result
        value = setter.value(result.value, result.type, result.figures)
        if isinstance(result.type, Combination):
            return [Row([symbol, Phrase(": "), value])] if isinstance(symbol, Symbol) and symbol.base else [value]
        values = ([setter.math(result)] if whole else []) if lists.is_long(result.value) else [value]
        if isinstance(formula, model.Literal) and not isinstance(formula, model.Constant):
            is_same = formula.value == 0 or not isinstance(formula.type, Measure)
            return distinct([symbol, *([] if is_same and values else [setter.math(formula)]), *values])
        is_hidden = isinstance(formula, model.Select) or _names_the_same(formula, symbol)
        if isinstance(formula, model.Cell) and not is_hidden and (whole or is_a_word(formula.column)):
            # On paper the table's row is named below, and the name of its column would be a raw word.
            return [symbol, Symbol(plain(setter.math(formula)), ""), *values]
        parts = [symbol] if is_hidden else [symbol, setter.math(formula)]
        if line.substitution.args:
            parts.append(setter.math(lists.with_lists_named(formula, line.substitution)))
        return distinct([*parts, *values])

    def _definitions(self, line: Line) -> list[Block]:
        """A function that is called too often to work out each time is at least written out, once."""
        if not any(isinstance(expr, model.Loop) for expr in line.formula.walk()):
            return []
        blocks: list[Block] = []
        worked_out = {inside.call.function for inside in line.insides}
        formula = line.formula
        for call in walk_into_functions(
            (formula.condition, *formula.results) if isinstance(formula, model.Select) else [formula]
        ):
            function = call.function if isinstance(call, model.Apply) else None
            if function and function in line.functions and function not in worked_out | self._defined:
                self._defined.add(function)
                head = self.setter.call(self.setter.symbol(function), map(self.setter.symbol, function.parameters))
                parts = [head, self.setter.math(function.body)]
                clause = clause_text(function.remarks.ref, self.lang)
                blocks.append(Equation(parts, lead=_WHERE.say(self.lang), is_detail=True, clause=clause))
        return blocks


def _is_printed(statement: model.Statement) -> bool:
    if isinstance(statement, model.Prose):
        return statement.keyword in ("note", "section")
    return isinstance(statement, model.Step | model.Check | model.Branch)


def _names_the_same(formula: model.Expr, symbol: Math) -> bool:
    """`tf = profile.tf` would print as t_f = t_f."""
    return isinstance(formula, model.Cell) and isinstance(symbol, Symbol) and symbol.name == formula.column
