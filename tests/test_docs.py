"""The docs' examples run, and print what the docs say.

A fenced block whose first line is a comment with a file name is written to that file. In a console block, each line
below a command must appear in its output.
"""

import re
import shlex
import shutil

import pytest

import rcdsl
from tests.support import ROOT, cli

PAGES = [
    "README.md",
    *(f"docs/{name}.md" for name in ("tutorial", "language", "command-line", "python", "quick-start.ru")),
]
ALL_PAGES = sorted(path for folder in ("docs", "examples", "editors") for path in (ROOT / folder).rglob("*.md"))


def squeezed(text):
    return " ".join(text.split())


def run_command(command, expected):
    status, out, err = cli(*shlex.split(command)[1:])
    assert status != 2 or expected, err
    for line in expected:
        assert squeezed(line) in squeezed(out + err), command


@pytest.mark.parametrize("page", PAGES)
def test_examples(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    text = (ROOT / page).read_text(encoding="utf-8")
    blocks = re.findall(r"^```(rc|toml|console|python)\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    assert blocks
    for kind, body in blocks:
        if named := re.match(r"# (\S+\.(?:rc|toml))\n", body):
            (tmp_path / named[1]).write_text(body, encoding="utf-8")
        elif kind == "rc":
            assert rcdsl.load(text=body).run().verdict != "fail"
        elif kind == "python":
            exec(body, {})
        elif kind == "console":
            for session in body.split("$ ")[1:]:
                command, *expected = session.splitlines()
                run_command(command, expected)
    for command in re.findall(r"\| `(rcdsl \w+ балка\.toml [^`]*)`", text):
        run_command(command, [])


def anchors_of(path):
    headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [ROOT / "README.md", *ALL_PAGES], ids=lambda path: str(path.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    text = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        path = page.parent / target if target else page
        assert path.exists(), target
        assert not anchor or anchor in anchors_of(path), f"{target}#{anchor}"


def test_the_catalogue_is_current():
    from tools.catalogue import PAGE, catalogue

    assert PAGE.read_text(encoding="utf-8") == catalogue(), "run: python tools/catalogue.py"
