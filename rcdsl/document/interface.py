"""What a script takes, gives and checks: as data, as a page, and as a case file to fill in."""

import json
from typing import Any

from rcdsl.document.blocks import Block, Bullets, Document, Heading, Inlines, Table
from rcdsl.document.clauses import clause_text
from rcdsl.document.formulas import Typesetter
from rcdsl.document.json_form import caveats_json
from rcdsl.document.plain import plain
from rcdsl.document.refusals import example_of
from rcdsl.document.report import caveat_blocks, title_block
from rcdsl.inputs.case_file import About
from rcdsl.program import model
from rcdsl.program.model import Given, Program
from rcdsl.program.reads import certain_givens, relevant_givens, variables_read
from rcdsl.program.types import BOOLEAN, ListOf, Measure, RowOf, Words, innermost, unit_of_type
from rcdsl.text import Lang, Text
from rcdsl.trace.caveats import caveats_of_script

Json = dict[str, Any]
_OPTIONS_TO_LIST = 8
_LONGEST_DEFAULT = 40


def _written(expr: model.Expr | None, lang: Lang) -> str:
    if isinstance(expr, model.Literal) and isinstance(expr.value, str | bool):
        return expr.value if isinstance(expr.value, str) else str(expr.value).lower()
    return plain(Typesetter(lang).math(expr)) if expr else ""


def _default(given: Given, lang: Lang) -> str:
    """A short formula is written out; a look-up or a choice between cases only says what it follows."""
    if given.default is None:
        return ""
    written = _written(given.default, lang)
    is_involved = any(
        isinstance(e, model.Cell | model.Conditional | model.Loop | model.Apply) for e in given.default.walk()
    )
    names = [v.name for v in variables_read([given.default]) if isinstance(v, Given | model.Step)]
    if names and (is_involved or len(written) > _LONGEST_DEFAULT):
        return Text("by {n}", "по {n}").fill(n=", ".join(names)).say(lang)
    return written


def _named(statement: model.Variable | model.Check, lang: Lang) -> Json:
    remarks = statement.remarks
    entry = {
        "name": statement.name,
        "description": remarks.description.say(lang),
        "ref": clause_text(remarks.ref, lang),
    }
    if isinstance(statement, model.Check):
        return entry | {"condition": _written(statement.condition, lang), "detailing": remarks.detailing}
    unit = unit_of_type(statement.type)
    return entry | {"unit": unit.spelled(lang) if unit else "", "list": isinstance(statement.type, ListOf)}


def _given(given: Given, needed: list[Given], lang: Lang) -> Json:
    item = innermost(given.type)
    kind, options = "boolean" if item is BOOLEAN else "text", []
    if isinstance(item, Measure):
        kind = "integer" if item.whole else "number"
    elif isinstance(item, Words) and item.options:
        kind, options = (
            "choice",
            [{"value": o.en, "label": plain(Typesetter(lang).value(o.en, item))} for o in item.options],
        )
    elif isinstance(item, RowOf):
        kind, options = "table", [{"value": row.key, "label": row.label(lang)} for row in item.table.rows]
    return _named(given, lang) | {
        "kind": kind,
        "options": options,
        "required": given.default is None and given in needed,
        "default": _default(given, lang),
        "where": _written(given.limit, lang),
    }


def interface_json(program: Program, lang: Lang) -> Json:
    statements = list(model.all_statements(program.body))
    needed = certain_givens(program, ())
    steps = {s.name: s for s in reversed(statements) if isinstance(s, model.Step)}
    checks = {s.name: s for s in reversed(statements) if isinstance(s, model.Check)}
    return {
        "script": program.id,
        "title": program.title.say(lang),
        "givens": [_given(given, needed, lang) for given in relevant_givens(program)],
        "steps": [
            _named(s, lang) | ({"script": s.value.program.id} if isinstance(s.value, model.Run) else {})
            for s in statements
            if isinstance(s, model.Step) and steps[s.name] is s
        ],
        "checks": [_named(s, lang) for s in statements if isinstance(s, model.Check) and checks[s.name] is s],
        "scope": [
            {"condition": _written(s.condition, lang), "why": s.remarks.description.say(lang)}
            for s in statements
            if isinstance(s, model.Require)
        ],
        **caveats_json(caveats_of_script(program), lang),
    }


