"""A `ref` is written once, in English; its few words are put into Russian here."""

import re

from rcdsl.text import Lang

RUSSIAN = {
    "table": "табл.", "tables": "табл.", "formula": "формула", "formulas": "формулы", "expression": "формула",
    "clause": "п.", "clauses": "пп.", "section": "разд.", "annex": "прил.", "appendix": "прил.", "figure": "рис.",
    "note": "прим.", "scheme": "схема", "manual": "пособие", "to": "к", "and": "и", "amendment": "изм.",
    "SP": "СП", "SNiP": "СНиП", "SNB": "СНБ", "TKP": "ТКП", "GOST": "ГОСТ",
}  # fmt: skip


def cited(clause: str) -> str:
    """A formula's number has brackets of its own."""
    return clause if re.fullmatch(r"\([^()]*\)", clause) else f"[{clause}]"


def clause_text(ref: str, lang: Lang) -> str:
    if lang != "ru":
        return ref
    return re.sub(r"[A-Za-z]+", lambda word: RUSSIAN.get(word[0]) or RUSSIAN.get(word[0].lower(), word[0]), ref)
