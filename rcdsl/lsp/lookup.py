"""What stands at a place in a script, and what could stand there."""

import re
from pathlib import Path
from typing import NamedTuple

from rcdsl.lsp import vocabulary
from rcdsl.lsp.analysis import Analysis
from rcdsl.lsp.entries import Entry, members, options
from rcdsl.lsp.repair import blanked, statement_around
from rcdsl.program.types import Type

_PROSE = re.compile(r'"(?:\\.|[^"\\\n])*("?)|#.*')
_SCRIPT_ID = re.compile(r"\b(?:use|run)[ \t]+([\w/-]*)\Z")
_CALL = re.compile(r"\b(run|draw)\s+([\w/-]+)\s*\Z")
_TYPE = re.compile(r"(?:\b(?:given|compute)\s+\w+|\A\s*function\s[^=]*)\s*:[ \t]*\[*([\w*/·^%]*)\Z")
_UNIT = re.compile(r"(?<![\w.^])[0-9.]+(?:[eE][-+]?[0-9]+)?(?:[ \t]*\[?([^\W\d][\w*/·^]*)|[ \t]+\[?())\Z")
_OWNERS = re.compile(r"((?:[^\W\d]\w*\.)+)\Z")
_BRACKETS = re.compile(r"\[[^\[\]]*\]|\([^()]*\)")
_FAR_ENOUGH = 2000  # characters to look back; it bounds the searches above


class Found(NamedTuple):
    entries: list[Entry]
    start: int  # of the text that they describe, or would replace
    end: int


class _Place:
    """The word that ends at `offset`, and the code of its statement up to there."""

    def __init__(self, text: str, offset: int) -> None:
        first = statement_around(text, offset)[0]
        self.prose = next((m for m in _PROSE.finditer(text, first, offset) if m.end() == offset and not m[1]), None)
        self.code = _PROSE.sub(lambda m: blanked(m[0]), text[first:offset])[-_FAR_ENOUGH:]
        self.word = _leading(r"\w*", self.code[::-1])[::-1]
        self.start = offset - len(self.word)
        self.before = self.code[: len(self.code) - len(self.word)]

    def owners(self) -> list[str]:
        """`span` and `bar`, in `span.bar.A`."""
        code, count = self.before, int(self.before.endswith("."))
        while count:
            code, count = _BRACKETS.subn("", code)
        return match[1].split(".")[:-1] if (match := _OWNERS.search(code)) else []

    def call(self) -> re.Match[str] | None:
        """The `run` or `draw` whose brackets are the innermost open ones."""
        depth = 0
        for at in reversed(range(len(self.before))):
            depth += (self.before[at] in ")]") - (self.before[at] in "([")
            if depth < 0:
                return _CALL.search(self.before[:at])
        return None

    def starts_argument(self) -> bool:
        return self.before.rstrip().endswith(("(", ",")) and self.call() is not None


def _leading(pattern: str, text: str) -> str:
    return match[0] if (match := re.match(pattern, text)) else ""


def _named(entries: list[Entry], name: str) -> list[Entry]:
    return [entry for entry in entries if entry.name == name]


def _type_of(entries: list[Entry], path: list[str]) -> Type | None:
    type_ = None
    for name in path:
        found = sorted((e for e in _named(entries, name) if e.type), key=lambda entry: entry.kind == "function")
        type_ = found[0].type if found else None
        entries = members(type_)
    return type_


def _arguments(analysis: Analysis, call: re.Match[str] | None) -> list[Entry]:
    if call is None:
        return []
    return analysis.givens_of(call[2]) if call[1] == "run" else vocabulary.picture_arguments(call[2])


