"""Decides which sheets are read, and which column supplies which given."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from rcdsl.batch.feeds import Feed, Formula, formula_of
from rcdsl.batch.filters import Filter, listed
from rcdsl.batch.members import Members, key_column, no_key_column
from rcdsl.batch.reading import TableFile, no_table_on
from rcdsl.batch.tables.headings import Heading, header_unit, latin, named
from rcdsl.batch.tables.layout import NUMBER
from rcdsl.batch.tables.sheet import Sheet
from rcdsl.errors import Error, did_you_mean, refuse
from rcdsl.inputs.values import unknown_given
from rcdsl.program.model import Given, Program
from rcdsl.program.reads import relevant_givens
from rcdsl.program.types import Measure, RowOf, innermost, unit_of_type
from rcdsl.quantities.typed_units import as_weight
from rcdsl.quantities.unit import NO_UNIT, BadUnit, Unit, dimension_words
from rcdsl.script import Script
from rcdsl.text import Text, shortened


@dataclass
class Plan:
    """How to run a script on a table. docs/batch.md explains each field, as an option of `rcdsl batch`."""

    given: Mapping[str, Any] = field(default_factory=dict)
    map: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    where: Sequence[str] = ()
    by: str | None = None
    members: TableFile | None = None
    join: str | None = None
    sheets: Sequence[str] = ()
    steps: Sequence[str] = ()
    top: int = 10


@dataclass(eq=False)
class BoundSheet:
    sheet: Sheet
    headings: list[Heading]  # its own, then those of the members
    feeds: list[Feed]
    filters: list[tuple[Filter, Heading]]
    by: Heading | None
    join: Heading | None

    @property
    def unused(self) -> list[Heading]:
        used = [feed.heading for feed in self.feeds]
        return [heading for heading in self.headings if heading not in used]

    @property
    def keys(self) -> list[Heading]:
        return [heading for heading in self.unused if heading.is_key or heading is self.by]


def _by_name(program: Program, sheet: Sheet, headings: list[Heading]) -> dict[str, Formula]:
    """An export's forces are left out, since their signs are the analysis program's."""
    givens = {latin(given.name): given.name for given in relevant_givens(program)}
    return {
        givens[latin(heading.name)]: Formula(heading.name)
        for heading in headings
        if latin(heading.name) in givens and not (sheet.is_export and heading in sheet.headings and not heading.is_key)
    }


def suggested_map(script: Script, table: TableFile) -> dict[str, str]:
    """The columns that supply givens by their names alone."""
    found = max((_by_name(script._program, sheet, sheet.headings) for sheet in table.sheets), key=len)
    return {name: formula.column for name, formula in found.items()}


class Binding:
    def __init__(self, program: Program, table: TableFile, plan: Plan) -> None:
        self.program, self.table, self.plan = program, table, plan
        self.skipped = [no_table_on(name) for name in table.empty_sheets]
        self._join, _, members_key = (part.strip() for part in (plan.join or "").partition("="))
        self.members = Members(plan.members, program, members_key or self._join) if plan.members else None
        self.filters = [Filter(text) for text in plan.where]
        formulas = {name: self._formula(name, text) for name, text in plan.map.items()}
        sheets = self._with_columns(self._chosen_sheets(), [formula.column for formula in formulas.values()])
        found = max((_by_name(program, sheet, self._headings(sheet)) for sheet in sheets), key=len)
        self.overridden = [name for name in found if name in plan.given]
        formulas |= {n: f for n, f in found.items() if n not in formulas and n not in plan.given}
        others = [*(each.column for each in self.filters), *filter(None, [plan.by, self._join])]
        sheets = self._with_columns(sheets, [*(formula.column for formula in formulas.values()), *others])
        self._refuse_unknown_units(sheets, formulas)
        self.sheets = [self._bound(sheet, formulas) for sheet in sheets]
        self.names = list(formulas)

    def _formula(self, name: str, text: str) -> Formula:
        if name not in self.program.inputs:
            raise Error(unknown_given(self.program, name))
        if name in self.plan.given:
            raise refuse(
                "input",
                Text("`{n}` has both a value and a column", "для `{n}` заданы и значение, и столбец").fill(n=name),
            )
        is_a_name = any(text.strip() == h.label for sheet in self.table.sheets for h in self._headings(sheet))
        formula = Formula(text.strip()) if is_a_name else formula_of(text)
        if not formula.is_plain and not isinstance(self.program.inputs[name].type, Measure):
            message = Text(
                "`{n}` is not a number, so `{f}` has no meaning", "`{n}` — не число, поэтому `{f}` не имеет смысла"
            )
            raise refuse("input", message.fill(n=name, f=shortened(text)))
        return formula

    def _headings(self, sheet: Sheet) -> list[Heading]:
        return sheet.headings + (self.members.headings if self.members else [])

    def _chosen_sheets(self) -> list[Sheet]:
        sheets, wanted = self.table.sheets, [name.strip() for name in self.plan.sheets]
        names = [sheet.name.strip() for sheet in sheets]
        for name in wanted:
            if name not in names:
                message = Text('{f} has no table on a sheet "{s}"', "в {f} нет таблицы на листе «{s}»")
                mend = Text("Its sheets are: {k}.", "Его листы: {k}.").fill(k=listed([f'"{n}"' for n in names]))
                raise refuse("input", message.fill(f=self.table.label, s=shortened(name)), mend)
        if wanted:
            return self._without(
                sheets,
                {s: Text("it was not asked for", "он не выбран") for s in sheets if s.name.strip() not in wanted},
            )
        if all(sheet.is_of_plates for sheet in sheets):
            return sheets
        why = Text(
            "it holds the forces of plates; --sheet reads it",
            "на нём усилия в пластинах; прочитать его можно через --sheet",
        )
        return self._without(sheets, {sheet: why for sheet in sheets if sheet.is_of_plates})

    def _without(self, sheets: list[Sheet], reasons: dict[Sheet, Text]) -> list[Sheet]:
        message = Text('Sheet "{s}" (rows: {n}) is skipped: {why}.', "Лист «{s}» (строк: {n}) пропущен: {why}.")
        self.skipped += [message.fill(s=sheet.name, n=sheet.rows, why=why) for sheet, why in reasons.items()]
        return [sheet for sheet in sheets if sheet not in reasons]

    def _with_columns(self, sheets: list[Sheet], columns: list[str]) -> list[Sheet]:
        lacking = {sheet: [name for name in columns if not named(self._headings(sheet), name)] for sheet in sheets}
        if all(lacking.values()):
            nearest = min(sheets, key=lambda sheet: len(lacking[sheet]))
            raise self._no_column(lacking[nearest][0], nearest)
        why = Text("it has no column {c}", "на нём нет столбца {c}")
        return self._without(sheets, {sheet: why.fill(c=listed(names)) for sheet, names in lacking.items() if names})

    def _no_column(self, name: str, sheet: Sheet) -> Error:
        labels = [heading.label for heading in self._headings(sheet)]
        message = Text("{f} has no column `{c}`", "в {f} нет столбца `{c}`").fill(f=self.table.label, c=shortened(name))
        mend = Text("{m} Its columns are: {k}.", "{m} Его столбцы: {k}.").fill(
            m=did_you_mean(name, labels), k=shortened(", ".join(labels), 400)
        )
        return refuse("input", message, Text(*(form.strip() for form in mend)))

    def _refuse_unknown_units(self, sheets: list[Sheet], formulas: dict[str, Formula]) -> None:
        for name in self.plan.units:
            if name not in formulas and not any(named(self._headings(sheet), name) for sheet in sheets):
                raise self._no_column(name, sheets[0])

    def _one(self, sheet: Sheet, name: str) -> Heading:
        found = named(self._headings(sheet), name)
        if len(found) > 1:
            message = Text("`{c}` heads more than one column: {k}", "`{c}` — заголовок нескольких столбцов: {k}")
            mend = Text("Give each a name of its own.", "Дайте каждому своё имя.")
            raise refuse("input", message.fill(c=name, k="; ".join(heading.text for heading in found)), mend)
        return found[0]

    def _bound(self, sheet: Sheet, formulas: dict[str, Formula]) -> BoundSheet:
        join = None
        if self.members:
            join = key_column(sheet.headings, self._join or self.members.key.label)
            join = join or key_column(sheet.headings, self._join)
        if self.members and join is None:
            raise no_key_column(self.table.label)
        feeds = [self._feed(sheet, self.program.inputs[name], formula) for name, formula in formulas.items()]
        filters = [(each, self._one(sheet, each.column)) for each in self.filters]
        by = self._one(sheet, self.plan.by) if self.plan.by else None
        return BoundSheet(sheet, self._headings(sheet), feeds, filters, by, join)

    def _feed(self, sheet: Sheet, given: Given, formula: Formula) -> Feed:
        heading = self._one(sheet, formula.column)
        owner = self.members.sheet if self.members and heading not in sheet.headings else sheet
        columns = {name: named(self._headings(sheet), name) for name in self.plan.units}
        stated = [u for n, u in self.plan.units.items() if heading in columns[n] or not columns[n] and n == given.name]
        unit = _unit_of(heading, given, stated)
        wanted = unit_of_type(given.type)
        if wanted and wanted.parts and not unit.parts and any(map(NUMBER.fullmatch, owner.sample(heading))):
            message = Text("the column `{c}` has no unit", "у столбца `{c}` нет единицы измерения").fill(
                c=heading.label
            )
            mend = Text(
                'It is {w}. State its unit in the header, as in `{c} [{u}]`, or add --unit "{c}={u}".',
                'Это {w}. Укажите единицу в заголовке, например `{c}, {u}`, или добавьте --unit "{c}={u}".',
            )
            raise refuse(
                "input", message, mend.fill(w=dimension_words(wanted.dimension), c=heading.label, u=wanted.text)
            )
        return Feed(given, heading, formula, unit, owner.marks)


def _unit_of(heading: Heading, given: Given, stated: list[str]) -> Unit:
    item = innermost(given.type)
    wanted = next(iter(item.table.columns.values())) if isinstance(item, RowOf) else unit_of_type(item)
    if wanted is None or isinstance(item, RowOf) and not wanted.parts:
        return NO_UNIT
    units = []
    for text in [*stated, *([heading.unit] if heading.unit else [])]:
        try:
            units.append(as_weight(header_unit(text.strip()), wanted.dimension))
        except BadUnit as error:
            if not units or text in stated:  # a stated unit may stand for words of the header that we do not know
                message = Text("the column `{c}`: {why}", "столбец `{c}`: {why}")
                raise refuse("input", message.fill(c=heading.text, why=error.message), error.mend) from None
    units = [unit for unit in units if unit.parts]
    if len({(unit.exact, unit.dimension) for unit in units}) > 1:
        message = Text("the column `{c}` is in {a}, not in {b}", "столбец `{c}` задан в {a}, а не в {b}")
        mend = Text("--unit is for a column that states none.", "--unit нужен только столбцу без единицы.")
        raise refuse("input", message.fill(c=heading.label, a=units[-1].text, b=units[0].text), mend)
    if units and units[0].dimension != wanted.dimension:
        message = Text(
            "`{n}` must be {w}, but the column `{c}` is in {u}", "для `{n}` нужно {w}, а столбец `{c}` задан в {u}"
        )
        raise refuse(
            "input", message.fill(n=given.name, w=dimension_words(wanted.dimension), c=heading.label, u=units[0].text)
        )
    return units[0] if units else NO_UNIT
