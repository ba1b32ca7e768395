"""The checked program. Every name is resolved, and every expression has its type.

Numbers are floats in base units. An expression keeps all its operands in `args`, so one walk serves every kind.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any
from typing import Literal as OneOf

from rcdsl.errors import Source, Span
from rcdsl.program.tables import Table
from rcdsl.program.types import Type
from rcdsl.syntax.tree import Remarks
from rcdsl.text import NO_TEXT, Text

Value = Any  # float, bool, str, Row, list, a combination (dict), or the Frame of a nested run


@dataclass(eq=False, repr=False)
class Variable:
    name: str
    key: str  # its slot in a frame: the name itself, but for parameters and loop variables
    type: Type
    span: Span
    remarks: Remarks


@dataclass(eq=False, repr=False)
class Expr:
    span: Span
    type: Type
    args: tuple["Expr", ...]

    def __post_init__(self) -> None:
        self.weight: int = 1 + sum(arg.weight for arg in self.args)  # operations, counting a loop's body once
        self.depth: int = 1 + max((arg.depth for arg in self.args), default=0)
        self.compiled: Callable[[Any], Value] | None = None

    def walk(self) -> Iterator["Expr"]:
        """This expression and all its operands, left to right. It does not enter functions."""
        pending = [self]
        while pending:
            expr = pending.pop()
            yield expr
            pending += reversed(expr.args)


@dataclass(eq=False, repr=False)
class Literal(Expr):
    value: Value


@dataclass(eq=False, repr=False)
class Constant(Literal):
    """A literal that is printed by name: `pi`, a whole table, a table's column."""

    name: str
    table: Table | None = None


@dataclass(eq=False, repr=False)
class Read(Expr):
    variable: Variable


@dataclass(eq=False, repr=False)
class Cell(Expr):
    """args: the row."""

    column: str


@dataclass(eq=False, repr=False)
class Member(Expr):
    """A value of a nested run or of a combination. args: the owner."""

    variable: Variable


@dataclass(eq=False, repr=False)
class Passed(Expr):
    """Whether a check of a nested run passed. args: the run."""

    check: "Check"
    name: str  # as the nested script knows it


@dataclass(eq=False, repr=False)
class Index(Expr):
    """args: the list, and a place from 1."""


@dataclass(eq=False, repr=False)
class Lookup(Expr):
    """args: a key, or a row of another table."""

    table: Table


@dataclass(eq=False, repr=False)
class Narrow(Expr):
    """Its one operand, refused at run time unless it is of this type: a whole number, or one of a choice."""


@dataclass(eq=False, repr=False)
class Operation(Expr):
    """An operator (`+ - * / ^ neg not in`), or a built-in function by its name."""

    name: str
    itemwise: bool = False  # some operand is a list, and the operation applies to each item


@dataclass(eq=False, repr=False)
class Compare(Expr):
    signs: tuple[str, ...]


@dataclass(eq=False, repr=False)
class Logic(Expr):
    word: str  # `and` or `or`


@dataclass(eq=False, repr=False)
class Conditional(Expr):
    """args: condition, value, condition, value ... and last the value of `else`."""


@dataclass(eq=False, repr=False)
class Items(Expr):
    """A list written out."""


@dataclass(eq=False, repr=False)
class Loop(Expr):
    """args: a source for each variable, the condition, then the item or the keys."""

    variables: tuple[Variable, ...]

    @property
    def sources(self) -> tuple[Expr, ...]:
        return self.args[: len(self.variables)]

    @property
    def condition(self) -> Expr:
        return self.args[len(self.variables)]

    @property
    def results(self) -> tuple[Expr, ...]:
        return self.args[len(self.variables) + 1 :]


class Comprehension(Loop):
    pass


@dataclass(eq=False, repr=False)
class Select(Loop):
    otherwise: Text


@dataclass(eq=False, repr=False)
class Supplied(Expr):
    """Whether a given was supplied, or a cell is filled. args: the Read or the Cell."""


