"""The report of a run: verdict and checks, inputs, every step, and the caveats."""

from collections.abc import Mapping
from dataclasses import replace

from rcdsl.document.blocks import Block, Document, Gauge, Heading, Inlines, Paragraph, Status, Strong, Table
from rcdsl.document.clauses import clause_text
from rcdsl.document.figures import figure
from rcdsl.document.formulas import Typesetter
from rcdsl.document.front import caveat_blocks, fingerprint, footer, title_block
from rcdsl.document.maths import Math, Phrase, Row, Sign
from rcdsl.document.steps import Steps, distinct
from rcdsl.evaluation.frame import Frame
from rcdsl.evaluation.verdicts import gathered_checks, governing_check, verdict_of
from rcdsl.inputs.case_file import About
from rcdsl.inputs.values import Reading
from rcdsl.program import model
from rcdsl.program.types import Measure
from rcdsl.quantities.numbers import ALL_FIGURES, number_text, utilization_text
from rcdsl.text import Lang, Text
from rcdsl.trace import entries
from rcdsl.trace.caveats import caveats_of_run
from rcdsl.trace.entries import InputEntry, Trace

__all__ = ["Report", "caveat_blocks", "fingerprint", "footer", "title_block"]


class Report:
    def __init__(self, trace: Trace, readings: Mapping[str, Reading], lang: Lang) -> None:
        self.trace, self.readings, self.lang = trace, readings, lang
        self.frame: Frame = trace.frame
        self.marks: dict[str, str] = {}
        self.titles: dict[str, str] = {}
        for run in trace.runs():
            nested = [entry for entry in run.entries if isinstance(entry, entries.RunEntry)]
            for number, (step, inner) in enumerate(nested, 1):
                self.marks[inner.prefix] = f"{self.marks[run.prefix]}.{number}" if run.prefix else str(number)
                self.titles[inner.prefix] = (step.remarks.description or inner.frame.program.title).say(
                    lang
                ) or step.name

    def say(self, en: str, ru: str) -> str:
        return Text(en, ru).say(self.lang)

    def document(self, about: About) -> Document:
        program = self.frame.program
        title, facts = title_block(program, about, self.lang)
        blocks = [*self.summary(), *self.inputs(), *self.calculation()]
        blocks += [
            *caveat_blocks(caveats_of_run(self.trace), program, self.lang),
            footer(program, self.frame.inputs, self.lang),
        ]
        return Document(title, self.lang, facts, blocks)

    def check_title(self, name: str) -> str:
        check = self.frame.checks[name].check
        own = check.remarks.description.say(self.lang) or check.name.replace("_", " ")
        prefix = name.removesuffix(check.name)
        return f"{self.marks[prefix]}. {self.titles[prefix]}: {own}" if prefix else own

    def listed_checks(self) -> list[str]:
        gathered = gathered_checks(self.frame.checks)
        return [name for name in self.frame.checks if name not in gathered]

    def verdict(self) -> Paragraph:
        checks = self.frame.checks
        verdict, names = verdict_of(checks), self.listed_checks()
        failed = sum(not checks[name].passed for name in names)
        content: Inlines = [self.say("Verdict: ", "Вывод: ")]
        if verdict == "none":
            content += [Status(self.say("NONE", "ПРОВЕРОК НЕТ"), None), self.say(". No check was made.", ".")]
        elif verdict == "pass":
            content += [Status(self.say("PASS", "ВСЕ ПРОВЕРКИ ВЫПОЛНЕНЫ"), True), "."]
        else:
            count = self.say(f". Checks that fail: {failed} of {len(names)}.", f": {failed} из {len(names)}.")
            content += [Status(self.say("FAIL", "ПРОВЕРКИ НЕ ВЫПОЛНЕНЫ"), False), count]
        name = governing_check(checks)
        if name and (utilization := checks[name].utilization) is not None:
            text = Text(" Greatest utilization {u} ({c}).", " Наибольший коэффициент использования {u} ({c}).")
            ratio = utilization_text(utilization, checks[name].passed, self.lang)
            content.append(text.fill(u=ratio, c=self.check_title(name)).say(self.lang))
        return Paragraph(content, "verdict")

    def summary(self) -> list[Block]:
        checks, governing, steps = self.frame.checks, governing_check(self.frame.checks), self._steps(self.trace)
        rows: list[list[Inlines]] = []
        for name in self.listed_checks():
            check, passed, utilization = checks[name]
            ratio = "" if utilization is None else utilization_text(utilization, passed, self.lang)
            kind = self.say("detailing", "конструктивное") if check.remarks.detailing else ""
            kind = self.say("governs", "определяющая") if name == governing else kind
            title = self.check_title(name)
            good = None if passed and check.remarks.detailing else passed
            result: Inlines = [steps.status(passed), f" ({kind})" if kind else ""]
            rows.append(
                [
                    [Strong(title) if name == governing else title],
                    [clause_text(check.remarks.ref, self.lang)],
                    [] if utilization is None else [Gauge(ratio, utilization, good)],
                    result,
                ]
            )
        header = [
            Text("Check", "Проверка"),
            Text("Clause", "Пункт"),
            Text("Utilization", "Коэф. исп."),
            Text("Result", "Результат"),
        ]
        return [self.verdict(), *([Table([[text.say(self.lang)] for text in header], rows)] if rows else [])]

    def inputs(self) -> list[Block]:
        table = self._inputs(self.trace)
        return [Heading(1, self.say("Inputs", "Исходные данные")), *table] if table else []

    def calculation(self) -> list[Block]:
        blocks = self._entries(self.trace, 2)
        return [Heading(1, self.say("Calculation", "Расчёт")), *blocks] if blocks else []

    def _steps(self, trace: Trace) -> Steps:
        return Steps(Typesetter(self.lang, trace.prefix, self.marks))

    def _inputs(self, trace: Trace) -> list[Block]:
        steps = self._steps(trace)
        listed = [entry for entry in trace.inputs if entry.is_used or entry.origin == "supplied"]
        rows: list[list[Inlines]] = []
        for entry in listed:
            description = entry.given.remarks.description.say(self.lang)
            symbol = replace(steps.setter.symbol(entry.given), link="")
            symbol = replace(symbol, base="") if symbol.base == description else symbol
            rows.append(
                [[description], [symbol], [self._value(entry, steps.setter)], self._origin(entry, trace, steps)]
            )
        header = [
            Text("Quantity", "Величина"),
            Text("Symbol", "Обозн."),
            Text("Value", "Значение"),
            Text("Source", "Источник"),
        ]
        anchors = [trace.prefix + entry.given.name for entry in listed]
        return [Table([[text.say(self.lang)] for text in header], rows, anchors)] if rows else []

    def _value(self, entry: InputEntry, setter: Typesetter) -> Math:
        """As it was typed, then in the script's own unit."""
        value = setter.value(entry.value.value, entry.value.type, entry.value.figures)
        amount = self.readings[entry.given.key].amount if entry.origin == "supplied" else None
        if amount is None:
            return value
        typed = setter.value(amount.value, Measure(amount.unit.dimension, amount.unit), ALL_FIGURES - 3)
        if amount.bars:
            typed = Phrase(" + ".join(f"{count}Ø{number_text(d, lang=self.lang)}" for count, d in amount.bars))
        elif isinstance(entry.value.type, Measure) and amount.unit == entry.value.type.unit:
            return value
        return Row([typed, Sign("="), value])

    def _origin(self, entry: InputEntry, trace: Trace, steps: Steps) -> Inlines:
        line, clause = entry.line, clause_text(entry.given.remarks.ref, self.lang)
        if line is None:
            return [
                self.say("given", "задано") if entry.is_used else self.say("given, not used", "задано, не используется")
            ]
        if entry.origin == "passed":
            caller = Typesetter(self.lang, trace.prefix[: trace.prefix.rfind(".", 0, -1) + 1], self.marks)
            if isinstance(line.formula, model.Literal):
                return [self.say("set above", "принято выше")]
            parts = distinct(
                [caller.math(line.formula), *([caller.math(line.substitution)] if line.substitution.args else [])]
            )
            return [Row([part for math in parts for part in (Sign("="), math)][1:])]
        origin: Inlines = [self.say("default", "по умолчанию")]
        if entries.is_worked_out(line):
            return [*origin, self.say(", worked out below", ", расчёт ниже")]
        if isinstance(line.formula, model.Cell):
            return steps.cell_sources(line, with_values=False)[-1]
        if isinstance(line.formula, model.Read | model.Member):
            origin += [": ", steps.setter.math(line.formula)]
        return [*origin, f", {clause}" if clause else ""]

    def _entries(self, trace: Trace, level: int) -> list[Block]:
        steps = self._steps(trace)
        blocks: list[Block] = []
        run_level = level
        for place, entry in enumerate(trace.entries):
            follows_run = place > 0 and isinstance(trace.entries[place - 1], entries.RunEntry)
            if follows_run and isinstance(entry, entries.StepEntry | entries.CheckEntry | entries.BranchEntry):
                blocks.append(
                    Paragraph([Strong(self.say("The calculation continues.", "Продолжение расчёта."))], "caption")
                )
            match entry:
                case entries.StepEntry():
                    blocks += steps.step(entry.variable, entry.line)
                case entries.CheckEntry():
                    blocks += steps.check(entry.outcome, entry.line)
                case entries.BranchEntry():
                    blocks += [block for line in entry.decisions for block in steps.decision(line)]
                case entries.RunEntry(trace=inner):
                    blocks.append(Heading(run_level, f"{self.marks[inner.prefix]}. {self.titles[inner.prefix]}"))
                    blocks += [*self._inputs(inner), *self._entries(inner, run_level + 1)]
                case model.Draw():
                    blocks.append(figure(entry, trace.frame, self.readings, self.lang))
                case model.Prose(keyword="section"):
                    blocks.append(Heading(level, entry.remarks.description.say(self.lang)))
                    run_level = level + 1
                case model.Prose(keyword="note"):
                    blocks.append(
                        Paragraph(
                            [entry.remarks.description.say(self.lang)],
                            "note",
                            clause_text(entry.remarks.ref, self.lang),
                        )
                    )
        return blocks
