"""Finds the farthest rung at which a script passes, without trusting one bracket.

It scans from the far end. Wherever two neighbouring attempts differ (in a verdict, a branch or a refusal) it bisects,
and wherever the utilization dips it descends, since a window that passes may hide there.
"""

from collections.abc import Iterable
from itertools import pairwise

from rcdsl.solving.attempts import Attempt, Attempts
from rcdsl.solving.ladder import Ladder

_COARSE, _FINE, _NEAR = 4, 40, 100  # attempts for each power of ten
_NEXT_RUNGS = 60
_DIP = 1e-6


class Search:
    """`sign` is 1 for the greatest value and -1 for the least; a place is a rung times the sign."""

    def __init__(self, attempts: Attempts, ladder: Ladder, sign: int, rungs: tuple[int, int]) -> None:
        self.attempts, self.ladder, self.sign = attempts, ladder, sign
        self.near, self.far = sorted(sign * rung for rung in rungs)
        self.tried: dict[int, Attempt] = {}
        self._coarse: list[int] = []

    def at(self, place: int) -> Attempt:
        if place not in self.tried:
            self.tried[place] = self.attempts.at(self.ladder.value(self.sign * place))
        return self.tried[place]

    def farthest(self, hints: Iterable[float]) -> int | None:
        """`hints` are values at which the script may change its mind."""
        ladder = self.ladder
        rungs = ladder.spread(*ladder.sizes, _COARSE) | {0}
        rungs |= {ladder.rung(hint) + offset for hint in hints for offset in (-1, 0, 1)}
        self._coarse = self._places(rungs, self.near)
        best = self._scan(self._coarse)
        if best is None:
            sizes = [abs(a.value) for a in self.tried.values() if a.value and not a.refusal]
            best = self._scan(self._places(ladder.spread(min(sizes), max(sizes), _FINE), self.near)) if sizes else None
        while best is not None and (farther := self._scan(self._places(self._around(best), best))) != best:
            best = farther
        return best

    def gap_before(self, best: int) -> Attempt | None:
        """The nearest attempt on the safe side of the answer that fails a check all the same."""
        places = sorted({*self._coarse, *self._places(self._around(best), self.near)}, reverse=True)
        return next((self.at(place) for place in places if place < best and self.at(place).failed), None)

    def _around(self, place: int) -> set[int]:
        rung = self.sign * place
        size = abs(self.ladder.value(rung))
        rungs = set(range(rung - _NEXT_RUNGS, rung + _NEXT_RUNGS)) if self.ladder.step else set()
        spread = self.ladder.spread(size / 10, size * 10, _NEAR) if size else set()
        return rungs | {other for other in spread if other * rung > 0}

    def _places(self, rungs: set[int], start: int) -> list[int]:
        """From the far end back to `start`, with all that is tried already."""
        places = {self.sign * rung for rung in rungs} | self.tried.keys() | {start, self.far}
        return sorted((place for place in places if start <= place <= self.far), reverse=True)

    def _scan(self, places: list[int]) -> int | None:
        if self.at(places[0]).passes:
            return places[0]
        for k, (outer, inner) in enumerate(pairwise(places)):
            found = self._dip(places[k - 1], outer, inner) if k else None
            if (found := self._between(outer, inner) if found is None else found) is not None:
                return found
        return None

    def _between(self, outer: int, inner: int) -> int | None:
        """The farthest pass from `inner` up to `outer`, which fails."""
        if outer - inner < 2 or self.at(outer).state == self.at(inner).state:
            return inner if self.at(inner).passes else None
        middle = (outer + inner) // 2
        found = self._between(outer, middle)
        return self._between(middle, inner) if found is None else found

    def _dip(self, outer: int, middle: int, inner: int) -> int | None:
        def shortfall(place: int) -> float:
            return self.at(place).shortfall

        if self.at(inner).passes or not shortfall(middle) * (1 + _DIP) < min(shortfall(outer), shortfall(inner)):
            return None
        while outer - inner > 2:
            probe = (outer + middle) // 2 if outer - middle > middle - inner else (middle + inner) // 2
            if self.at(probe).passes:
                return self._between(outer, probe)
            if shortfall(probe) < shortfall(middle):
                middle, probe = probe, middle
            outer, inner = (probe, inner) if probe > middle else (outer, probe)
        return None
