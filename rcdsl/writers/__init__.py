"""Each writer spells one format. It is imported only when that format is asked for."""

from pathlib import Path

from rcdsl.document.arranging import arranged
from rcdsl.document.blocks import Document, Figure
from rcdsl.errors import refuse
from rcdsl.files import replace_file
from rcdsl.text import Text, shortened

TEXT_FORMATS = ("text", "md", "html")
ENDINGS = {".txt": "text", ".md": "md", ".html": "html", ".json": "json", ".docx": "docx", ".pdf": "pdf"}


def format_of(path: Path) -> str:
    if path.suffix.lower() not in ENDINGS:
        message = Text("the ending of {f} names no format", "по окончанию имени {f} формат не определить")
        mend = Text("Use one of: {e}.", "Допустимы: {e}.").fill(e=" ".join(ENDINGS))
        raise refuse("input", message.fill(f=path), mend)
    return ENDINGS[path.suffix.lower()]


def render(document: Document, format: str, *, pictures: bool = True) -> str:
    """Of the formats that are text, only HTML can hold its pictures."""
    if format == "text":
        from rcdsl.writers.terminal import terminal_text

        return terminal_text(arranged(document, None))
    if format == "md":
        from rcdsl.writers.markdown import markdown

        return markdown(arranged(document, None))
    if format == "html":
        from rcdsl.writers.html import html

        return html(arranged(document, "svg" if pictures else None))
    if format in ("docx", "pdf"):
        message = Text("a {f} report is a file, not text", "отчёт {f} — файл, а не текст").fill(f=format)
        raise refuse("input", message, Text('Use save("report.{f}").', 'Вызовите save("report.{f}").').fill(f=format))
    message = Text("unknown format `{f}`", "неизвестный формат `{f}`").fill(f=shortened(format))
    raise refuse("input", message, Text("Use one of: {e}.", "Допустимы: {e}.").fill(e=", ".join(TEXT_FORMATS)))


def check_template(template: Path | None, path: Path | None, format: str) -> None:
    if template and (path is None or format != "docx"):
        message = Text("a template serves only a Word report", "шаблон нужен только для отчёта Word")
        raise refuse("input", message, Text("Write the report to a .docx file.", "Сохраните отчёт в файл .docx."))
    if template and path and template.resolve() == path.resolve():
        message = Text("the report would replace its template {f}", "отчёт заменил бы свой шаблон {f}").fill(f=template)
        raise refuse("input", message, Text("Give the report another name.", "Назовите отчёт иначе."))


def save(document: Document, path: Path, format: str, template: Path | None = None) -> None:
    if format == "docx":
        from rcdsl.writers.word import word_file

        content = word_file(arranged(document, "png"), template)
    elif format == "pdf":
        from rcdsl.writers.pdf import pdf_file

        content = pdf_file(arranged(document, "svg"))
    elif format == "md":
        _save_markdown(arranged(document, "svg"), path)
        return
    else:
        content = render(document, format).encode("utf-8", "replace")
    replace_file(path, content)


def _save_markdown(document: Document, path: Path) -> None:
    from rcdsl.writers.markdown import markdown

    figures = (block for block in document.blocks if isinstance(block, Figure))
    names = {figure: f"{path.stem}.figure-{k}.svg" for k, figure in enumerate(figures, 1)}
    # The report goes first: if it cannot be written, the old one keeps its own pictures.
    replace_file(path, markdown(document, names).encode("utf-8", "replace"))
    for figure, name in names.items():
        replace_file(path.with_name(name), figure.draw("svg").data)
