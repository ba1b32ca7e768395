"""What a `select` chose and why, and why the runner-up lost."""

from dataclasses import replace

from rcdsl.document.blocks import Block, Equation
from rcdsl.document.facts import all_of, distinct, facts_of, joined
from rcdsl.document.formulas import Typesetter
from rcdsl.document.maths import Math, Phrase, Row, Sign
from rcdsl.document.plain import plain
from rcdsl.document.refusals import reason
from rcdsl.program import model
from rcdsl.program.types import Measure
from rcdsl.text import Text
from rcdsl.trace.lines import Failure, Line, Pick
from rcdsl.trace.shown import Shown

_LEADS = {
    (False, True): Text("the least that fits:", "наименьшее из подходящих:"),
    (True, True): Text("the greatest that fits:", "наибольшее из подходящих:"),
    (False, False): Text("the least:", "наименьшее:"),
    (True, False): Text("the greatest:", "наибольшее:"),
}


def _candidate(pick: Pick, values: tuple[Shown, ...], setter: Typesetter) -> Math:
    return setter.listed(
        Row([setter.symbol(variable), Sign("="), setter.math(value)])
        if len(values) > 1 and isinstance(value.type, Measure)
        else setter.math(value)
        for variable, value in zip(pick.select.variables, values, strict=True)
    )


def _why_not(failure: Failure, setter: Typesetter) -> Math:
    if failure.line:
        check = failure.check
        name = [Phrase(f"{check.remarks.description.say(setter.lang) or check.name}: ")] if check else []
        return Row([*name, all_of(facts_of(failure.line, setter), setter.lang)])
    assert failure.refusal
    return Phrase((failure.refusal.message or reason(failure.refusal)).say(setter.lang))


def pick_blocks(pick: Pick, line: Line, setter: Typesetter) -> list[Block]:
    key, lang = pick.select.results[0], setter.lang
    is_reversed = isinstance(key, model.Operation) and key.name == "neg" and isinstance(key.type, Measure)
    measure = setter.math(key.args[0] if is_reversed else key)

    def keyed(keys: tuple[Shown, ...]) -> Math:
        value = replace(keys[0], value=-keys[0].value + 0.0) if is_reversed else keys[0]
        return joined(Sign("="), distinct([measure, setter.math(value)]))

    # Each side of a condition is given by its value: the steps that follow work the chosen one out.
    brief = (
        replace(condition, substitution=condition.sides or condition.substitution) for condition in pick.conditions
    )
    met = [fact.math for condition in brief for fact in facts_of(condition, setter)]
    is_repeated = bool(met) and plain(met[0]).startswith(f"{plain(measure)} = ")
    parts = [] if line.formula is pick.select else [_candidate(pick, pick.chosen, setter)]
    parts += met if is_repeated else [keyed(pick.keys), *met]
    lead = _LEADS[is_reversed, bool(met or pick.failures)]
    blocks: list[Block] = [Equation([joined(Sign(";"), parts)], lead=lead.say(lang), is_detail=True)]
    if pick.rival:
        rival = _candidate(pick, pick.rival, setter)
        if pick.failures:
            why = joined(Sign(";"), (_why_not(failure, setter) for failure in pick.failures))
            lead, row = (
                Text("runner-up", "вариант"),
                Row([rival, Phrase(Text(" fails: ", " не подходит: ").say(lang)), why]),
            )
        else:
            parts = [rival] if isinstance(key, model.Read) else [rival, keyed(pick.rival_keys)]
            lead, row = Text("runner-up:", "следующий вариант:"), joined(Sign(";"), parts)
        blocks.append(Equation([row], lead=lead.say(lang), is_detail=True))
    return blocks
