"""A finding in words, and the author's numbers in its formula."""

from collections.abc import Iterable
from dataclasses import replace

from rcdsl.auditing.effects import Effect, Kind
from rcdsl.auditing.figures import Figure, leaves
from rcdsl.auditing.judging import Finding
from rcdsl.auditing.reach import INNER_ROUNDING
from rcdsl.auditing.subjects import statement_at, unprinted_steps
from rcdsl.document.formulas import Typesetter
from rcdsl.document.maths import Fenced, Math, Phrase
from rcdsl.document.plain import plain
from rcdsl.evaluation.refusal import Refusal
from rcdsl.program import model
from rcdsl.program.model import Value
from rcdsl.program.types import Measure, Type, innermost
from rcdsl.quantities.numbers import ALL_FIGURES, FIGURES, number_text
from rcdsl.text import LANGUAGES, NO_TEXT, Lang, Text, joined
from rcdsl.trace.lines import Line
from rcdsl.trace.shown import Shown
from rcdsl.trace.working import Worker

COARSE = 0.05  # a difference this large is pointed out even where rounding accounts for it
_MOST_FIGURES = 7
_MOST_ITEMS = 3
EFFECTS: dict[Kind, Text] = {
    "false_pass": Text("hides a failure", "скрывает невыполнение"),
    "false_fail": Text("shows a failure that is not there", "даёт ложное невыполнение"),
    "skipped": Text("the check is skipped", "проверка пропускается"),
    "unsafe": Text("unsafe side", "не в запас"),
    "undefined": Text("the check cannot be made", "проверку нельзя выполнить"),
    "safe": Text("safe side", "в запас"),
}
_WORST_EFFECTS: dict[Kind, Text] = {
    "false_pass": Text("it hides that the check {c} fails", "скрывает, что проверка {c} не выполнена"),
    "false_fail": Text("it fails the check {c} wrongly", "из-за неё проверка {c} ложно не выполняется"),
    "skipped": Text("it skips the check {c}", "из-за неё пропущена проверка {c}"),
    "unsafe": Text("it is on the unsafe side for the check {c}", "идёт не в запас для проверки {c}"),
    "undefined": Text("with it the check {c} cannot be made", "с ней нельзя выполнить проверку {c}"),
    "safe": Text(
        "it is on the safe side only for this script's own checks",
        "идёт в запас лишь для проверок самого этого расчёта",
    ),
}
NO_EFFECT = Text("it moves no check of this script", "на проверки этого расчёта не влияет")


def listed(names: Iterable[str]) -> Text:
    *first, last = names
    return Text("{a} and {b}", "{a} и {b}").fill(a=", ".join(first), b=last) if first else Text(last)


def item_math(finding: Finding, item: int, value: Value, lang: Lang, *, as_written: bool = False) -> Math:
    """In the author's unit, and with enough figures to set it against theirs."""
    figure = finding.claim.figures[item] or next(filter(None, finding.claim.figures))
    type_ = _as_written(innermost(finding.claim.subject.type), figure)
    if value is None:
        return Phrase("-")
    if not isinstance(value, float):
        return Typesetter(lang).value(value, type_)
    figures = ALL_FIGURES - 3 if as_written else min(max(figure.digits, FIGURES), _MOST_FIGURES)
    return Typesetter(lang).value(value, type_, figures)


def _as_written(type_: Type, figure: Figure) -> Type:
    return Measure(type_.dimension, figure.unit) if isinstance(type_, Measure) and figure.unit else type_


def value_math(finding: Finding, value: Value, lang: Lang, items: list[int], *, as_written: bool = False) -> Math:
    own = finding.claim.items_of(value)
    parts = [item_math(finding, item, own[item], lang, as_written=as_written) for item in items[:_MOST_ITEMS]]
    if not isinstance(finding.claim.printed, list):
        return parts[0]
    return Fenced("[", Typesetter(lang).listed(parts + [Phrase("...")] * (len(items) > _MOST_ITEMS)), "]")


def written_math(finding: Finding, lang: Lang, items: list[int]) -> Math:
    return value_math(finding, finding.claim.written, lang, items, as_written=True)


def items_at_issue(finding: Finding) -> list[int]:
    return finding.places(finding.status)


def which_items(finding: Finding) -> Text:
    """Empty unless only some items of a list are meant."""
    items = items_at_issue(finding)
    if not isinstance(finding.claim.printed, list) or len(items) == len(finding.items) <= _MOST_ITEMS:
        return NO_TEXT
    places = ", ".join(str(item + 1) for item in items[:_MOST_ITEMS]) + ", ..." * (len(items) > _MOST_ITEMS)
    words = (
        Text("item {k} of {n}", "элемент {k} из {n}")
        if len(items) == 1
        else Text("items {k} of {n}", "элементы {k} из {n}")
    )
    return words.fill(k=places, n=len(finding.items))


def difference(finding: Finding) -> float | None:
    """The greatest, as a share of the true value."""
    true = finding.claim.items_of(finding.true)
    pairs = [(figure.value, true[k]) for k in items_at_issue(finding) if (figure := finding.claim.figures[k])]
    return max(((a - b) / abs(b) for a, b in pairs if isinstance(b, float) and b), key=abs, default=None)


def percent(share: float | None, lang: Lang) -> str:
    return "" if share is None else f"{'+' * (share > 0)}{number_text(100 * share, 2, lang)} %"


def is_coarse(finding: Finding) -> bool:
    return not finding.slips and abs(difference(finding) or 0) >= COARSE


