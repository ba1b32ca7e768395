"""The syntax tree: what a script says, before anything is checked."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from rcdsl.errors import Span
from rcdsl.text import NO_TEXT, Text


class Word(NamedTuple):
    text: str
    span: Span


class Remarks(NamedTuple):
    """What may end a statement."""

    description: Text = NO_TEXT
    ref: str = ""
    symbol: str = ""
    detailing: bool = False
    unconfirmed: Text | None = None  # empty where only the clause number is in doubt


@dataclass(eq=False, repr=False)
class Node:
    """An expression. `kind` is its rule in the grammar and `text` its name, operator or literal."""

    kind: str
    span: Span
    text: str = ""
    args: tuple["Node", ...] = ()
    words: tuple[Word, ...] = ()  # loop variables, or the signs of a chained comparison
    otherwise: Text = NO_TEXT
    call: "Call | None" = None
    depth: int = 1

    def walk(self) -> Iterator["Node"]:
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending += node.args


class TypeName(NamedTuple):
    span: Span
    word: str = ""
    options: tuple[Text, ...] = ()
    item: "TypeName | None" = None


class Argument(NamedTuple):
    name: Word
    value: Node


class Call(NamedTuple):
    script: Word
    arguments: tuple[Argument, ...]
    shares: bool  # it ends with `...`


class Given(NamedTuple):
    name: Word
    type: TypeName
    optional: bool
    default: Node | None
    limit: Node | None
    otherwise: Text
    remarks: Remarks


class Compute(NamedTuple):
    name: Word
    type: TypeName | None
    value: Node | Call
    remarks: Remarks


class Check(NamedTuple):
    name: Word
    condition: Node
    remarks: Remarks


class Require(NamedTuple):
    condition: Node
    remarks: Remarks


class Branch(NamedTuple):
    span: Span
    conditions: tuple[Node, ...]
    blocks: tuple[list["Statement"], ...]  # one more than the conditions: the last is `else`


class Function(NamedTuple):
    name: Word
    parameters: tuple[tuple[Word, TypeName], ...]
    type: TypeName | None
    body: Node
    remarks: Remarks


class Table(NamedTuple):
    name: Word
    files: tuple[Word, ...]
    remarks: Remarks


class Use(NamedTuple):
    script: Word


class Merge(NamedTuple):
    """A `run` with no name."""

    call: Call


class Prose(NamedTuple):
    keyword: Word
    remarks: Remarks


class Draw(NamedTuple):
    kind: Word
    arguments: tuple[Argument, ...]
    remarks: Remarks


Statement = Given | Compute | Check | Require | Branch | Function | Table | Use | Merge | Prose | Draw
