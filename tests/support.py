"""What many tests share."""

import contextlib
import io
import json
import math
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pytest

import rcdsl
from rcdsl.cli import main

ROOT = Path(__file__).resolve().parent.parent
SIX_DIGITS = 2e-5

load = cache(rcdsl.load)


def run(text, **given):
    return rcdsl.load(text=text).run(given)


def values(text, **given):
    return {name: entry["value"] for name, entry in run(text, **given).to_dict()["values"].items()}


def refusal(text, **given):
    with pytest.raises(rcdsl.Error) as caught:
        run(text, **given)
    return caught.value


class Output(NamedTuple):
    status: int
    out: str
    err: str


def cli(*words):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = main([str(word) for word in words])
    return Output(status, out.getvalue(), err.getvalue())


@cache
def cases():
    """The reference cases. checks/cases/README.md says where their figures come from."""
    files = sorted((ROOT / "tests/checks/cases").glob("*.json"))
    return [case for file in files for case in json.loads(file.read_text(encoding="utf-8"))]


def cases_of(script, *, in_scope=False):
    return [case for case in cases() if case["script"] == script and not (in_scope and case.get("refused"))]


@cache
def factor(source, target):
    return rcdsl.units.Quantity(1.0, source).m_as(target)


def agrees(expected, value, unit, rtol=SIX_DIGITS):
    if isinstance(expected, list):
        return len(value) == len(expected) and all(
            agrees(e, v, unit, rtol) for e, v in zip(expected, value, strict=True)
        )
    if isinstance(expected, bool) or isinstance(value, bool | str):
        return expected == value
    number, _, wanted = str(expected).partition(" ")
    return math.isclose(value * factor(unit, wanted), float(number), rel_tol=rtol, abs_tol=1e-9)
