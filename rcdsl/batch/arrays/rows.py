"""Which of the rows are still being worked out, and which are out."""

from collections.abc import Callable
from typing import ParamSpec, TypeVar

import numpy as np

from rcdsl import limits
from rcdsl.batch.arrays.values import Array, Mask, Split, both, either, settled, without
from rcdsl.errors import Kind

P = ParamSpec("P")
T = TypeVar("T")

# A single run charges under a hundred times as much for anything, so no row that gets a result here is over its limit.
_WORK = limits.WORK // 100
LEAST_COST_OF_RUN = _WORK // limits.NESTED_RUNS + 1
_WORK_FOR_A_ROW = 2_000  # a long search is not worth starting on arrays for a few rows
_NUMBERS_HELD = 20_000_000


class Stopped(Exception):
    """Every row that came this way is out."""


class TooMany(Exception):
    """So many rows at once would take too much memory."""


class Rows:
    def __init__(self, count: int) -> None:
        self.count = count
        self.live: Mask = True  # those that take the branch in hand
        self.out: Mask = False  # refused, in doubt, or failing the trial in hand
        self.doubtful: Mask = False  # left to the single runner
        self.guarded: Mask = False  # those whose refusal just now might be caught
        self.in_trial = False
        self._work_left = min(_WORK, _WORK_FOR_A_ROW * count)
        self._held = 0

    @property
    def active(self) -> Mask:
        return without(self.live, self.out)

    def places(self) -> Array:
        if settled(active := self.active) is False:
            raise Stopped
        return np.flatnonzero(np.broadcast_to(active, self.count))

    def under(self, mask: Mask, action: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T | None:
        """Does it for the rows of the mask. None if no row comes through."""
        outer = self.live
        live = outer if mask is True else both(outer, mask)
        if (live is not True or self.out is not False) and settled(without(live, self.out)) is False:
            return None
        self.live = live
        try:
            return action(*args, **kwargs)
        except Stopped:
            return None
        finally:
            self.live = outer

    def guarding(self, mask: Mask, action: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        outer = self.guarded
        self.guarded = either(outer, mask)
        try:
            return action(*args, **kwargs)
        finally:
            self.guarded = outer

    def narrowed(self, condition: Mask) -> Mask:
        """One bool, if the rows that count agree."""
        if isinstance(condition, bool):
            return condition
        if (active := self.active) is True:
            return settled(condition)
        count = np.count_nonzero(both(active, condition))
        return condition if 0 < count < np.count_nonzero(active) else bool(count)

    def refuse(self, mask: Mask, kind: Kind) -> None:
        """Raises Stopped if no row is left in this branch."""
        if mask is False or (lost := settled(both(self.active, mask))) is False:
            return
        ends_the_run = self.in_trial and kind != "scope"
        self.doubtful = either(self.doubtful, lost if ends_the_run else both(lost, self.guarded))
        self.out = either(self.out, lost)
        if settled(self.active) is False:
            raise Stopped

    def refuse_all(self, kind: Kind) -> Stopped:
        self.refuse(True, kind)
        return Stopped()

    def charge(self, operations: int) -> None:
        self._work_left -= operations
        if self._work_left < 0:
            raise Split

    def hold(self, items: int) -> None:
        """Counts the arrays that the run keeps."""
        self._held += items
        if self._held * self.count > _NUMBERS_HELD:
            raise TooMany
