"""`|` marks the cursor."""

import pytest

from rcdsl.lsp import lookup
from rcdsl.lsp.repair import repaired
from rcdsl.resources import LIBRARY

HEAD = """use sp63/materials
given M: kN*m "Design moment" ref "8.1.8"
given concrete: Concrete
given kind: "bar" | "strand"
compute span = run sp63/bending_design(M, b = 1 m, h = 1 m, a = 5 cm, concrete, rebar = "A500")
"""


def at(search, marked):
    before, after = marked.split("|")
    return search(HEAD + before + after, None, len(HEAD + before)).entries


@pytest.mark.parametrize(
    ("marked", "offered", "withheld"),
    [
        ("compute x = |", "M", "compute"),
        ("compute x = sqrt(2 * (|\ncompute later = 1", "concrete", "later"),
        ("if M > 0 then\n compute y = 1\n compute z = |", "y", "mm"),
        ("compute x: mm = \ncompute z = |", "x", "mm"),
        ("com|", "compute", "mm"),
        ("given b: |", "mm", "M"),
        ("given b: [k|", "kN*m", "M"),
        ("given b: Con|", "Concrete", "M"),
        ("function f(a: mm, b: |", "MPa", "M"),
        ("function f(depth: mm) = 2 * de|", "depth", "mm"),
        ("function f(depth: mm) = depth\ncompute x = |", "f", "depth"),
        ("check c: |", "M", "mm"),
        ("compute x = 25 к|", "кН", "M"),
        ("use sp63/|", "sp63/parts/concrete", "M"),
        ("compute r = run |", "sp63/bending_check", "M"),
        ("compute r = run sp63/bending_check(|", "As", "span"),
        ("compute r = run sp63/bending_check(M, b = max(1 m, 2 m),\n  |)", "h", "b"),
        ("compute r = run sp63/bending_check(M = |", "span", "As"),
        ('compute r = run sp63/bending_check(concrete = "|', "B25", "M"),
        ('compute x = kind == "|"', "strand", "B25"),
        ("compute x = concrete.|", "Rb", "M"),
        ('compute x = Concrete["B25"].R|', "Rbt", "M"),
        ("compute x = [c.| for c in Concrete]", "Rb", "M"),
        ("compute x = select c from Concrete where c.|", "Eb", "M"),
        ("check c: span.|", "As_req", "kind"),
        ("draw section(|", "bf", "M"),
    ],
)
def test_completion(marked, offered, withheld):
    names = [entry.name for entry in at(lookup.completions, marked)]
    assert offered in names
    assert withheld not in names


@pytest.mark.parametrize("marked", ["# M|", 'note "the M|', "compute |", "compute x = 1.|"])
def test_nothing_is_offered_in_prose_or_for_a_new_name(marked):
    assert at(lookup.completions, marked) == []


@pytest.mark.parametrize(
    ("marked", "shown"),
    [
        ("compute x = 2 * |M +", "M: kN*m\n```\nDesign moment\n\nClause: 8.1.8"),
        ("compute x = M / 1 m\ncompute y = x| * unknown", "x: kN"),
        ("compute x = concrete.R|b", "Rb: MPa"),
        ("compute x = span.As|_req", "As_req: mm^2"),
        ("given m: kg\ncompute x = 2 * m|", "m: kg"),
        ("given m: kg\ncompute x = 2 m|", "length"),
        ("function f(M: mm) = M|", "M: mm"),
        ("function M(a: mm) = a\ncompute x = M|(1 m)", "M(a: mm): mm"),
        ('check M|: M > 0 "Positive"', "Positive"),
        ("compute r = run sp63/bending_check(A|s = 1", "Area of the tension bars"),
        ("compute r = run sp|63/bending_check", "Strength of a section in bending"),
        ('if M > 0 then\n compute y = 1 "One"\nelse\n compute y = 2 "Two"\n compute z = y|\nend', "Two"),
        ('given t: mm "<b>*x*"\ncompute x = t|', r"\<b\>\*x\*"),
    ],
)
def test_hover(marked, shown):
    (entry,) = at(lookup.meaning, marked)
    assert shown in entry.markdown("en")


def test_a_script_cut_at_any_place_still_answers():
    path = LIBRARY / "sp63/bending_check.rc"
    text = path.read_text(encoding="utf-8")
    for cut in range(text.index("given As"), len(text), 97):
        assert len(repaired(text[:cut])) == cut
        assert lookup.completions(text[:cut], path, cut).end == cut
        assert lookup.meaning(text[:cut], path, text.index("M: kN*m")).entries[0].detail == "kN*m"
