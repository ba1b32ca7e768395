"""Every library script reads as a textbook page, in both languages."""

import re

import pytest

import rcdsl
from rcdsl.document.clauses import clause_text
from rcdsl.document.symbols import is_a_word
from rcdsl.program import model
from rcdsl.program.types import Measure, Words, innermost
from rcdsl.resources import example_path
from tests.support import load

each_script = pytest.mark.parametrize("name", rcdsl.library())


def is_bilingual(text):
    return bool(text.en) and bool(re.search("[а-яё]", text.ru, re.IGNORECASE))


def faults_of(part):
    remarks = part.remarks
    if getattr(part, "keyword", "") != "code" and not is_bilingual(remarks.description):
        yield "needs a description in both languages"
    for text in (remarks.unconfirmed, getattr(part, "otherwise", None)):
        if text and not is_bilingual(text):
            yield f"needs Russian for: {text.en}"
    if re.search("[a-z]{3}", clause_text(remarks.ref, "ru")):
        yield f"has English in its Russian clause: {remarks.ref}"
    if isinstance(part, model.Variable | model.Function):
        item = innermost(part.type)
        if isinstance(item, Measure) and is_a_word(part.name) and not remarks.symbol:
            yield "is a number named by a word, so it needs a symbol"
        if isinstance(part, model.Given) and isinstance(item, Words):
            yield from (f"needs a Russian label for {option.en}" for option in item.options if not option.ru)


@each_script
def test_everything_is_described_in_both_languages(name):
    program = load(name)._program
    assert is_bilingual(program.title)
    parts = [s for s in model.all_statements(program.body) if not isinstance(s, model.Branch)] + program.functions
    faults = []
    for part in parts:
        if not isinstance(part, model.Require) or part.remarks.description or is_written_as_require(part):
            span = part.condition.span if isinstance(part, model.Require) else part.span
            faults += [f"{span.source.label}:{span.line} {fault}" for fault in faults_of(part)]
    assert not faults, "\n".join(faults)


def is_written_as_require(require):
    """An unnamed run turns the `where` of a given that it passes into a require."""
    span = require.condition.span
    return span.source.text[: span.start].rstrip().endswith("require")


@each_script
def test_a_script_with_checks_says_what_it_leaves_out(name):
    description = load(name).describe()
    assert description["unchecked"] or not description["checks"]


@each_script
def test_its_example_runs_and_does_not_fail(name):
    case = rcdsl.load_case(example_path(name))
    assert case.script.id == name
    result = case.run()
    assert result.verdict != "fail"
    assert load(name).describe("ru")["title"] in result.report("text", "ru")
