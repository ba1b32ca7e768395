"""Judges each claim in turn, and carries the author's figure on to the next."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, combinations, islice
from typing import Literal

from rcdsl.auditing.causes import Cause, likely_causes
from rcdsl.auditing.claims import Claim
from rcdsl.auditing.effects import Effect, effects_of
from rcdsl.auditing.figures import Figure, leaves, shape_of
from rcdsl.auditing.reach import Range, Reach
from rcdsl.auditing.replay import Change, Changes, Node, Replay
from rcdsl.errors import refuse
from rcdsl.program.model import Value
from rcdsl.text import Text

Status = Literal["agrees", "inherited", "slip"]
_MOST_MIXTURES = 15
_NOTICEABLE = 0.1  # of the last printed digit
_MOST_HIDDEN_IN_A_SLIP = 0.05


@dataclass(eq=False)
class Finding:
    claim: Claim
    true: Value  # None where the true run does not reach the step
    redone: Value  # from the author's earlier figures; None where they give no value
    replay: Replay  # in which it was redone
    items: list[Status | None] = field(default_factory=list)  # None for an item that was not printed
    origins: list["Finding"] = field(default_factory=list)  # the slips that it inherits
    is_off_branch: bool = False  # the author's own figures lead to another branch
    changes: dict[Node, Change] = field(default_factory=dict)  # what the author goes on with
    causes: list[Cause] = field(default_factory=list)
    effects: list[Effect] = field(default_factory=list)

    @property
    def status(self) -> Status:
        return "slip" if "slip" in self.items else "inherited" if "inherited" in self.items else "agrees"

    @property
    def slips(self) -> list["Finding"]:
        """Those that it passes on."""
        return [*self.origins, self] if self.status == "slip" else self.origins

    def places(self, status: Status) -> list[int]:
        return [item for item, own in enumerate(self.items) if own == status]


class Judge:
    def __init__(self, truth: Replay, exact_inputs: list[str]) -> None:
        self.truth = truth
        self.findings: list[Finding] = []
        self._author = truth.varied({})  # the run with the author's figures so far
        self._carried: dict[Node, list[Range | None]] = {(key,): [] for key in exact_inputs}

    def judge_all(self, claims: list[Claim]) -> None:
        differing = [place for place, claim in enumerate(claims) if "slip" in self._against_truth(claim)]
        for place, claim in enumerate(claims):
            self.findings.append(self._judge(claim, needs_reach=bool(differing) and place <= differing[-1]))
            self._author = self._author.varied(self.findings[-1].changes)
        for finding in self.findings:
            if finding.status == "slip":
                finding.effects = effects_of(self.truth, self._alone(finding))

    def effects_together(self) -> list[Effect]:
        """Of all the author's figures. Where a verdict changes, it also looks for a rounded figure that does it."""
        claimed = [f for f in self.findings if f.claim.subject.is_check and f.status == "slip"]
        changes = dict(chain(self._author.changes.items(), *(self._alone(f).items() for f in claimed)))
        effects = effects_of(self.truth, changes)
        if any(effect.changes_verdict for effect in effects):
            for finding in self.findings:
                if not finding.slips and finding.claim.written != finding.true:
                    finding.effects = [e for e in effects_of(self.truth, finding.changes) if e.changes_verdict]
        return effects

    def _against_truth(self, claim: Claim) -> list[Status | None]:
        true = claim.subject.value_in(self.truth)
        if not claim.figures:
            return [] if true == claim.printed else ["slip"]
        pairs = zip(claim.figures, claim.items_of(true), strict=True)
        return [None if figure is None else "agrees" if figure.fits(item) else "slip" for figure, item in pairs]

    def _judge(self, claim: Claim, *, needs_reach: bool) -> Finding:
        subject, replay = claim.subject, self._author.narrowed(claim.subject.node)
        finding = Finding(claim, subject.value_in(self.truth), subject.value_in(replay), replay)
        _check_shape(finding)
        finding.items = self._against_truth(claim) if claim.figures else []
        reaches = [Reach(claim, replay, self._carried)] if needs_reach else []
        if reaches and replay.budget.heavy.isdisjoint(replay.reads):
            reaches[0].explore()  # the figure may be carried on with more digits, even if it agrees
        for reach in chain(reaches[:], self._mixtures(finding)):
            if explained := {item for item in finding.places("slip") if reach.gives(item)}:
                reaches.append(reach)
                finding.items = ["inherited" if k in explained else own for k, own in enumerate(finding.items)]
                origins = {*finding.origins, *self._origins(claim, reach.replay, explained)}
                finding.origins = [earlier for earlier in self.findings if earlier in origins]
        if finding.status == "slip":
            self._look_into(finding, reaches[0])
        if not subject.is_check and (value := claim.filled(finding.redone, finding.true)) is not None:
            finding.changes[subject.node] = Change(value)
            trues = claim.items_of(finding.true)
            self._carried[subject.node] = [_carried(finding, k, true, reaches) for k, true in enumerate(trues)]
        return finding

    def _wrong_sources(self, claim: Claim, replay: Replay) -> list[Finding]:
        sources = set(replay.sources(claim.subject.node)) & replay.changes.keys()
        return [finding for finding in self.findings if finding.slips and sources & finding.changes.keys()]

    def _mixtures(self, finding: Finding) -> Iterator[Reach]:
        """A wrong figure may be only a misprint, with the right value carried on."""
        if finding.status != "slip" or not (wrong := self._wrong_sources(finding.claim, finding.replay)):
            return
        some = chain.from_iterable(combinations(wrong, size) for size in range(1, len(wrong) + 1))
        every = tuple(earlier for earlier in self.findings if earlier.slips)
        for without in dict.fromkeys([*islice(some, _MOST_MIXTURES), every]):
            if finding.status == "slip":
                undone = {node: Change() for earlier in without for node in earlier.changes}
                yield Reach(finding.claim, finding.replay.varied(undone), self._carried)

    def _origins(self, claim: Claim, replay: Replay, items: set[int]) -> list[Finding]:
        """The slips behind those of the author's figures that move these items."""
        wrong = self._wrong_sources(claim, replay)
        as_printed = claim.items_of(claim.subject.value_in(replay))

        def matter(mended: list[Finding]) -> bool:
            other = replay.varied(dict(chain(*(self._mended(finding).items() for finding in mended))))
            values = claim.items_of(claim.subject.value_in(other))
            return any(_differ(as_printed[k], values[k], claim.figures[k]) for k in items)

        moving = [finding for finding in wrong if matter([finding])] or (wrong if wrong and matter(wrong) else [])
        return [slip for finding in moving for slip in finding.slips]

    def _mended(self, finding: Finding) -> Changes:
        """True values in the place of its wrong ones."""
        changes = {node: Change(self.truth.attempt(node)) for node in finding.changes}
        if len(finding.items) > 1:
            wrong = {"slip", "inherited"} if finding.origins else {"slip"}
            kept = [None if own in wrong else f for own, f in zip(finding.items, finding.claim.figures, strict=True)]
            changes[finding.claim.subject.node] = Change(finding.claim.only(kept).filled(finding.true))
        return changes

    def _look_into(self, finding: Finding, reach: Reach) -> None:
        claim, replay = finding.claim, finding.replay
        if not claim.subject.is_reached_in(replay):
            finding.is_off_branch = True
            ways = claim.subject.branches.items()
            finding.changes |= {node: Change(index) for node, index in ways if replay.attempt(node) != index}
            finding.replay = replay.varied(finding.changes)
            finding.redone = claim.subject.value_in(finding.replay)
            reach = Reach(claim, finding.replay, self._carried)
        finding.causes = likely_causes(reach, finding.places("slip"), finding.is_off_branch)
        for cause in finding.causes[:1]:
            finding.changes |= cause.branches

    def _alone(self, finding: Finding) -> Changes:
        """The wrong figure in a run that is otherwise true."""
        claim, node = finding.claim, finding.claim.subject.node
        if claim.subject.is_check:
            return {node: Change(adjust=lambda outcome: _as_claimed(outcome, claim.filled()))}
        if finding.true is None or shape_of(finding.true) != shape_of(claim.printed):
            ways = {branch: Change(index) for branch, index in claim.subject.branches.items()}
            return ways | finding.changes
        own = [
            figure if status == "slip" else None for status, figure in zip(finding.items, claim.figures, strict=True)
        ]
        return finding.changes | {node: Change(claim.only(own).filled(finding.true))}


