"""The ordinary result at the answer, with what limits it."""

from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

from rcdsl.document.blocks import Block, Document, Inlines, Paragraph
from rcdsl.document.formulas import Typesetter
from rcdsl.document.json_form import bare_value, value_json
from rcdsl.document.maths import Math, Row, Sign
from rcdsl.inputs.case_file import About
from rcdsl.inputs.values import Reading
from rcdsl.program.model import Given
from rcdsl.quantities.numbers import ALL_FIGURES
from rcdsl.result import Result
from rcdsl.solving.attempts import Attempt
from rcdsl.text import Lang, Text
from rcdsl.writers.terminal import inline_text

_LEADS = {
    "max": Text("The greatest value that passes: ", "Наибольшее допустимое значение: "),
    "min": Text("The least value that passes: ", "Наименьшее допустимое значение: "),
    "pick": Text("The lightest row that passes: ", "Наименьший подходящий вариант: "),
}


class Answer(NamedTuple):
    goal: Literal["max", "min", "pick"]
    given: Given
    found: Attempt
    beyond: Attempt | None  # the next value, or the next lighter row; none at the end of the range or the table
    gap: Attempt | None  # a failure on the side that should be safe
    column: str | None = None  # what orders the rows, if not their places


class Solution(Result):
    def __init__(self, answer: Answer, readings: Mapping[str, Reading], about: About) -> None:
        super().__init__(answer.found.frame, readings, about)
        self._answer = answer

    @property
    def limited_by(self) -> str | None:
        """The check that fails just past the answer; none if the scope or the range ends there."""
        return next(iter(self._answer.beyond.failed), None) if self._answer.beyond else None

    def to_dict(self, lang: Lang = "en") -> dict[str, Any]:
        goal, given, found, beyond, gap, _ = self._answer
        solve = {
            "goal": goal,
            "name": given.name,
            **value_json(found.value, given.type),
            "limit": "range" if beyond is None else "check" if beyond.failed else "scope",
            "limited_by": self.limited_by,
            "also_fails_at": bare_value(gap.value, given.type) if gap else None,
            "message": " ".join(map(inline_text, self._sentences(lang))),
        }
        result = super().to_dict(lang)
        return {key: result[key] for key in result if key != "trace"} | {"solve": solve, "trace": result["trace"]}

    def document(self, lang: Lang) -> Document:
        document = super().document(lang)
        answer, *remarks = self._sentences(lang)
        lead: list[Block] = [Paragraph(answer, "verdict"), *(Paragraph(remark, "note") for remark in remarks)]
        document.blocks[:0] = lead
        return document

    def summary(self, lang: Lang = "en") -> str:
        return "\n".join(map(inline_text, self._sentences(lang)))

    def _sentences(self, lang: Lang) -> list[Inlines]:
        goal, given, found, beyond, gap, column = self._answer
        setter = Typesetter(lang)

        def at(attempt: Attempt) -> Math:
            return Row([setter.symbol(given), Sign("="), setter.value(attempt.value, given.type, ALL_FIGURES - 3)])

        def failing(attempt: Attempt) -> Inlines:
            return [
                Text(" At ", " При ").say(lang),
                at(attempt),
                Text(", {w}.", " {w}.").fill(w=attempt.why_not).say(lang),
            ]

        answer: Inlines = [_LEADS[goal].say(lang), at(found), "."]
        if beyond:
            answer += failing(beyond)
        elif goal == "pick":
            answer.append(Text(" The table has nothing lighter.", " Меньших вариантов в таблице нет.").say(lang))
        else:
            answer.append(
                Text(" The range ends there; no check limits it.", " Это граница диапазона поиска.").say(lang)
            )
        sentences = [answer]
        if gap:
            warning = Text("Not every smaller value passes.", "Не все меньшие значения допустимы.")
            if goal == "min":
                warning = Text("Not every greater value passes.", "Не все большие значения допустимы.")
            sentences.append([warning.say(lang), *failing(gap)])
        if goal == "pick" and column is None:
            order = Text(
                "The table has no mass or area, so rows were tried in its order.",
                "В таблице нет массы и площади, поэтому строки перебирались по порядку.",
            )
            sentences.append([order.say(lang)])
        return sentences
