"""Why one value or check is what it is: the part of the trace that it rests on, and the inputs that move it."""

from dataclasses import replace
from typing import Any

from rcdsl.auditing.influence import Influence, influences_on
from rcdsl.auditing.replay import CheckKey, Node, Replay, replay_of
from rcdsl.auditing.showing import percent
from rcdsl.auditing.subjects import Subject, named, reached, unknown_name
from rcdsl.auditing.wording import subject_symbol
from rcdsl.document import json_form
from rcdsl.document.blocks import Block, Document, Heading, Inlines, Paragraph, Table
from rcdsl.document.formulas import MOST_ITEMS_IN_A_FORMULA, Typesetter
from rcdsl.document.front import caveat_blocks, footer, title_block
from rcdsl.document.maths import Math, Phrase
from rcdsl.document.plain import plain
from rcdsl.document.report import Report
from rcdsl.document.steps import Steps
from rcdsl.errors import JSON_FORMAT, Error, refuse
from rcdsl.evaluation.frame import Outcome
from rcdsl.guard import guarded, known_language
from rcdsl.program import model
from rcdsl.program.model import Value
from rcdsl.quantities.numbers import utilization_text
from rcdsl.result import Reportable, Result
from rcdsl.text import LANGUAGES, Lang, Text
from rcdsl.trace import entries
from rcdsl.trace.caveats import caveats_of_run
from rcdsl.trace.entries import Trace

_MOST_INFLUENCES = 10


class Explanation(Reportable):
    def __init__(self, result: Result, subject: Subject, truth: Replay) -> None:
        self.result, self._subject = result, subject
        self._value = truth.value(subject.node)
        self._nodes = {subject.node, *truth.sources(subject.node)}
        self._trace = _part_of(result._trace, (), self._nodes)
        has_ratio = isinstance(self._value, Outcome) and self._value.utilization is not None
        self._moved = subject.as_utilization() if has_ratio else subject
        self._step, self._influences, self._untried = influences_on(self._moved, truth)

    @guarded
    def to_dict(self, lang: Lang = "en") -> dict[str, Any]:
        subject, trace = self._subject, json_form.trace_json(self._trace, known_language(lang))
        if isinstance(outcome := self._value, Outcome):
            own = {"passed": outcome.passed, "utilization": outcome.utilization}
        else:
            own = json_form.value_json(self._value, subject.type)

        def bare(value: Value) -> Any:
            return None if value is None else json_form.bare_value(value, self._moved.type)

        names = {entry["name"] for entry in trace if entry["kind"] in ("given", "step")}
        whole = self.result.to_dict(lang)
        return {
            "format": JSON_FORMAT,
            "script": whole["script"],
            "verdict": whole["verdict"],
            "name": subject.name,
            **own,
            "values": {n: v for n, v in whole["values"].items() if n in names or n.rpartition(".")[0] in names},
            "influence": [
                {"name": i.given.name, "step": self._step, "lower": bare(i.lower), "higher": bare(i.higher)}
                for i in self._influences
            ],
            "untried": [given.name for given in self._untried],
            "unconfirmed": json_form.caveats_json(caveats_of_run(self._trace), lang)["unconfirmed"],
            "trace": trace,
        }

    def document(self, lang: Lang) -> Document:
        frame = self.result._frame
        title, facts = title_block(frame.program, self.result._about, lang)
        report = Report(self._trace, self.result._readings, lang)
        blocks = [
            self._answer(lang),
            *self._warning(lang),
            *self._influence(lang),
            *report.inputs(),
            *report.calculation(),
        ]
        blocks += [
            *caveat_blocks(caveats_of_run(self._trace), frame.program, lang),
            footer(frame.program, frame.inputs, lang),
        ]
        return Document(
            f"{title}: {self._subject.statement.remarks.description.say(lang) or self._subject.name}",
            lang,
            facts,
            blocks,
        )

    def _math(self, value: Value, lang: Lang) -> Math:
        return (
            Phrase("-")
            if value is None
            else Typesetter(lang).value(value, self._moved.type, most=MOST_ITEMS_IN_A_FORMULA)
        )

    def _answer(self, lang: Lang) -> Block:
        subject, outcome = self._subject, self._value
        description = subject.statement.remarks.description.say(lang)
        symbol = subject_symbol(subject, Typesetter(lang))
        content: Inlines = [f"{description}: " if description and description not in symbol.base else "", symbol]
        if not isinstance(outcome, Outcome):
            return Paragraph([*content, " = ", self._math(outcome, lang)], "verdict")
        content += [" ", Steps(Typesetter(lang)).status(outcome.passed)]
        if outcome.utilization is not None:
            ratio = utilization_text(outcome.utilization, outcome.passed, lang)
            content.append(Text(", utilization ", ", коэффициент использования ").say(lang) + ratio)
        return Paragraph(content, "verdict")

    def _warning(self, lang: Lang) -> list[Block]:
        """One passing check must not be taken for the whole."""
        return [Paragraph([self.result.summary(lang)], "note")] if self.result.verdict == "fail" else []

    def _influence(self, lang: Lang) -> list[Block]:
        setter = Typesetter(lang)
        words = Text("Not tried, since each try repeats a long search: ", "Не опробованы из-за долгого перебора: ")
        untried: list[Block] = [Paragraph([words.say(lang), setter.listed(map(setter.symbol, self._untried))], "note")]
        untried = untried if self._untried else []
        if not self._influences:
            return untried

        def outcome(value: Value, influence: Influence) -> Inlines:
            share = influence.share(value)
            return [self._math(value, lang), f" ({percent(share, lang)})" if share else ""]

        rows: list[list[Inlines]] = [
            [
                [i.given.remarks.description.say(lang)],
                [replace(setter.symbol(i.given), link="")],
                [setter.value(i.value, i.given.type, most=MOST_ITEMS_IN_A_FORMULA)],
                outcome(i.lower, i),
                outcome(i.higher, i),
            ]
            for i in self._influences[:_MOST_INFLUENCES]
        ]
        header = [
            Text("Input", "Величина"),
            Text("Symbol", "Обозн."),
            Text("Value", "Значение"),
            Text("If it is {p} less", "Если меньше на {p}"),
            Text("If it is {p} more", "Если больше на {p}"),
        ]
        titles: list[Inlines] = [
            [title.fill(p=f"{self._step * 100:g}\N{NO-BREAK SPACE}%").say(lang)] for title in header
        ]
        return [
            Heading(1, Text("What moves it most", "Что влияет сильнее всего").say(lang)),
            Table(titles, rows),
            *untried,
        ]

    def __repr__(self) -> str:
        return f"<rcdsl explanation of {self._subject.name}>"


