"""One tiny script for each error, with its whole message beside it. RCDSL_UPDATE=1 rewrites the messages."""

import os
import re
from pathlib import Path

import pytest

import rcdsl

SCRIPTS = sorted((Path(__file__).parent / "bad").glob("*.rc"))


def error_of(path):
    with pytest.raises(rcdsl.Error) as caught:
        script = rcdsl.load(path)
        assert path.stem.startswith("run_time"), "this error must be found before any run"
        script.run()
    return caught.value


@pytest.mark.parametrize("path", SCRIPTS, ids=lambda path: path.stem)
def test_message(path):
    error = error_of(path)
    message = f"[{error.kind}]\n{error}\n"
    if os.environ.get("RCDSL_UPDATE"):
        path.with_suffix(".txt").write_text(message, encoding="utf-8")
    assert message == path.with_suffix(".txt").read_text(encoding="utf-8")


@pytest.mark.parametrize("path", SCRIPTS, ids=lambda path: path.stem)
def test_it_has_a_russian_form_and_a_line(path):
    entry = error_of(path).to_dict("ru")["errors"][0]
    assert re.search("[а-я]{3}", entry["message"])
    assert entry["line"] >= 1
