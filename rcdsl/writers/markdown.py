"""A document as Markdown, with LaTeX maths."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from itertools import groupby
from urllib.parse import quote

from jinja2 import Template

from rcdsl.document import blocks, maths
from rcdsl.document.blocks import Document, Inline, Inlines
from rcdsl.document.clauses import cited
from rcdsl.document.plain import printable
from rcdsl.text import Lang
from rcdsl.writers.breaking import equation_lines, printed_parts
from rcdsl.writers.glyphs import as_text
from rcdsl.writers.latex import latex
from rcdsl.writers.templating import environment

_ROOM = 44  # ems
_MARKUP = re.compile(r"[\\`*_\[\]|#~]|^[-+=]|(?<=^\d)[.)](?= )|(?<=^\d\d)[.)](?= )|(?<=\w):(?=//)|(?<=www)\.|@")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})
# Markdown would act on these before the maths is read.
_FRAGILE = re.compile(r"\\[!-/:-@\[-`{-~]|[^\w\s]_|&")


def escaped(text: str) -> str:
    text = printable(text)
    return _MARKUP.sub(lambda found: "\\" + found[0], text.translate(_ENTITIES)).replace("$", "<span>$</span>")


def _inline(part: Inline) -> str:
    if isinstance(part, str):
        return escaped(part)
    if isinstance(part, blocks.Gauge):
        return f"{'█' * part.filled(10):░<10} {escaped(part.text)}"
    if isinstance(part, blocks.Strong | blocks.Status):
        return (
            escaped(part.text)
            if not part.text.strip() or (isinstance(part, blocks.Status) and part.good is None)
            else f"**{escaped(part.text.strip())}**"
        )
    if (text := as_text(part, " ")) is not None:
        return escaped(text)
    code = latex(part).strip()
    return "" if not code else f"$`{code}`$" if _FRAGILE.search(code) else f"${code}$"


def inlines(content: Inlines) -> str:
    return "".join(map(_inline, content)).strip()


def _equation(equation: blocks.Equation, lang: Lang) -> str:
    lines = equation_lines(replace(equation, outcome=[], clause=""), _ROOM, lang)
    rows = [latex(part).strip() for line in lines for part in line if isinstance(part, maths.Row)]
    if not rows:
        return inlines(lines[0]) + (f" {escaped(cited(equation.clause))}" if equation.clause else "")
    rows[-1] += r" \qquad " + latex(maths.Phrase(cited(equation.clause))) if equation.clause else ""
    # The braces give a sign at either end of a line its usual spacing.
    code = rows[0] if len(rows) == 1 else r"\begin{aligned} & " + r" {} \cr & \quad {} ".join(rows) + r" \end{aligned}"
    return f"```math\n{code}\n```" if _FRAGILE.search(code.replace("&", "")) else f"$$\n{code}\n$$"


def _clauses(math: maths.Math) -> list[maths.Math]:
    """The words between formulas are taken out of them, so that the line can wrap there."""
    parts = math.parts if isinstance(math, maths.Row) else [math]
    return [maths.Row(list(run)) for _, run in groupby(parts, lambda part: isinstance(part, maths.Phrase))]


def _in_line(equation: blocks.Equation) -> str:
    """A condition or an aside is set in the running text."""
    joint = " ⇒ " if equation.is_condition else " = "
    text = joint.join("".join(map(_inline, _clauses(part))) for part in printed_parts(equation))
    outcome = inlines(equation.outcome)
    tail = (" — " if equation.is_condition else ", ") + outcome if outcome else ""
    clause = f" *{escaped(equation.clause).strip()}*" if equation.clause else ""
    return f"{escaped(equation.lead)} {text}{tail}{clause}".strip()


@cache
def _template() -> Template:
    made = environment(autoescape=False)
    made.filters |= {"escaped": escaped, "inlines": inlines, "equation": _equation, "in_line": _in_line}
    return made.get_template("report.md.jinja")


def markdown(document: Document, files: Mapping[blocks.Figure, str] | None = None) -> str:
    """`files` names the file of each picture."""
    links = {figure: quote(name.encode("utf-8", "replace")) for figure, name in (files or {}).items()}
    listed = (h for block in document.blocks if isinstance(block, blocks.Contents) for h in block.headings)
    sections = {heading: f"section-{k}" for k, heading in enumerate(listed, 1)}
    return _template().render(document=document, links=links, sections=sections).rstrip() + "\n"
