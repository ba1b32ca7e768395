"""A step that an earlier run of the same script worked out with the very same numbers is only cited."""

from dataclasses import replace

from rcdsl.document.blocks import Block, Paragraph, leads_on
from rcdsl.document.formulas import Typesetter
from rcdsl.document.plain import plain
from rcdsl.program import model
from rcdsl.program.types import Measure
from rcdsl.text import Text
from rcdsl.trace.entries import StepEntry


class Repeats:
    def __init__(self) -> None:
        self._first: dict[tuple[model.Variable, float, str], str] = {}  # the prefix of the run that shows it
        self._open: tuple[Paragraph, str] | None = None

    def cite(self, entry: StepEntry, setter: Typesetter, above: list[Block]) -> list[Block] | None:
        """None if the step is to be worked out here. Citations that follow each other join in one paragraph."""
        variable, line = entry
        lines = list(line.everything())
        if not setter.prefix or not isinstance(variable.type, Measure) or any(inner.picks for inner in lines):
            return None
        exprs = [expr for inner in lines for expr in (inner.formula, inner.substitution)]
        if any(isinstance(part, model.Loop) for expr in exprs for part in expr.walk()):
            return None  # its substitution does not show all that it reads
        rows = [f"{row.table.name} {row.key}" for inner in lines for row, _ in inner.cells]
        working = "\n".join([*(plain(setter.math(expr)) for expr in exprs), *rows])
        first = self._first.setdefault((variable, line.result.value, working), setter.prefix)
        paragraph = self._open[0] if self._open and above[-1:] == [self._open[0]] else None
        is_worth_it = paragraph or line.substitution.args or line.insides
        if first == setter.prefix or not is_worth_it or (above and leads_on(above[-1])):
            return None
        symbol = replace(setter.symbol(variable), link=first + variable.name)
        new: list[Block] = []
        if paragraph and self._open:
            other = Text("; in {n}: ", "; в расчёте {n}: ").fill(n=setter.marks[first])
            paragraph.content[-1] = "; " if self._open[1] == first else other.say(setter.lang)
        else:
            lead = Text("As worked out in {n}: ", "Как вычислено в расчёте {n}: ").fill(n=setter.marks[first])
            new.append(paragraph := Paragraph([lead.say(setter.lang)]))
        self._open = paragraph, first
        paragraph.content += [symbol, "\xa0=\xa0", setter.math(line.result), "."]
        paragraph.anchors.append(setter.prefix + variable.name)
        return new
