"""Says what a batch read, and what its user should know before trusting it."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from rcdsl.batch.blocks import SheetRun
from rcdsl.batch.feeds import Feed
from rcdsl.batch.filters import listed
from rcdsl.batch.oversights import force_in
from rcdsl.program.types import unit_of_type
from rcdsl.text import NO_TEXT, Text, joined, shortened


def what_was_read(runs: list[SheetRun], given: Mapping[str, Any], checked: int) -> Iterator[Text]:
    binding = runs[0].binding
    total = sum(run.rows_read for run in runs)
    sheets = listed([f'"{run.bound.sheet.name}" ({run.rows_read})' for run in runs])
    on_sheets = (
        Text(" Sheets: {s}.", " Листы: {s}.").fill(s=sheets)
        if runs[0].bound.sheet.name.strip() or len(binding.table.sheets) > 1
        else NO_TEXT
    )
    yield Text("{f}: rows: {n}.{s}", "{f}: строк: {n}.{s}").fill(f=binding.table.label, n=total, s=on_sheets)
    columns = (
        h.label if h.is_key or not h.unit else f"{h.name} [{h.unit}]" for run in runs for h in run.bound.sheet.headings
    )
    yield Text("Columns: {c}.", "Столбцы: {c}.").fill(c=shortened(", ".join(dict.fromkeys(columns)), 600))
    if filled := sum((Counter(run.filled) for run in runs), Counter[str]()):
        message = Text("Blank cells read as the one above: {c}.", "Пустые ячейки прочитаны как стоящие выше: {c}.")
        yield message.fill(c=", ".join(f"`{column}` ({count})" for column, count in filled.items()))
    if binding.filters:
        message = Text("Filter {w}: rows left out: {n}.", "Отбор {w}: исключено строк: {n}.")
        yield message.fill(w="; ".join(each.text for each in binding.filters), n=total - checked)
    if binding.members and (join := runs[0].bound.join):
        yield Text("Members: {f}, joined by `{c}`.", "Элементы: {f}, связь по `{c}`.").fill(
            f=binding.members.label, c=join.label
        )
    feeds = dict.fromkeys(feed_text(feed) for run in runs for feed in run.bound.feeds)
    yield Text("From the table: {f}.", "Из таблицы: {f}.").fill(f=joined("; ", feeds))
    if given:
        values = "; ".join(f"{name} = {shortened(_typed(raw))}" for name, raw in given.items())
        yield Text("In every row: {v}.", "Во всех строках: {v}.").fill(v=values)


def _typed(raw: object) -> str:
    if isinstance(raw, list):
        return "[" + "; ".join(map(_typed, raw)) + "]"
    return str(raw).lower() if isinstance(raw, bool) else str(raw)


def feed_text(feed: Feed) -> Text:
    source = feed.formula.spelled(feed.heading.label)
    text = Text(source if source == feed.given.name else f"{feed.given.name} = {source}")
    if not feed.unit.parts:
        return text
    wanted = unit_of_type(feed.given.type)
    converted = (
        Text(", converted to {u}", ", пересчёт в {u}").fill(u=wanted.text)
        if wanted and wanted != feed.unit
        else NO_TEXT
    )
    return Text("{t} ({u}{c})").fill(t=text, u=feed.unit.text, c=converted)


def warnings_of(runs: list[SheetRun]) -> Iterator[Text]:
    binding = runs[0].binding
    yield from binding.skipped
    if binding.members and binding.members.other_sheets:
        message = Text('Of {f}, only the sheet "{s}" gives members.', "Из {f} элементы взяты только с листа «{s}».")
        yield message.fill(f=binding.members.label, s=binding.members.sheet.name)
    for each in binding.filters:
        yield from each.unmatched()
    if binding.overridden:
        message = Text(
            "A value given for every row overrides the column: {c}.", "Значение для всех строк заменяет столбец: {c}."
        )
        yield message.fill(c=listed(binding.overridden))
    if unused := list(dict.fromkeys(h.label for run in runs for h in run.bound.unused if force_in(h))):
        yield Text("Forces of the table that are not checked: {c}.", "Усилия таблицы, которые не проверены: {c}.").fill(
            c=listed(unused)
        )
