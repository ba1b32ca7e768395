"""Writes docs/library.md from the scripts and their reference cases. Run it after any change to the library."""

import json
from collections import Counter
from decimal import Decimal
from pathlib import Path
from typing import Any

import rcdsl
from rcdsl.trace.caveats import caveats_of_script

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs/library.md"
CODES = {
    "sp63": "SP 63.13330: reinforced and prestressed concrete",
    "tkp": "Belarus: SNB 5.03.01-02",
    "en1992": "EN 1992-1-1, as adopted in TKP EN 1992-1-1",
    "snip2_23": "SNiP II-23-81*: steel",
    "statics": "Statics",
}
FIGURES_TO_QUOTE = 4
INTRODUCTION = """# The library

Generated from the scripts by `python tools/catalogue.py`. `rcdsl show ID` gives inputs, results and scope, and
`checks/CODE/examples/` holds a working case for each. Files in a `parts` folder hold the steps that they share.

**No script was compared with the official text of its standard.** "Unconfirmed" lists the figures, rules and
clause numbers that no source at hand backed; a report lists those that its own run used. "Published figures" are
those of worked examples (the cases in [tests/checks/cases](../tests/checks/cases)) that the script gives to within
one unit of the last printed digit. The others differ through the authors' rounding or slips: see [the
audit](audit.md).
"""

Case = dict[str, Any]


def reproduces(printed: Any, found: Any, unit: str) -> bool:
    if isinstance(printed, list):
        return all(reproduces(one, other, unit) for one, other in zip(printed, found, strict=True))
    digits, _, printed_unit = str(printed).partition(" ")
    value = rcdsl.units.Quantity(found, unit).m_as(printed_unit)
    return bool(abs(value - float(digits)) < 10.0 ** int(Decimal(digits).as_tuple().exponent) * (1 - 1e-9))


def published(script: rcdsl.Script, cases: list[Case]) -> str:
    matched, count = [], 0
    for case in cases:
        values = script.run(case["given"]).to_dict()["values"]
        figures = {name: printed for name, printed in case["printed"].items() if not isinstance(printed, bool)}
        count += len(figures)
        matched += [(n, p) for n, p in figures.items() if reproduces(p, values[n]["value"], values[n]["unit"])]
    last_of_each = {name: printed for name, printed in reversed(matched) if not isinstance(printed, list)}
    quoted = ", ".join(f"`{name} = {printed}`" for name, printed in list(last_of_each.items())[:FIGURES_TO_QUOTE])
    return f"{len(matched)} of {count}" + (f", such as {quoted}." if quoted else ".")


def entry(script: rcdsl.Script, cases: list[Case], numbers: dict[str, int]) -> list[str]:
    about, caveats = script.describe(), caveats_of_script(script._program)
    lines = [f"### {script.id}", "", f"{about['title']} ({script.describe('ru')['title']}).", ""]
    checks = [f"`{check['name']}`" + " (detailing)" * check["detailing"] for check in about["checks"]]
    own = [text.en for text in caveats.figures if text.en not in numbers]
    shared = sorted(numbers[text.en] for text in caveats.figures if text.en in numbers)
    own += [f"[Common points](#unconfirmed-in-many-scripts) {', '.join(map(str, shared))}."] * bool(shared)
    own += [f"Clause numbers: {'; '.join(caveats.clauses)}."] * bool(caveats.clauses)
    unchecked = [text.en for text in caveats.unchecked.get(script._program, [])]
    called = [program.id for program in caveats.unchecked if program is not script._program]
    unchecked += [f"What {', '.join(called)} leave{'s' * (len(called) == 1)} out."] * bool(called)
    facts = {
        "Checks": ", ".join(checks),
        "Not checked": " ".join(unchecked),
        "Unconfirmed": " ".join(own),
        "Published figures": published(script, cases) if cases else "none at hand.",
    }
    return [*lines, *(f"- **{label}:** {text}" for label, text in facts.items() if text), ""]


def catalogue() -> str:
    files = sorted((ROOT / "tests/checks/cases").glob("*.json"))
    cases = [case for file in files for case in json.loads(file.read_text(encoding="utf-8")) if case.get("printed")]
    scripts = [rcdsl.load(name) for name in rcdsl.library()]
    uses = Counter(text.en for script in scripts for text in caveats_of_script(script._program).figures)
    numbers = {text: k for k, text in enumerate((text for text, count in uses.items() if count > 2), 1)}
    lines = [INTRODUCTION]
    for code in dict.fromkeys([*CODES, *(script.id.split("/")[0] for script in scripts)]):
        lines += [f"## {CODES[code]}", ""]
        for script in (script for script in scripts if script.id.startswith(f"{code}/")):
            lines += entry(script, [case for case in cases if case["script"] == script.id], numbers)
    lines += ["## Unconfirmed in many scripts", "", *(f"{k}. {text}" for text, k in numbers.items())]
    return "\n".join(lines).replace("81*", "81\\*") + "\n"


if __name__ == "__main__":
    PAGE.write_text(catalogue(), encoding="utf-8", newline="\n")
