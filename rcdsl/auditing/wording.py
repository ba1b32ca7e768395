"""A finding in words."""

from dataclasses import replace
from functools import partial

from rcdsl.auditing.effects import Effect, Kind
from rcdsl.auditing.judging import Finding
from rcdsl.auditing.prose import Part, Prose, listed, series
from rcdsl.auditing.showing import MOST_ITEMS, difference, inherits_too, is_coarse, percent, value_math
from rcdsl.auditing.subjects import Subject, unprinted_steps
from rcdsl.document.formulas import Typesetter
from rcdsl.document.maths import Symbol
from rcdsl.document.symbols import symbol_for
from rcdsl.program import model
from rcdsl.program.model import Value
from rcdsl.text import Text

EFFECTS: dict[Kind, Text] = {
    "false_pass": Text("hides a failure", "скрывает невыполнение"),
    "false_fail": Text("shows a failure that is not there", "даёт ложное невыполнение"),
    "skipped": Text("the check is skipped", "проверка пропускается"),
    "unsafe": Text("unsafe side", "не в запас"),
    "undefined": Text("the check cannot be made", "проверку нельзя выполнить"),
    "safe": Text("safe side", "в запас"),
}
_WORST_EFFECTS: dict[Kind, Text] = {
    "false_pass": Text("it hides that the check {c} fails", "это скрывает, что проверка {c} не выполнена"),
    "false_fail": Text("it fails the check {c} wrongly", "из-за этого проверка {c} ложно не выполняется"),
    "skipped": Text("it skips the check {c}", "из-за этого пропущена проверка {c}"),
    "unsafe": Text("it is on the unsafe side for the check {c}", "идёт не в запас для проверки {c}"),
    "undefined": Text("with it the check {c} cannot be made", "из-за этого нельзя выполнить проверку {c}"),
    "safe": Text(
        "it is on the safe side only for this script's own checks",
        "идёт в запас лишь для проверок самого этого расчёта",
    ),
}
NO_EFFECT = Text("it moves no check of this script", "на проверки этого расчёта не влияет")


def _symbol(named: model.Variable | model.Check, dotted: str, setter: Typesetter) -> Symbol:
    mark = setter.marks.get(dotted.removesuffix(named.name), "")
    if isinstance(named, model.Variable):
        return replace(setter.symbol(named, dotted), link="")
    words = named.remarks.description.say(setter.lang) or named.name.replace("_", " ")
    quoted = Text("“{w}”", "«{w}»").fill(w=words).say(setter.lang)
    return Symbol(dotted, f"{quoted} ({mark})" if mark else quoted, upright=True)


def subject_symbol(subject: Subject, setter: Typesetter) -> Symbol:
    symbol = symbol_for(str(subject.node[-1])) if subject.is_field else _symbol(subject.statement, subject.name, setter)
    return replace(symbol, name=subject.name)


def symbol(finding: Finding) -> Part:
    """In plain text it is the name under which it was claimed."""
    return lambda setter: replace(subject_symbol(finding.claim.subject, setter), name=finding.claim.name)


def check_symbol(effect: Effect) -> Part:
    outcome = effect.true or effect.wrong
    assert outcome
    return partial(_symbol, outcome.check, effect.check)


def shown(finding: Finding, value: Value, *, as_written: bool = False) -> Part:
    return lambda setter: value_math(finding, value, setter.lang, as_written=as_written)


def written(finding: Finding) -> Prose:
    """The author's figure; of a list, the items that are at issue."""
    items, figure = finding.places(finding.status), shown(finding, finding.claim.written, as_written=True)
    is_whole = finding.status == "agrees" or len(items) == len(finding.items) <= MOST_ITEMS
    if is_whole or not isinstance(finding.claim.printed, list):
        return Prose("{f}", f=figure)
    places = ", ".join(str(item + 1) for item in items[:MOST_ITEMS]) + ", ..." * (len(items) > MOST_ITEMS)
    noun = Text("item", "элемент") if len(items) == 1 else Text("items", "элементы")
    return Prose("{f} ({i} {k} of {n})", "{f} ({i} {k} из {n})", f=figure, i=noun, k=places, n=str(len(finding.items)))


def worst_effect(effects: list[Effect]) -> Part:
    return Prose(*_WORST_EFFECTS[effects[0].kind], c=check_symbol(effects[0])) if effects else NO_EFFECT


def unprinted(slip: Finding) -> Prose | None:
    steps = list(unprinted_steps(slip.replay, slip.claim.subject.node).values())
    names: list[Part] = [partial(_symbol, step, name) for step, name in steps[:MOST_ITEMS]]
    return series(", ", [*names, "..." * (len(steps) > MOST_ITEMS)]) if steps else None


def message(finding: Finding) -> Prose:
    """One sentence."""
    figure = Prose("{n} = {w}", n=symbol(finding), w=written(finding))
    true = shown(finding, finding.true)
    truly = Prose("truly {t}", "верно {t}", t=true)
    if finding.true is None:
        truly = Prose("the true calculation has no such step", "в верном расчёте этого шага нет")
    if finding.status == "slip":
        parts = [_why_a_slip(finding, figure, truly), _lead(finding), worst_effect(finding.effects)]
        return Prose("{p}.", p=series("; ", parts))
    if finding.origins:
        noun = Text("the slip", "ошибку") if len(finding.origins) == 1 else Text("the slips", "ошибки")
        names = listed(map(symbol, finding.origins))
        words = Text("{f} ({t}) only inherits {s} in {o}.", "{f} ({t}) лишь наследует {s} в {o}.")
        return Prose(*words, f=figure, t=truly, s=noun, o=names)
    if finding.status == "inherited":
        said = Prose(
            "{f} ({t}) is only accumulated rounding", "{f} ({t}) — лишь накопленное округление", f=figure, t=truly
        )
    elif is_coarse(finding):
        said = Prose("{f} is the true {t}, rounded", "{f} — это округлённое верное значение {t}", f=figure, t=true)
    else:
        said = Prose("{f} agrees with the true {t}", "{f} совпадает с верным значением {t}", f=figure, t=true)
    if is_coarse(finding):
        words = Text("{s}, though that puts it {d} off", "{s}, хотя отклонение составляет {d}")
        said = Prose(*words, s=said, d=lambda setter: percent(difference(finding), setter.lang))
    return Prose("{p}.", p=series("; ", [said, worst_effect(finding.effects) if finding.effects else None]))


def _lead(slip: Finding) -> Prose | None:
    if slip.causes:
        return Prose("likely cause: {c}", "вероятная причина: {c}", c=slip.causes[0].words)
    words = Text("it may have begun in an unprinted step ({n})", "могла возникнуть в ненапечатанном шаге ({n})")
    return Prose(*words, n=steps) if (steps := unprinted(slip)) else None


def _why_a_slip(slip: Finding, figure: Prose, truly: Prose) -> Prose:
    if slip.is_off_branch:
        why = Text(
            "the step belongs to a branch that the author's figures do not lead to",
            "шаг относится к ветви, в которую числа автора не ведут",
        )
    elif slip.redone is None:
        why = Text("the author's figures give no value here ({t})", "по числам автора шаг не вычисляется ({t})")
    elif inherits_too(slip):
        why = Text("the author's own figures give {r} ({t})", "по числам автора выходит {r} ({t})")
    else:
        why = Text("it should be {v}", "должно быть {v}")
    reason = Prose(*why, r=shown(slip, slip.redone), v=shown(slip, slip.true), t=truly)
    return Prose("{f} is a slip: {w}", "{f} — ошибка: {w}", f=figure, w=reason)
