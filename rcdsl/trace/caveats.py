"""What a run did not check, and what it used that is unconfirmed against the printed standard."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from rcdsl.program import model
from rcdsl.program.reads import relevant_givens, walk_into_functions
from rcdsl.program.types import RowOf, innermost
from rcdsl.syntax.tree import Remarks
from rcdsl.text import Text
from rcdsl.trace.entries import CheckEntry, RequireEntry, RunEntry, StepEntry, Trace


class Caveats(NamedTuple):
    unchecked: dict[model.Program, list[Text]]
    figures: list[Text]  # figures and rules
    clauses: list[str]  # clause numbers


def _gathered(unchecked: dict[model.Program, list[Text]], remarks: Iterable[Remarks]) -> Caveats:
    doubtful = [remark for remark in remarks if remark.unconfirmed is not None]
    texts = (remark.unconfirmed or (None if remark.ref else remark.description) for remark in doubtful)
    clauses = (remark.ref for remark in doubtful if remark.ref and not remark.unconfirmed)
    listed = {program: list(dict.fromkeys(texts)) for program, texts in unchecked.items() if texts}
    return Caveats(listed, list(dict.fromkeys(text for text in texts if text)), list(dict.fromkeys(clauses)))


def _unchecked(statements: Iterable[object]) -> list[Text]:
    return [s.remarks.description for s in statements if isinstance(s, model.Prose) and s.keyword == "unchecked"]


def caveats_of_run(trace: Trace) -> Caveats:
    unchecked: dict[model.Program, list[Text]] = {}
    for run in trace.runs():
        unchecked.setdefault(run.frame.program, []).extend(_unchecked(run.entries))
    return _gathered(unchecked, (remarks for run in trace.runs() for remarks in _remarks_used(run)))


def _remarks_used(trace: Trace) -> Iterator[Remarks]:
    yield from (entry.given.remarks for entry in trace.inputs if entry.is_used and entry.origin == "default")
    for entry in trace.entries:
        match entry:
            case StepEntry(variable=statement) | RunEntry(step=statement):
                yield statement.remarks
            case CheckEntry():
                yield entry.outcome.check.remarks
            case RequireEntry():
                yield entry.require.remarks
            case model.Prose():
                yield entry.remarks
    for line in trace.lines():
        yield from (function.remarks for function in line.functions)
        yield from (table.remarks for table in line.tables)


def caveats_of_script(program: model.Program) -> Caveats:
    """Those of any branch, and of every script that it runs."""
    unchecked: dict[model.Program, list[Text]] = {}
    remarks: list[Remarks] = []
    pending = [program]
    while pending:
        if (current := pending.pop(0)) in unchecked:
            continue
        relevant = set(relevant_givens(current))
        statements = [s for s in model.all_statements(current.body) if not isinstance(s, model.Given) or s in relevant]
        unchecked[current] = _unchecked(statements)
        remarks += [s.remarks for s in statements if not isinstance(s, model.Branch)]
        for expr in walk_into_functions(expr for s in statements for expr in model.expressions_of(s)):
            if isinstance(expr, model.Apply):
                remarks.append(expr.function.remarks)
            elif isinstance(expr, model.Run):
                pending.append(expr.program)
            elif isinstance(item := innermost(expr.type), RowOf):
                remarks.append(item.table.remarks)
            elif isinstance(expr, model.Constant) and expr.table:
                remarks.append(expr.table.remarks)
    return _gathered(unchecked, remarks)
