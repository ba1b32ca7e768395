"""A condition as the facts that decided it: `x = 114 mm <= x_R = 271.4 mm` for an `x > x_R` that is false."""

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from rcdsl.document.formulas import NO, YES, Typesetter
from rcdsl.document.maths import Math, Phrase, Row, Sign
from rcdsl.document.plain import plain
from rcdsl.evaluation.operations import COMPARISONS
from rcdsl.program import model
from rcdsl.program.model import Expr
from rcdsl.program.types import BOOLEAN, Measure, RowOf, Words
from rcdsl.text import Lang, Text
from rcdsl.trace.lines import Line

_OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}


class Fact(NamedTuple):
    math: Math
    about: Expr | None = None  # what it only names the value of: a choice, a boolean, or whether something is supplied


class _Views(NamedTuple):
    """One part of a condition, three ways."""

    formula: Expr
    substitution: Expr
    sides: Expr

    def parts(self) -> list["_Views"]:
        return [_Views(*views) for views in zip(*(view.args for view in self), strict=True)]


def distinct(parts: list[Math]) -> list[Math]:
    """Without a part that only repeats the one before it."""
    texts = [plain(part) for part in parts]
    return [part for k, part in enumerate(parts) if k == 0 or texts[k] != texts[k - 1]]


def joined(joint: Math, parts: Iterable[Math]) -> Row:
    return Row([item for part in parts for item in (joint, part)][1:])


def all_of(facts: Iterable[Fact], lang: Lang) -> Row:
    unique = {plain(fact.math): fact.math for fact in facts}
    # `d = 8 mm != 6 mm` adds nothing to `d = 8 mm`.
    kept = (math for text, math in unique.items() if text.rpartition(" != ")[0] not in unique)
    return joined(Phrase(Text(" and ", " и ").say(lang)), kept)


def facts_of(line: Line, setter: Typesetter) -> list[Fact]:
    views = _Views(line.formula, line.substitution, line.sides or line.substitution)
    found = _facts(views, bool(line.result.value), setter)
    return list({plain(fact.math): fact for fact in found}.values())


def _is_written_out(expr: Expr) -> bool:
    return isinstance(expr, model.Literal) and not isinstance(expr, model.Constant)


def _truths(compare: model.Compare) -> list[bool] | None:
    """Of each sign, where all sides are single values."""
    values = [arg.value if isinstance(arg, model.Literal) else None for arg in compare.args]
    if any(value is None or isinstance(value, list) for value in values):
        return None
    return [COMPARISONS[sign](a, b) for sign, (a, b) in zip(compare.signs, pairwise(values), strict=True)]


def _truth(sides: Expr) -> bool | None:
    """None where the printed values alone do not tell."""
    match sides:
        case model.Compare():
            return None if (truths := _truths(sides)) is None else all(truths)
        case model.Logic():
            values = [_truth(arg) for arg in sides.args]
            decisive = sides.word == "or"
            return decisive if decisive in values else None if None in values else not decisive
        case model.Operation(name="not"):
            return None if (value := _truth(sides.args[0])) is None else not value
    return sides.value if isinstance(sides, model.Literal) and isinstance(sides.value, bool) else None


def _facts(views: _Views, holds: bool, setter: Typesetter) -> list[Fact]:
    formula, substitution, sides = views
    answer = (YES if holds else NO).say(setter.lang)
    match formula:
        case model.Logic():
            parts = views.parts()
            if holds != (formula.word == "and"):  # one part is enough to decide
                known = [part for part in parts if _truth(part.sides) is holds]
                possible = known or [part for part in parts if _truth(part.sides) is None]
                if not known and len(possible) != 1:
                    return [_as_it_stands(views, answer, setter)]
                parts = possible
            return [fact for part in parts for fact in _facts(part, holds, setter)]
        case model.Operation(name="not"):
            return _facts(views.parts()[0], not holds, setter)
        case model.Supplied():
            words = Text(" is given", " задано") if holds else Text(" is not given", " не задано")
            return [Fact(Row([setter.math(formula.args[0]), Phrase(words.say(setter.lang))]), formula)]
        case model.Compare() | model.Operation(name="in") if isinstance(formula.args[0].type, Words | RowOf):
            named = [
                part
                for part in views.parts()
                if not all(_is_written_out(e) or isinstance(e, model.Items) for e in part.formula.walk())
            ]
            if len(named) == 1 and not isinstance(named[0].formula, model.Lookup):
                return [_label(named[0].formula, setter.math(named[0].substitution), setter)]
        case model.Compare() if isinstance(sides, model.Compare) and isinstance(formula.args[0].type, Measure):
            if (truths := _truths(sides)) and all(truths) == holds:
                return [_comparison(views, formula.signs, truths, setter)]
    if formula.type is BOOLEAN and not substitution.args:
        return [_label(formula, Phrase(answer), setter)]
    return [_as_it_stands(views, answer, setter)]


def _label(expr: Expr, value: Math, setter: Typesetter) -> Fact:
    return Fact(Row([setter.math(expr), Phrase(": "), value]), expr)


def _as_it_stands(views: _Views, answer: str, setter: Typesetter) -> Fact:
    return Fact(Row([joined(Sign("=>"), distinct([setter.math(view) for view in views])), Phrase(f": {answer}")]))


def _comparison(views: _Views, signs: tuple[str, ...], truths: list[bool], setter: Typesetter) -> Fact:
    parts, stated = views.parts(), list(signs)
    if not all(truths):
        k = truths.index(False)
        parts, stated = parts[k : k + 2], [_OPPOSITE[signs[k]]]
    sides = [
        joined(
            Sign("="), distinct([setter.math(view) for view in (part[:1] if _is_written_out(part.formula) else part)])
        )
        for part in parts
    ]
    if len(parts) == 2 and _is_written_out(parts[1].formula):
        left, right = (part.sides.value if isinstance(part.sides, model.Literal) else None for part in parts)
        is_count = isinstance(kind := parts[0].formula.type, Measure) and kind.whole
        if left == right == 0 or stated[0] == "==" or (stated[0] == "!=" and is_count):
            return Fact(sides[0])  # `hf = 0 mm` says more than `hf <= 0`
    return Fact(Row([sides[0], *(m for sign, side in zip(stated, sides[1:], strict=True) for m in (Sign(sign), side))]))
