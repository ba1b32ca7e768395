"""The report of a run: verdict and checks, inputs, every step, and the caveats."""

from collections.abc import Mapping

from rcdsl.document.blocks import Block, Document, Gauge, Heading, Inlines, Paragraph, Status, Strong, Table
from rcdsl.document.clauses import clause_text
from rcdsl.document.figures import figure
from rcdsl.document.formulas import Typesetter
from rcdsl.document.front import caveat_blocks, fingerprint, footer, title_block
from rcdsl.document.inputs import Inputs
from rcdsl.document.lists import Listed, list_table
from rcdsl.document.maths import Symbol
from rcdsl.document.repeats import Repeats
from rcdsl.document.results import note, results
from rcdsl.document.steps import Steps
from rcdsl.evaluation.frame import Frame
from rcdsl.evaluation.verdicts import gathered_checks, governing_check, verdict_of
from rcdsl.inputs.case_file import About
from rcdsl.inputs.values import Reading
from rcdsl.program import model
from rcdsl.quantities.numbers import utilization_text
from rcdsl.text import Lang, Text
from rcdsl.trace import entries
from rcdsl.trace.caveats import caveats_of_run
from rcdsl.trace.entries import Trace

__all__ = ["Report", "caveat_blocks", "fingerprint", "footer", "title_block"]


class Report:
    def __init__(self, trace: Trace, readings: Mapping[str, Reading], lang: Lang) -> None:
        self.trace, self.readings, self.lang = trace, readings, lang
        self.frame: Frame = trace.frame
        self.marks: dict[str, str] = {}
        self.titles: dict[str, str] = {}
        self._inputs = Inputs(readings, self.marks, lang)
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
        return f"{self._heading(prefix)}: {own}" if prefix else own

    def _clause(self, name: str) -> str:
        """A check that gathers others, and cites nothing itself, has their clauses."""
        check = self.frame.checks[name].check
        parts = (self._clause(name.removesuffix(check.name) + part) for part in check.gathers)
        return check.remarks.ref or "; ".join(dict.fromkeys(filter(None, parts)))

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
        if verdict == "fail" and (name is None or checks[name].passed or checks[name].utilization is None):
            first = next(other for other in [*names, *checks] if not checks[other].passed)
            content.append(
                self.say(" Not met: ", " Не выполнено: ") + self.check_title(first) + ("." if failed == 1 else "; ...")
            )
        if name and (utilization := checks[name].utilization) is not None:
            text = Text(" Greatest utilization {u} ({c}).", " Наибольший коэффициент использования {u} ({c}).")
            if any(not checks[other].passed and (checks[other].utilization or 0) > utilization for other in names):
                text = Text(
                    " Greatest utilization, detailing apart, {u} ({c}).",
                    " Наибольший коэффициент использования, не считая конструктивных требований, {u} ({c}).",
                )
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
                    [clause_text(self._clause(name), self.lang)],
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
        table = self._inputs.blocks(self.trace)
        return [Heading(1, self.say("Inputs", "Исходные данные")), *table] if table else []

    def calculation(self) -> list[Block]:
        def in_brief() -> list[Block]:
            return results(self.trace, {prefix: self._heading(prefix) for prefix in self.marks}, self.marks, self.lang)

        blocks = self._entries(self.trace, 2, Repeats())
        if self.marks:
            legend = Text(
                "A value from a numbered calculation carries that number: ",
                "Величина, взятая из нумерованного расчёта, отмечена его номером: ",
            )
            blocks.insert(0, Paragraph([legend.say(self.lang), Symbol("", "X", mark="1"), "."], "legend"))
        return [Heading(1, self.say("Calculation", "Расчёт"), in_brief), *blocks] if blocks else []

    def _heading(self, prefix: str) -> str:
        return f"{self.marks[prefix]}. {self.titles[prefix]}"

    def _steps(self, trace: Trace) -> Steps:
        return Steps(Typesetter(self.lang, trace.prefix, self.marks))

    def _entries(self, trace: Trace, level: int, repeats: Repeats) -> list[Block]:
        steps = self._steps(trace)
        blocks: list[Block] = []
        waiting: list[Listed] = []  # lists of one length that follow each other share a table
        run_level, after_run = level, False
        for entry in trace.entries:
            listed = steps.listed(*entry) if isinstance(entry, entries.StepEntry) else None
            match entry:
                case entries.StepEntry():
                    cited = None if waiting or after_run else repeats.cite(entry, steps.setter, blocks)
                    new = steps.step(entry.variable, entry.line, with_table=False) if cited is None else cited
                case entries.CheckEntry():
                    new = steps.check(entry.outcome, entry.line)
                case entries.BranchEntry():
                    new = steps.branch(entry)
                case entries.RunEntry(trace=inner):
                    new = [Heading(run_level, self._heading(inner.prefix)), *self._inputs.blocks(inner)]
                    new += self._entries(inner, run_level + 1, repeats)
                case model.Draw():
                    new = [figure(entry, trace.frame, self.readings, self.lang, self.titles.get(trace.prefix, ""))]
                case model.Prose(keyword="section"):
                    new, run_level = [Heading(level, entry.remarks.description.say(self.lang))], level + 1
                case model.Prose(keyword="note"):
                    new = [note(entry, self.lang)]
                case _:
                    new = []
            if not new:
                continue
            if waiting and not (listed and len(listed.items) == len(waiting[0].items)):
                blocks += list_table(waiting, steps.setter)
                waiting = []
            if after_run and not isinstance(new[0], Heading):
                blocks.append(self._resumption(trace))
            blocks += new
            waiting += [listed] if listed else []
            after_run = isinstance(entry, entries.RunEntry)
        return blocks + list_table(waiting, steps.setter)

    def _resumption(self, trace: Trace) -> Block:
        """The same symbol may mean something else in the nested run that has just ended."""
        text = self.say("The main calculation continues", "Продолжение основного расчёта")
        if trace.prefix:
            text = self.say("Calculation {} continues", "Продолжение расчёта {}").format(self.marks[trace.prefix])
        return Paragraph([Strong(text)], "caption")
