"""What every report opens and ends with: the title block, the caveats and the fingerprint."""

import hashlib
import re
from collections.abc import Mapping

from rcdsl.document.blocks import Block, Bullets, Heading, Inlines, Paragraph
from rcdsl.document.clauses import clause_text
from rcdsl.inputs.case_file import About
from rcdsl.program import model, tables
from rcdsl.text import Lang, Text
from rcdsl.trace.caveats import Caveats
from rcdsl.version import __version__

FACTS = {
    "project": Text("Project", "Объект"),
    "member": Text("Member", "Элемент"),
    "author": Text("Author", "Выполнил"),
    "checker": Text("Checker", "Проверил"),
}


def is_signed(label: str) -> bool:
    """Whether this line of the title block leaves room for a signature."""
    return label in (*FACTS["author"], *FACTS["checker"])


def signature_words(lang: Lang) -> str:
    return Text("signature, date", "подпись, дата").say(lang)


def fingerprint(program: model.Program, inputs: Mapping[str, model.Value]) -> str:
    """Of every script and table that the run rests on, and of its inputs."""

    def spelled(value: model.Value) -> object:
        return (
            list(map(spelled, value))
            if isinstance(value, list)
            else value.key
            if isinstance(value, tables.Row)
            else value
        )

    texts = sorted(source.text for source in program.sources.values())
    values = sorted((name, repr(spelled(value))) for name, value in inputs.items())
    return hashlib.sha256(ascii((texts, values)).encode()).hexdigest()[:16]


def title_block(program: model.Program, about: About, lang: Lang) -> tuple[str, list[tuple[str, str]]]:
    method = program.title.say(lang)
    facts = [(label.say(lang), getattr(about, key)) for key, label in FACTS.items()]
    facts.append((Text("Calculation", "Расчёт").say(lang), method if about.title else ""))
    codes = [s.remarks.description for s in program.body if isinstance(s, model.Prose) and s.keyword == "code"]
    named = dict.fromkeys(code.ru if lang == "ru" and code.ru else clause_text(code.say(lang), lang) for code in codes)
    facts.append((Text("Code", "Нормы").say(lang), "; ".join(named)))
    return about.title or method or program.id, [(label, value) for label, value in facts if value]


def footer(program: model.Program, inputs: Mapping[str, model.Value], lang: Lang) -> Paragraph:
    text = Text("rcdsl {v}, script {s}, fingerprint {f}", "rcdsl {v}, сценарий {s}, контрольная сумма {f}")
    return Paragraph([text.fill(v=__version__, s=program.id, f=fingerprint(program, inputs)).say(lang)], "footer")


def _in_order(clause: str) -> str:
    """8.1.9 comes before 8.1.10."""
    return re.sub(r"\d+", lambda number: number[0].zfill(9), clause)


def caveat_blocks(caveats: Caveats, main: model.Program, lang: Lang) -> list[Block]:
    blocks: list[Block] = []
    if caveats.unchecked:
        blocks.append(Heading(1, Text("Not checked", "Не проверяется").say(lang)))
    for program, texts in caveats.unchecked.items():
        if program is not main:
            within = Text('Within "{t}":', "В расчёте «{t}»:").fill(t=program.title or program.id)
            blocks.append(Paragraph([within.say(lang)], "caption"))
        blocks.append(Bullets([[text.say(lang)] for text in texts]))
    items: list[Inlines] = [[text.say(lang)] for text in caveats.figures]
    if caveats.clauses:
        clauses = "; ".join(clause_text(clause, lang) for clause in sorted(caveats.clauses, key=_in_order))
        items.append([Text("Clause numbers: {c}.", "Номера пунктов: {c}.").fill(c=clauses).say(lang)])
    if items:
        heading = Text("Unconfirmed against the printed standard", "Не сверено с печатным текстом норм")
        blocks += [Heading(1, heading.say(lang)), Bullets(items)]
    return blocks
