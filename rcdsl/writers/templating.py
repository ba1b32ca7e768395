"""The Jinja environment of the Markdown and HTML writers."""

from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined


def environment(*, autoescape: bool) -> Environment:
    loader = FileSystemLoader(Path(__file__).with_name("templates"))
    made = Environment(
        optimized=False,  # a template is compiled at every start, and run once
        loader=loader,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        autoescape=autoescape,
    )
    made.filters["kind"] = lambda block: type(block).__name__
    return made
