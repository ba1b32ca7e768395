"""The tables of a batch's summary."""

from rcdsl.batch.blocks import Found, SheetRun
from rcdsl.batch.steps import type_of
from rcdsl.batch.tally import Member
from rcdsl.document.blocks import Gauge, Inlines, Status, Table
from rcdsl.program import model
from rcdsl.program.types import unit_of_type
from rcdsl.quantities.numbers import number_text, utilization_text
from rcdsl.text import Lang, Text, shortened

_STATUS = {
    "pass": (Text("pass", "проходит"), True),
    "fail": (Text("FAIL", "НЕ ПРОХОДИТ"), False),
    "error": (Text("REFUSED", "ОТКЛОНЕНА"), False),
    "none": (Text("no check", "нет проверок"), None),
}
_MOST_VALUES = 4  # from the table; a page has room for no more


def place_columns(runs: list[SheetRun]) -> list[str]:
    """The key columns that say where in the structure a row is."""
    keys = [(heading, run.bound) for run in runs for heading in run.bound.keys]
    first = [heading.label for heading, bound in keys if heading is bound.by]
    places = [h.label for h, bound in keys if (h.is_element or h.is_section) and h in bound.sheet.headings]
    return list(dict.fromkeys(first + places)) or [heading.label for heading, _ in keys[:1]]


def _check_titles(program: model.Program, prefix: str = "") -> dict[str, Text]:
    titles: dict[str, Text] = {}
    for statement in model.all_statements(program.body):
        if isinstance(statement, model.Check) and statement.remarks.description:
            titles[prefix + statement.name] = statement.remarks.description
        elif isinstance(statement, model.Step) and isinstance(statement.value, model.Run):
            inner = _check_titles(statement.value.program, f"{prefix}{statement.name}.")
            titles |= {
                name: Text("{s}: {t}").fill(s=statement.remarks.description or statement.name, t=t)
                for name, t in inner.items()
            }
    return titles


class RowTables:
    def __init__(self, program: model.Program, runs: list[SheetRun], lang: Lang) -> None:
        self._program, self._lang, self._titles = program, lang, _check_titles(program)
        self.places = place_columns(runs)
        self._has_sheets = len(runs) > 1
        bound = runs[0].bound
        own = [feed.given.name for feed in bound.feeds if feed.heading in bound.sheet.headings]
        self._names = list(dict.fromkeys([*own[:_MOST_VALUES], *runs[0].binding.plan.steps]))

    def _say(self, en: str, ru: str) -> str:
        return Text(en, ru).say(self._lang)

    def of_rows(self, rows: list[Found]) -> Table:
        return Table([[title] for title in self._header()], [self._cells(found) for found in rows])

    def of_members(self, members: list[Member]) -> Table:
        table = self.of_rows([member.governing for member in members])
        if any(member.refused for member in members):
            table.header.append([self._say("Refused rows", "Отклонено строк")])
            for row, member in zip(table.rows, members, strict=True):
                row.append([str(member.refused or "")])
        return table

    def _header(self) -> list[str]:
        units = [unit_of_type(type_of(self._program, name)) for name in self._names]
        values = [
            f"{n}, {u.spelled(self._lang).replace('*', '·')}" if u and u.parts else n
            for n, u in zip(self._names, units, strict=True)
        ]
        place = self._say("Sheet: row", "Лист: строка") if self._has_sheets else self._say("Row", "Строка")
        outcome = [self._say("Utilization", "Исп."), self._say("Verdict", "Вывод"), self._say("Check", "Проверка")]
        return [*self.places, place, *values, *outcome]

    def _cells(self, found: Found) -> list[Inlines]:
        lang, (word, is_good) = self._lang, _STATUS[found.verdict]
        by_name = {header.partition(" [")[0]: value for header, value in found.values.items()}
        values = [by_name[name] for name in self._names]
        texts = [
            *(found.keys.get(column, "") for column in self.places),
            f"{found.sheet}: {found.row}" if self._has_sheets else str(found.row),
            *(number_text(value, lang=lang) if isinstance(value, float) else value or "" for value in values),
        ]
        failed = found.failed.split(", ") if found.failed else []
        gauge: Inlines = []
        if (ratio := found.utilization) is not None:
            passes = found.governing not in failed
            gauge = [Gauge(utilization_text(ratio, passes, lang), ratio, passes)]
        checks = "; ".join(
            self._titles.get(name, Text(name)).say(lang) for name in failed or filter(None, [found.governing])
        )
        cells: list[Inlines] = [[shortened(text, 40)] for text in texts]
        return [*cells, gauge, [Status(word.say(lang), is_good)], [checks]]