def meaning(text: str, path: Path | None, offset: int) -> Found:
    """At most one entry: what the word at `offset` stands for."""
    end = offset + len(_leading(r"\w*", text[offset:]))
    place, after = _Place(text, end), text[end:]
    if place.prose:
        return Found([], end, end)
    analysis = Analysis(text, path)
    if match := _SCRIPT_ID.search(place.code):
        rest = _leading(r"[\w/-]*", after)
        script = analysis.script(match[1] + rest)
        return Found([script] if script else [], end - len(match[1]), end + len(rest))
    names = analysis.names_at(end)
    if owners := place.owners():
        entries = members(_type_of(names, owners))
    elif place.starts_argument() and re.match(r"\s*=(?!=)", after):
        entries = _arguments(analysis, place.call())
    elif _TYPE.search(place.code) or _UNIT.search(place.code):
        entries = [entry for entry in names if entry.kind == "table"] + vocabulary.units()
    else:
        # Values, functions and checks do not compete for names.
        is_check, is_call = bool(re.search(r"\bcheck\s+\Z", place.before)), after.lstrip(" ").startswith("(")
        known = names + vocabulary.BUILT_INS
        entries = [e for e in known if (e.kind == "check", e.kind == "function") == (is_check, is_call)]
    return Found(_named(entries, place.word)[:1], place.start, end)


def completions(text: str, path: Path | None, offset: int) -> Found:
    place = _Place(text, offset)
    if place.prose:
        return Found(_quoted(text, path, place, place.prose), place.prose.start() + 1, offset)
    if match := _SCRIPT_ID.search(place.code):
        return Found(vocabulary.script_ids(path), offset - len(match[1]), offset)
    if owners := place.owners():
        dot = place.start - 1  # without the unfinished field the statement may well parse
        names = Analysis(text[:dot] + blanked(text[dot:offset]) + text[offset:], path).names_at(offset)
        return Found(members(_type_of(names, owners)), place.start, offset)
    if match := _UNIT.search(place.code):
        return Found(vocabulary.units() + vocabulary.KEYWORDS, offset - len(match[1] or ""), offset)
    analysis = Analysis(text, path)
    if match := _TYPE.search(place.code):
        tables = [entry for entry in analysis.names_at(offset) if entry.kind == "table"]
        start = offset - len(match[1])
        if re.search(r"[*/·]", match[1]):
            return Found([unit for unit in vocabulary.units() if unit.name.isalpha()], place.start, offset)
        return Found(vocabulary.units() + vocabulary.TYPES + tables, start, offset)
    return Found(_words(analysis, place), place.start, offset)


def _words(analysis: Analysis, place: _Place) -> list[Entry]:
    if re.search(r"(?:\b(?:given|compute|check|function|table)\s+|\d\.)\Z", place.before) or place.word[:1].isdigit():
        return []  # a new name, or a number
    if re.search(r"\bdraw\s+\Z", place.before):
        return vocabulary.PICTURES
    if place.starts_argument():
        call = place.call()
        passed = re.findall(r"[(,]\s*(\w+)", place.before[call.end() :]) if call else []
        return [entry for entry in _arguments(analysis, call) if entry.name not in passed]
    names = [
        entry
        for entry in analysis.names_at(place.start)
        if entry.kind != "check" and not _is_assigned_later(entry, analysis, place.start)
    ]
    distinct = {(entry.name, entry.kind): entry for entry in reversed(names)}
    starts_line = not place.before.rpartition("\n")[2].strip()
    statements = [word for word in vocabulary.STATEMENTS if starts_line and word not in vocabulary.KEYWORDS]
    return [*distinct.values(), *vocabulary.BUILT_INS, *vocabulary.KEYWORDS, *statements]


def _is_assigned_later(entry: Entry, analysis: Analysis, offset: int) -> bool:
    end = statement_around(analysis.text, offset)[1]
    return entry.span is not None and entry.span.source is analysis.source and entry.span.start >= end


def _quoted(text: str, path: Path | None, place: _Place, prose: re.Match[str]) -> list[Entry]:
    """The rows or choices that fit in `concrete = "`, `kind == "`, `Concrete["` and `given c: Concrete = "`."""
    subject = re.search(r"(\w+)\s*(=|==|!=|\[)\s*\Z", place.code)
    if not subject or prose[0].startswith("#"):
        return []
    analysis = Analysis(text, path)
    is_argument = subject[2] == "=" and place.call()
    names = _arguments(analysis, place.call()) if is_argument else analysis.names_at(prose.start())
    return options(_type_of(names, [subject[1]]))
