"""The state of one program on many rows: evaluation/frame.py with a mask on everything."""

from collections.abc import Mapping
from typing import NamedTuple

from rcdsl.batch.arrays.rows import Rows
from rcdsl.batch.arrays.values import Mask, either, merged
from rcdsl.program import model
from rcdsl.program.model import Value


class Outcome(NamedTuple):
    name: str  # dotted, if the check is of a nested run
    check: model.Check
    made: Mask
    passed: Mask
    ratio: Value


class Frame:
    def __init__(
        self,
        program: model.Program,
        rows: Rows,
        inputs: Mapping[str, Value],
        parent: "Frame | None" = None,
        call: model.Run | None = None,
    ) -> None:
        self.program, self.rows, self.inputs, self.parent, self.call = program, rows, inputs, parent, call
        self.arguments = call.arguments if call else {}
        self.is_trial: bool = isinstance(call, model.Trial) or (parent is not None and parent.is_trial)
        self.values: dict[str, Value] = {}
        self.known: dict[str, Mask] = {}  # the rows that have each given and step
        self.checks: list[Outcome] = []

    def assign(self, key: str, value: Value, mask: Mask) -> None:
        """Other rows keep what another branch gave them."""
        if mask is True:
            self.values[key], self.known[key] = value, True
            return
        self.values[key] = merged(mask, value, self.values.get(key))
        self.known[key] = either(self.known.get(key, False), mask)

    def was_supplied(self, key: str) -> bool:
        if self.parent is None:
            return key in self.inputs
        argument = self.arguments.get(key)
        if argument is None or argument.mode == "always" or argument.origin is None:
            return argument is not None
        return self.parent.was_supplied(argument.origin.key)

    def argument_for(self, key: str) -> model.Argument | None:
        argument = self.arguments.get(key)
        return argument if argument and (argument.mode != "if_supplied" or self.was_supplied(key)) else None