@dataclass(eq=False, repr=False)
class Function:
    name: str
    span: Span
    remarks: Remarks
    parameters: tuple[Variable, ...]
    type: Type
    body: Expr


@dataclass(eq=False, repr=False)
class Apply(Expr):
    function: Function

    def __post_init__(self) -> None:
        super().__post_init__()
        self.weight += self.function.body.weight
        self.depth = max(self.depth, 1 + self.function.body.depth)


@dataclass(eq=False, repr=False)
class Argument:
    """What a nested run gets for one given. It is evaluated in the caller when the nested run first needs it."""

    value: Expr
    origin: "Given | None" = None  # the caller's given, if the argument is just its name
    # always: an ordinary argument. shared: through `...`, so it counts as supplied only if the origin was.
    # if_supplied: passed only if the origin was supplied; otherwise the nested default holds.
    mode: OneOf["always", "shared", "if_supplied"] = "always"

    @property
    def is_at_hand(self) -> bool:
        """Whether reading it can need no input that the user may have left out."""
        return self.origin is None or (self.mode == "always" and isinstance(self.origin.default, Literal))


@dataclass(eq=False, repr=False)
class Run(Expr):
    """Another script as a step. args: the values of the arguments."""

    program: "Program"
    arguments: dict[str, Argument]
    needs: frozenset[str]  # the givens that it is certain to read


class Trial(Run):
    """`passes run ...`: true unless a check fails or the run is out of scope."""


@dataclass(eq=False, repr=False)
class Given(Variable):
    optional: bool = False
    default: Expr | None = None
    limit: Expr | None = None
    otherwise: Text = NO_TEXT


@dataclass(eq=False, repr=False)
class Step(Variable):
    value: Expr


@dataclass(eq=False, repr=False)
class Check:
    name: str
    span: Span
    remarks: Remarks
    condition: Expr
    gathers: tuple[str, ...] = ()  # the nested checks that it stands for, if it only joins such with `and`


@dataclass(eq=False, repr=False)
class Require:
    condition: Expr
    remarks: Remarks


@dataclass(eq=False, repr=False)
class Branch:
    conditions: tuple[Expr, ...]
    blocks: tuple[list["Statement"], ...]  # one more than the conditions: the last is `else`, perhaps empty


@dataclass(eq=False, repr=False)
class Prose:
    keyword: str  # section, note, unchecked, code
    span: Span
    remarks: Remarks


@dataclass(eq=False, repr=False)
class Draw:
    kind: str
    span: Span
    remarks: Remarks
    arguments: dict[str, Expr]


Statement = Given | Step | Check | Require | Branch | Prose | Draw


def all_statements(block: list[Statement]) -> Iterator[Statement]:
    """Those of every branch too."""
    for statement in block:
        yield statement
        if isinstance(statement, Branch):
            for inner in statement.blocks:
                yield from all_statements(inner)


def expressions_of(statement: Statement) -> tuple[Expr, ...]:
    match statement:
        case Given():
            return tuple(expr for expr in (statement.default, statement.limit) if expr)
        case Step():
            return (statement.value,)
        case Check() | Require():
            return (statement.condition,)
        case Branch():
            return statement.conditions
        case Draw():
            return tuple(statement.arguments.values())
    return ()


@dataclass(eq=False, repr=False)
class Program:
    id: str
    source: Source
    title: Text = NO_TEXT
    body: list[Statement] = field(default_factory=list)
    givens: dict[str, Given] = field(default_factory=dict)  # by key
    variables: dict[str, Variable] = field(default_factory=dict)  # by name: what every run defines
    checks: dict[str, Check] = field(default_factory=dict)  # what every run makes
    functions: list[Function] = field(default_factory=list)
    sources: dict[str, Source] = field(default_factory=dict)  # every file that it rests on, by label
    weight: int = 0
    compiled: Any = None

    @property
    def inputs(self) -> dict[str, Given]:
        """The givens that a user may supply."""
        return {key: given for key, given in self.givens.items() if key == given.name}
