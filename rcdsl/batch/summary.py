"""The summary of a batch: counts, the worst rows, and the governing row of each member."""

import hashlib
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from rcdsl.batch import account
from rcdsl.batch.blocks import OUTCOME, Found, SheetRun, free_header
from rcdsl.batch.evaluation import sentence
from rcdsl.batch.row_reports import Progress, place_text, save_reports
from rcdsl.batch.row_tables import RowTables
from rcdsl.batch.tally import Member, Tally, severity
from rcdsl.document.blocks import Block, Bullets, Document, Heading, Inlines, Paragraph, Status
from rcdsl.document.front import caveat_blocks, footer, title_block
from rcdsl.errors import JSON_FORMAT, refuse
from rcdsl.guard import guarded
from rcdsl.result import Reportable
from rcdsl.script import Case
from rcdsl.text import Lang, Text
from rcdsl.trace.caveats import caveats_of_script

_VERDICTS = {
    "pass": Text("PASS", "ВСЕ ПРОВЕРКИ ВЫПОЛНЕНЫ"),
    "fail": Text("FAIL", "ПРОВЕРКИ НЕ ВЫПОЛНЕНЫ"),
    "none": Text("NONE", "ПРОВЕРОК НЕТ"),
    "error": Text("INCOMPLETE", "ПРОВЕРЕНЫ НЕ ВСЕ СТРОКИ"),
}
_COUNTS = {
    "pass": Text("pass", "проходят"),
    "fail": Text("fail", "не проходят"),
    "error": Text("refused", "отклонены"),
    "none": Text("with no check", "без проверок"),
}


