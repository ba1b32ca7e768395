"""The audit of someone else's figures. docs/audit.md says what each judgement means."""

import math
from collections.abc import Mapping
from typing import Any

from rcdsl.auditing import showing, wording
from rcdsl.auditing.audit_report import AuditReport
from rcdsl.auditing.claims import read_claims
from rcdsl.auditing.effects import GRAVEST_FIRST, Effect
from rcdsl.auditing.judging import Finding, Judge
from rcdsl.auditing.replay import replay_of
from rcdsl.document.blocks import Document
from rcdsl.document.formulas import Typesetter
from rcdsl.document.json_form import bare_value
from rcdsl.document.plain import plain
from rcdsl.errors import Span
from rcdsl.evaluation.frame import Outcome
from rcdsl.guard import guarded, known_language
from rcdsl.inputs.values import Reading
from rcdsl.program.model import Value
from rcdsl.program.types import ListOf, Measure, Type, unit_of_type
from rcdsl.result import Reportable, Result
from rcdsl.text import Lang

Json = dict[str, Any]


class Audit(Reportable):
    def __init__(self, result: Result, findings: list[Finding], effects: list[Effect]) -> None:
        self.result = result  # the true calculation
        self._findings, self._effects = findings, effects
        self._slips = sorted((finding for finding in findings if finding.status == "slip"), key=_gravity)

    @property
    def slips(self) -> list[str]:
        """Their names, the gravest first."""
        return [finding.claim.name for finding in self._slips]

    @property
    def statuses(self) -> dict[str, str]:
        """`agrees`, `inherited` or `slip` for each claim, in the order of the calculation."""
        return {finding.claim.name: finding.status for finding in self._findings}

    @guarded
    def to_dict(self, lang: Lang = "en") -> Json:
        return self.result.to_dict(known_language(lang)) | {
            "slips": self.slips,
            "claims": {finding.claim.name: _claim_json(finding, lang) for finding in self._findings},
            "effects": list(map(_effect_json, self._effects)),
        }

    def document(self, lang: Lang) -> Document:
        return AuditReport(self.result, self._findings, self._slips, self._effects, lang).document()

    def __repr__(self) -> str:
        return f"<rcdsl audit of {self.result._frame.program.id}: slips {self.slips}>"


def audit(result: Result, claimed: Mapping[str, Any], places: Mapping[str, Span]) -> Audit:
    truth = replay_of(result._frame)
    givens = truth.program.givens
    judge = Judge(truth, [key for key, reading in result._readings.items() if _is_exact(reading, givens[key].type)])
    judge.judge_all(read_claims(truth, claimed, places))
    return Audit(result, judge.findings, judge.effects_together())


def _is_exact(reading: Reading, type_: Type) -> bool:
    """The area of bars, or tonnes turned into kN, is a figure that the author will have rounded."""
    if reading.amount is None or not isinstance(type_, Measure):
        return True
    decades = math.log10(reading.amount.unit.factor / type_.unit.factor)
    return not reading.amount.bars and math.isclose(decades, round(decades), abs_tol=1e-9)


def _gravity(slip: Finding) -> tuple[int, float, float]:
    rank = slip.effects[0].rank if slip.effects else (len(GRAVEST_FIRST), 0.0)
    difference = showing.difference(slip)
    return *rank, -math.inf if difference is None else -abs(difference)


def _bare(value: Value, type_: Type) -> Any:
    if isinstance(value, list) and isinstance(type_, ListOf):
        return [_bare(item, type_.item) for item in value]
    return None if value is None else bare_value(value, type_)


def _claim_json(finding: Finding, lang: Lang) -> Json:
    claim, type_ = finding.claim, finding.claim.subject.type
    unit = unit_of_type(type_)
    entry: Json = {
        "status": finding.status,
        "message": wording.message(finding).say(lang),
        "claimed": _bare(claim.written, type_),
        "true": _bare(finding.true, type_),
        "redone": _bare(finding.redone, type_),
        "unit": unit.for_pint if unit else "",
        "from": [slip.claim.name for slip in finding.origins],
        "effects": list(map(_effect_json, finding.effects)),
    }
    if isinstance(claim.printed, list):
        entry["items"] = finding.items
    if finding.status == "slip":
        line, _ = showing.working(finding) or (None, "")
        entry |= {
            "formula": plain(Typesetter("en").math(line.formula)) if line else "",
            "substitution": plain(Typesetter("en").math(line.substitution)) if line else "",
            "causes": [{"kind": cause.kind, "message": cause.words.say(lang)} for cause in finding.causes],
        }
    return entry


def _effect_json(effect: Effect) -> Json:
    def outcome_json(outcome: Outcome | None) -> Json | None:
        return {"passed": outcome.passed, "utilization": outcome.utilization} if outcome else None

    return {
        "check": effect.check,
        "effect": effect.kind,
        "true": outcome_json(effect.true),
        "claimed": outcome_json(effect.wrong),
    }
