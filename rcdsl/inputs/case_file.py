"""The case file: a script's id, its inputs, and what a reviewer claims, in TOML."""

import re
import tomllib
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from rcdsl import files
from rcdsl.errors import Error, Problem, Source, Span, did_you_mean, refuse
from rcdsl.text import NO_TEXT, Text, shortened

CASE_FORMAT = 1
_TABLES = ("given", "claimed", "tables")
_KEY = re.compile(r"""\s*["']?([^="'#]+?)["']?\s*=""")
_HEADING = re.compile(r"\s*\[\s*(\w+)\s*\]")
_BARE_NAME = re.compile(r"^([ \t]*)([^\W\d]\w*)(?=[ \t]*=)", re.MULTILINE)


class About(NamedTuple):
    """The title block of a report."""

    title: str = ""
    project: str = ""
    member: str = ""
    author: str = ""
    checker: str = ""


@dataclass(eq=False, repr=False)
class CaseFile:
    script: str
    about: About = About()
    given: dict[str, Any] = field(default_factory=dict)
    claimed: dict[str, Any] = field(
        default_factory=dict
    )  # by dotted name; a bare number keeps its digits, as a Decimal
    tables: dict[str, str] = field(default_factory=dict)
    places: dict[str, dict[str, Span]] = field(default_factory=dict)  # by TOML table, then key; "" is the top


def parse_case(source: Source) -> CaseFile:
    data = _toml(source)
    places = _places(source)
    top = places.get("", {})
    problems = []

    def fault(key: str, message: Text, mend: Text = NO_TEXT) -> None:
        problems.append(Problem("input", message.fill(k=shortened(key), f=source.label), top.get(key), mend))

    known = ("script", "format", *About._fields, *_TABLES)
    for key, value in data.items():
        if key not in known:
            below = Text("Inputs go below the line `[given]`.", "Исходные данные пишутся после строки `[given]`.")
            fault(
                key, Text("unknown key `{k}` in {f}", "неизвестный ключ `{k}` в {f}"), did_you_mean(key, known) or below
            )
        elif key in _TABLES and not isinstance(value, dict):
            fault(key, Text("`{k}` must be a table, headed `[{k}]`", "`{k}` должно быть разделом `[{k}]`"))
        elif key == "format" and value != CASE_FORMAT:
            fault(
                key, Text("{f} is in a format that this rcdsl does not know", "формат {f} неизвестен этой версии rcdsl")
            )
        elif key not in (*_TABLES, "format") and not isinstance(value, str):
            fault(key, Text("`{k}` must be text in quotes", "`{k}` должно быть текстом в кавычках"))
    if "script" not in data:
        example = Text('Start it with, say, script = "sp63/bending_check".', 'Начните с script = "sp63/bending_check".')
        fault("script", Text("{f} names no script", "в {f} не указан сценарий"), example)
    if problems:
        raise Error(*problems)
    about = About(*(" ".join(data.get(key, "").split()) for key in About._fields))
    tables = {name: str(path) for name, path in data.get("tables", {}).items()}
    return CaseFile(
        data["script"].strip(), about, data.get("given", {}), _dotted(data.get("claimed", {})), tables, places
    )


def read_case(path: Path) -> CaseFile:
    return parse_case(Source(path.name, files.read_text(path, str(path), "input"), path))


def _toml(source: Source) -> dict[str, Any]:
    # TOML wants quotes round a name like σ_sp, and knows no other blanks than space and tab.
    text = _BARE_NAME.sub(
        lambda m: m[0] if m[2].isascii() else f'{m[1]}"{m[2]}"', re.sub("[\xa0\u202f]", " ", source.text)
    )
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except (ValueError, RecursionError, ArithmeticError) as error:
        at = re.search(r"line (\d+)", str(error))
        span = source.line_span(int(at[1]) if at else source.text.rstrip().count("\n") + 1)
        cause = re.sub(r" \(at .*", "", str(error)).lower()
        message = Text("{f} is not valid TOML: {e}", "{f}: ошибка TOML: {e}").fill(f=source.label, e=shortened(cause))
        raise refuse("input", message, _toml_mend(span.text, cause), span) from None


def _toml_mend(line: str, cause: str) -> Text:
    name, equals, value = (part.strip() for part in line.partition("#")[0].partition("="))
    if "overwrite" in cause or "twice" in cause:
        return Text("This name is given twice.", "Это имя задано дважды.")
    if "\\" in value:
        return Text("Write a path with `/`.", "Пишите путь через `/`.")
    if re.search("[“”«»„]", value):
        return Text('Use straight quotes: "like this".', 'Нужны прямые кавычки: "так".')
    if equals and value and value[0] not in "\"'[":
        return Text('Put the value in quotes: {n} = "{v}"', 'Возьмите значение в кавычки: {n} = "{v}"').fill(
            n=name, v=shortened(value)
        )
    return NO_TEXT


def _places(source: Source) -> dict[str, dict[str, Span]]:
    places: dict[str, dict[str, Span]] = {}
    table = ""
    for number, line in enumerate(source.text.split("\n"), 1):
        if heading := _HEADING.match(line[:200]):
            table = heading[1]
            places.setdefault("", {})[table] = source.line_span(number)
        elif key := _KEY.match(line[:200]):
            places.setdefault(table, {})[key[1]] = source.line_span(number)
    return places


def _dotted(table: dict[str, Any]) -> dict[str, Any]:
    """`span.x = ...` without quotes is a table in TOML, but means the same as with them."""
    flat, pending = {}, list(table.items())[::-1]
    while pending:
        name, value = pending.pop()
        if isinstance(value, dict):
            pending += [(f"{name}.{key}", item) for key, item in value.items()][::-1]
        else:
            flat[name] = value
    return flat
