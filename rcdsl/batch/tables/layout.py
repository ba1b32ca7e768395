"""Finds the header among the first rows of a sheet, and the units that stand above or below it."""

import re
from itertools import zip_longest
from typing import NamedTuple

from rcdsl.batch.tables.headings import MOMENT, Heading, heading_of, is_of_plates, is_unit, unbracketed
from rcdsl.quantities.dimension import FORCE

HEAD_ROWS = 300
Cells = list[str]

NUMBER = re.compile(r"[-+−–]? ?(?:\d[\d \xa0\u202f]*(?:[.,]\d*)*|[.,]\d+)(?:[eE][-+]?\d+)?")
_STARTS_AS_NUMBER = re.compile(r"[-+−–]?\d")
_STATED = {
    "length": re.compile(r"(?i)длин.*силов[^:]*:\s*(\S+)\s*$"),
    "force": re.compile(r"(?i)(?:^\W*|единицы .*\b)(?:силы?|усили[йя]|forces?)\s*:\s*(\S+)\s*$"),
    "moment": re.compile(r"(?i)(?:^\W*|единицы измерения )(?:момент(?:ы|ов)|moments?)\s*:\s*(\S+)\s*$"),
}


class Layout(NamedTuple):
    headings: list[Heading]
    titles: list[str]  # the lines above the header
    first_row: int  # of the data, from 0


def _filled(row: Cells) -> set[int]:
    return {place for place, cell in enumerate(row) if cell}


def _is_words(row: Cells) -> bool:
    cells = [cell for cell in row if cell]
    numeric = sum(bool(_STARTS_AS_NUMBER.match(cell)) for cell in cells)
    return bool(cells) and 2 * numeric < len(cells) and not any(NUMBER.fullmatch(cell) for cell in cells)


def _is_units(row: Cells) -> bool:
    return any(cell.strip("-") for cell in row) and all(is_unit(cell) and cell != "1" for cell in row if cell)


def _lies_under(upper: Cells, lower: Cells) -> bool:
    """Whether the lower row names columns that the upper one only groups."""
    return len(_filled(upper)) >= 2 and _is_words(lower) and bool(_filled(lower) - _filled(upper))


def _header_rows(rows: list[Cells]) -> range | None:
    """The words that name the most columns, above the first row of numbers that they could head."""
    best: range | None = None
    best_score = (0, 0)
    widest = max((len(_filled(row)) for row in rows), default=0)
    for place, row in enumerate(rows):
        filled = _filled(row)
        if not _is_words(row):
            if best and 2 * len(filled) > widest and 3 * best_score[0] > 2 * len(filled):
                break
            continue
        if best and place < best.stop:
            continue
        span = range(place, place + 1)
        if place + 1 < len(rows) and _lies_under(row, rows[place + 1]):
            lower = _filled(rows[place + 1])
            if not filled <= lower or any(_group_unit(row[k]) for k in filled):
                span, filled = range(place, place + 2), filled | lower
        headings = [heading_of("", cell) for k in span for cell in rows[k] if cell]
        score = len(filled), sum(h.is_element or not h.is_key for h in headings)
        if score > best_score:
            best, best_score = span, score
    return best


def _group_unit(cell: str) -> str:
    unit = heading_of("", cell).unit
    return unit if is_unit(unit) else ""


def layout_of(rows: list[Cells]) -> Layout | None:
    """None if no row looks like a header."""
    rows = [[" ".join(cell.split()) for cell in row] for row in rows]
    if (span := _header_rows(rows)) is None:
        return None
    headings = _headings(rows[span[0]] if len(span) > 1 else [], rows[span[-1]])
    first_row = span.stop
    if first_row < len(rows) and _is_units(rows[first_row]):
        for heading, cell in zip(headings, rows[first_row], strict=False):
            heading.unit = heading.unit or ("" if cell.casefold() == "text" else unbracketed(cell))
        first_row += 1
    titles = [" ".join(filter(None, row)) for row in rows[: span[0]]]
    if not is_of_plates(headings):  # theirs are per metre
        _add_stated_units(headings, titles)
    return Layout(headings, titles, first_row)


def _headings(upper: Cells, lower: Cells) -> list[Heading]:
    headings, groups = [], []
    group = ""
    width = max(_filled(upper) | _filled(lower)) + 1
    for place, (above, below) in enumerate(list(zip_longest(upper, lower, fillvalue=""))[:width]):
        group = above or group
        if above and below and is_unit(below) and not heading_of("", below).force:
            heading = heading_of(f"c{place}", f"{above} [{unbracketed(below)}]")
        else:
            heading = heading_of(f"c{place}", below or above)
            heading.unit = heading.unit or (_group_unit(group) if below else "")
        headings.append(heading)
        groups.append(heading_of("", group).name if below else "")
    names = [heading.name for heading in headings]
    for heading, group in zip(headings, groups, strict=True):
        if group and names.count(heading.name) > 1:
            heading.text = f"{group} {heading.name}"
    return headings


def _add_stated_units(headings: list[Heading], titles: list[str]) -> None:
    stated = {
        kind: match[1]
        for title in titles
        for kind, pattern in _STATED.items()
        if (match := pattern.search(title.replace("p", "р")))
    }
    if "force" in stated and "length" in stated:
        stated.setdefault("moment", f"{stated['force']}*{stated['length']}")
    for heading in headings:
        if not heading.unit and heading.force in (FORCE, MOMENT):
            heading.unit = stated.get("force" if heading.force == FORCE else "moment", "")
