"""What a brief report has in the place of the working: the values that a run arrives at, and its notes."""

from collections.abc import Mapping

from rcdsl.document import lists
from rcdsl.document.blocks import Block, Heading, Inlines, Paragraph, Strong, Table
from rcdsl.document.clauses import clause_text
from rcdsl.document.formulas import Typesetter
from rcdsl.document.inputs import QUANTITY, SYMBOL, VALUE, described
from rcdsl.program import model
from rcdsl.text import Lang, Text
from rcdsl.trace.entries import CheckEntry, StepEntry, Trace
from rcdsl.trace.lines import Line


def note(prose: model.Prose, lang: Lang) -> Block:
    return Paragraph([prose.remarks.description.say(lang)], "note", clause_text(prose.remarks.ref, lang))


def _reads(lines: list[Line]) -> set[str]:
    return {name for line in lines for inner in line.everything() for name in inner.reads}


def _results(run: Trace, taken: set[str]) -> list[StepEntry]:
    """Steps that a check compares or that pick something; then those that the script ends with, or its caller takes."""
    checked = _reads([entry.line for entry in run.entries if isinstance(entry, CheckEntry)])
    read = _reads(list(run.lines()))

    def is_result(name: str) -> bool:
        return name in checked or (run.prefix + name in taken if run.prefix else name not in read)

    steps = (entry for entry in run.entries if isinstance(entry, StepEntry) and isinstance(entry.variable, model.Step))
    return [entry for entry in steps if is_result(entry.variable.name) or entry.line.picks]


def results(trace: Trace, headings: Mapping[str, str], marks: Mapping[str, str], lang: Lang) -> list[Block]:
    """`headings` names each nested run by its prefix."""
    blocks: list[Block] = []
    taken, noted = _reads(list(trace.lines())), set[Text]()
    for run in trace.runs():
        setter = Typesetter(lang, run.prefix, marks)
        rows: list[list[Inlines]] = []
        more: list[Block] = []
        for variable, line in _results(run, taken) if run.prefix.count(".") < 2 else ():
            (description, symbol), result = described(variable, setter), line.result
            value: Inlines = [setter.value(result.value, result.type, result.figures)]
            if lists.is_long(result.value):
                value = [Text("below", "ниже").say(lang)]
                more += lists.list_table([lists.Listed(setter.symbol(variable), result.value, result.type)], setter)
            rows.append([[description], [symbol], value])
        notes = [entry for entry in run.entries if isinstance(entry, model.Prose) and entry.keyword == "note"]
        # A note that depends on a branch says something of this very run; any other is printed once.
        more += [note(n, lang) for n in notes if n.remarks.description not in noted or n not in run.frame.program.body]
        noted |= {n.remarks.description for n in notes}
        if run.prefix and (rows or more):
            blocks.append(Paragraph([Strong(headings[run.prefix])], "caption"))
        blocks += [Table([[text.say(lang)] for text in (QUANTITY, SYMBOL, VALUE)], rows), *more] if rows else more
    return [Heading(1, Text("Results", "Результаты").say(lang)), *blocks] if blocks else []
