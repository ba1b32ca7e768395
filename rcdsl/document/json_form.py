"""A result as JSON data."""

from collections.abc import Iterator
from typing import Any

from rcdsl.document.formulas import Typesetter
from rcdsl.document.plain import plain
from rcdsl.errors import Span
from rcdsl.evaluation.frame import Frame
from rcdsl.evaluation.refusal import Refusal
from rcdsl.evaluation.verdicts import gathered_checks
from rcdsl.program import model
from rcdsl.program.model import Value
from rcdsl.program.tables import Row
from rcdsl.program.types import Combination, ListOf, Measure, Type, unit_of_type
from rcdsl.syntax.tree import Remarks
from rcdsl.text import Lang
from rcdsl.trace import entries
from rcdsl.trace.caveats import Caveats
from rcdsl.trace.lines import Line, Pick

Json = dict[str, Any]
_SETTER = Typesetter("en")


def named_values(frame: Frame, prefix: str = "") -> Iterator[tuple[str, Value, Type]]:
    """Every given and step of a finished run; those of nested runs and combinations under dotted names."""
    variables = [event for event in frame.log if isinstance(event, model.Variable)]
    logged = set(variables)
    frame.work.reopen()
    for given in frame.program.inputs.values():
        if given not in logged and given.default and given.span.source is frame.program.source:
            try:
                frame[given.key]
            except Refusal:
                continue  # a default that the run did not need may rest on inputs that it did not need either
            variables.insert(0, given)
    for variable in variables:
        name, value = prefix + variable.name, frame[variable.key]
        if isinstance(value, Frame):
            yield from named_values(value, f"{name}.")
        elif isinstance(variable.type, Combination):
            yield from ((f"{name}.{field}", value[field], type_) for field, type_ in variable.type.fields.items())
        else:
            yield name, value, variable.type


def bare_value(value: Value, type_: Type) -> Any:
    """In the unit of its type."""
    if isinstance(type_, ListOf):
        return [bare_value(item, type_.item) for item in value]
    if isinstance(type_, Combination):
        return {name: value_json(value[name], field) for name, field in type_.fields.items()}
    if isinstance(type_, Measure):
        return (
            int(value)
            if type_.whole and type_.stated_unit is None and abs(value) < 2**53
            else value / type_.unit.factor
        )
    return value.key if isinstance(value, Row) else value


def value_json(value: Value, type_: Type) -> Json:
    unit = unit_of_type(type_)
    return {"value": bare_value(value, type_), "unit": unit.for_pint if unit else ""}


def checks_json(frame: Frame) -> Json:
    gathered = gathered_checks(frame.checks)
    return {
        name: {"passed": passed, "utilization": utilization}
        | ({"detailing": True} if check.remarks.detailing else {})
        | ({"part_of": gathered[name]} if name in gathered else {})
        for name, (check, passed, utilization) in frame.checks.items()
    }


def caveats_json(caveats: Caveats, lang: Lang) -> Json:
    return {
        "unchecked": list(dict.fromkeys(text.say(lang) for texts in caveats.unchecked.values() for text in texts)),
        "unconfirmed": [text.say(lang) for text in caveats.figures] + caveats.clauses,
    }


def trace_json(trace: entries.Trace, lang: Lang) -> list[Json]:
    """Flat, in order; the entries of a nested run follow its own, under dotted names."""
    found = []

    def add(kind: str, name: str, span: Span, remarks: Remarks, **more: Any) -> None:
        entry = {"kind": kind} | ({"name": trace.prefix + name} if name else {}) | more
        words = {"description": remarks.description.say(lang), "ref": remarks.ref}
        found.append(entry | words | {"file": span.source.label, "line": span.line, "column": span.column})

    for item in trace.inputs:
        line = _line(item.line, trace.prefix) if item.line and item.origin == "default" else {}
        add(
            "given", item.given.name, item.given.span, item.given.remarks, origin=item.origin, used=item.is_used, **line
        )
    for entry in trace.entries:
        match entry:
            case entries.StepEntry(variable=model.Step() as step):
                add("step", step.name, step.span, step.remarks, **_line(entry.line, trace.prefix))
            case entries.CheckEntry(outcome=outcome):
                add(
                    "check",
                    outcome.check.name,
                    outcome.check.span,
                    outcome.check.remarks,
                    **_line(entry.line, trace.prefix),
                )
            case entries.RequireEntry(require=require):
                add("require", "", require.condition.span, require.remarks, **_line(entry.line, trace.prefix))
            case entries.BranchEntry():
                for decision in entry.decisions:
                    add("branch", "", decision.formula.span, Remarks(), **_line(decision, trace.prefix))
            case entries.RunEntry(step=step):
                add("run", step.name, step.span, step.remarks, script=entry.trace.frame.program.id)
                found += trace_json(entry.trace, lang)
            case model.Prose(keyword="section" | "note"):
                add(entry.keyword, "", entry.span, entry.remarks)
    return found


def _text(expr: model.Expr) -> str:
    return plain(_SETTER.math(expr))


def _line(line: Line, prefix: str) -> Json:
    reads = dict.fromkeys(prefix + name for inner in line.everything() for name in inner.reads)
    details = {
        "branches": [_line(decision, prefix) for decision in line.decisions],
        "functions": [{"name": inside.call.function.name} | _line(inside.line, prefix) for inside in line.insides],
        "cells": [{"table": row.table.name, "row": row.key, "column": column} for row, column in line.cells],
        "selects": [_pick(pick) for pick in line.picks],
    }
    worked = {"formula": _text(line.formula), "substitution": _text(line.substitution), "result": _text(line.result)}
    return {**worked, "reads": list(reads)} | {key: items for key, items in details.items() if items}


def _pick(pick: Pick) -> Json:
    failures = [
        failure.check.name if failure.check else _text(failure.line.substitution) if failure.line else "scope"
        for failure in pick.failures
    ]
    return {"chosen": list(map(_text, pick.chosen)), "runner_up": list(map(_text, pick.rival)), "fails": failures}
