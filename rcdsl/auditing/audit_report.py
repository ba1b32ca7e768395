"""The report of an audit: what matters most, each slip, then every figure and the true calculation's checks."""

from rcdsl.auditing import showing, wording
from rcdsl.auditing.effects import Effect
from rcdsl.auditing.judging import Finding
from rcdsl.auditing.prose import Part, Prose, listed, series
from rcdsl.document.blocks import Block, Bullets, Document, Equation, Heading, Inlines, Paragraph, Status, Table
from rcdsl.document.formulas import Typesetter
from rcdsl.document.front import caveat_blocks, footer, title_block
from rcdsl.document.report import Report
from rcdsl.document.steps import FAILS, PASSES, Steps
from rcdsl.evaluation.frame import Outcome
from rcdsl.program import model
from rcdsl.quantities.numbers import utilization_text
from rcdsl.result import Result
from rcdsl.text import Lang, Text
from rcdsl.trace.caveats import caveats_of_run

_MOST_EFFECTS = 8
_MOST_NAMES = 4
_MOST_HEADLINES = 5
_MOST_HEIRS = 3
_STATUSES = {
    "agrees": Text("agrees", "верно"),
    "inherited": Text("inherited", "следствие"),
    "slip": Text("SLIP", "ОШИБКА"),
}


