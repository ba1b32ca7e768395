"""What wrong figures do to the checks."""

from typing import Literal, NamedTuple

from rcdsl.auditing.replay import Changes, Replay
from rcdsl.evaluation.frame import Outcome

Kind = Literal["false_pass", "false_fail", "skipped", "unsafe", "undefined", "safe"]
GRAVEST_FIRST: tuple[Kind, ...] = ("false_pass", "false_fail", "skipped", "unsafe", "undefined", "safe")
_NOTICEABLE = 5e-4  # of utilization, which is printed to three decimals


class Effect(NamedTuple):
    check: str
    kind: Kind
    true: Outcome | None  # None if the true run does not make this check
    wrong: Outcome | None

    @property
    def shift(self) -> float:
        true, wrong = (outcome.utilization if outcome else None for outcome in (self.true, self.wrong))
        return 0.0 if true is None or wrong is None else wrong - true

    @property
    def changes_verdict(self) -> bool:
        return self.kind in ("false_pass", "false_fail")

    @property
    def rank(self) -> tuple[int, float]:
        return GRAVEST_FIRST.index(self.kind), -abs(self.shift)


def effects_of(truth: Replay, changes: Changes) -> list[Effect]:
    """On each check that moves, the gravest first. A check that only gathers others is left to its parts."""
    true = dict(truth.outcomes())
    wrong = dict(truth.varied(changes).outcomes())
    effects = []
    for name in true | wrong:
        effect = Effect(name, "safe", true.get(name), wrong.get(name))
        known = effect.true or effect.wrong
        if known and not known.check.gathers and (kind := _kind(effect, is_made=name in wrong)):
            effects.append(effect._replace(kind=kind))
    return sorted(effects, key=lambda effect: effect.rank)


def _kind(effect: Effect, *, is_made: bool) -> Kind | None:
    true, wrong = effect.true, effect.wrong
    if true is None:
        return "false_fail" if wrong and not wrong.passed else None
    if wrong is None:
        return "undefined" if is_made else "skipped" if true.passed else "false_pass"
    if true.passed != wrong.passed:
        return "false_pass" if wrong.passed else "false_fail"
    if abs(effect.shift) < _NOTICEABLE:
        return None
    return "unsafe" if effect.shift < 0 else "safe"
