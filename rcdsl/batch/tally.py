"""What is kept of the rows as they pass: counts, the worst, and the governing row of each member."""

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np
import polars as pl

from rcdsl.batch.arrays.values import Array
from rcdsl.batch.blocks import Block, Found
from rcdsl.batch.evaluation import ERROR, FAIL, VERDICTS
from rcdsl.batch.feeds import coded
from rcdsl.batch.members import element_key

# A refused row outranks any that passes, so a member with one never passes.
_SEVERITY = {"none": 0, "pass": 1, "error": 2, "fail": 3}


def severity(found: Found) -> tuple[int, float]:
    """A check that fails without a ratio is worse than any ratio."""
    unrated = math.inf if found.governing else -math.inf
    return _SEVERITY[found.verdict], unrated if found.utilization is None else found.utilization


@dataclass(eq=False)
class Member:
    name: str
    governing: Found
    rows: int = 0
    failed: int = 0
    refused: int = 0


class Tally:
    def __init__(self, top: int) -> None:
        self.top = top
        self.counts = Counter(dict.fromkeys(VERDICTS, 0))
        self.worst: list[Found] = []  # of the rows that have a verdict
        self.refused: list[Found] = []  # the first
        self.members: dict[str, Member] = {}

    def add(self, block: Block) -> None:
        verdicts, ratios = block.outcome.verdicts, block.outcome.utilization
        for code, verdict in enumerate(VERDICTS):
            self.counts[verdict] += int(np.count_nonzero(verdicts == code))
        if (unrated := np.isnan(ratios)).any():
            ratios = np.where(unrated, np.where(block.outcome.governing < 0, -np.inf, np.inf), ratios)
        rows = _greatest(np.flatnonzero(verdicts == FAIL), ratios, self.top)
        if len(rows) < self.top:
            others = np.flatnonzero((verdicts != FAIL) & (verdicts != ERROR))
            rows = np.concatenate([rows, _greatest(others, ratios, self.top)])
        self.worst = sorted([*self.worst, *block.found(rows)], key=severity, reverse=True)[: self.top]
        self.refused += block.found(np.flatnonzero(verdicts == ERROR)[: self.top - len(self.refused)])
        if block.bound.by:
            self._add_members(block, block.cells[block.bound.by.key], ratios)

    def _add_members(self, block: Block, names: pl.Series, ratios: Array) -> None:
        verdicts = block.outcome.verdicts
        codes, texts = coded(names)
        grades = np.array([_SEVERITY[verdict] for verdict in VERDICTS]).take(verdicts)
        order = np.lexsort((-ratios, -grades, codes))
        firsts = order[np.flatnonzero(np.diff(codes[order], prepend=-1))]
        counts = (
            np.bincount(codes[rows], minlength=len(texts)).tolist()
            for rows in (slice(None), verdicts == FAIL, verdicts == ERROR)
        )
        for text, found, rows, failed, refused in zip(texts, block.found(firsts), *counts, strict=True):
            member = self.members.setdefault(element_key(text), Member(" ".join(text.split()), found))
            member.governing = max(member.governing, found, key=severity)
            member.rows, member.failed, member.refused = (
                member.rows + rows,
                member.failed + failed,
                member.refused + refused,
            )


def _greatest(rows: Array, ratios: Array, count: int) -> Array:
    """Of equal ones, the first."""
    own = ratios[rows]
    if len(rows) > count:
        near = own >= np.partition(own, -count)[-count]
        rows, own = rows[near], own[near]
    return rows[np.argsort(-own, kind="stable")[:count]]
