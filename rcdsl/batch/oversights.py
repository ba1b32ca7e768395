"""Refuses a batch that would run, but not on the forces that its user has in mind."""

from collections.abc import Collection

from rcdsl.batch.binding import Binding, BoundSheet
from rcdsl.batch.filters import listed
from rcdsl.batch.tables.headings import MOMENT, Heading, header_unit, is_unit, latin, plain_name
from rcdsl.document.refusals import error_for
from rcdsl.errors import refuse
from rcdsl.evaluation.refusal import Missing
from rcdsl.evaluation.runner import new_frame
from rcdsl.program.model import Given, Literal
from rcdsl.program.reads import certain_givens, relevant_givens
from rcdsl.program.types import Measure
from rcdsl.quantities.dimension import FORCE, Dimension
from rcdsl.quantities.typed_units import as_weight
from rcdsl.text import Text


def _dimension(given: Given) -> Dimension | None:
    return given.type.dimension if isinstance(given.type, Measure) else None


def force_in(heading: Heading) -> Dimension | None:
    """A force or a moment, by its unit or else by its name."""
    if not heading.unit or not is_unit(heading.unit):
        return heading.force
    return next((d for d in (FORCE, MOMENT) if as_weight(header_unit(heading.unit), d).dimension == d), None)


def refuse_oversights(binding: Binding, shared: Collection[str]) -> None:
    """`shared` names the givens of the case file and of the command line."""
    program = binding.program
    open_givens = [g for g in relevant_givens(program) if g.name not in (*binding.names, *binding.plan.given)]
    supplied = dict.fromkeys([*shared, *binding.names])
    needed = certain_givens(program, supplied)
    for bound in binding.sheets:
        for given in open_givens:
            _refuse_namesake(given, bound, matters=given.name in shared or given in needed)
            if given.name not in shared:
                _refuse_zero_force(given, bound)
    if not binding.names:
        message = Text("no column of {f} supplies a given of {s}", "ни один столбец {f} не задаёт данных для {s}")
        mend = Text(
            "Head a column with a given's name, or add --map NAME=COLUMN. The columns are: {c}.",
            "Назовите столбец именем данного или добавьте --map ИМЯ=СТОЛБЕЦ. Столбцы: {c}.",
        )
        columns = listed([heading.label for heading in binding.sheets[0].headings])
        raise refuse("input", message.fill(f=binding.table.label, s=program.id), mend.fill(c=columns))
    for given in needed:
        if given.default is None and given.key not in supplied:
            raise error_for(Missing(given, new_frame(program, supplied)))


def _refuse_namesake(given: Given, bound: BoundSheet, *, matters: bool) -> None:
    for heading in bound.unused:
        if latin(heading.name) == latin(given.name) and bound.sheet.is_export:
            message = Text(
                "the column `{c}` comes from an analysis program, whose signs may not be those of the script's `{n}`",
                "столбец `{c}` получен из расчётной программы, и правило знаков у него может быть не тем, что у "
                "`{n}` в сценарии",
            )
            mend = Text(
                "Add --map {n}=-{c} to flip the sign (LIRA and SCAD give compression as negative), --map "
                '"{n}=abs({c})" to drop it, or --map {n}={c} to keep it.',
                "Добавьте --map {n}=-{c}, чтобы сменить знак (в ЛИРЕ и SCAD сжатие отрицательно), --map "
                '"{n}=abs({c})", чтобы отбросить его, или --map {n}={c}, чтобы сохранить.',
            )
        elif plain_name(heading.name).replace("_", "") == plain_name(given.name).replace("_", "") and (
            matters or given.default or given.optional
        ):
            message = Text(
                "the column `{c}` is nearly named as the given `{n}`, but does not supply it",
                "столбец `{c}` назван почти как данное `{n}`, но не задаёт его",
            )
            mend = Text(
                'If it should, add --map "{n}={c}"; if not, add {n}=VALUE.',
                'Если должен, добавьте --map "{n}={c}"; если нет — {n}=ЗНАЧЕНИЕ.',
            )
        else:
            continue
        raise refuse("input", message.fill(c=heading.label, n=given.name), mend.fill(c=heading.label, n=given.name))


def _refuse_zero_force(given: Given, bound: BoundSheet) -> None:
    dimension = _dimension(given)
    if not isinstance(given.default, Literal) or given.default.value != 0 or dimension not in (FORCE, MOMENT):
        return
    unused = [heading.label for heading in bound.unused if force_in(heading) == dimension]
    if unused and not any(_dimension(feed.given) == dimension for feed in bound.feeds):
        message = Text(
            "`{n}` would be 0 in every row, while the table has {c}",
            "`{n}` было бы равно 0 во всех строках, хотя в таблице есть {c}",
        )
        mend = Text(
            'Add --map "{n}=abs({c})" with the column that you mean; or {n}="0 {u}" if it is zero.',
            'Добавьте --map "{n}=abs({c})" с нужным столбцом или {n}="0 {u}", если это ноль.',
        )
        assert isinstance(given.type, Measure)
        likeliest = next((label for label in unused if label in ("My", "Qz", "M3", "V2")), unused[0])
        raise refuse(
            "input",
            message.fill(n=given.name, c=listed(unused)),
            mend.fill(n=given.name, c=likeliest, u=given.type.unit.text),
        )
