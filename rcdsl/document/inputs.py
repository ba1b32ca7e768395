"""The inputs of a run, as a table. A nested run lists in a line those that the reader has met already."""

from collections.abc import Mapping
from dataclasses import replace

from rcdsl.document import lists
from rcdsl.document.blocks import Block, Inlines, Paragraph, Table
from rcdsl.document.clauses import clause_text
from rcdsl.document.facts import distinct, joined
from rcdsl.document.formulas import Typesetter
from rcdsl.document.maths import Math, Phrase, Row, Sign, Symbol
from rcdsl.document.plain import plain
from rcdsl.document.steps import Steps
from rcdsl.inputs.values import Reading
from rcdsl.program import model
from rcdsl.program.types import Measure
from rcdsl.quantities.numbers import ALL_FIGURES, number_text
from rcdsl.text import Lang, Text
from rcdsl.trace.entries import InputEntry, Trace, is_worked_out

QUANTITY, SYMBOL, VALUE = Text("Quantity", "Величина"), Text("Symbol", "Обозн."), Text("Value", "Значение")
_SOURCE = Text("Source", "Источник")


def described(variable: model.Variable, setter: Typesetter) -> tuple[str, Symbol]:
    """For two cells of a row: a name that prints as its description is not printed twice."""
    description, symbol = variable.remarks.description.say(setter.lang), replace(setter.symbol(variable), link="")
    return description, replace(symbol, base="") if symbol.base == description else symbol


def _spelled(content: Inlines) -> str:
    return "".join(part if isinstance(part, str) else plain(part) for part in content if isinstance(part, str | Math))


class Inputs:
    def __init__(self, readings: Mapping[str, Reading], marks: Mapping[str, str], lang: Lang) -> None:
        self.readings, self.marks, self.lang = readings, marks, lang
        self._anchors: dict[tuple[str, ...], str] = {}  # of each row printed so far

    def say(self, en: str, ru: str) -> str:
        return Text(en, ru).say(self.lang)

    def blocks(self, trace: Trace) -> list[Block]:
        setter = Typesetter(self.lang, trace.prefix, self.marks)
        caller = Typesetter(self.lang, trace.prefix[: trace.prefix.rfind(".", 0, -1) + 1], self.marks)
        table = Table([[text.say(self.lang)] for text in (QUANTITY, SYMBOL, VALUE, _SOURCE)], [])
        known = Paragraph([self.say("As above: ", "Как выше: ")])
        long: list[Block] = []
        above = ""
        for entry in (entry for entry in trace.inputs if entry.is_used or entry.origin == "supplied"):
            description, symbol = described(entry.given, setter)
            anchor, value, origin = (
                trace.prefix + symbol.name,
                self._value(entry, setter),
                self._origin(entry, setter, caller),
            )
            first = self._anchors.setdefault((description, symbol.name, plain(value), _spelled(origin)), anchor)
            is_long = lists.is_long(entry.value.value)
            if link := _same_in_caller(entry, setter, caller) or (first if first != anchor else ""):
                named = replace(setter.symbol(entry.given), link=link)
                if not symbol.base and description[1:2].islower():  # words, in the middle of a sentence
                    named = replace(named, base=description[0].lower() + description[1:])
                known.content += (
                    [named, "; "] if is_long else [named, "\xa0=\xa0" if symbol.base else ": ", value, "; "]
                )
                known.anchors.append(anchor)
                continue
            if is_long:
                value = Phrase(self.say("list", "список"))
                listed = lists.Listed(
                    setter.symbol(entry.given), entry.value.value, entry.value.type, entry.value.figures
                )
                long += (
                    []
                    if entry.line and not isinstance(entry.line.formula, model.Items)
                    else lists.list_table([listed], setter)
                )
            is_ditto = entry.line and isinstance(entry.line.formula, model.Cell) and _spelled(origin) == above
            above = _spelled(origin)
            table.rows.append(
                [[description], [symbol], [value], [self.say("the same", "то же")] if is_ditto else origin]
            )
            table.anchors.append(anchor)
        known.content[-1] = "."
        return [*([table] if table.rows else []), *long, *([known] if known.anchors else [])]

    def _value(self, entry: InputEntry, setter: Typesetter) -> Math:
        """As it was typed, then in the script's own unit."""
        value = setter.value(entry.value.value, entry.value.type, entry.value.figures)
        reading = self.readings.get(entry.given.key) if entry.origin == "supplied" else None
        if reading is None or (amount := reading.amount) is None:
            return value
        typed = setter.value(amount.value, Measure(amount.unit.dimension, amount.unit), ALL_FIGURES - 3)
        if amount.bars:
            typed = Phrase(" + ".join(f"{count}Ø{number_text(d, lang=self.lang)}" for count, d in amount.bars))
        elif isinstance(entry.value.type, Measure) and amount.unit == entry.value.type.unit:
            return typed
        return Row([typed, Sign("="), value])

    def _origin(self, entry: InputEntry, setter: Typesetter, caller: Typesetter) -> Inlines:
        line, clause = entry.line, clause_text(entry.given.remarks.ref, self.lang)
        if line is None:
            unused = "" if entry.is_used else self.say(", not used", ", не используется")
            return [self.say("given", "задано") + unused]
        if entry.origin == "passed":
            if isinstance(line.formula, model.Literal):
                return [self.say("fixed by the method", "принято в методике")]
            is_worked = line.substitution.args and not isinstance(line.formula, model.Items)
            substitution = [lists.with_lists_named(line.formula, line.substitution)] if is_worked else []
            parts = distinct([caller.math(expr) for expr in (line.formula, *substitution)])
            return [joined(Sign("="), parts) if len(parts) > 1 else parts[0]]
        origin: Inlines = [self.say("default", "по умолчанию")]
        if is_worked_out(line):
            return [*origin, self.say(", worked out below", ", расчёт ниже")]
        if isinstance(line.formula, model.Cell):
            return [*origin, ": ", *Steps(setter).cell_sources(line, with_values=False)[-1]]
        if isinstance(line.formula, model.Read | model.Member):
            origin += [": ", setter.math(line.formula)]
        return [*origin, f", {clause}" if clause else ""]


def _same_in_caller(entry: InputEntry, setter: Typesetter, caller: Typesetter) -> str:
    """The anchor of the caller's value, if it was passed under the very symbol that it has there."""
    formula = entry.line.formula if entry.line and entry.origin == "passed" else None
    if not isinstance(formula, model.Read):
        return ""
    ours, theirs = setter.symbol(entry.given), caller.symbol(formula.variable)
    is_same = ours.name == theirs.name and (
        ours.upright or (ours.base, ours.index, ours.primes) == (theirs.base, theirs.index, theirs.primes)
    )
    return theirs.link if is_same else ""
