"""The state of one program on many rows: evaluation/frame.py with a mask on everything."""

from collections.abc import Mapping
from typing import NamedTuple

from rcdsl.batch.arrays.rows import Rows
from rcdsl.batch.arrays.values import Mask, either, merged
from rcdsl.evaluation.frame import Supplies
from rcdsl.program import model
from rcdsl.program.model import Value


class Outcome(NamedTuple):
    name: str  # dotted, if the check is of a nested run
    check: model.Check
    made: Mask
    passed: Mask
    ratio: Value


class Frame(Supplies):
    parent: "Frame | None"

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
