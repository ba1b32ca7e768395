"""The parts of a document."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from rcdsl.document.maths import Math
from rcdsl.text import Lang


@dataclass(eq=False, repr=False)
class Strong:
    text: str


@dataclass(eq=False, repr=False)
class Status:
    """A word of verdict, which a writer may colour."""

    text: str
    good: bool | None


@dataclass(eq=False, repr=False)
class Gauge:
    """A utilization: its figure, and a bar that is full at 1."""

    text: str
    ratio: float
    good: bool | None  # None gives a grey bar

    def filled(self, cells: int) -> int:
        """The bar is full only at 1 or above, and empty only at 0 or below."""
        return cells if self.ratio >= 1 else 0 if self.ratio <= 0 else min(cells - 1, max(1, round(self.ratio * cells)))


Inline = str | Strong | Status | Gauge | Math  # a str is always plain text, never markup
Inlines = list[Inline]


@dataclass(eq=False, repr=False)
class Heading:
    level: int  # 1 is the first below the title
    text: str
    in_brief: "Callable[[], list[Block]] | None" = None  # what a brief report has in the place of this whole section


@dataclass(eq=False, repr=False)
class Paragraph:
    content: Inlines
    # A legend explains typeset symbols, and is left out of plain text. A line is a whole step, caption and all.
    role: Literal["text", "verdict", "caption", "line", "note", "detail", "footer", "legend"] = "text"
    clause: str = ""
    anchors: list[str] = field(default_factory=list)


@dataclass(eq=False, repr=False)
class Equation:
    """symbol = formula = substitution = result; or a condition, its numbers, and in `outcome` what follows."""

    parts: list[Math]
    is_condition: bool = False
    outcome: Inlines = field(default_factory=list)
    lead: str = ""  # a word before it, such as "where"
    anchor: str = ""
    is_detail: bool = False  # it serves the step above or below it
    is_premise: bool = False  # it leads to the step below it
    is_aside: bool = False  # it stands between steps, and belongs to neither
    clause: str = ""  # where there is no caption to carry it

    @property
    def is_indented(self) -> bool:
        return self.is_detail or not (self.is_premise or self.is_aside)


@dataclass(eq=False, repr=False)
class Table:
    header: list[Inlines]
    rows: list[list[Inlines]]
    anchors: list[str] = field(default_factory=list)  # of each row, if any
    is_grid: bool = False  # numbers in columns of one width, after a column of labels


@dataclass(eq=False, repr=False)
class Bullets:
    items: list[Inlines]


ImageFormat = Literal["svg", "png"]


class Image(NamedTuple):
    data: bytes
    width: float  # on the page, in mm


@dataclass(eq=False, repr=False)
class Figure:
    """A picture, which is worked out only if a writer asks for it."""

    caption: str
    draw: Callable[[ImageFormat], Image]


@dataclass(eq=False, repr=False)
class Contents:
    title: str
    headings: list[Heading]


Block = Heading | Paragraph | Equation | Table | Bullets | Figure | Contents


def leads_on(block: Block | None) -> bool:
    """Whether a block belongs with the one below it, and so must not end a page."""
    return (isinstance(block, Paragraph) and block.role == "caption") or (
        isinstance(block, Equation) and block.is_premise
    )


def follows_on(block: Block | None) -> bool:
    """Whether a block explains the one above it."""
    if isinstance(block, Equation):
        return block.is_detail and not block.is_premise
    return isinstance(block, Paragraph) and block.role == "detail"


def stays_with(equation: Equation, below: Block | None) -> bool:
    """Whether no page may end between them. A step holds only the first of its details: there may be pages of them."""
    return equation.is_premise or (bool(equation.anchor) and (follows_on(below) or isinstance(below, Bullets)))


@dataclass(eq=False, repr=False)
class Document:
    title: str
    lang: Lang
    facts: list[tuple[str, str]]  # the title block
    blocks: list[Block]