def explain(result: Result, name: str) -> Explanation:
    truth = replay_of(result._frame)
    if not (subjects := named(truth.program, name)):
        raise Error(unknown_name(truth.program, name))
    subject = reached(subjects, truth)
    for node, index in subject.branches.items():
        if (taken := truth.attempt(node)) != index:
            branch = node[-1]
            assert isinstance(branch, model.Branch)
            condition = branch.conditions[min(index, taken)]
            words = Text(*(plain(Typesetter(lang).math(condition)) for lang in LANGUAGES))
            why = (
                Text("{c} holds", "выполняется {c}")
                if taken < index
                else Text("{c} does not hold", "не выполняется {c}")
            )
            message = Text("this run does not reach `{n}`, since {w}", "расчёт не доходит до `{n}`, так как {w}")
            raise refuse("input", message.fill(n=name, w=why.fill(c=words)), span=condition.span)
    if isinstance(subject.statement, model.Given) and subject.node[-1] not in _inputs(result._trace, subject.node[:-1]):
        raise refuse("input", Text("this run does not use `{n}`", "`{n}` в этом расчёте не используется").fill(n=name))
    return Explanation(result, subject, truth)


def _inputs(trace: Trace, run: Node) -> list[str]:
    prefix = "".join(f"{key}." for key in run)
    return [entry.given.key for inner in trace.runs() if inner.prefix == prefix for entry in inner.inputs]


def _part_of(trace: Trace, run: Node, nodes: set[Node]) -> Trace:
    part = Trace(trace.frame, trace.prefix, [entry for entry in trace.inputs if (*run, entry.given.key) in nodes])
    section: list[entries.Entry] = []
    for entry in trace.entries:
        match entry:
            case model.Prose(keyword="section"):
                section = [entry]
                continue
            case entries.StepEntry():
                node: Node = (*run, entry.variable.key)
            case entries.CheckEntry():
                node = (*run, CheckKey(entry.outcome.check.name))
            case entries.BranchEntry():
                node = (*run, entry.taken.branch)
            case entries.RunEntry():
                node = (*run, entry.step.key)
            case _:
                continue
        if node in nodes:
            if isinstance(entry, entries.RunEntry):
                entry = entry._replace(trace=_part_of(entry.trace, node, nodes))
            part.entries += [*section, entry]
            section = []
    return part