class AuditReport:
    def __init__(
        self, result: Result, findings: list[Finding], slips: list[Finding], effects: list[Effect], lang: Lang
    ) -> None:
        self.result, self.findings, self.slips, self.effects, self.lang = result, findings, slips, effects, lang
        self.report = Report(result._trace, result._readings, lang)
        self.setter = Typesetter(lang, "", self.report.marks)

    def prose(self, en: str, ru: str = "", **parts: Part) -> Inlines:
        return Prose(en, ru, **parts).inlines(self.setter)

    def say(self, en: str, ru: str, **parts: object) -> str:
        return Text(en, ru).fill(**parts).say(self.lang)

    def document(self) -> Document:
        frame = self.result._frame
        title, facts = title_block(frame.program, self.result._about, self.lang)
        blocks = [self._verdict(), *self._headlines(), *self._legend()]
        if self.slips:
            blocks.append(Heading(1, self.say("Slips, the gravest first", "Ошибки, начиная с самой серьёзной")))
            blocks += [block for number, slip in enumerate(self.slips, 1) for block in self._slip(number, slip)]
        blocks += [
            Heading(1, self.say("Every figure", "Все числа автора"), in_brief=list),
            self._figures(),
            *self._checks(),
        ]
        blocks += [*self.report.inputs(), *caveat_blocks(caveats_of_run(self.result._trace), frame.program, self.lang)]
        blocks.append(footer(frame.program, frame.inputs, self.lang))
        return Document(self.say("Audit: {t}", "Проверка расчёта: {t}", t=title), self.lang, facts, blocks)

    def _verdict(self) -> Paragraph:
        count = len(self.slips)
        names = list(map(wording.symbol, self.slips))
        if count:
            word = self.say("{n} SLIP" + "S" * (count > 1), "НАЙДЕНО ОШИБОК: {n}", n=count)
            where = self.prose(", in {s}.", ", в {s}.", s=listed(names))
            if count > _MOST_NAMES:
                where = self.prose(", the gravest in {s}.", ", самая серьёзная — в {s}.", s=names[0])
            content: Inlines = [Status(word, False), *where]
        else:
            content = [Status(self.say("NO SLIP", "ОШИБОК НЕ НАЙДЕНО"), True), "."]
        statuses = [finding.status for finding in self.findings]
        counts = {"n": len(statuses), "a": statuses.count("agrees"), "i": statuses.count("inherited")}
        content.append(
            self.say(
                " Figures judged: {n}; agree: {a}; inherited: {i}.",
                " Проверено чисел: {n}; верных: {a}; следствий: {i}.",
                **counts,
            )
        )
        if self.result.verdict == "fail":
            is_hidden = any(effect.kind == "false_pass" for effect in self.effects)
            content += [
                self.say(" The true calculation ", " В верном расчёте "),
                Status(self.say("FAILS", "ПРОВЕРКИ НЕ ВЫПОЛНЕНЫ"), False),
            ]
            content.append(
                self.say(", and the author's figures hide it.", ", и числа автора это скрывают.") if is_hidden else "."
            )
        return Paragraph([self.say("Audit: ", "Итог: "), *content], "verdict")

    def _headlines(self) -> list[Block]:
        """Verdicts that change without a slip, the slips, the last figures that they spoil, and coarse figures."""
        spoiled = [finding for finding in self.findings if finding.status == "inherited" and finding.origins]
        carried_on = {node for finding in spoiled for node in finding.replay.sources(finding.claim.subject.node)}
        last = [finding for finding in spoiled if finding.claim.subject.node not in carried_on]
        last.sort(key=lambda finding: -abs(showing.difference(finding) or 0) * len(finding.origins))
        coarse = [finding for finding in self.findings if showing.is_coarse(finding) and not finding.effects]
        decisive = [finding for finding in self.findings if finding.effects and finding.status != "slip"]
        blamed = {(effect.check, effect.kind) for finding in self.findings for effect in finding.effects}
        words = Text(
            "Together, the author's figures change the verdict of the check {c}: this {e}.",
            "Вместе числа автора меняют вывод проверки {c}: это {e}.",
        )
        items = [
            Prose(*words, c=wording.check_symbol(effect), e=wording.EFFECTS[effect.kind])
            for effect in self.effects
            if effect.changes_verdict and (effect.check, effect.kind) not in blamed
        ]
        items += map(wording.message, [*decisive, *self.slips[:_MOST_HEADLINES]])
        if (more := len(self.slips) - _MOST_HEADLINES) > 0:
            items.append(Prose("Further slips, below: {n}.", "Остальных ошибок: {n}, см. ниже.", n=str(more)))
        items += map(wording.message, [*last[:_MOST_HEIRS], *coarse])
        return [Bullets([item.inlines(self.setter) for item in items])] if items else []

    def _legend(self) -> list[Block]:
        """On paper, the symbol of a nested run carries that run's number."""
        prefixes = dict.fromkeys(map(self._prefix, self.findings))
        runs = [f"({mark})\xa0{self.report.titles[p]}" for p, mark in self.report.marks.items() if p in prefixes]
        return [Paragraph([self.say("Parts: {r}.", "Части расчёта: {r}.", r="; ".join(runs))])] if runs else []

    def _prefix(self, finding: Finding) -> str:
        return "".join(f"{run}." for run in finding.claim.subject.run)

    def _slip(self, number: int, slip: Finding) -> list[Block]:
        title = self._description(slip) or slip.claim.name
        part = self.report.titles.get(self._prefix(slip))
        blocks: list[Block] = [Heading(2, f"{number}. {title}" + (f" ({part})" if part else "")), *self._working(slip)]
        line = [
            Prose("The author wrote {n} = {w}", "У автора {n} = {w}", n=wording.symbol(slip), w=wording.written(slip))
        ]
        if slip.is_off_branch:
            line.append(Prose("their figures lead to another branch", "его числа ведут в другую ветвь"))
        elif slip.redone is not None and showing.inherits_too(slip):
            line.append(
                Prose("their own figures give {r}", "по его же числам выходит {r}", r=wording.shown(slip, slip.redone))
            )
        if slip.true is not None:
            line.append(Prose("the true value is {t}", "верное значение {t}", t=wording.shown(slip, slip.true)))
        facts = [self.prose("{f}.", f=series("; ", line))]
        for place, cause in enumerate(slip.causes):
            lead = Text("Or", "Или") if place else Text("Likely cause", "Вероятная причина")
            facts.append(self.prose("{a}: {c}.", a=lead, c=cause.words))
        if not slip.causes and (steps := wording.unprinted(slip)):
            words = Text(
                "It may have begun in an unprinted step: {n}", "Ошибка могла возникнуть в ненапечатанном шаге: {n}"
            )
            facts.append(self.prose(*words, n=steps))
        if heirs := [wording.symbol(finding) for finding in self.findings if slip in finding.origins]:
            facts.append(self.prose("It is carried into {n}.", "Ошибка переходит в {n}.", n=listed(heirs)))
        if not slip.effects:
            return [*blocks, Bullets([*facts, [wording.NO_EFFECT.say(self.lang).capitalize() + "."]])]
        header = Text("With this figure alone", "С одним этим числом")
        return [*blocks, Bullets(facts), *self._effects(slip.effects, header, _MOST_EFFECTS)]

    def _description(self, finding: Finding) -> str:
        return finding.claim.subject.statement.remarks.description.say(self.lang)

    def _working(self, slip: Finding) -> list[Block]:
        line, prefix = showing.working(slip) or (None, "")
        if line is None:
            return []
        steps, statement = Steps(Typesetter(self.lang, prefix, self.report.marks)), slip.claim.subject.statement
        if isinstance(statement, model.Check):
            blocks = steps.worked(line, steps.condition(line))
        elif line.result.value is None:
            blocks = [
                Equation([steps.setter.symbol(statement), *map(steps.setter.math, (line.formula, line.substitution))])
            ]
        else:
            blocks = steps.step(statement, line)
        captions = [block for block in blocks[:1] if isinstance(block, Paragraph) and block.role == "caption"]
        lead = self.say("With the author's numbers:", "С числами автора:")
        return [Paragraph([lead], "caption", captions[0].clause if captions else ""), *blocks[len(captions) :]]

    def _effects(self, effects: list[Effect], header: Text, most: int | None = None) -> list[Block]:
        rows: list[list[Inlines]] = []
        for effect in effects[:most]:
            known = effect.check in self.result._frame.checks
            good = {"safe": True, "undefined": None}.get(effect.kind, False)
            rows.append(
                [
                    [self.report.check_title(effect.check) if known else effect.check],
                    self._outcome(effect.true),
                    self._outcome(effect.wrong),
                    [Status(wording.EFFECTS[effect.kind].say(self.lang), good)],
                ]
            )
        titles = [Text("Check", "Проверка"), Text("True", "Верно"), header, Text("Effect", "Влияние")]
        blocks: list[Block] = [Table([[title.say(self.lang)] for title in titles], rows)]
        if more := len(effects) - len(rows):
            blocks.append(
                Paragraph([self.say("Checks moved less: {n}.", "Слабее затронуто проверок: {n}.", n=more)], "detail")
            )
        return blocks

    def _outcome(self, outcome: Outcome | None) -> Inlines:
        if outcome is None:
            return ["-"]
        ratio = "" if outcome.utilization is None else utilization_text(outcome.utilization, outcome.passed, self.lang)
        return [
            f"{ratio} " if ratio else "",
            Status((PASSES if outcome.passed else FAILS).say(self.lang), outcome.passed),
        ]

    def _figures(self) -> Table:
        rows: list[list[Inlines]] = []
        for finding in self.findings:
            status, good = finding.status, {"agrees": True, "slip": False}.get(finding.status)
            judgement: Inlines = [Status(_STATUSES[status].say(self.lang), good)]
            if status == "agrees" and showing.is_coarse(finding):
                judgement = [Status(self.say("agrees if rounded", "грубое округление"), None)]
            if status == "inherited":
                origins = series(", ", map(wording.symbol, finding.origins))
                judgement += self.prose(": {o}", o=origins if finding.origins else Text("rounding", "округление"))
            is_off = status != "agrees" or showing.is_coarse(finding)
            rows.append(
                [
                    self.prose("{s}", s=wording.symbol(finding)),
                    [self._description(finding)],
                    wording.written(finding).inlines(self.setter),
                    [showing.value_math(finding, finding.true, self.lang)],
                    [showing.percent(showing.difference(finding), self.lang) if is_off else ""],
                    judgement,
                ]
            )
        header = [
            Text("Step", "Шаг"),
            Text("Quantity", "Величина"),
            Text("Written", "У автора"),
            Text("True", "Верно"),
            Text("Off by", "Откл."),
            Text("Judgement", "Оценка"),
        ]
        return Table([[title.say(self.lang)] for title in header], rows)

    def _checks(self) -> list[Block]:
        verdict, *table = self.report.summary()
        assert isinstance(verdict, Paragraph)
        blocks = [Heading(1, self.say("The true calculation", "Верный расчёт")), Paragraph(verdict.content), *table]
        if any(finding.slips for finding in self.findings) or any(e.changes_verdict for e in self.effects):
            header = Text("With all the author's figures", "Со всеми числами автора")
            if self.effects:
                lead = self.say("What the author's figures do to the checks:", "Влияние чисел автора на проверки:")
                blocks += [Paragraph([lead], "caption"), *self._effects(self.effects, header)]
            remark = self.say(
                "The safe side is judged by this script's checks only. "
                "Where a wrong figure is used elsewhere, it may act the other way.",
                "Запас оценён только по проверкам этого расчёта. "
                "В других расчётах то же неверное число может идти не в запас.",
            )
            blocks.append(Paragraph([remark], "note"))
        return blocks
