"""Makes a half-typed script parse, by blanking what does not. Every offset stays as it was."""

import re
from functools import lru_cache
from itertools import pairwise

from rcdsl.errors import Error, Source
from rcdsl.syntax.parser import parse

# `if` is not among them: it also starts a line inside a formula. So a repaired script loses its branches.
_STATEMENT = re.compile(
    r"^[ \t]*(?:given|compute|check|require|function|use|run|(?:table|draw)(?= +\w)"
    r'|(?:title|code|section|note|unchecked)(?= *"))\b',
    re.MULTILINE,
)
_TOKEN = re.compile(r'"(?:\\.|[^"\\\n])*"|#.*|\w+|\S')
_MOST_CUTS = 40


def blanked(text: str) -> str:
    return re.sub(r"[^\n]", " ", text)


def statement_around(text: str, offset: int) -> tuple[int, int]:
    return next(bounds for bounds in _statements(text) if offset < bounds[1] or bounds[1] == len(text))


def repaired(text: str) -> str:
    return "".join(_salvaged(text[start:end]) for start, end in _statements(text))


def _statements(text: str) -> list[tuple[int, int]]:
    return list(pairwise([0, *(match.start() for match in _STATEMENT.finditer(text)), len(text)]))


def _fault_at(text: str) -> int | None:
    try:
        parse(Source("", text))
    except Error as error:
        span = error.problems[0].span
        return span.start if span else 0
    return None


@lru_cache(maxsize=4096)
def _salvaged(statement: str) -> str:
    """Its longest start that parses; failing that, a step's name and type, as a given."""
    fault = _fault_at(statement)
    if fault is None:
        return statement
    ends = [token.end() for token in _TOKEN.finditer(statement, 0, fault)][::-1]
    starts = [statement[:end] for end in ends[:_MOST_CUTS]]
    starts.append(statement.partition("=")[0].replace("compute", "given  ", 1))
    kept = next((start for start in starts if _fault_at(start) is None), "")
    return kept + blanked(statement[len(kept) :])
