"""What each kind of `draw` takes."""

from typing import NamedTuple

from rcdsl.program import model
from rcdsl.program.calls import named_arguments, no_such_given, not_passed
from rcdsl.program.expressions import Expressions
from rcdsl.program.fitting import fitted
from rcdsl.program.types import INTEGER, ListOf, Measure, Type
from rcdsl.quantities.dimension import FORCE, LENGTH
from rcdsl.syntax import tree
from rcdsl.text import Text

_LENGTH, _AREA, _FORCE, _MOMENT = map(Measure, (LENGTH, LENGTH**2, FORCE, FORCE * LENGTH))


class Kind(NamedTuple):
    required: dict[str, Type]
    optional: dict[str, Type]


def _envelope(effect: Type) -> Kind:
    required: dict[str, Type] = {"x": ListOf(_LENGTH), "upper": ListOf(effect)}
    return Kind(required, {"lower": ListOf(effect), "supports": ListOf(_LENGTH)})


KINDS = {
    "moments": _envelope(_MOMENT),
    "shears": _envelope(_FORCE),
    "interaction": Kind({"M": ListOf(_MOMENT), "N": ListOf(_FORCE), "M_load": _MOMENT, "N_load": _FORCE}, {}),
    "section": Kind(
        {"b": _LENGTH, "h": _LENGTH, "As": _AREA, "a": _LENGTH},
        {"bf": _LENGTH, "hf": _LENGTH, "x": _LENGTH, "As_c": _AREA, "a_c": _LENGTH, "n": INTEGER, "n_c": INTEGER},
    ),
}


def drawing(expressions: Expressions, statement: tree.Draw) -> model.Draw:
    findings, (name, span) = expressions.findings, statement.kind
    named = named_arguments(expressions, statement.arguments)
    arguments = {}
    if kind := KINDS.get(name):
        takes = kind.required | kind.optional
        for word, value in named.values():
            if word.text in takes:
                arguments[word.text] = fitted(findings, value, takes[word.text], Text(f"`{word.text}`"))
            else:
                no_such_given(findings, word, f"`draw {name}`", list(takes))
        if missing := [required for required in kind.required if required not in named]:
            not_passed(findings, span, f"`draw {name}`", missing)
    else:
        message = Text("unknown kind of picture `{n}`", "неизвестный вид рисунка `{n}`").fill(n=name)
        findings.add(span, message, Text("Choose from: {k}.", "Выберите из: {k}.").fill(k=", ".join(KINDS)))
    return model.Draw(name, span, statement.remarks, arguments)
