"""Breaks formulas to the width of a page. Widths are estimates, in ems.

Browsers and LibreOffice cannot break a formula themselves, so every typeset format takes its lines from here.
"""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from rcdsl.document import blocks, maths
from rcdsl.document.blocks import Inline, Inlines
from rcdsl.document.clauses import cited
from rcdsl.document.facts import joined
from rcdsl.document.maths import Math, Phrase, Row, Sign
from rcdsl.text import Lang
from rcdsl.writers.glyphs import NO_BREAK, SEPARATORS, as_text, superscript

HANGING = 1.5  # the indent of a line that continues a formula
_BEFORE_PER_CENT = re.compile(r"(?<=\d) (?=%)")
_SMALL = 0.75
_GAUGE = 6.0
_WIDEST_IN_TEXT = 12.0
# The lower the number, the better a place to break.
_BEFORE = {"=>": 0, "=": 2, "+": 4, "-": 4, "*": 5, "/": 5} | dict.fromkeys(("<", ">", "<=", ">=", "==", "!=", "in"), 1)
_AFTER_SEPARATOR, _AT_SPACE, _INSIDE_BRACKETS, _AFTER_A_LONE_SYMBOL = 0, 3, 6, 12


@lru_cache(maxsize=4096)
def text_width(text: str) -> float:
    return sum(0.28 if c in " \xa0.,;:()[]′ijlt" else 0.76 if c.isupper() or c in "mwжмшщюы" else 0.53 for c in text)


def width(part: Inline) -> float:
    match part:
        case str():
            return text_width(part)
        case blocks.Gauge():
            return text_width(part.text) + _GAUGE
        case blocks.Strong() | blocks.Status():
            return 1.12 * text_width(part.text)
        case maths.Phrase():
            return text_width(part.text)
        case maths.Symbol():
            return text_width(part.base) + _SMALL * max(text_width(part.index), text_width(superscript(part))) + 0.1
        case maths.Number():
            return text_width(part.mantissa) + 0.8 * part.negative + (2.6 if part.exponent else 0)
        case maths.UnitName():
            return 0.25 + sum(text_width(sign + word) + 0.4 * len(power) for sign, word, power in part.pieces)
        case maths.Sign():
            return {"*": 0.75, "neg": 0.8, ",": 0.6, ";": 0.6, "/": 0.7, "=>": 2.2}.get(part.text, 1.3)
        case maths.Row():
            return sum(map(width, part.parts))
        case maths.Fraction():
            return max(width(part.top), width(part.bottom)) + 0.3
        case maths.Power():
            return width(part.base) + _SMALL * width(part.exponent)
        case maths.Root() | maths.Fenced():
            return width(part.body) + 1.1
        case maths.Cases():
            return 2 + max(width(value) for value, _ in part.rows) + max(width(when) for _, when in part.rows)


class _Piece(NamedTuple):
    math: Math
    depth: int  # of the brackets that were opened up around it
    width: float


def _slashed(fraction: maths.Fraction) -> Math:
    top, bottom = fraction.top, fraction.bottom
    is_single = isinstance(bottom, maths.Symbol | maths.Fenced) or (
        isinstance(bottom, maths.Number) and not bottom.exponent
    )
    return Row(
        [
            maths.Fenced("(", top, ")") if fraction.bracket_top else top,
            Sign("/"),
            bottom if is_single and not fraction.bracket_bottom else maths.Fenced("(", bottom, ")"),
        ]
    )


def _flat(math: Math) -> Math:
    """For running text, where a stacked fraction would be set too small to read."""
    match math:
        case maths.Row():
            return Row(list(map(_flat, math.parts)))
        case maths.Fraction():
            return _flat(_slashed(math))
        case maths.Fenced() | maths.Root():
            return replace(math, body=_flat(math.body))
        case maths.Power():
            return replace(math, base=_flat(math.base))
    return math


def _opened(math: Math, room: float) -> list[tuple[Math, int]] | None:
    """The same mathematics as a row of smaller parts, each with how much deeper it lies."""
    match math:
        case maths.Row():
            return [(part, 0) for part in math.parts]
        case _ if width(math) <= room:
            return None
        case maths.Fenced():
            return [(Phrase(math.opening), 0), (math.body, 1), (Phrase(math.closing), 0)]
        case maths.Root():
            return [
                (Phrase("("), 0),
                (math.body, 1),
                (maths.Power(Phrase(")"), Row([maths.Number("1"), Sign("/"), maths.Number("2")]), True), 0),
            ]
        case maths.Power(base=maths.Fenced() as base):
            return [(Phrase(base.opening), 0), (base.body, 1), (replace(math, base=Phrase(base.closing)), 0)]
        case maths.Fraction():
            return [(_slashed(math), 0)]
        case maths.Cases():
            rows = [part for value, when in math.rows for part in (Sign(";"), value, Phrase(", "), when)]
            return [(Phrase("("), 0), (Row(rows[1:]), 1), (Phrase(")"), 0)]
        case maths.Phrase() if len(words := _words(math.text)) > 1:
            return [(Phrase(word), 0) for word in words]
        case maths.Symbol() if len(words := _words(math.base)) > 1:
            return [*((Phrase(word), 0) for word in words[:-1]), (replace(math, base=words[-1]), 0)]
    return None


def _words(text: str) -> list[str]:
    return re.findall(r" *[^ ]{1,24} *", text)


def _pieces(math: Math, room: float, depth: int = 0) -> list[_Piece]:
    if (parts := _opened(math, room)) is None:
        return [_Piece(math, depth, width(math))]
    return [piece for part, deeper in parts for piece in _pieces(part, room, depth + deeper)]


