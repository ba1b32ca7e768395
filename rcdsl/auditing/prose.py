"""A sentence with symbols and formulas in it, which the terminal prints as names and a report typesets."""

from collections.abc import Callable, Iterable
from string import Formatter

from rcdsl.document.blocks import Inline, Inlines
from rcdsl.document.formulas import Typesetter
from rcdsl.document.plain import plain
from rcdsl.program.model import Expr
from rcdsl.text import Lang, Text, shortened
from rcdsl.writers.terminal import inline_text

_LONGEST_FORMULA = 100


class Prose:
    def __init__(self, en: str, ru: str = "", /, **parts: "Part") -> None:
        self.template, self.parts = Text(en, ru), parts

    def inlines(self, setter: Typesetter) -> Inlines:
        content: Inlines = []
        for words, field, *_ in Formatter().parse(self.template.say(setter.lang)):
            content += [words] if words else []
            content += _inlines(self.parts[field], setter) if field else []
        return content

    def say(self, lang: Lang) -> str:
        return inline_text(self.inlines(Typesetter(lang)))


Part = str | Text | Prose | Expr | Callable[[Typesetter], Inline]


def _inlines(part: Part, setter: Typesetter) -> Inlines:
    if isinstance(part, Prose):
        return part.inlines(setter)
    if isinstance(part, str | Text):
        return [part if isinstance(part, str) else part.say(setter.lang)]
    if isinstance(part, Expr):
        math = setter.math(part)
        return [math if len(text := plain(math)) <= _LONGEST_FORMULA else shortened(text, _LONGEST_FORMULA)]
    return [part(setter)]


def series(separator: str, parts: Iterable[Part | None]) -> Prose:
    present = {f"p{place}": part for place, part in enumerate(parts) if part}
    return Prose(separator.join(f"{{{name}}}" for name in present), **present)


def listed(parts: Iterable[Part]) -> Part:
    """a, b and c."""
    *first, last = parts
    return Prose("{a} and {b}", "{a} и {b}", a=series(", ", first), b=last) if first else last
