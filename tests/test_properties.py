"""What must hold for every program."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rcdsl
from rcdsl.resources import LIBRARY
from tests.generated import DIMENSIONS, programs, quantity, terms, units
from tests.support import run


@given(programs())
def test_the_evaluator_agrees_with_pint(program):
    result = run(program.text, **program.inputs)
    for name, expected in program.steps.items():
        found = result[name]
        assert found.magnitude == pytest.approx(expected.m_as(found.units), rel=1e-7, abs=1e-9)


@given(programs(), st.data())
def test_other_units_change_nothing(program, data):
    respelled = {}
    for name, (magnitude, unit, dimension) in program.given.items():
        other = data.draw(units(dimension))
        respelled[name] = f"{quantity(magnitude, unit).m_as(other)!r} {other}"
    first, second = run(program.text, **program.inputs), run(program.text, **respelled)
    assert first.verdict == second.verdict
    for name in program.steps:
        assert second[name].magnitude == pytest.approx(first[name].magnitude, rel=1e-9)


PLACES = [
    "compute bad = {name} + {other}",
    "check bad: {name} <= {other}",
    "if false then compute bad = max({name}, {other}) end",
    "compute bad = if true then {name} else {other}",
    "function never_called() = {name} - {other}",
    "compute bad = [x + {other} for x in [{name}] where false]",
    "given bad: number = {name} / ({name} + {other})",
    "require true or {name} > {other}",
]


@given(programs(), st.sampled_from(PLACES), st.data())
def test_a_planted_dimension_error_is_caught_before_any_run(program, place, data):
    name = data.draw(st.sampled_from(list(program.dimensions)))
    wrong = data.draw(st.sampled_from([d for d in DIMENSIONS if d != program.dimensions[name]]))
    planted = place.format(name=name, other=data.draw(terms(wrong, {}, 2)).text)
    with pytest.raises(rcdsl.Error) as caught:
        rcdsl.load(text=f"{program.text}\n{planted}")
    assert [(p.kind, p.span.line) for p in caught.value.problems] == [("script", len(program.lines) + 1)]


@given(programs())
def test_a_printed_substitution_gives_the_printed_result(program):
    result = run(program.text, **program.inputs).to_dict()
    for entry in result["trace"]:
        if entry["kind"] == "step":
            again = run(f"compute again = {entry['substitution']}\ncompute printed = {entry['result']}")
            assert again["again"].magnitude == pytest.approx(again["printed"].magnitude, rel=1.01e-3)
        elif entry["kind"] == "check":
            assert run(f"check again: {entry['substitution']}").verdict == result["verdict"]


def exercise(text, **inputs):
    """Everything that a user can ask of a script ends in an answer or in rcdsl.Error."""
    try:
        result = run(text, **inputs)
        for lang in ("en", "ru"):
            assert result.report("md", lang) and result.report("text", lang)
        json.dumps(result.to_dict(), allow_nan=False)
    except rcdsl.Error as error:
        assert error.describe("en") and error.describe("ru") and error.to_dict()["errors"]


WORDS = """given compute check require if then elif else end function table use run select from where by
otherwise for in and or not true false optional ru ref symbol detailing unconfirmed note section
title draw passes a b x f : = , ( ) [ ] | . ... + - * / ^ < <= == 0 1 2.5 1e308 1e999 mm kN 2m 3kN*m
"t" "" min sum sqrt range len join solve supplied number integer sp63/materials Concrete .Rb ² % # "
\\ \n \x00"""
TOKENS = [*WORDS.split(), "\n"]


@given(st.one_of(st.text(), st.lists(st.sampled_from(TOKENS), max_size=25).map(" ".join)))
@settings(max_examples=300)
def test_no_text_crashes_the_parser(text):
    exercise(text)


LEAVES = [
    "0",
    "1",
    "2",
    "-1",
    "0.5",
    "1e200",
    "2 m",
    "0 m",
    "3 kN",
    "30 deg",
    "5 %",
    "true",
    '"B25"',
    "[]",
    "pi",
    "xs",
    "c",
    "k",
]
LEAVES += ["Concrete", "Concrete.Rb", "c.Rb", "i", "maybe", "[[1, 2], [3, 4]]"]
SHAPES = """{} + {};{} - {};{} * {};{} / {};({})^({});-{};{} < {};{} == {};0 <= {} <= {};{} and {};{} or {}
;not {};{} in {};[{}, {}];{}[{}];if {} then {} else {};if {} > 0 then {} else 0;[{} for i in {}]
;[i for i in {} where {}];select i from {} where {};select i from {} by {}
;select i from {}, j from {} by i;{}.Rb;{}.i;min({});max({}, {});sum({});sqrt({});ln({});tan({})
;floor({}, {});round({});f({});g({});interpolate({}, {}, {});solve({}, {});range({}, {})
;range({}, {}, {});join({}, {});join({});len({});any({});all({});supplied({});abs({})"""
PREAMBLE = """use sp63/materials
given xs: [m] = [1 m, 2 m]  given c: Concrete = "B25"  given k: integer = 2  given maybe: number optional
function f(x: number) = 1 / x  function g(x: [m]) = select y from x by -y
"""
USES = [
    "compute z = {}",
    "check z: {}",
    "require {}",
    "if {} then compute z = 1 end",
    "given z: integer = {} compute w = z",
]


def shaped(parts):
    shapes = st.sampled_from(SHAPES.replace("\n", "").split(";"))
    return st.builds(lambda shape, *inner: f"({shape.format(*inner)})", shapes, parts, parts, parts)


@given(st.sampled_from(USES), st.recursive(st.sampled_from(LEAVES), shaped, max_leaves=9))
@settings(max_examples=300)
def test_no_formula_crashes_the_checker_or_the_report(use, formula):
    exercise(PREAMBLE + use.format(formula))


@given(st.data())
def test_no_damage_to_a_real_script_crashes(data):
    text = (LIBRARY / "sp63/bending_check.rc").read_text(encoding="utf-8")
    at = data.draw(st.integers(0, len(text)))
    damaged = text[:at] + data.draw(st.sampled_from(TOKENS)) + text[at + data.draw(st.integers(0, 12)) :]
    exercise(damaged, b="300 mm", h="600 mm", a="50 mm", As="3d22", concrete="B25", rebar="A500")


TYPES = [
    "kN*m",
    "mm^2",
    "deg",
    "%",
    "number",
    "integer",
    "boolean",
    "text",
    '"a" | "b"',
    "Concrete",
    "[m]",
    "[[number]]",
]
TYPED = st.text("0123456789.,;eE+-−·*^×/ ()[]Ødкгтмсн²°%kNm\xa0", max_size=14)
RAW = st.one_of(st.text(), TYPED, st.floats(), st.integers(), st.booleans(), st.none(), st.binary(), st.decimals())


@given(st.sampled_from(TYPES), st.one_of(RAW, st.lists(RAW, max_size=3), st.dictionaries(st.text(), RAW, max_size=1)))
@settings(max_examples=400)
def test_no_value_crashes_the_reader(type_name, raw):
    exercise(f"use sp63/materials given x: {type_name} compute y = x", x=raw)
