"""The Batch tab: from the page's choices to a plan, and from its summary to the rows worth opening."""

from pathlib import Path

import rcdsl
from rcdsl.batch.binding import Plan, suggested_map
from rcdsl.batch.job import run_table
from rcdsl.batch.summary import Summary
from rcdsl.errors import refuse
from rcdsl.quantities.numbers import utilization_text
from rcdsl.text import Lang, Text
from rcdsl.workbench.draft import Json, part
from rcdsl.workbench.uploads import Uploads

_SIGNS = {"": "{}", "flipped": "-{}", "magnitude": "abs({})"}
_FORM = "="  # stands for a column in the page's list
_MOST_ROWS = 10


def columns_view(script: rcdsl.Script, uploads: Uploads, settings: Json, lang: Lang) -> Json:
    """What there is to choose from. It is shown even when the run is refused."""
    tables = [uploads.table(settings[key]) for key in ("table", "members") if settings.get(key)]
    forces, *members = (table.describe(lang) for table in tables)
    by_name = {name: column for table in tables[::-1] for name, column in suggested_map(script, table).items()}
    return {
        "table": forces | {"member_columns": members[0]["columns"] if members else [], "by_name": by_name},
        "mapped": [name for name in by_name | part(settings, "map", dict) if name not in _fixed(settings)],
    }


def _fixed(settings: Json) -> list[str]:
    """The inputs that keep the form's value, whatever columns the table has."""
    return [name for name, choice in part(settings, "map", dict).items() if part(choice, "column", str) == _FORM]


def _plan(case: rcdsl.Case, uploads: Uploads, settings: Json) -> Plan:
    formulas, fixed = {}, _fixed(settings)
    units: dict[str, str] = {}
    for name, choice in part(settings, "map", dict).items():
        if name in fixed:
            continue
        column, sign, unit = (part(choice, key, str) for key in ("column", "sign", "unit"))
        if not column or sign not in _SIGNS:
            raise refuse("input", Text("choose a column for `{n}`", "выберите столбец для `{n}`").fill(n=name))
        formulas[name] = _SIGNS[sign].format(column)
        units |= {column: unit} if unit.strip() else {}
    filters = [(part(each, "column", str), part(each, "values", str)) for each in part(settings, "where", list)]
    sheet = part(settings, "sheet", str)
    return Plan(
        given={name: case.given.get(name, "") for name in fixed},
        map=formulas,
        units=units,
        where=[f"{column}={values}" for column, values in filters if column and values.strip()],
        by=part(settings, "by", str) or None,
        members=uploads.table(settings["members"]) if settings.get("members") else None,
        sheets=[sheet] if sheet else [],
        top=_MOST_ROWS,
    )


def summary_of(case: rcdsl.Case, uploads: Uploads, settings: Json, lang: Lang, output: Path | None = None) -> Summary:
    if not settings.get("table"):
        raise refuse("input", Text("drop a force table first", "сначала загрузите таблицу усилий"))
    return run_table(case, uploads.table(settings["table"]), _plan(case, uploads, settings), output, lang)


def outcome(summary: Summary, lang: Lang) -> Json:
    data = summary.to_dict(lang)
    rows = [_row(row, lang) for row in (*data["refused"][:_MOST_ROWS], *data["worst"])]
    verdict = "incomplete" if summary.verdict == "error" else summary.verdict
    return {"verdict": verdict, "warnings": data["warnings"], "rows": rows}


def _row(row: Json, lang: Lang) -> Json:
    place = [Text("row {n}", "строка {n}").fill(n=row["row"]).say(lang)]
    if row["sheet"].strip():
        place.insert(0, Text("sheet {s}", "лист {s}").fill(s=row["sheet"]).say(lang))
    ratio = row["utilization"]
    return {
        "place": ", ".join([*(f"{key} {value}" for key, value in list(row["keys"].items())[:2]), *place]),
        "verdict": row["verdict"],
        "utilization": "" if ratio is None else utilization_text(ratio, row["verdict"] == "pass", lang),
        "given": row["given"],
    }
