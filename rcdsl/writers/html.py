"""A document as one HTML page, with MathML and no script."""

import re
from base64 import b64encode
from dataclasses import replace
from functools import cache

from jinja2 import Template
from markupsafe import Markup, escape

from rcdsl.document import blocks, maths
from rcdsl.document.blocks import Document, Inline, Inlines
from rcdsl.document.clauses import cited
from rcdsl.document.compacting import compacted
from rcdsl.document.front import is_signed, signature_words
from rcdsl.document.plain import printable
from rcdsl.writers.breaking import equation_lines, flowing
from rcdsl.writers.columns import column_widths
from rcdsl.writers.mathml import mathml
from rcdsl.writers.templating import environment

_ROOM = 41  # ems of a printed A4 line, less the indent of an equation
_TABLE_ROOM = 49
_CLASSES = {True: "good", False: "bad", None: "neutral"}


def _anchors(block: blocks.Block) -> list[str]:
    if isinstance(block, blocks.Equation):
        return [block.anchor]
    return block.anchors if isinstance(block, blocks.Paragraph | blocks.Table) else []


class _Page:
    """What the template calls."""

    def __init__(self, document: Document) -> None:
        self.lang = document.lang
        names = (name for block in document.blocks for name in _anchors(block) if name)
        self.links = {name: "v-" + re.sub(r"[^\w.]", lambda c: f"-{ord(c[0])}", name) for name in names}
        self._placed: set[str] = set()
        headings = (block for block in document.blocks if isinstance(block, blocks.Heading))
        self.sections = {heading: f"section-{k}" for k, heading in enumerate(headings, 1)}

    def id(self, name: str) -> Markup:
        """The attribute, at the first place that defines the name."""
        if not name or name in self._placed:
            return Markup()
        self._placed.add(name)
        return Markup(f' id="{self.links[name]}"')

    def text(self, content: Inlines) -> Markup:
        """A browser would break a line next to any formula, even before a comma or a no-break space."""
        words: list[list[Inline]] = [[]]
        for part in flowing(content):
            first, *others = re.split("( +)", part) if isinstance(part, str) else [part]
            words[-1].append(first)
            words += ([other] for other in others)
        code = ""
        for word in words:
            has_formula = len(word) > 1 and any(isinstance(part, maths.Math) for part in word)
            code += ('<span class="whole">{}</span>' if has_formula else "{}").format("".join(map(self._inline, word)))
        return Markup(code)

    def shares(self, table: blocks.Table) -> list[str]:
        return [f"{size / _TABLE_ROOM:.0%}" for size in column_widths(table, _TABLE_ROOM)]

    def lines(self, equation: blocks.Equation) -> list[Markup]:
        lines = equation_lines(equation, _ROOM, self.lang)
        return [Markup("".join(self._inline(part, display=True) for part in line)) for line in lines]

    def image(self, figure: blocks.Figure) -> Markup:
        data, width = figure.draw("svg")
        tag = Markup('<img alt="{}" style="width:{:.0f}mm" src="data:image/svg+xml;base64,{}">')
        return tag.format(printable(figure.caption), width, b64encode(data).decode())

    def _inline(self, part: Inline, display: bool = False) -> str:
        match part:
            case str():
                return escape(printable(part))
            case blocks.Strong():
                return f"<strong>{self._inline(part.text)}</strong>"
            case blocks.Status():
                return f'<span class="status {_CLASSES[part.good]}">{self._inline(part.text)}</span>'
            case blocks.Gauge():
                bar = f'<span class="{_CLASSES[part.good]}" style="width:{part.filled(100)}%"></span>'
                return f'<span class="gauge"><span class="bar">{bar}</span>{self._inline(part.text)}</span>'
        if not display:
            return f"<math>{mathml(part, self.links)}</math>"
        # A narrow window can wrap a line between its parts.
        groups: list[list[maths.Math]] = [[]]
        items = part.parts if isinstance(part, maths.Row) else [part]
        for k, item in enumerate(items):
            if isinstance(item, maths.Sign) and item.text in ("=", "=>") and 1 < k < len(items) - 1:
                groups.append([])
            groups[-1].append(item)
        return "<wbr>".join(f'<math displaystyle="true">{mathml(maths.Row(g), self.links)}</math>' for g in groups)


@cache
def _template() -> Template:
    made = environment(autoescape=True)
    made.filters |= {"printable": printable, "cited": cited}
    made.tests.update(signed=is_signed, staying_with=blocks.stays_with)
    return made.get_template("report.html.jinja")


def html(document: Document, *, whole_page: bool = True) -> str:
    """Without `whole_page`, an element whose styles touch nothing around it."""
    words, document = signature_words(document.lang), replace(document, blocks=compacted(document.blocks))
    return _template().render(document=document, page=_Page(document), whole_page=whole_page, signature=words) + "\n"
