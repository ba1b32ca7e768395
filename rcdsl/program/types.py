"""The static types of the language."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from rcdsl.program.tables import Table
from rcdsl.quantities.dimension import PLAIN, Dimension
from rcdsl.quantities.unit import Unit, dimension_words, usual_unit
from rcdsl.text import Text

if TYPE_CHECKING:
    from rcdsl.program.model import Program


class Type:
    @property
    def words(self) -> Text:
        return Text("unknown", "неизвестно")


@dataclass(eq=False, repr=False)
class Measure(Type):
    dimension: Dimension
    stated_unit: Unit | None = None  # the unit to show it in, where the script names one
    whole: bool = False
    zero: bool = False  # the literal 0, which fits any dimension

    @property
    def unit(self) -> Unit:
        return self.stated_unit or usual_unit(self.dimension)

    @property
    def words(self) -> Text:
        return dimension_words(self.dimension)


class Boolean(Type):
    @property
    def words(self) -> Text:
        return Text("true or false", "логическое значение")


@dataclass(eq=False, repr=False)
class Words(Type):
    """A choice, or any text if there are no options. An option's `en` is its value, its `ru` a label."""

    options: tuple[Text, ...] = ()

    @property
    def values(self) -> list[str]:
        return [option.en for option in self.options]

    @property
    def words(self) -> Text:
        return Text(" | ".join(f'"{value}"' for value in self.values)) or Text("text", "текст")

    def label(self, value: str) -> Text:
        return next((option for option in self.options if option.en == value), Text(value))


@dataclass(eq=False, repr=False)
class RowOf(Type):
    table: Table

    @property
    def words(self) -> Text:
        return Text("row of {t}", "строка таблицы {t}").fill(t=self.table.name)


@dataclass(eq=False, repr=False)
class ListOf(Type):
    item: Type

    @property
    def words(self) -> Text:
        return Text("list of {item}", "список: {item}").fill(item=self.item.words)


@dataclass(eq=False, repr=False)
class Combination(Type):
    """What a `select` from several lists gives."""

    fields: dict[str, Type]

    @property
    def words(self) -> Text:
        return Text("combination of {f}", "сочетание {f}").fill(f=", ".join(self.fields))


@dataclass(eq=False, repr=False)
class RunOf(Type):
    program: "Program"

    @property
    def words(self) -> Text:
        return Text("run of {s}", "расчёт {s}").fill(s=self.program.id)


UNKNOWN = Type()  # of an expression whose error is already reported
BOOLEAN = Boolean()
NUMBER = Measure(PLAIN)
INTEGER = Measure(PLAIN, whole=True)
ZERO = Measure(PLAIN, whole=True, zero=True)


def innermost(type_: Type) -> Type:
    while isinstance(type_, ListOf):
        type_ = type_.item
    return type_


def list_depth(type_: Type) -> int:
    return 1 + list_depth(type_.item) if isinstance(type_, ListOf) else 0


def nested(item: Type, depth: int) -> Type:
    return ListOf(nested(item, depth - 1)) if depth else item


def unit_of_type(type_: Type) -> Unit | None:
    item = innermost(type_)
    return item.unit if isinstance(item, Measure) else None


def common_type(a: Type, b: Type) -> Type | None:
    """The type that holds a value of either, if there is one."""
    if a is UNKNOWN or b is UNKNOWN:
        return UNKNOWN
    if isinstance(a, Measure) and isinstance(b, Measure):
        if a.zero or b.zero:
            return b if a.zero else a
        if a.dimension == b.dimension:
            return Measure(a.dimension, a.stated_unit or b.stated_unit, a.whole and b.whole)
    elif isinstance(a, Words) and isinstance(b, Words):
        added = tuple(option for option in b.options if option.en not in a.values)
        return Words(a.options + added if a.options and b.options else ())
    elif isinstance(a, ListOf) and isinstance(b, ListOf):
        item = common_type(a.item, b.item)
        return ListOf(item) if item else None
    elif isinstance(a, RowOf) and isinstance(b, RowOf):
        return a if _shape(a.table) == _shape(b.table) else None
    elif isinstance(a, Combination) and isinstance(b, Combination):
        if a.fields.keys() == b.fields.keys() and all(common_type(t, b.fields[n]) for n, t in a.fields.items()):
            return a
    elif isinstance(a, RunOf) and isinstance(b, RunOf):
        return a if a.program is b.program else None
    elif a is b:
        return a
    return None


def _shape(table: Table) -> dict[str, Dimension | None]:
    return {name: unit.dimension if unit else None for name, unit in table.columns.items()}


def settled(type_: Type, *, keep_unit: bool = True) -> Type:
    """The type of a name: a bare 0 is a plain number from here on."""
    if isinstance(type_, ListOf):
        return ListOf(settled(type_.item, keep_unit=keep_unit))
    if isinstance(type_, Measure):
        return Measure(type_.dimension, type_.stated_unit if keep_unit else None, type_.whole and not type_.zero)
    return type_