def _kind_text(given: Json, lang: Lang) -> str:
    values = [option["value"] for option in given["options"]]
    if len(values) > _OPTIONS_TO_LIST:
        values = [*values[:3], "...", values[-1]]
    words = {"integer": Text("integer", "целое"), "number": Text("number", "число"), "boolean": Text("true, false")}
    text = ", ".join(values) or given["unit"] or words.get(given["kind"], Text("text", "текст")).say(lang)
    return f"[{text}]" if given["list"] else text


def interface_document(program: Program, lang: Lang) -> Document:
    data = interface_json(program, lang)
    blocks: list[Block] = []

    def table(heading: Text, header: list[Text], rows: list[list[str]]) -> None:
        if rows:
            cells: list[list[Inlines]] = [[[cell] for cell in row] for row in rows]
            blocks.extend([Heading(1, heading.say(lang)), Table([[text.say(lang)] for text in header], cells)])

    name, meaning, unit = Text("Name", "Имя"), Text("Meaning", "Смысл"), Text("Unit", "Единица")
    required, if_needed = Text("(required)", "(обязательно)").say(lang), Text("(if needed)", "(если нужно)").say(lang)
    table(
        Text("Inputs", "Исходные данные"),
        [name, meaning, unit, Text("Default", "По умолчанию"), Text("Range", "Пределы")],
        [
            [
                g["name"],
                g["description"],
                _kind_text(g, lang),
                g["default"] or (required if g["required"] else if_needed),
                g["where"],
            ]
            for g in data["givens"]
        ],
    )
    steps = [[s["name"], s["description"], s.get("script", s["unit"])] for s in data["steps"]]
    table(Text("Results", "Результаты"), [name, meaning, unit], steps)
    checks = [[c["name"], c["description"], c["condition"], c["ref"]] for c in data["checks"]]
    table(Text("Checks", "Проверки"), [name, meaning, Text("Condition", "Условие"), Text("Clause", "Пункт")], checks)
    if scope := dict.fromkeys(rule["why"] or rule["condition"] for rule in data["scope"]):
        blocks += [Heading(1, Text("Scope", "Область применения").say(lang)), Bullets([[rule] for rule in scope])]
    title, facts = title_block(program, About(), lang)
    facts.insert(0, (Text("Script", "Сценарий").say(lang), program.id))
    return Document(title, lang, facts, blocks + caveat_blocks(caveats_of_script(program), program, lang))


def toml_key(name: str) -> str:
    return name if name.isascii() and "." not in name else json.dumps(name, ensure_ascii=False)


def blank_case(program: Program, script: str, lang: Lang) -> str:
    """What must be given stands empty; the rest is commented out, with its default."""
    lines = [f"# {program.title.say(lang)}"] if program.title else []
    lines += [f"script = {json.dumps(script, ensure_ascii=False)}", 'title = ""']
    lines += [f'# {key} = ""' for key in About._fields[1:]]
    advice = Text(
        'Write each value with its unit, in quotes: "300 mm".', 'Значение пишется с единицей, в кавычках: "300 мм".'
    )
    lines += ["", f"# {advice.say(lang)}", "[given]"]
    entries = []
    for given, data in zip(relevant_givens(program), interface_json(program, lang)["givens"], strict=True):
        is_fixed = isinstance(given.default, model.Literal)
        value = json.dumps(data["default"], ensure_ascii=False) if is_fixed else '[""]' if data["list"] else '""'
        kind = _kind_text(data, lang) if data["kind"] == "choice" else example_of(given.type).say(lang)
        default = (
            Text("default: {d}", "по умолчанию: {d}").fill(d=data["default"]).say(lang)
            if given.default and not is_fixed
            else ""
        )
        entry = f"{'' if data['required'] else '# '}{toml_key(given.name)} = {value}"
        entries.append((entry, "; ".join(filter(None, [data["description"], kind, default]))))
    width = min(32, max((len(entry) for entry, _ in entries), default=0))
    return "\n".join([*lines, *(f"{entry:<{width}}  # {comment}" for entry, comment in entries)]) + "\n"
