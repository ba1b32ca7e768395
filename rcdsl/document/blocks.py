"""The parts of a document."""

from dataclasses import dataclass, field
from typing import Literal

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


Inline = str | Strong | Status | Math  # a str is always plain text, never markup
Inlines = list[Inline]


@dataclass(eq=False, repr=False)
class Heading:
    level: int  # 1 is the first below the title
    text: str


@dataclass(eq=False, repr=False)
class Paragraph:
    content: Inlines
    role: Literal["text", "verdict", "caption", "note", "detail", "footer"] = "text"
    clause: str = ""


@dataclass(eq=False, repr=False)
class Equation:
    """symbol = formula = substitution = result; or a condition, its numbers, and in `outcome` what follows."""

    parts: list[Math]
    is_condition: bool = False
    outcome: Inlines = field(default_factory=list)
    lead: str = ""  # a word before it, such as "where"
    anchor: str = ""
    is_detail: bool = False  # it serves the step above or below it


@dataclass(eq=False, repr=False)
class Table:
    header: list[Inlines]
    rows: list[list[Inlines]]
    anchors: list[str] = field(default_factory=list)  # of each row, if any


@dataclass(eq=False, repr=False)
class Bullets:
    items: list[Inlines]


Block = Heading | Paragraph | Equation | Table | Bullets


@dataclass(eq=False, repr=False)
class Document:
    title: str
    lang: Lang
    facts: list[tuple[str, str]]  # the title block
    blocks: list[Block]
