"""The `[claimed]` table of a new case file, with every step ready to fill in."""

from rcdsl.auditing.subjects import MOST_NAMES, Subject, is_claimable, subjects_of
from rcdsl.document.interface import toml_key
from rcdsl.document.refusals import example_of
from rcdsl.errors import refuse
from rcdsl.program import model
from rcdsl.program.model import Program
from rcdsl.text import Lang, Text, joined

_ADVICE = Text(
    'The author\'s figures, with their units and just the digits that they printed: "118 mm". A blank is skipped.',
    'Числа автора с единицами и ровно с теми цифрами, что у него напечатаны: "118 мм". Пустые строки пропускаются.',
)
_WIDEST = 32


def claimable_steps(program: Program) -> list[Subject]:
    """Of every branch and nested run, each name once."""
    steps: dict[str, Subject] = {}
    for count, subject in enumerate(subjects_of(program)):
        if count == MOST_NAMES:
            message = Text("the script has more than {n} names", "в сценарии больше {n} имён").fill(n=MOST_NAMES)
            raise refuse("limit", message)
        if isinstance(subject.statement, model.Step):
            steps.setdefault(subject.name, subject)
    return list(steps.values())


def blank_claims(program: Program, lang: Lang) -> str:
    entries = []
    for step in claimable_steps(program):
        if is_claimable(step.type):
            comment = joined("; ", [step.statement.remarks.description, example_of(step.type)]).say(lang)
            entries.append((f'{toml_key(step.name)} = ""', " ".join(comment.split()), step.run))
    width = min(_WIDEST, max((len(entry) for entry, *_ in entries), default=0))
    lines = ["", f"# {_ADVICE.say(lang)}", "[claimed]"]
    for place, (entry, comment, run) in enumerate(entries):
        lines += [""] if place and run != entries[place - 1][2] else []
        lines.append(f"{entry:<{width}}  # {comment}")
    return "\n".join(lines) + "\n"
