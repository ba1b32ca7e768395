"""The Audit tab: the steps to type figures beside, and the judgement of each."""

import rcdsl
from rcdsl.auditing.audit import Audit
from rcdsl.auditing.blank import claimable_steps
from rcdsl.auditing.subjects import is_claimable
from rcdsl.program.types import BOOLEAN
from rcdsl.text import Lang
from rcdsl.workbench.draft import Json
from rcdsl.workbench.form import field_of


def steps_of(script: rcdsl.Script, lang: Lang) -> list[Json]:
    steps = []
    for step in claimable_steps(script._program):
        if not is_claimable(step.type):
            continue
        remarks, own_name = step.statement.remarks, step.name.rpartition(".")[2]
        description = remarks.description.say(lang)
        runs = step.name.split(".")[: len(step.chain) - 1]
        titles = [getattr(definition.statement, "remarks", remarks).description for definition in step.chain[:-1]]
        about = {
            "name": step.name,
            "description": f"{description}: {own_name}" if step.is_field and description else description,
            "within": " / ".join(title.say(lang) or run for title, run in zip(titles, runs, strict=True)),
            "kind": "boolean" if step.type is BOOLEAN else "",
        }
        steps.append(about | field_of(own_name, "" if step.is_field else remarks.symbol, step.type, lang))
    return steps


def judgements(audit: Audit, lang: Lang) -> Json:
    claims = audit.to_dict(lang)["claims"]
    return {
        "verdict": "slips" if audit.slips else "noSlips",
        "summary": audit.summary(lang),
        "design_fails": audit.result.verdict == "fail",
        "claims": {name: {"status": claim["status"], "message": claim["message"]} for name, claim in claims.items()},
    }