def _as_claimed(outcome: Value, claimed: Value) -> Value:
    if isinstance(claimed, bool):
        return outcome._replace(passed=claimed, utilization=None)
    return outcome._replace(passed=claimed <= 1, utilization=claimed)


def _check_shape(finding: Finding) -> None:
    known = [value for value in (finding.true, finding.redone) if value is not None]
    if known and shape_of(finding.claim.printed) not in map(shape_of, known):
        message = Text(
            "`{n}` has {t} items, but {c} are claimed, or they are grouped otherwise",
            "в `{n}` элементов: {t}, а указано {c} или они иначе сгруппированы",
        ).fill(n=finding.claim.name, t=len(leaves(known[0])), c=len(finding.claim.figures))
        mend = Text('Write "" for an item that was not printed.', 'Вместо ненапечатанного элемента пишите "".')
        raise refuse("input", message, mend, finding.claim.place)


def _differ(a: Value, b: Value, figure: Figure | None) -> bool:
    if isinstance(a, float) and isinstance(b, float) and figure:
        return abs(a - b) > _NOTICEABLE * figure.last_place
    return bool(a != b)


def _carried(finding: Finding, item: int, true: Value, reaches: list[Reach]) -> Range | None:
    """The author goes on with the printed figure, or with more digits of whatever they had worked out."""
    figure = finding.claim.figures[item]
    if figure is None or not figure.last_place:
        return None
    low, high = figure.span
    if finding.items[item] == "slip":
        most = _MOST_HIDDEN_IN_A_SLIP * abs(figure.value)
        return max(low, figure.value - most), min(high, figure.value + most)
    ends = [figure.value]
    if finding.items[item] == "agrees":
        ends.append(true)
    for least, greatest in filter(None, (reach.range(item) for reach in reaches)):
        if least <= high and low <= greatest:
            ends += [max(least, low), min(greatest, high)]
    finer = figure.last_place / 10
    ends += [round(end / finer) * finer for end in ends]
    return min(ends), max(ends)
