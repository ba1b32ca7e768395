"""The result of one run."""

import json
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rcdsl import writers
from rcdsl.document import json_form
from rcdsl.document.arranging import arranged, in_brief
from rcdsl.document.blocks import Document, Paragraph
from rcdsl.document.report import Report
from rcdsl.errors import JSON_FORMAT, did_you_mean
from rcdsl.evaluation.frame import Frame
from rcdsl.evaluation.verdicts import Verdict, governing_check, verdict_of
from rcdsl.files import replace_file
from rcdsl.guard import guarded, known_language
from rcdsl.inputs.case_file import About
from rcdsl.inputs.values import Reading
from rcdsl.program.model import Value
from rcdsl.program.types import Type, unit_of_type
from rcdsl.quantities.registry import pint_registry
from rcdsl.text import Lang
from rcdsl.trace.caveats import caveats_of_run
from rcdsl.trace.entries import Trace, trace_of
from rcdsl.writers.terminal import inline_text

if TYPE_CHECKING:
    from rcdsl.auditing.explain import Explanation


class Reportable:
    """Anything that has a report: a run, an audit, a solution."""

    def document(self, lang: Lang) -> Document:
        raise NotImplementedError

    def to_dict(self, lang: Lang = "en") -> dict[str, Any]:
        raise NotImplementedError

    def summary(self, lang: Lang = "en") -> str:
        """The verdict, in a line."""
        paragraphs = (block for block in self.document(lang).blocks if isinstance(block, Paragraph))
        return next((inline_text(p.content) for p in paragraphs if p.role == "verdict"), "")

    def _document(self, lang: Lang, brief: bool) -> Document:
        document = self.document(known_language(lang))
        return in_brief(document) if brief else document

    @guarded
    def report(self, format: str = "md", lang: Lang = "en", *, brief: bool = False, pictures: bool = True) -> str:
        """`text`, `md`, `html` or `json`. Of these only HTML has pictures, and is quicker without."""
        if format == "json":
            return json.dumps(self.to_dict(known_language(lang)), ensure_ascii=False, indent=1) + "\n"
        return writers.render(self._document(lang, brief), format, pictures=pictures)

    @guarded
    def save(
        self,
        path: str | Path,
        lang: Lang = "en",
        format: str | None = None,
        *,
        brief: bool = False,
        template: str | Path | None = None,
    ) -> None:
        """The format follows the file's ending. The file is replaced whole or not at all.

        `template` is a Word document for a .docx report to be written into.
        """
        path, template = Path(path), Path(template) if template else None
        format = format or writers.format_of(path)
        writers.check_template(template, path, format)
        if format == "json":
            replace_file(path, self.report(format, lang).encode("utf-8", "replace"))
        else:
            writers.save(self._document(lang, brief), path, format, template)

    def _repr_html_(self) -> str:
        from rcdsl.writers.html import html

        return html(arranged(self.document("en"), "svg"), whole_page=False)

    def _repr_markdown_(self) -> str:
        return self.report("md")


class Result(Reportable):
    def __init__(self, frame: Frame, readings: Mapping[str, Reading], about: About) -> None:
        self._frame, self._readings, self._about = frame, readings, about

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self._frame.checks)

    @property
    def governing(self) -> str | None:
        """The name of the check with the greatest utilization, detailing rules apart."""
        return governing_check(self._frame.checks)

    @property
    def utilization(self) -> float | None:
        return self._frame.checks[name].utilization if (name := self.governing) else None

    @cached_property
    def _values(self) -> dict[str, tuple[Value, Type]]:
        return {name: (value, type_) for name, value, type_ in json_form.named_values(self._frame)}

    @cached_property
    def _trace(self) -> Trace:
        return trace_of(self._frame)

    def __contains__(self, name: str) -> bool:
        return name in self._values

    def __getitem__(self, name: str) -> Any:
        """A pint quantity; or a bool, a choice, or a table row's key."""
        if name not in self._values:
            raise KeyError(f"this run has no `{name}`. {did_you_mean(name, self._values).en}".strip())
        value, type_ = self._values[name]
        bare, unit = json_form.bare_value(value, type_), unit_of_type(type_)
        return pint_registry().Quantity(bare, unit.for_pint) if unit else bare

    @guarded
    def to_dict(self, lang: Lang = "en") -> dict[str, Any]:
        return {
            "format": JSON_FORMAT,
            "script": self._frame.program.id,
            "verdict": self.verdict,
            "utilization": self.utilization,
            "governing": self.governing,
            "values": {name: json_form.value_json(*item) for name, item in self._values.items()},
            "checks": json_form.checks_json(self._frame),
            **json_form.caveats_json(caveats_of_run(self._trace), lang),
            "trace": json_form.trace_json(self._trace, lang),
        }

    @guarded
    def explain(self, name: str) -> "Explanation":
        """Only what this value or check rests on, and which inputs move it most."""
        from rcdsl.auditing.explain import explain

        return explain(self, name)

    def document(self, lang: Lang) -> Document:
        return Report(self._trace, self._readings, lang).document(self._about)

    def summary(self, lang: Lang = "en") -> str:
        return inline_text(Report(self._trace, self._readings, lang).verdict().content)

    def __repr__(self) -> str:
        return f"<rcdsl result of {self._frame.program.id}: {self.verdict}>"
