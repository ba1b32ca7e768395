"""What a header cell says: a name, a unit, and whether analysis programs use that name."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from rcdsl.quantities.dimension import FORCE, LENGTH, Dimension
from rcdsl.quantities.typed_units import typed_unit
from rcdsl.quantities.unit import NO_UNIT, BadUnit, Unit
from rcdsl.spelling import folded

MOMENT = FORCE * LENGTH
_WITH_UNIT = re.compile(r"(.+?),? ?\[(.*)\]|([^(]+?),? ?(\(.*\)(?:/\w+)?)|(.+?)[,;] ?([^,;]+)")
_NO_UNIT = ("", "-", "1", "unitless", "text", "б/р")
_LATIN = str.maketrans("АВСЕКМНОРТХУасеорху", "ABCEKMHOPTXYaceopxy")


def plain_name(name: str) -> str:
    return folded(name).replace(".", "").replace("№", "").replace("#", "")


def latin(name: str) -> str:
    """With Latin letters for their Cyrillic look-alikes, keeping the case."""
    return name.translate(_LATIN)


def _names(words: str) -> frozenset[str]:
    return frozenset(map(plain_name, words.split()))


_EXPORTED_ELEMENTS = _names("элем элм элемента frame bar/node/case")
_MARKS = _names("марка mark member")  # one may cover several elements
_ELEMENTS = _EXPORTED_ELEMENTS | _MARKS | _names("элемент номерэлемента кэ стержень element elem bar")
_SECTIONS = _names("сеч сечен сечение сечения station")
_FORCES = _names("N Q V P Qx Qy Qz Vy Vz V2 V3 Fx Fy Fz")
_MOMENTS = _names("M T Mk Mкр Mx My Mz M2 M3")
_LOCAL_AXES = _names("Mk Mx My Mz Qy Qz Vy Vz V2 V3 M2 M3 Fx Fy Fz")
_PLATE_FORCES = _names("Mxy Txy Nx Ny sX sY M11 M22")


def header_unit(text: str) -> Unit:
    if text.casefold() in _NO_UNIT:
        return NO_UNIT
    return typed_unit(re.sub("(?i)tonf", "tf", re.sub(r"^\((.*)\)(?=/)", r"\1", text)))


def is_unit(text: str) -> bool:
    try:
        header_unit(unbracketed(text))
    except BadUnit:
        return False
    return True


def unbracketed(text: str) -> str:
    return text[1:-1].strip() if text[:1] + text[-1:] in ("()", "[]") else text


@dataclass(eq=False)
class Heading:
    key: str  # of its column in a block of rows
    name: str
    unit: str = ""  # as written; it may be no unit that we know
    text: str = ""  # the whole cell

    @property
    def label(self) -> str:
        return self.name if self.unit and is_unit(self.unit) else self.text or self.name

    @property
    def is_element(self) -> bool:
        return not self.unit and plain_name(self.name) in _ELEMENTS

    @property
    def is_section(self) -> bool:
        return not self.unit and plain_name(self.name) in _SECTIONS

    @property
    def force(self) -> Dimension | None:
        """A force or a moment, if it is named as one."""
        name = plain_name(self.name) if self.name[:1].isupper() else ""
        return FORCE if name in _FORCES else MOMENT if name in _MOMENTS else None

    @property
    def is_key(self) -> bool:
        """It tells which row this is, and measures nothing."""
        return not self.force and not (self.unit and is_unit(self.unit) and header_unit(self.unit).parts)


def heading_of(key: str, cell: str) -> Heading:
    text = " ".join(cell.split())
    if match := _WITH_UNIT.fullmatch(text):
        name, unit = (part.strip() for part in match.groups() if part is not None)
        return Heading(key, name, unbracketed(unit), text)
    name, _, last = text.partition(" ")
    if last and len(name) <= 12 and latin(name).isascii() and name[0].isalpha() and is_unit(last) and last != "1":
        return Heading(key, name, last, text)
    return Heading(key, text, "", text)


def is_export(headings: list[Heading], titles: Iterable[str]) -> bool:
    """Whether an analysis program wrote it, so that its forces follow that program's signs."""
    names = {plain_name(heading.name) for heading in headings}
    if not any(heading.force for heading in headings):
        return False
    titled = any(re.search("(?i)усили|рсу|рсн|единицы измерения|element forces", title) for title in titles)
    has_element = any(heading.is_element for heading in headings)
    axes = len(names & _LOCAL_AXES)
    return (
        axes >= 3
        or bool(names & _EXPORTED_ELEMENTS)
        or has_element
        and bool(axes)
        and (titled or bool(names & _SECTIONS))
    )


def is_of_plates(headings: list[Heading]) -> bool:
    return len({plain_name(heading.name) for heading in headings} & _PLATE_FORCES) >= 2 or any(
        plain_name(heading.name) == plain_name("Mxy") for heading in headings
    )


def element_column(headings: list[Heading]) -> Heading | None:
    """That of elements, or else that of marks."""
    return min((h for h in headings if h.is_element), key=lambda h: plain_name(h.name) in _MARKS, default=None)


def named(headings: list[Heading], name: str) -> list[Heading]:
    """The columns that a user means by this name: the closest kind of match wins."""
    name = " ".join(name.split())
    for spelled in (str, latin, folded, plain_name):
        if found := [h for h in headings if spelled(name) in (spelled(h.name), spelled(h.text)) and spelled(name)]:
            return found
    return []
