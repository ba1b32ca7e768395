import json
import re

import pytest

from rcdsl.lsp import vocabulary
from rcdsl.resources import GRAMMAR
from tests.support import ROOT

EXTENSION = ROOT / "editors/vscode"
MANIFEST = json.loads((EXTENSION / "package.json").read_text(encoding="utf-8"))
PATTERNS = json.loads((EXTENSION / MANIFEST["contributes"]["grammars"][0]["path"]).read_bytes())["patterns"]
KEYWORDS = {
    word for words in re.findall(r": /\(?([a-z|]+)\)?\\b/", GRAMMAR.read_text("utf-8")) for word in words.split("|")
}


def scopes(line):
    """As TextMate reads a line: the earliest match wins, then the first listed."""
    found, at = {}, 0
    while matches := [(m, rule) for rule in PATTERNS if (m := re.compile(rule["match"]).search(line, at))]:
        match, rule = min(matches, key=lambda pair: pair[0].start())
        for group, capture in rule.get("captures", {"0": rule}).items():
            found[match[int(group)]] = capture["name"].removesuffix(".rcdsl")
        at = match.end()
    return found


def test_every_keyword_of_the_grammar_is_coloured_and_offered():
    assert len(KEYWORDS) > 30
    assert {entry.name for entry in vocabulary.STATEMENTS + vocabulary.KEYWORDS} >= KEYWORDS
    assert [word for word in KEYWORDS if word not in scopes(f'{word} "a"') | scopes(f"{word} a")] == []


@pytest.mark.parametrize(
    ("line", "token", "scope"),
    [
        ("given q: kN/m^2 = 25 кН/м^2", "kN/m^2", "support.type"),
        ("given q: kN/m^2 = 25 кН/м^2", "кН/м^2", "support.type.unit"),
        ("compute x = if a > 0 then 1 else 2", "then", "keyword.control"),
        ('note "a # b" # c', "# c", "comment.line.number-sign"),
        ("compute r = run sp63/bending_check(M)", "sp63/bending_check", "entity.name.namespace"),
        ("check strength: M <= h0", "M", None),
    ],
)
def test_scopes(line, token, scope):
    assert scopes(line).get(token) == scope
