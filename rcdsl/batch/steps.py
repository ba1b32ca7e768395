"""The value of one given or step in every row."""

from functools import reduce

import numpy as np

from rcdsl.batch.arrays import frame as arrays
from rcdsl.batch.arrays.expressions import joined_branches, read
from rcdsl.batch.arrays.values import Array, Choice, Mask, at_row, both, either, without
from rcdsl.document.json_form import bare_value
from rcdsl.errors import did_you_mean, refuse
from rcdsl.evaluation.frame import Frame
from rcdsl.evaluation.refusal import Refusal
from rcdsl.program import model
from rcdsl.program.model import Program, Value
from rcdsl.program.types import Combination, ListOf, Measure, RunOf, Type
from rcdsl.text import Text, shortened


def value_types(program: Program, prefix: str = "") -> dict[str, Type]:
    """Every name that some run may have; those of nested runs and combinations are dotted."""
    steps = [s for s in model.all_statements(program.body) if isinstance(s, model.Step)]
    found: dict[str, Type] = {}
    for variable in (*program.inputs.values(), *steps):
        name, type_ = prefix + variable.name, program.variables.get(variable.name, variable).type
        if isinstance(type_, RunOf):
            found |= value_types(type_.program, f"{name}.")
        elif isinstance(type_, Combination):
            found |= {f"{name}.{field}": inner for field, inner in type_.fields.items()}
        else:
            found.setdefault(name, type_)
    return found


def type_of(program: Program, name: str) -> Type:
    types = value_types(program)
    if name not in types:
        message = Text("{s} has no value `{n}`", "у {s} нет величины `{n}`").fill(s=program.id, n=shortened(name))
        raise refuse("input", message, did_you_mean(name, types))
    return types[name]


def _shown_unread(program: Program, key: str) -> model.Given | None:
    """A result shows the defaults of a script's own givens even where the run did not need them."""
    given = program.inputs.get(key)
    return given if given and given.default and given.span.source is program.source else None


def _keys_of(program: Program, name: str) -> list[str]:
    """A script that runs as a part of another may keep a given of the same name in a slot of its own."""
    return [name, *(key for key, given in program.givens.items() if given.name == name != key)]


class StepColumn:
    """Numbers are in the unit of the step, and NaN where a row has none. Anything else is an object, or None."""

    def __init__(self, program: Program, name: str, count: int) -> None:
        self.type, self._path = type_of(program, name), name.split(".")
        self.values: Array = np.full(count, np.nan) if isinstance(self.type, Measure) else np.full(count, None, object)

    def take_rows(self, frame: arrays.Frame, places: Array | slice) -> None:
        rows = frame.rows
        value: Value = frame
        has: Mask = without(True, rows.out)
        for key in self._path:
            if isinstance(value, arrays.Frame):
                if given := _shown_unread(value.program, key):
                    out, doubtful, known = rows.out, rows.doubtful, value.known.get(key, False)
                    rows.in_trial = True  # a refusal here costs the row this value, not its verdict
                    with np.errstate(all="raise", under="ignore"):
                        rows.under(without(has, known), read, value, given)
                    has = without(has, rows.out)
                    rows.out, rows.doubtful, rows.in_trial = out, doubtful, False
                slots = [(value.known[k], value.values[k]) for k in _keys_of(value.program, key) if k in value.known]
                has = both(has, reduce(either, (known for known, _ in slots), False))
                value = joined_branches(slots[::-1])
            elif value is not None:
                value = value[key]
        if has is False or value is None:
            return
        if isinstance(self.type, Measure):
            value = value / self.type.unit.factor
        elif isinstance(value, Choice):
            value = _objects([bare_value(option, self.type) for option in value.options]).take(value.codes)
        elif isinstance(self.type, ListOf):
            value = _objects([bare_value(at_row(value, row), self.type) for row in range(rows.count)])
        else:
            value = value.astype(object) if isinstance(value, np.ndarray) else bare_value(value, self.type)
        self.values[places] = value if has is True else np.where(has, value, self.values[places])

    def take_single(self, frame: Frame, rows: list[int]) -> None:
        value: Value = frame
        frame.work.reopen()
        for key in self._path:
            if isinstance(value, Frame):
                key = next((k for k in reversed(_keys_of(value.program, key)) if k in value), key)
            if key not in value and not (isinstance(value, Frame) and _shown_unread(value.program, key)):
                return
            try:
                value = value[key]
            except Refusal:
                return
        self.values[rows] = _objects([bare_value(value, self.type)])


def _objects(items: list[Value]) -> Array:
    """Lists stay whole, as items."""
    return np.fromiter(items, object, len(items))
