"""Each writer spells one format. It is imported only when that format is asked for."""

from pathlib import Path

from rcdsl.document.arranging import arranged
from rcdsl.document.blocks import Document
from rcdsl.errors import refuse
from rcdsl.files import replace_file
from rcdsl.text import Text, shortened

TEXT_FORMATS = ("text", "md", "html")
ENDINGS = {".txt": "text", ".md": "md", ".html": "html", ".json": "json"}


def format_of(path: Path) -> str:
    if path.suffix.lower() not in ENDINGS:
        message = Text("the ending of {f} names no format", "по окончанию имени {f} формат не определить")
        mend = Text("Use one of: {e}.", "Допустимы: {e}.").fill(e=" ".join(ENDINGS))
        raise refuse("input", message.fill(f=path), mend)
    return ENDINGS[path.suffix.lower()]


def render(document: Document, format: str) -> str:
    if format == "text":
        from rcdsl.writers.terminal import terminal_text

        return terminal_text(document)
    if format == "md":
        from rcdsl.writers.markdown import markdown

        return markdown(document)
    if format == "html":
        from rcdsl.writers.html import html

        return html(arranged(document, "svg"))
    message = Text("unknown format `{f}`", "неизвестный формат `{f}`").fill(f=shortened(format))
    raise refuse("input", message, Text("Use one of: {e}.", "Допустимы: {e}.").fill(e=", ".join(TEXT_FORMATS)))


def save(document: Document, path: Path, format: str) -> None:
    replace_file(path, render(document, format).encode("utf-8", "replace"))
