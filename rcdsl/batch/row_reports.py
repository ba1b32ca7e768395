"""The full report of each governing row: a single run, with a title block that says where its inputs came from."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from rcdsl import writers
from rcdsl.batch.account import feed_text
from rcdsl.batch.blocks import Found, SheetRun
from rcdsl.batch.evaluation import sentence
from rcdsl.batch.row_tables import place_columns
from rcdsl.batch.tally import Member
from rcdsl.document.blocks import Document, Paragraph, Status
from rcdsl.document.report import title_block
from rcdsl.errors import Error
from rcdsl.files import cannot_write
from rcdsl.inputs.case_file import CaseFile
from rcdsl.result import Reportable
from rcdsl.script import Case
from rcdsl.text import Lang, Text, joined

Progress = Callable[[int, float], None]  # how many are done, and their share
_DEVICES = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?")


def place_text(found: Found, columns: list[str]) -> Text:
    sheet = [Text('sheet "{s}"', "лист «{s}»").fill(s=found.sheet)] if found.sheet.strip() else []
    keys = [Text(f"{column} {found.keys[column]}") for column in columns if found.keys.get(column)]
    return joined(", ", [*sheet, Text("row {n}", "строка {n}").fill(n=found.row), *keys])


class RowReport(Reportable):
    def __init__(self, case: Case, member: Member, facts: list[tuple[Text, Text]]) -> None:
        self._case, self._found, self._facts = case, member.governing, facts

    def to_dict(self, lang: Lang = "en") -> dict[str, Any]:
        return (Error(*self._found.problems) if self._found.problems else self._case.run()).to_dict(lang)

    def document(self, lang: Lang) -> Document:
        if self._found.problems:
            # It is written all the same, so that no earlier report of this member is left to say "pass".
            title, facts = title_block(self._case.script._program, self._case.about, lang)
            status = Status(Text("NO VERDICT", "ВЫВОДА НЕТ").say(lang), False)
            document = Document(
                title, lang, facts, [Paragraph([status, f": {sentence(self._found.problems, lang)}"], "verdict")]
            )
        else:
            document = self._case.run().document(lang)
        return replace(
            document, facts=[*document.facts, *((label.say(lang), text.say(lang)) for label, text in self._facts)]
        )


def _facts(member: Member, runs: list[SheetRun]) -> list[tuple[Text, Text]]:
    found = member.governing
    run = next(run for run in runs if run.bound.sheet.name == found.sheet)
    source = Text("{f}, {p}").fill(f=run.binding.table.label, p=place_text(found, place_columns(runs)))
    counts = Text("{n}; fail: {f}; refused: {r}", "{n}; не проходят: {f}; отклонены: {r}")
    feeds = [feed_text(feed) for feed in run.bound.feeds if feed.heading in run.bound.sheet.headings]
    return [
        (Text("Governing row", "Определяющая строка"), source),
        (Text("From the table", "Из таблицы"), joined("; ", feeds)),
        (Text("Rows checked", "Проверено строк"), counts.fill(n=member.rows, f=member.failed, r=member.refused)),
    ]


def _stem(name: str, taken: set[str]) -> str:
    """A file name that Windows allows, and that no other member has."""
    plain = re.sub(r"[^\w.+-]+", "_", name)[:80].strip("._") or "governing"
    stem = plain = f"_{plain}" if _DEVICES.fullmatch(plain) else plain
    number = 1
    while stem.casefold() in taken:
        number += 1
        stem = f"{plain}_{number}"
    taken.add(stem.casefold())
    return stem


def save_reports(
    case: Case,
    given: Mapping[str, Any],
    runs: list[SheetRun],
    members: list[Member],
    folder: Path,
    format: str,
    lang: Lang,
    progress: Progress,
) -> list[Path]:
    ending = ".txt" if format == "text" else f".{format}"
    writers.format_of(Path(f"report{ending}"))
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise cannot_write(folder, error) from None
    by, paths = runs[0].bound.by, []
    taken: set[str] = set()
    for done, member in enumerate(members):
        progress(done, done / len(members))
        about = case.about._replace(member=f"{by.label} {member.name}") if by else case.about
        own = Case(case.script, CaseFile(case.script.id, about, {**given, **member.governing.given}))
        paths.append(folder / f"{_stem(member.name, taken)}{ending}")
        RowReport(own, member, _facts(member, runs)).save(paths[-1], lang)
    return paths