def inherits_too(slip: Finding) -> bool:
    """Whether the author's own figures give something that is noticeably not the true value."""
    pairs = list(zip(*map(slip.claim.items_of, (slip.redone, slip.true)), strict=True))
    return any(
        abs(a - b) > INNER_ROUNDING * abs(b) if isinstance(a, float) and isinstance(b, float) else a != b
        for a, b in map(pairs.__getitem__, items_at_issue(slip))
    )


def origins_text(finding: Finding) -> Text:
    names = [slip.claim.name for slip in finding.origins]
    words = Text("the slip in {s}", "ошибку в {s}") if len(names) == 1 else Text("the slips in {s}", "ошибки в {s}")
    return words.fill(s=listed(names))


def worst_effect(effects: list[Effect]) -> Text:
    return _WORST_EFFECTS[effects[0].kind].fill(c=effects[0].check) if effects else NO_EFFECT


def unprinted_text(slip: Finding) -> Text:
    steps = list(unprinted_steps(slip.replay, slip.claim.subject.node).values())
    words = Text("it may have begun in an unprinted step ({n})", "она могла возникнуть в ненапечатанном шаге ({n})")
    return words.fill(n=", ".join(steps[:_MOST_ITEMS]) + ", ..." * (len(steps) > _MOST_ITEMS)) if steps else NO_TEXT


def causes_text(finding: Finding) -> Text:
    found = [cause.words for cause in finding.causes]
    return Text("{a}; or {b}", "{a}; или {b}").fill(a=found[0], b=found[1]) if len(found) > 1 else joined("", found)


def message(finding: Finding) -> Text:
    """One sentence."""
    items = items_at_issue(finding)
    written = Text(*(plain(written_math(finding, lang, items)) for lang in LANGUAGES))
    true, redone = (
        Text(*(plain(value_math(finding, value, lang, items)) for lang in LANGUAGES))
        for value in (finding.true, finding.redone)
    )
    which = which_items(finding) if finding.status != "agrees" else NO_TEXT
    subject = Text("{n} = {w}{k}").fill(
        n=finding.claim.name, w=written, k=Text(", {k},").fill(k=which) if which else ""
    )
    truly = Text("truly {t}", "верно {t}").fill(t=true)
    if finding.true is None:
        truly = Text("the true calculation has no such step", "в верном расчёте этого шага нет")
    if finding.status == "slip":
        parts = [_why_a_slip(finding, subject, true, redone, truly), worst_effect(finding.effects)]
        if finding.causes:
            parts.insert(1, Text("likely cause: {c}", "вероятная причина: {c}").fill(c=finding.causes[0].words))
        else:
            parts.insert(1, unprinted_text(finding))
        return Text("{p}.").fill(p=joined("; ", parts))
    if finding.origins:
        words = Text("{s} ({t}) only inherits {o}.", "{s} ({t}) лишь наследует {o}.")
        return words.fill(s=subject, t=truly, o=origins_text(finding))
    if finding.status == "inherited":
        words = Text("{s} ({t}) is only accumulated rounding", "{s} ({t}) — лишь накопленное округление")
    else:
        words = Text("{s} agrees with the true {v}", "{s} совпадает с верным значением {v}")
    off = Text(*(percent(difference(finding), lang) for lang in LANGUAGES))
    warning = Text(", though that puts it {d} off", ", хотя отклонение составляет {d}").fill(d=off)
    return Text("{m}{w}.").fill(m=words.fill(s=subject, t=truly, v=true), w=warning if is_coarse(finding) else "")


def _why_a_slip(finding: Finding, subject: Text, true: Text, redone: Text, truly: Text) -> Text:
    if finding.is_off_branch:
        words = Text(
            "{s} is a slip: the step belongs to a branch that the author's figures do not lead to",
            "{s} — ошибка: шаг относится к ветви, в которую числа автора не ведут",
        )
    elif finding.redone is None:
        words = Text(
            "{s} is a slip: the author's figures give no value here ({t})",
            "{s} — ошибка: по числам автора шаг не вычисляется ({t})",
        )
    elif not inherits_too(finding):
        words = Text("{s} is a slip: it should be {v}", "{s} — ошибка: должно быть {v}")
    else:
        words = Text(
            "{s} is a slip: the author's own figures give {r} ({t})", "{s} — ошибка: по числам автора выходит {r} ({t})"
        )
    return words.fill(s=subject, r=redone, t=truly, v=true)


def working(finding: Finding) -> tuple[Line, str] | None:
    """The step with the author's numbers in it, and the prefix of the run whose names it uses."""
    subject, replay = finding.claim.subject, finding.replay
    try:
        found = replay.formula(subject.node[:-1] if subject.is_field else subject.node)
    except Refusal:
        return None
    if found is None:
        return None
    formula, frame = found
    shown_as: dict[str, model.Variable] = {}
    for node in replay.sources(subject.node):
        if node[:-1] == frame.run and (variable := statement_at(replay, node)):
            # Anything but a step is printed with all its digits, as the author's figures must be.
            plain_one = model.Variable(variable.name, variable.key, variable.type, variable.span, variable.remarks)
            shown_as[variable.key] = plain_one if node in replay.changes else variable
    line = Worker(frame, shown_as).line(formula, whole=subject.is_check)
    if not subject.is_check and not subject.is_field:
        figure = next(filter(None, leaves(finding.claim.printed)))
        type_ = _as_written(subject.type, figure)
        figures = min(max(figure.digits, FIGURES), _MOST_FIGURES)
        line = replace(line, result=Shown(formula.span, type_, (), line.result.value, figures))
    return line, "".join(f"{run}." for run in frame.run)
