"""Checks the arguments of a nested run, and those of a picture."""

from rcdsl.errors import Span
from rcdsl.program import model
from rcdsl.program.expressions import Expressions
from rcdsl.program.fitting import fitted
from rcdsl.program.model import Argument, Expr, Given, Program
from rcdsl.program.reads import certain_givens, variables_read
from rcdsl.program.scope import Findings
from rcdsl.program.types import BOOLEAN, RunOf
from rcdsl.syntax import tree
from rcdsl.text import Text

Named = dict[str, tuple[tree.Word, Expr]]


def named_arguments(expressions: Expressions, arguments: tuple[tree.Argument, ...]) -> Named:
    found: Named = {}
    for word, node in arguments:
        if word.text in found:
            expressions.findings.add(
                word.span, Text("`{n}` is passed twice", "`{n}` передано дважды").fill(n=word.text)
            )
        found[word.text] = word, expressions.check(node)
    return found


def no_such_given(findings: Findings, word: tree.Word, owner: str, known: list[str]) -> None:
    message = Text("{s} takes no `{n}`", "у {s} нет данного `{n}`").fill(s=owner, n=word.text)
    listed = Text("It takes: {k}.", "Есть: {k}.").fill(k=", ".join(known))
    findings.add(word.span, message, findings.suggest(word.text, known) or listed)


def not_passed(findings: Findings, span: Span, owner: str, names: list[str]) -> None:
    message = Text("{s} also needs {n}", "для {s} нужны ещё {n}").fill(s=owner, n=", ".join(f"`{n}`" for n in names))
    findings.add(span, message, Text("Add `{n} = ...` to the call.", "Добавьте в вызов `{n} = ...`.").fill(n=names[0]))


def given_named_by(expr: Expr) -> Given | None:
    return expr.variable if isinstance(expr, model.Read) and isinstance(expr.variable, Given) else None


def nested_run(expressions: Expressions, call: tree.Call, named: Named, program: Program, *, trial: bool) -> Expr:
    findings, inputs, span = expressions.findings, program.inputs, call.script.span
    arguments: dict[str, Argument] = {}
    for name, (word, value) in named.items():
        if name not in inputs:
            no_such_given(findings, word, program.id, list(inputs))
            continue
        origin = given_named_by(value)
        value = fitted(
            findings, value, inputs[name].type, Text("`{n}` of {s}", "`{n}` в {s}").fill(n=name, s=program.id)
        )
        arguments[name] = Argument(value, origin, "if_supplied" if origin and origin.optional else "always")
    if call.shares:
        arguments |= _shared(expressions, program, set(arguments), span)
    needs = certain_givens(program, arguments)
    missing = [given.name for given in needs if given.default is None and given.name not in arguments]
    if missing and named.keys() <= inputs.keys():
        not_passed(findings, span, program.id, missing)
    kind, type_ = (model.Trial, BOOLEAN) if trial else (model.Run, RunOf(program))
    values = tuple(argument.value for argument in arguments.values())
    return kind(span, type_, values, program, arguments, frozenset(given.key for given in needs))


def _shared(expressions: Expressions, program: Program, explicit: set[str], span: Span) -> dict[str, Argument]:
    """What `...` passes: the givens that both scripts have from one declaration."""
    arguments = {}
    for name, given in program.inputs.items():
        own = expressions.scope.find(name)
        if name not in explicit and isinstance(own, Given) and own.span == given.span:
            # A default that rests on an argument must be worked out anew: Rs follows `rebar = ...`.
            rests_on = variables_read([given.default] if given.default else [], through_givens=True)
            anew = own.optional or any(
                v.key in explicit or not isinstance(v, Given) for v in rests_on if v.key == v.name
            )
            arguments[name] = Argument(model.Read(span, own.type, (), own), own, "if_supplied" if anew else "shared")
    return arguments
