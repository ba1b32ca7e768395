"""Long lists: as tables, and kept out of substitutions."""

from dataclasses import replace
from typing import NamedTuple

from rcdsl.document.blocks import Block, Inlines, Paragraph, Table
from rcdsl.document.formulas import Typesetter
from rcdsl.document.maths import Math, Row, Symbol, UnitName
from rcdsl.document.plain import plain, unit_text
from rcdsl.evaluation.operations import COMPARISONS
from rcdsl.program import model
from rcdsl.program.model import Expr, Value
from rcdsl.program.types import ListOf, Type, innermost, list_depth, unit_of_type
from rcdsl.quantities.numbers import FIGURES
from rcdsl.text import Text
from rcdsl.trace.shown import Shown

_MOST_IN_A_LINE, _MOST_WORDS_IN_A_LINE = 5, 60
_MOST_COLUMNS, _LETTERS_ACROSS = 12, 80
MOST_IN_A_TABLE = 400


class Listed(NamedTuple):
    symbol: Symbol
    items: list[Value]
    type: Type
    figures: int = FIGURES


def is_long(value: Value) -> bool:
    """Words and table rows read well enough in running text."""
    if not isinstance(value, list) or not value:
        return False
    if not isinstance(value[0], list | float | int):
        return len(value) > _MOST_WORDS_IN_A_LINE
    return len(value) > _MOST_IN_A_LINE or (len(value) > 1 and isinstance(value[0], list)) or any(map(is_long, value))


def has_long_list(expr: Expr) -> bool:
    return any(isinstance(part, Shown) and is_long(part.value) for part in expr.walk())


def with_lists_named(formula: Expr, substitution: Expr) -> Expr:
    """Single values are put in; a long list keeps its name, since its own table shows it."""
    if isinstance(substitution, Shown) and is_long(substitution.value):
        return formula
    is_alike = type(formula) is type(substitution) and len(formula.args) == len(substitution.args)
    if not formula.args or not is_alike or getattr(formula, "name", "") != getattr(substitution, "name", ""):
        return substitution
    return replace(substitution, args=tuple(map(with_lists_named, formula.args, substitution.args)))


def worst_item(sides: Expr) -> tuple[int, Expr] | None:
    """Of a comparison of long lists: the worst item, by its place from 1, and its numbers."""
    compare = sides.args[0] if isinstance(sides, model.Operation) and sides.name == "all" else None
    if not isinstance(compare, model.Compare) or any(list_depth(arg.type) > 1 for arg in compare.args):
        return None
    args = [arg for arg in compare.args if isinstance(arg, model.Literal) and unit_of_type(arg.type)]
    if len(args) < len(compare.args) or not any(is_long(arg.value) for arg in args):
        return None

    def at(k: int) -> list[Value]:
        return [arg.value[k] if isinstance(arg.value, list) else arg.value for arg in args]

    def badness(k: int) -> tuple[bool, bool, float]:
        values, ranks = at(k), []
        for sign, a, b in zip(compare.signs, values, values[1:], strict=False):
            demand, capacity = (a, b) if sign in ("<", "<=") else (b, a)
            ratio = demand / capacity if capacity > 0 else demand - capacity
            ranks.append((not COMPARISONS[sign](a, b), capacity > 0, ratio))
        return max(ranks)

    k = max(range(max(len(arg.value) for arg in args if isinstance(arg.value, list))), key=badness)
    single = (replace(arg, type=innermost(arg.type), value=value) for arg, value in zip(args, at(k), strict=True))
    return k + 1, replace(compare, args=tuple(single))


def _rows(listed: Listed, setter: Typesetter) -> list[tuple[Inlines, list[Math]]]:
    """A label and its values; a list of lists gives several."""
    unit = unit_of_type(listed.type)
    words = unit_text(UnitName(unit.pieces(setter.lang))) if unit else ""
    words = words.replace("*", "·").replace("^2", "²").replace("^3", "³").replace("^4", "⁴")

    def bare(value: Value) -> Math:
        math = setter.value(value, innermost(listed.type), listed.figures)
        return math.parts[0] if words and isinstance(math, Row) else math

    def rows(items: list[Value], type_: Type, place: str) -> list[tuple[Inlines, list[Math]]]:
        if isinstance(type_, ListOf) and isinstance(type_.item, ListOf):
            inner = items[:MOST_IN_A_TABLE]
            return [row for k, item in enumerate(inner, 1) for row in rows(item, type_.item, f"{place}[{k}]")]
        return [([listed.symbol, place + (f", {words}" if words else "")], list(map(bare, items[:MOST_IN_A_TABLE])))]

    return rows(listed.items, listed.type, "")


def _size(value: Value) -> int:
    return sum(map(_size, value)) if isinstance(value, list) else 1


def list_table(lists: list[Listed], setter: Typesetter) -> list[Block]:
    """The items run across the page, in as many bands as it takes."""
    rows = [row for listed in lists for row in _rows(listed, setter)]
    length = max((len(values) for _, values in rows), default=0)
    if not length:
        return []
    rows = rows[: max(len(lists), 5 * MOST_IN_A_TABLE // length)]
    widest = max(len(plain(value)) for _, values in rows for value in values)
    bands = -(-length // max(1, min(_MOST_COLUMNS, _LETTERS_ACROSS // (widest + 2))))
    across = -(-length // bands)
    number = Text("No.", "№").say(setter.lang)
    blocks: list[Block] = []
    # Each band is a table of its own, or a new page would repeat the first band's numbers above it.
    for start in range(0, length, across):
        places = range(start, min(start + across, length))
        band = Table([[text] for text in (number, *(str(k + 1) for k in places))], [], is_grid=True)
        for label, values in rows:
            cells: list[Inlines] = [list(values[k : k + 1]) for k in places]
            band.rows.append([label, *cells])
        blocks.append(band)
    printed, total = sum(len(values) for _, values in rows), sum(_size(listed.items) for listed in lists)
    if printed < total:
        cut = Text(
            "{n} of {t} values are printed; the JSON result has all.",
            "Напечатано значений: {n} из {t}; все есть в JSON.",
        )
        blocks.append(Paragraph([cut.fill(n=printed, t=total).say(setter.lang)], "detail"))
    return blocks
