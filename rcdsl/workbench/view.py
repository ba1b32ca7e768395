"""All that the page shows for a draft, in one answer, so that no part can be out of date with another."""

from dataclasses import replace

import rcdsl
from rcdsl import writers
from rcdsl.document.blocks import Document, Figure, Image, Paragraph, Status
from rcdsl.errors import Problem
from rcdsl.guard import guarded
from rcdsl.quantities.numbers import utilization_text
from rcdsl.text import Lang
from rcdsl.workbench import auditing
from rcdsl.workbench.draft import CLAIM_FIELD, Json, case_of, part, script_text
from rcdsl.workbench.folder import Folder
from rcdsl.workbench.form import form_of, origins
from rcdsl.workbench.uploads import Uploads
from rcdsl.writers.terminal import inline_text

_KEPT_ON_ERROR = ("source", "form", "steps", "table", "mapped")
_BLANK = Image(b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 3 2"/>', 90)


def view_of(folder: Folder, uploads: Uploads, request: Json, lang: Lang) -> Json:
    """A refusal leaves what was found before it, and never a verdict."""
    draft, tab = part(request, "draft", dict), part(request, "tab", str)
    view: Json = {}
    text = ""
    try:
        text = script_text(folder, draft)
        if tab == "script":
            view["source"] = text
        case = case_of(folder, draft)
        view["form"] = form_of(case.script, lang)
        if tab == "audit":
            document = _audit(view, case, lang)
        elif tab == "batch":
            document = _batch(view, case, uploads, part(draft, "batch", dict), lang)
        else:
            document = _run(view, case, lang)
        if document:
            view = {"summary": _summary(document)} | view | _report(document, part(request, "pictures", bool))
    except rcdsl.Error as error:
        view = {key: view[key] for key in _KEPT_ON_ERROR if key in view}
        view["errors"] = [_problem(problem, text, lang) for problem in error.problems]
    return view


@guarded
def _run(view: Json, case: rcdsl.Case, lang: Lang) -> Document:
    result = case.run()
    document = result.document(lang)
    view |= _verdict(result, lang) | origins(result, view["form"], lang)
    return document


@guarded
def _audit(view: Json, case: rcdsl.Case, lang: Lang) -> Document | None:
    view["steps"] = auditing.steps_of(case.script, lang)
    if not case._file.claimed:
        case.run()  # faults of the inputs are worth knowing before the figures are typed
        view["hint"] = "noClaims"
        return None
    audit = case.audit()
    view |= auditing.judgements(audit, lang)
    return audit.document(lang)


@guarded
def _batch(view: Json, case: rcdsl.Case, uploads: Uploads, settings: Json, lang: Lang) -> Document | None:
    if not settings.get("table"):
        view["hint"] = "noTable"
        return None
    from rcdsl.workbench import batch  # polars is slow to import

    view |= batch.columns_view(case.script, uploads, settings, lang)
    if not view["mapped"]:
        view["hint"] = "noMapping"
        return None
    summary = batch.summary_of(case, uploads, settings, lang)
    view |= batch.outcome(summary, lang)
    return summary.document(lang)


def _verdict(result: rcdsl.Result, lang: Lang) -> Json:
    # The governing ratio may be under 1 while a detailing rule fails; beside "fail" it would mislead.
    ratio = result.utilization
    if ratio is None or (result.verdict == "fail" and ratio <= 1):
        return {"verdict": result.verdict}
    text = utilization_text(ratio, result.verdict == "pass", lang)
    return {"verdict": result.verdict, "utilization": {"ratio": min(ratio, 1), "text": text}}


def _summary(document: Document) -> str:
    """What the report's verdict says after the word itself."""
    content = next((b.content for b in document.blocks if isinstance(b, Paragraph) and b.role == "verdict"), [])
    after = next((place + 1 for place, inline in enumerate(content) if isinstance(inline, Status)), 0)
    return inline_text(content[after:]).lstrip(".: ")


@guarded
def _report(document: Document, pictures: bool) -> Json:
    """Drawing takes longer than all the rest, so the page asks for the pictures once typing has paused."""
    follow = not pictures and any(isinstance(block, Figure) for block in document.blocks)
    if follow:
        blocks = [replace(b, draw=lambda _: _BLANK) if isinstance(b, Figure) else b for b in document.blocks]
        document = replace(document, blocks=blocks)
    return {"report": writers.render(document, "html"), "pictures_follow": follow}


def _problem(problem: Problem, script: str, lang: Lang) -> Json:
    entry, span = problem.to_dict(lang), problem.span
    if span and span.source.text == script and not problem.given:
        entry["range"] = [len(script[:at].encode("utf-16-le", "replace")) // 2 for at in (span.start, span.end)]
    if span and span.source.label == CLAIM_FIELD:
        entry |= {"claim": span.text, "line": None}
    return entry
