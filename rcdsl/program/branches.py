"""Which names can be read after an `if`."""

from dataclasses import replace

from rcdsl.program import model
from rcdsl.program.model import Statement, Step
from rcdsl.program.scope import Findings, Partial, Scope, Symbol
from rcdsl.program.types import UNKNOWN, ZERO, Measure, Type, common_type
from rcdsl.quantities.dimension import PLAIN
from rcdsl.text import Text


def names_after(findings: Findings, scopes: list[Scope], blocks: list[list[Statement]]) -> dict[str, Symbol]:
    reaching_the_end = [scope for scope, block in zip(scopes, blocks, strict=True) if not _always_refuses(block)]
    assigned: dict[str, list[Symbol]] = {}
    for scope in scopes:
        for slot, symbol in scope.own.items():
            assigned.setdefault(slot, []).append(symbol)
    names: dict[str, Symbol] = {}
    for slot, symbols in assigned.items():
        steps = [symbol for symbol in symbols if isinstance(symbol, Step)]
        symbol = _one_step(findings, steps) if steps else symbols[0]
        everywhere = all(slot in s.own and not isinstance(s.own[slot], Partial) for s in reaching_the_end)
        names[slot] = symbol if everywhere else Partial(symbol.span)
    return names


def _always_refuses(block: list[Statement]) -> bool:
    conditions = [statement.condition for statement in block if isinstance(statement, model.Require)]
    return any(isinstance(condition, model.Literal) and condition.value is False for condition in conditions)


def _is_bare_zero(step: Step) -> bool:
    return step.value.type is ZERO and isinstance(step.type, Measure) and step.type.dimension == PLAIN


def _one_step(findings: Findings, steps: list[Step]) -> Step:
    first, *others = sorted(steps, key=_is_bare_zero)
    type_: Type = first.type
    for step in others:
        if _is_bare_zero(step) and isinstance(type_, Measure):
            step.type = type_  # a literal 0 takes the dimension that the other branches give
        if (common := common_type(type_, step.type)) is None:
            message = Text("`{n}` is {a} in one branch and {b} in another", "`{n}` в одной ветви — {a}, в другой — {b}")
            labels = ((first.span, type_.words), (step.span, step.type.words))
            mend = Text("Give it one dimension in all of them.", "Размерность должна быть одной во всех ветвях.")
            findings.add(step.span, message.fill(n=step.name, a=type_.words, b=step.type.words), mend, labels)
        type_ = common or UNKNOWN
    return replace(first, type=type_)
