"""Anything that can be pointed at or offered, in one shape."""

import re
from typing import Literal, NamedTuple

from rcdsl.document.clauses import clause_text
from rcdsl.errors import Span
from rcdsl.program import model
from rcdsl.program.scope import TableName
from rcdsl.program.tables import Table
from rcdsl.program.types import BOOLEAN, Combination, ListOf, Measure, RowOf, RunOf, Type, Words
from rcdsl.syntax.tree import Remarks
from rcdsl.text import Lang, Text

Kind = Literal["value", "function", "table", "check", "column", "script", "unit", "keyword", "option", "argument"]
_MARKUP = re.compile(r"[\\`*_\[\]<>&~|#]")


class Entry(NamedTuple):
    name: str
    kind: Kind
    detail: str = ""  # its type, as a script would write it
    remarks: Remarks = Remarks()
    span: Span | None = None
    type: Type | None = None

    def prose(self, lang: Lang) -> str:
        """The description and the clause, as Markdown."""
        clause = Text("Clause: {c}", "Пункт: {c}").fill(c=clause_text(self.remarks.ref, lang)).say(lang)
        doubt = Text("Unconfirmed against the printed standard.", "Не сверено с печатным текстом норм.")
        lines = [
            self.remarks.description.say(lang),
            clause if self.remarks.ref else "",
            "" if self.remarks.unconfirmed is None else (self.remarks.unconfirmed or doubt).say(lang),
        ]
        return "\n\n".join(_MARKUP.sub(r"\\\g<0>", line) for line in lines if line)

    def markdown(self, lang: Lang) -> str:
        joint = ": " if self.detail and self.kind != "function" else ""
        return f"```rcdsl\n{self.name}{joint}{self.detail}\n```\n{self.prose(lang)}".rstrip()


def type_text(type_: Type) -> str:
    match type_:
        case Measure():
            return type_.unit.text.en or ("integer" if type_.whole else "number")
        case ListOf():
            return f"[{type_text(type_.item)}]"
        case RowOf():
            return type_.table.name
        case RunOf():
            return f"run {type_.program.id}"
        case Words() | Combination():
            return type_.words.en
    return "boolean" if type_ is BOOLEAN else ""


def entry_of(symbol: model.Variable | model.Function | model.Check | TableName) -> Entry:
    match symbol:
        case model.Variable():
            return Entry(symbol.name, "value", type_text(symbol.type), symbol.remarks, symbol.span, symbol.type)
        case model.Function():
            parameters = ", ".join(f"{p.name}: {type_text(p.type)}" for p in symbol.parameters)
            detail = f"({parameters}): {type_text(symbol.type)}".rstrip(": ")
            return Entry(symbol.name, "function", detail, symbol.remarks, symbol.span, symbol.type)
        case model.Check():
            return Entry(symbol.name, "check", "check", symbol.remarks, symbol.span)
    if symbol.table is None:
        return Entry(symbol.span.text, "table", "table", span=symbol.span)
    return Entry(symbol.table.name, "table", "table", symbol.table.remarks, symbol.span, RowOf(symbol.table))


def members(type_: Type | None) -> list[Entry]:
    """What may follow a dot. A list stands for its item, since `rows[1].x` reads the same names."""
    match type_:
        case ListOf():
            return members(type_.item)
        case RowOf():
            return _columns(type_.table)
        case Combination():
            return [Entry(name, "value", type_text(field), type=field) for name, field in type_.fields.items()]
        case RunOf():
            return [*map(entry_of, type_.program.variables.values()), *map(entry_of, type_.program.checks.values())]
    return []


def _columns(table: Table) -> list[Entry]:
    header = table.sources[0].line_span(1)
    return [
        Entry(name, "column", (unit.text.en or "number") if unit else "text", table.remarks, header)
        for name, unit in table.columns.items()
    ]


def options(type_: Type | None) -> list[Entry]:
    """What may stand in quotes for a value of this type."""
    match type_:
        case ListOf():
            return options(type_.item)
        case RowOf():
            return [Entry(row.key, "option") for row in type_.table.rows]
        case Words():
            return [Entry(option.en, "option", option.ru) for option in type_.options]
    return []