def _cost(left: _Piece, right: _Piece) -> int | None:
    """Of a break between two pieces; None where there may be none."""
    if isinstance(right.math, Sign) and right.math.text in _BEFORE:
        return _BEFORE[right.math.text] + _INSIDE_BRACKETS * right.depth
    if isinstance(left.math, Sign) and left.math.text in SEPARATORS:
        return _AFTER_SEPARATOR + _INSIDE_BRACKETS * left.depth
    if isinstance(left.math, Phrase) and (left.math.text.endswith(" ") or len(left.math.text) > 20):
        is_joint = left.math.text.startswith(" ")
        return (0 if is_joint else _AT_SPACE) + _INSIDE_BRACKETS * left.depth
    return None


def _span(pieces: Iterable[_Piece]) -> float:
    return sum(piece.width for piece in pieces)


def _runs(pieces: list[_Piece], room: float) -> list[list[_Piece]]:
    """Cut at the best places, and cut again only what is still too wide."""
    if _span(pieces) <= room:
        return [pieces]
    costs = {k: cost for k in range(1, len(pieces)) if (cost := _cost(pieces[k - 1], pieces[k])) is not None}
    if not costs:
        return [pieces]
    if 1 in costs and isinstance(pieces[0].math, maths.Symbol):
        costs[1] = max(costs[1], _AFTER_A_LONE_SYMBOL)
    least = min(costs.values())
    cuts = [0, *(k for k, cost in costs.items() if cost == least), len(pieces)]
    lines: list[list[_Piece]] = []
    is_whole = True
    for start, end in zip(cuts, cuts[1:], strict=False):
        first, *others = _runs(pieces[start:end], room)
        # A part that is itself broken, and what follows it, each start a line of its own; a result need not.
        is_result = end == len(pieces) and least == _BEFORE["="]
        if lines and (is_whole or is_result) and not others and _span(lines[-1] + first) <= room:
            lines[-1] = lines[-1] + first
        else:
            lines.append(first)
        lines += others
        is_whole = not others
    return lines


def broken(math: Math, room: float) -> list[list[Math]]:
    return [[piece.math for piece in run] for run in _runs(_pieces(math, room - 3), room)]


def _leaves(math: Math) -> list[Math]:
    return [leaf for part in math.parts for leaf in _leaves(part)] if isinstance(math, Row) else [math]


def printed_parts(equation: blocks.Equation) -> list[Math]:
    """Without the names that only plain text prints."""
    return [part for part in equation.parts if not (isinstance(part, maths.Symbol) and not part.base)]


def equation_lines(equation: blocks.Equation, room: float, lang: Lang) -> list[Inlines]:
    """Each line holds one Row, perhaps after the lead and before the outcome; mere words stay text.

    Russian repeats the sign at a break.
    """
    joint = Sign("=>" if equation.is_condition else "=")
    whole = joined(joint, printed_parts(equation) or [Phrase("")])
    lead: Inlines = [f"{equation.lead} "] if equation.lead else []
    lines: list[Inlines] = []
    taken = sum(map(width, lead))
    if (text := as_text(whole)) is not None and not any(isinstance(part, maths.Number) for part in _leaves(whole)):
        tail: Inlines = [" — ", *equation.outcome] if equation.outcome else []
        return [flowing([*lead, text, *tail, f" {cited(equation.clause)}" if equation.clause else ""])]
    if taken > room / 4 and taken + width(whole) > room:
        lines, lead, taken = [[equation.lead]], [], 0
    rows = [whole.parts] if taken + width(whole) <= room else broken(whole, room - max(taken, HANGING) - 1)
    for above, row in zip(rows, rows[1:], strict=False):
        if isinstance(sign := row[0], Sign) and sign.text in _BEFORE:
            row[0] = sign = Sign("times") if sign.text == "*" else sign
            above += [sign] if lang == "ru" else []
    lines += [[*(lead if k == 0 else []), Row(row)] for k, row in enumerate(rows)]
    if equation.outcome:
        tail = [" — " if equation.is_condition else ", ", *equation.outcome]
        if sum(map(width, lines[-1] + tail)) <= room - HANGING * (len(lines) > 1):
            lines[-1] += tail
        else:
            lines[-1] += [] if equation.is_condition else [","]
            lines.append(flowing(equation.outcome))
    if equation.clause:
        clause = NO_BREAK * 4 + cited(equation.clause)
        if sum(map(width, [*lines[-1], clause])) <= room - HANGING * (len(lines) > 1):
            lines[-1].append(clause)
        else:
            lines.append([cited(equation.clause)])
    return lines


def flowing(content: Inlines) -> Inlines:
    """For a paragraph or a cell: values become text, and a long formula several short ones, so that lines can wrap."""
    parts: Inlines = []
    for part in content:
        if isinstance(part, str):
            parts.append(_BEFORE_PER_CENT.sub(NO_BREAK, part))
        elif isinstance(part, blocks.Strong | blocks.Status | blocks.Gauge):
            parts.append(part)
        elif (text := as_text(part)) is not None:
            parts.append(text)
        elif width(flat := _flat(part)) <= _WIDEST_IN_TEXT:
            parts.append(flat)
        else:
            runs = _runs(_pieces(flat, _WIDEST_IN_TEXT), _WIDEST_IN_TEXT)
            for k, run in enumerate(runs):
                row = Row([piece.math for piece in run])
                parts += [" "] * (k > 0) + [row if (text := as_text(row)) is None else text.strip()]
    return parts
