"""Errors as data, and the one place that draws them."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, NamedTuple

from rcdsl.text import NO_TEXT, Lang, Text

Kind = Literal["script", "input", "scope", "math", "limit"]
JSON_FORMAT = 1
_EXCERPT_WIDTH = 140
_HELP = Text("help", "совет")
_HEADINGS: dict[Kind, Text] = {
    "script": Text("error", "ошибка"),
    "input": Text("input error", "ошибка в данных"),
    "scope": Text("out of scope", "вне области применения"),
    "math": Text("cannot compute", "невозможно вычислить"),
    "limit": Text("over the limit", "превышен предел"),
}


class Source:
    """The text of one file. `label` is what messages call it."""

    def __init__(self, label: str, text: str, path: Path | None = None) -> None:
        self.label, self.text, self.path = label, text, path

    @cached_property
    def _line_starts(self) -> list[int]:
        starts = [0]
        for line in self.text.split("\n")[:-1]:
            starts.append(starts[-1] + len(line) + 1)
        return starts

    def position(self, offset: int) -> tuple[int, int]:
        """Line and column, both from 1."""
        line = bisect_right(self._line_starts, offset)
        return line, offset - self._line_starts[line - 1] + 1

    def line_span(self, line: int) -> "Span":
        start = self._line_starts[min(line, len(self._line_starts)) - 1]
        end = self.text.find("\n", start)
        return Span(self, start, len(self.text) if end < 0 else end)


class Span(NamedTuple):
    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def line(self) -> int:
        return self.source.position(self.start)[0]

    @property
    def column(self) -> int:
        return self.source.position(self.start)[1]

    def to(self, other: "Span") -> "Span":
        return Span(self.source, self.start, other.end)


@dataclass(eq=False, repr=False)
class Problem:
    kind: Kind
    message: Text
    span: Span | None = None
    mend: Text = NO_TEXT
    labels: tuple[tuple[Span, Text], ...] = ()
    given: str | None = None  # the input at fault, so that a form can show the message beside it

    def sentence(self, lang: Lang = "en") -> str:
        """The message and its mend on one line."""
        message, mend = self.message.say(lang), self.mend.say(lang)
        return f"{message.rstrip('.')}. {mend}" if mend else message

    def describe(self, lang: Lang = "en") -> str:
        lines = [f"{_HEADINGS[self.kind].say(lang)}: {self.message.say(lang)}"]
        if self.span:
            lines.append(f"  --> {self.span.source.label}:{self.span.line}:{self.span.column}")
            lines += _excerpt(self.labels or ((self.span, NO_TEXT),), lang)
        if self.mend:
            lines.append(f"  {_HELP.say(lang)}: {self.mend.say(lang)}")
        return "\n".join(lines)

    def to_dict(self, lang: Lang = "en") -> dict[str, Any]:
        entry: dict[str, Any] = {"kind": self.kind, "message": self.sentence(lang), "line": None}
        if self.span:
            entry |= {"line": self.span.line, "column": self.span.column, "file": self.span.source.label}
        if self.given:
            entry["given"] = self.given
        return entry


class Error(Exception):
    """No verdict can be given. `problems` holds every cause that was found."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    @property
    def kind(self) -> Kind:
        return self.problems[0].kind

    def describe(self, lang: Lang = "en") -> str:
        return "\n\n".join(problem.describe(lang) for problem in self.problems)

    def to_dict(self, lang: Lang = "en") -> dict[str, Any]:
        return {"format": JSON_FORMAT, "verdict": "error", "errors": [p.to_dict(lang) for p in self.problems]}

    def __str__(self) -> str:
        return self.describe()


def refuse(kind: Kind, message: Text, mend: Text = NO_TEXT, span: Span | None = None) -> Error:
    return Error(Problem(kind, message, span, mend))


def did_you_mean(word: str, known: Iterable[str]) -> Text:
    from difflib import get_close_matches

    from rcdsl.spelling import folded

    names = list(known)
    found = [name for name in names if folded(name) == folded(word)]
    found = found or get_close_matches(word[:100], names, n=1, cutoff=0.6)
    if not found:
        return NO_TEXT
    suggestion = Text("Did you mean `{name}`?", "Возможно, имелось в виду `{name}`?").fill(name=found[0])
    if word.isascii() or not found[0].isascii():
        return suggestion
    return Text("{s} It is in Latin letters.", "{s} Оно пишется латиницей.").fill(s=suggestion)


def _excerpt(labels: tuple[tuple[Span, Text], ...], lang: Lang) -> list[str]:
    gutter = max(len(str(span.line)) for span, _ in labels) + 1
    lines: list[str] = []
    shown = None
    for span, label in labels:
        whole = span.source.line_span(span.line)
        cut = max(0, span.column - _EXCERPT_WIDTH // 2) if span.column > _EXCERPT_WIDTH - 20 else 0
        text = "".join(c if c.isprintable() else " " for c in whole.text[cut : cut + _EXCERPT_WIDTH])
        if (whole, cut) != shown:
            lines.append(f"{span.line:>{gutter}} | {text}".rstrip())
            shown = whole, cut
        indent = span.column - 1 - cut
        carets = "^" * max(1, min(span.end - span.start, len(text) - indent))
        lines.append(f"{'':>{gutter}} | {' ' * indent}{carets} {label.say(lang)}".rstrip())
    return lines
