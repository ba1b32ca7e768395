"""Values that differ from row to row, and masks of rows.

A value that all rows share stays what it is in a single run. Numbers and truths that differ are arrays, words and
table rows are a `Choice`, and a list is a list of such values. A number is always finite, even in a row that is out.
"""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rcdsl.program.model import Value
from rcdsl.program.tables import Row

Array: TypeAlias = NDArray[Any]
Mask: TypeAlias = Any  # an array of bools; or one bool, for every row or none


class Choice:
    """For each row, the place of its value among a few."""

    __slots__ = ("codes", "options")

    def __init__(self, codes: Array, options: Sequence[Value]) -> None:
        self.codes, self.options = codes, options

    def __getitem__(self, rows: Array | slice) -> "Choice":
        return Choice(self.codes[rows], self.options)

    def __len__(self) -> int:
        return len(self.codes)

    def test(self, holds: Callable[[Value], bool]) -> Mask:
        answers = [holds(option) for option in self.options]
        return np.array(answers).take(self.codes) if any(answers) and not all(answers) else answers[0]


class Split(Exception):
    """The rows go ways that arrays cannot share, so each group with one label must be run apart.

    Without labels, each row must be.
    """

    def __init__(self, labels: Array | None = None) -> None:
        self.labels = labels


def both(a: Mask, b: Mask) -> Mask:
    if a is True or b is False:
        return b
    return a if b is True or a is False else a & b


def either(a: Mask, b: Mask) -> Mask:
    if a is False or b is True:
        return b
    return a if b is False or a is True else a | b


def negated(mask: Mask) -> Mask:
    return not mask if isinstance(mask, bool) else ~mask


def without(a: Mask, b: Mask) -> Mask:
    return both(a, negated(b))


def settled(mask: Mask) -> Mask:
    """One bool, if the rows agree."""
    if not isinstance(mask, np.ndarray):
        return bool(mask)
    count = int(np.count_nonzero(mask))
    return mask if 0 < count < len(mask) else count > 0


def varies(value: Value) -> bool:
    if isinstance(value, list):
        return any(map(varies, value))
    if type(value) is dict:
        return any(map(varies, value.values()))
    return isinstance(value, np.ndarray | Choice)


def at_row(value: Value, row: int) -> Value:
    """What a single run of this row holds."""
    if isinstance(value, np.ndarray):
        return value.item(row)
    if isinstance(value, Choice):
        return at_row(value.options[value.codes[row]], row)
    if isinstance(value, list):
        return [at_row(item, row) for item in value]
    return {name: at_row(item, row) for name, item in value.items()} if type(value) is dict else value


def merged(mask: Mask, chosen: Value, other: Value) -> Value:
    """`chosen` in the rows of the mask and `other` in the rest. None stands for a value that no row has."""
    if mask is True or other is None or chosen is other:
        return chosen
    if mask is False or chosen is None:
        return other
    if isinstance(chosen, bool) or isinstance(chosen, np.ndarray) and chosen.dtype == bool:
        return either(both(mask, chosen), without(other, mask))
    if isinstance(chosen, float | int | np.ndarray):
        return np.where(mask, chosen, other)
    return picked(mask.view(np.int8), [other, chosen])


def picked(codes: Array, options: Sequence[Value]) -> Value:
    """For each row, the option that its code names."""
    first = options[0]
    if len(options) == 1:
        return first
    if isinstance(first, list):
        lengths = [len(option) for option in options]
        if min(lengths) != max(lengths):
            raise Split(np.array(lengths).take(codes))
        return [picked(codes, items) for items in zip(*options, strict=True)]
    if type(first) is dict:
        return {name: picked(codes, [option[name] for option in options]) for name in first}
    if isinstance(first, str | Row | Choice):
        return _picked_words(codes, options)
    if not isinstance(first, float | int | np.ndarray):
        raise Split(codes)  # nested runs
    if not any(isinstance(option, np.ndarray) for option in options):
        return first if all(option == first for option in options) else np.array(options).take(codes)
    for code, option in enumerate(options[1:], 1):
        first = merged(codes == code, option, first)
    return first


def _picked_words(codes: Array, options: Sequence[Value]) -> Value:
    places: dict[Value, int] = {}

    def place_of(option: Value) -> Value:
        if isinstance(option, Choice):
            return np.array([place_of(inner) for inner in option.options]).take(option.codes)
        return places.setdefault(option, len(places))

    new_codes = picked(codes, [place_of(option) for option in options])
    return Choice(new_codes, list(places)) if len(places) > 1 else options[0]
