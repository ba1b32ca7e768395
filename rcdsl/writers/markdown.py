"""A document as Markdown, with LaTeX maths."""

import re
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from rcdsl.document import blocks, maths
from rcdsl.document.blocks import Document, Inline, Inlines
from rcdsl.document.plain import plain
from rcdsl.writers.latex import latex

_LONGEST_LINE = 100
_MARKUP = re.compile(r"[\\`*_\[\]|#~]|^[-+=]|(?<=^\d)[.)](?= )|(?<=^\d\d)[.)](?= )|(?<=\w):(?=//)|(?<=www)\.|@")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})
# Markdown would act on these before the maths is read.
_FRAGILE = re.compile(r"\\[!-/:-@\[-`{-~]|[^\w\s]_|&")
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


def escaped(text: str) -> str:
    text = "".join(c if c.isprintable() else " " for c in text)
    return _MARKUP.sub(lambda found: "\\" + found[0], text.translate(_ENTITIES)).replace("$", "<span>$</span>")


def _as_text(math: maths.Math) -> str | None:
    """A value needs no maths renderer, and can be searched for and copied without one."""
    match math:
        case maths.Number():
            return (
                "−" * math.negative
                + math.mantissa
                + (f"·10{str(math.exponent).translate(_RAISED)}" if math.exponent else "")
            )
        case maths.UnitName() if not any("/" in power for _, _, power in math.pieces):
            return " " + "".join(
                sign.replace("*", "·") + word + power.translate(_RAISED) for sign, word, power in math.pieces
            )
        case maths.Phrase() | maths.Sign(text="=" | "," | ";"):
            return plain(math)
        case maths.Fenced(opening="["):
            return None if (body := _as_text(math.body)) is None else f"[{body}]"
        case maths.Row():
            parts = [_as_text(part) for part in math.parts]
            return None if None in parts else "".join(filter(None, parts))
    return None


def _inline(part: Inline) -> str:
    if isinstance(part, str):
        return escaped(part)
    if isinstance(part, blocks.Gauge):
        return f"{'█' * part.filled(10):░<10} {escaped(part.text)}"
    if isinstance(part, blocks.Strong | blocks.Status):
        return (
            escaped(part.text)
            if isinstance(part, blocks.Status) and part.good is None
            else f"**{escaped(part.text.strip())}**"
        )
    if (text := _as_text(part)) is not None:
        return escaped(text)
    code = latex(part).strip()
    return "" if not code else f"$`{code}`$" if _FRAGILE.search(code) else f"${code}$"


def inlines(content: Inlines) -> str:
    return "".join(map(_inline, content)).strip()


def _equation(equation: blocks.Equation) -> str:
    parts = [latex(part) for part in equation.parts]
    joint = r" \quad\Rightarrow\quad " if equation.is_condition else " = "
    code = joint.join(parts)
    if len(parts) > 2 and sum(len(plain(part)) for part in equation.parts) > _LONGEST_LINE:
        rows = [f"& {part}" for part in parts] if equation.is_condition else [f"&= {part}" for part in parts[1:]]
        code = (
            rf"\begin{{aligned}} {'' if equation.is_condition else parts[0]} " + r" \cr ".join(rows) + r" \end{aligned}"
        )
    return f"```math\n{code}\n```" if _FRAGILE.search(code.replace("&", "")) else f"$$\n{code}\n$$"


def _in_line(equation: blocks.Equation) -> str:
    """A condition or an aside is set in the running text."""
    joint = " ⇒ " if equation.is_condition else " = "
    text = joint.join(_inline(part) for part in equation.parts)
    outcome = inlines(equation.outcome)
    tail = (" — " if equation.is_condition else ", ") + outcome if outcome else ""
    return f"{escaped(equation.lead)} {text}{tail}".strip()


@cache
def _environment() -> Environment:
    loader = FileSystemLoader(Path(__file__).with_name("templates"))
    environment = Environment(loader=loader, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    environment.filters |= {"escaped": escaped, "inlines": inlines, "equation": _equation, "in_line": _in_line}
    environment.filters["kind"] = lambda block: type(block).__name__
    return environment


def markdown(document: Document) -> str:
    return _environment().get_template("report.md.jinja").render(document=document).rstrip() + "\n"
