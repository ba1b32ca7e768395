"""A whole batch: a case, a table and a plan go in; a summary and the table of results come out."""

from contextlib import nullcontext
from pathlib import Path

from rcdsl.batch.binding import Binding, Plan
from rcdsl.batch.blocks import OUTCOME, SheetRun
from rcdsl.batch.filters import Kinds
from rcdsl.batch.outputs import refuse_bad_output, row_writer
from rcdsl.batch.oversights import refuse_oversights
from rcdsl.batch.reading import TableFile
from rcdsl.batch.row_reports import Progress
from rcdsl.batch.steps import type_of
from rcdsl.batch.summary import Summary
from rcdsl.batch.tables.sheet import ROW
from rcdsl.batch.tally import Tally
from rcdsl.errors import refuse
from rcdsl.guard import guarded, known_language
from rcdsl.inputs.values import read_inputs
from rcdsl.script import Case
from rcdsl.text import Lang, Text, joined


@guarded
def run_table(
    case: Case,
    table: TableFile,
    plan: Plan,
    output: str | Path | None = None,
    lang: Lang = "en",
    progress: Progress = lambda rows, share: None,
) -> Summary:
    """`output` is a .csv or .xlsx file for every row's result. A column overrides the case file's value."""
    program, lang = case.script._program, known_language(lang)
    binding = Binding(program, table, plan)
    given = {name: raw for name, raw in {**case.given, **plan.given}.items() if name not in binding.names}
    shared = {name: reading.value for name, reading in read_inputs(program, given, case.places(plan.given)).items()}
    refuse_oversights(binding, shared)
    for step in plan.steps:
        type_of(program, step)
    if output:
        sources = (source.path for source in program.sources.values())
        refuse_bad_output(Path(output), [table.path, plan.members.path if plan.members else None, *sources])
    kinds, tally = Kinds(), Tally(max(1, plan.top))
    runs = [SheetRun(binding, bound, shared, kinds) for bound in binding.sheets]
    keys = _key_headers(binding)
    done = 0, 0.0

    def tick() -> None:
        progress(*done)

    with row_writer(Path(output), lang) if output else nullcontext() as writer:
        for place, run in enumerate(runs):
            for block, share in run.blocks(tick):
                tally.add(block)
                if writer:
                    writer.write(block.results(keys, lang, tick, with_sheet=len(table.sheets) > 1), tick)
                done = tally.counts.total(), (place + share) / len(runs)
                tick()
        if not tally.counts.total():
            hints = joined(" ", (text for each in binding.filters for text in each.unmatched()))
            raise refuse(
                "input",
                Text("no row of {f} is left to check", "в {f} не осталось строк для проверки").fill(f=table.label),
                hints,
            )
        summary = Summary(case, given, runs, tally, list(kinds.warnings()))
        if writer:
            writer.finish(summary, lang)
    return summary


def _key_headers(binding: Binding) -> dict[str, str]:
    taken = {*OUTCOME, "sheet", ROW, *binding.names, *binding.plan.steps}
    labels = (heading.label for bound in binding.sheets for heading in bound.keys)
    return {label: f"{label} (table)" if label in taken else label for label in labels}