class Summary(Reportable):
    def __init__(
        self, case: Case, given: Mapping[str, Any], runs: list[SheetRun], tally: Tally, doubts: list[Text]
    ) -> None:
        self._case, self._given, self._runs, self._tally = case, given, runs, tally
        self._program, self._binding = case.script._program, runs[0].binding
        self._read = list(map(_quoted, account.what_was_read(runs, given, tally.counts.total())))
        self._warnings = list(map(_quoted, [*doubts, *account.warnings_of(runs)]))
        self._members = list(tally.members.values())
        self._fingerprinted = _all_inputs(runs)

    @property
    def counts(self) -> dict[str, int]:
        return dict(self._tally.counts)

    @property
    def verdict(self) -> str:
        """`error` if any row is refused."""
        return next(verdict for verdict in ("error", "fail", "pass", "none") if self.counts[verdict])

    def _verdict_line(self, lang: Lang) -> Inlines:
        def counted(counts: Mapping[str, int]) -> str:
            listed = ", ".join(f"{word.say(lang)} {counts[v]}" for v, word in _COUNTS.items() if counts[v])
            return f"{sum(counts.values())} ({listed})"

        text = Text(". Rows: {r}.", ". Строк: {r}.").fill(r=counted(self.counts)).say(lang)
        if self._members:
            members = {v: sum(member.governing.verdict == v for member in self._members) for v in _COUNTS}
            text += Text(" Members: {m}.", " Элементов: {m}.").fill(m=counted(members)).say(lang)
        is_good = None if self.verdict == "none" else self.verdict == "pass"
        return [Text("Verdict: ", "Вывод: ").say(lang), Status(_VERDICTS[self.verdict].say(lang), is_good), text]

    def lines(self, lang: Lang) -> Iterator[str]:
        """All but its tables, as plain text."""
        title, facts = title_block(self._program, self._case.about, lang)
        yield from (title, *(f"{label}: {value}" for label, value in facts), "", self.summary(lang), "")
        yield from (text.say(lang) for text in (*self._warnings, *self._read))
        for block in caveat_blocks(caveats_of_script(self._program), self._program, lang):
            if isinstance(block, Heading):
                yield from ("", f"{block.text}:")
            elif isinstance(block, Bullets | Paragraph):
                items = block.items if isinstance(block, Bullets) else [block.content]
                yield from ("".join(map(str, item)) for item in items)
        yield from ("", *map(str, self._footer(lang).content))

    def summary(self, lang: Lang = "en") -> str:
        return "".join(part.text if isinstance(part, Status) else str(part) for part in self._verdict_line(lang))

    def _footer(self, lang: Lang) -> Paragraph:
        return footer(self._program, self._fingerprinted, lang)

    def document(self, lang: Lang, *, for_terminal: bool = False) -> Document:
        """The terminal gets only the worst members, and the warnings last, where the eye lands."""
        tally, tables = self._tally, RowTables(self._program, self._runs, lang)
        verdict: list[Block] = [Paragraph(self._verdict_line(lang), "verdict")]
        read: list[Block] = [Heading(1, Text("What was read", "Что прочитано").say(lang)), _bullets(self._read, lang)]
        warnings: list[Block] = []
        if self._warnings:
            warnings = [Heading(1, Text("Warnings", "Предупреждения").say(lang)), _bullets(self._warnings, lang)]
        rows: list[Block] = []
        if members := self._members:
            heading = Text("Governing row of each member", "Определяющая строка каждого элемента")
            if for_terminal and len(members) > tally.top:
                members = sorted(members, key=lambda member: severity(member.governing), reverse=True)[: tally.top]
                heading = Text("{h}: the worst {n} of {t}", "{h}: худшие {n} из {t}").fill(
                    h=heading, n=tally.top, t=len(self._members)
                )
            rows += [Heading(1, heading.say(lang)), tables.of_members(members)]
        elif tally.worst:
            rows += [Heading(1, Text("Worst rows", "Худшие строки").say(lang)), tables.of_rows(tally.worst)]
        rows += self._refusals(tables, lang, for_terminal=for_terminal)
        title, facts = title_block(self._program, self._case.about, lang)
        if for_terminal:
            return Document(title, lang, [], [*verdict, *read, *rows, *warnings])
        caveats = caveat_blocks(caveats_of_script(self._program), self._program, lang)
        return Document(title, lang, facts, [*verdict, *warnings, *rows, *read, *caveats, self._footer(lang)])

    def _refusals(self, tables: RowTables, lang: Lang, *, for_terminal: bool) -> list[Block]:
        shown = list(self._tally.refused)
        if not for_terminal:
            listed = {(found.sheet, found.row) for found in shown}
            shown += [f for m in self._members if (f := m.governing).problems and (f.sheet, f.row) not in listed]
        if not shown:
            return []
        heading = Text("Refused rows", "Отклонённые строки")
        if len(shown) < (total := self.counts["error"]):
            heading = Text("{h}: {n} of {t}", "{h}: {n} из {t}").fill(h=heading, n=len(shown), t=total)
        texts = [Text("{p}: {why}").fill(p=place_text(f, tables.places), why=sentence(f.problems, lang)) for f in shown]
        return [Heading(1, heading.say(lang)), _bullets(texts, lang)]

    def member_rows(self, lang: Lang) -> tuple[list[str], list[list[Any]]]:
        """The header and rows of a table with the governing row of each member."""
        if not self._members:
            return [], []
        keys = list(dict.fromkeys(key for member in self._members for key in member.governing.keys))
        values = list(self._members[0].governing.values)
        header = [*map(free_header, [*keys, *values]), *OUTCOME, "sheet", "row", "rows", "rows failed", "rows refused"]

        def cells(member: Member) -> list[Any]:
            found = member.governing
            outcome = [found.verdict, found.utilization, found.governing, sentence(found.problems, lang), found.failed]
            counts = [found.sheet, found.row, member.rows, member.failed, member.refused]
            return [*map(found.keys.get, keys), *found.values.values(), *outcome, *counts]

        return header, list(map(cells, self._members))

    def to_dict(self, lang: Lang = "en") -> dict[str, Any]:
        def row(found: Found) -> dict[str, Any]:
            entry = found._asdict() | {"message": sentence(found.problems, lang)}
            return {key: value for key, value in entry.items() if key != "problems"} | {
                "failed": found.failed.split(", ") if found.failed else []
            }

        return {
            "format": JSON_FORMAT,
            "script": self._program.id,
            "verdict": self.verdict,
            "counts": self.counts,
            "read": [text.say(lang) for text in self._read],
            "warnings": [text.say(lang) for text in self._warnings],
            "worst": list(map(row, self._tally.worst)),
            "refused": list(map(row, self._tally.refused)),
            "members": [
                {
                    "member": m.name,
                    "rows": m.rows,
                    "rows_failed": m.failed,
                    "rows_refused": m.refused,
                    **row(m.governing),
                }
                for m in self._members
            ],
        }

    @guarded
    def save_reports(
        self, folder: str | Path, format: str = "docx", lang: Lang = "en", progress: Progress = lambda done, share: None
    ) -> list[Path]:
        """The full report of each member's governing row; without members, that of the worst row."""
        members, tally = self._members, self._tally
        if not members:
            worst = max([*tally.worst[:1], *tally.refused[:1]], key=severity)
            members = [Member("", worst, tally.counts.total(), tally.counts["fail"], tally.counts["error"])]
        return save_reports(self._case, self._given, self._runs, members, Path(folder), format, lang, progress)


def _all_inputs(runs: list[SheetRun]) -> dict[str, Any]:
    """The values that the rows share, the files, and how they were read. No given has a space in its name."""
    binding, plan = runs[0].binding, runs[0].binding.plan
    files = [_digest(table.path) for table in (binding.table, plan.members) if table]
    reading = [sorted(plan.map.items()), sorted(plan.units.items()), sorted(plan.where), plan.by, plan.join]
    return {**runs[0]._shared, "the files": files, "the reading": [*reading, list(plan.sheets)]}


def _digest(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        message = Text("{f} vanished or was locked during the run", "файл {f} исчез или заблокирован во время расчёта")
        raise refuse("input", message.fill(f=path)) from None


def _quoted(text: Text) -> Text:
    """A printed page has no use for the backticks of a terminal."""
    return Text(re.sub("`(.*?)`", r'"\1"', text.en), re.sub("`(.*?)`", r"«\1»", text.ru))


def _bullets(texts: list[Text], lang: Lang) -> Bullets:
    return Bullets([[text.say(lang)] for text in texts])
