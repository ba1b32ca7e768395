"""What the page needs to lay out a script's fields."""

from contextlib import suppress
from functools import lru_cache
from typing import Any

import rcdsl
from rcdsl.document.json_form import bare_value
from rcdsl.document.symbols import symbol_for
from rcdsl.evaluation.refusal import Refusal
from rcdsl.program import model
from rcdsl.program.reads import certain_givens, walk_into_functions
from rcdsl.program.types import ListOf, RowOf, Type, innermost, unit_of_type
from rcdsl.quantities.numbers import number_text
from rcdsl.text import LANGUAGES, Lang, Text
from rcdsl.workbench.draft import Json


def field_of(name: str, stated_symbol: str, type_: Type, lang: Lang) -> Json:
    symbol, unit = symbol_for(name, stated_symbol), unit_of_type(type_)
    return {
        "symbol": [] if symbol.upright else [symbol.base + "′" * symbol.primes, symbol.index],
        "unit": unit.spelled(lang) if unit else "",
        "spellings": [unit.spelled(language) for language in LANGUAGES] if unit else [],
        "list": isinstance(type_, ListOf),
    }


@lru_cache(maxsize=8)
@lru_cache(maxsize=16)
def form_of(script: rcdsl.Script, lang: Lang) -> Json:
    program, described = script._program, script.describe(lang)
    needed = certain_givens(program, ())
    givens = []
    for about in described["givens"]:
        given = program.inputs[about["name"]]
        # A load often defaults to nothing, and is still what one comes to type.
        is_own = given.span.source is program.source and given in needed and isinstance(given.default, model.Literal)
        main = is_own or (given.default is None and not given.optional)
        givens.append(about | field_of(given.name, given.remarks.symbol, given.type, lang) | {"main": main})
    return {"title": described["title"], "givens": givens, "tables": sorted(_table_names(program, set()))}


def _table_names(program: model.Program, seen: set[model.Program]) -> set[str]:
    seen.add(program)
    roots = [expr for statement in model.all_statements(program.body) for expr in model.expressions_of(statement)]
    names = set()
    for expr in walk_into_functions(roots):
        if isinstance(item := innermost(expr.type), RowOf):
            names.add(item.table.name)
        elif isinstance(expr, model.Constant) and expr.table:
            names.add(expr.table.name)
        elif isinstance(expr, model.Run) and expr.program not in seen:
            names |= _table_names(expr.program, seen)
    return names


def value_text(value: Any, lang: Lang) -> str:
    if isinstance(value, list):
        return "; ".join(value_text(item, lang) for item in value)
    if isinstance(value, bool):
        return (Text("yes", "да") if value else Text("no", "нет")).say(lang)
    return number_text(value, lang=lang) if isinstance(value, int | float) else str(value)


def origins(result: rcdsl.Result, form: Json, lang: Lang) -> Json:
    """What each default comes to with these inputs, and which inputs the run read."""
    used = [entry.given.name for entry in result._trace.inputs if entry.is_used]
    frame, defaults = result._frame, {}
    frame.work.reopen()
    for about in form["givens"]:
        given = frame.program.inputs[about["name"]]
        if given.default and given.key not in frame.inputs:
            with suppress(Refusal):  # one that the run did not need may rest on what was not given
                text = value_text(bare_value(frame[given.key], given.type), lang)
                defaults[given.name] = next((o["label"] for o in about["options"] if o["value"] == text), text)
    return {"defaults": defaults, "used": used}
