"""The numbers of a finding, in the author's unit, and the formula with the author's numbers in it."""

from dataclasses import replace

from rcdsl.auditing.figures import Figure, shape_of
from rcdsl.auditing.judging import Finding
from rcdsl.auditing.reach import INNER_ROUNDING
from rcdsl.auditing.subjects import statement_at
from rcdsl.document.formulas import Typesetter
from rcdsl.document.maths import Fenced, Math, Phrase
from rcdsl.evaluation.refusal import Refusal
from rcdsl.program import model
from rcdsl.program.model import Value
from rcdsl.program.types import Measure, Type, innermost
from rcdsl.quantities.numbers import ALL_FIGURES, FIGURES, number_text
from rcdsl.text import Lang
from rcdsl.trace.lines import Line
from rcdsl.trace.shown import Shown
from rcdsl.trace.working import Worker

MOST_ITEMS = 3
_COARSE = 0.05  # a difference this large is pointed out even where rounding accounts for it
_MOST_FIGURES = 7


def _figures_for(figure: Figure) -> int:
    """Enough to set a value against it."""
    return min(max(figure.digits, FIGURES), _MOST_FIGURES)


def _as_written(type_: Type, figure: Figure) -> Type:
    return Measure(type_.dimension, figure.unit) if isinstance(type_, Measure) and figure.unit else type_


def value_math(finding: Finding, value: Value, lang: Lang, *, as_written: bool = False) -> Math:
    """Of a list, only the items that are at issue."""
    claim, setter, items = finding.claim, Typesetter(lang), finding.places(finding.status)
    if value is None:
        return Phrase("-")
    if shape_of(value) != shape_of(claim.printed):
        return setter.value(value, claim.subject.type, most=MOST_ITEMS + 1)
    pairs = list(zip(claim.items_of(value), claim.figures, strict=True))
    parts = [
        setter.value(
            item,
            _as_written(innermost(claim.subject.type), figure),
            ALL_FIGURES - 3 if as_written else _figures_for(figure),
        )
        for item, figure in map(pairs.__getitem__, items[:MOST_ITEMS])
        if figure
    ]
    if not isinstance(value, list):
        return parts[0]
    return Fenced("[", setter.listed(parts + [Phrase("...")] * (len(items) > MOST_ITEMS)), "]")


def difference(finding: Finding) -> float | None:
    """The greatest, as a share of the true value."""
    true = finding.claim.items_of(finding.true)
    pairs = [(figure.value, true[k]) for k in finding.places(finding.status) if (figure := finding.claim.figures[k])]
    return max(((a - b) / abs(b) for a, b in pairs if isinstance(b, float) and b), key=abs, default=None)


def percent(share: float | None, lang: Lang) -> str:
    if share is None:
        return ""
    return f"{'+' if share > 0 else '−'}{number_text(100 * min(abs(share), 1e300), 2, lang)}\N{NO-BREAK SPACE}%"


def is_coarse(finding: Finding) -> bool:
    return not finding.slips and abs(difference(finding) or 0) >= _COARSE


def inherits_too(slip: Finding) -> bool:
    """Whether the author's own figures give something that is noticeably not the true value."""
    pairs = list(zip(*map(slip.claim.items_of, (slip.redone, slip.true)), strict=True))
    return any(
        abs(a - b) > INNER_ROUNDING * abs(b) if isinstance(a, float) and isinstance(b, float) else a != b
        for a, b in map(pairs.__getitem__, slip.places("slip"))
    )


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
        figure = next(filter(None, finding.claim.figures))
        type_ = _as_written(subject.type, figure)
        figures = _figures_for(figure)
        line = replace(line, result=Shown(formula.span, type_, (), line.result.value, figures))
    return line, "".join(f"{run}." for run in frame.run)
