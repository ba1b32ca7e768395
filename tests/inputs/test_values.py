"""Values as people type them."""

import math

import numpy as np
import pint
import pytest

import rcdsl
from tests.support import refusal, run, values

FOREIGN = pint.UnitRegistry()


def script(type_name):
    return f"use sp63/materials given x: {type_name}"


@pytest.mark.parametrize(
    ("type_name", "raw", "expected"),
    [
        *(
            ("kN*m", text, 23.05)
            for text in ["23,05 кН·м", "23.05kNm", "23.05 kN m", "23.05 KN-m", "23,05 кНм", "23,05 кH*м", "2305 kN×cm"]
        ),
        *(
            ("mm^2", text, 1140)
            for text in ["1 140 мм²", "1\xa0140 mm2", "11,4 см2", "1\u202f140,0 мм^2", "1,140.0 mm**2", "1,14e3 mm^2"]
        ),
        *(
            ("MPa", text, 2e5)
            for text in ["2·10^5 МПа", "2×10⁵ MPa", "2*10^5 Н/мм2", "200 ГПа", "2E5 Мпа", "200 000 MPA"]
        ),
        ("kN", "−5 тс", -49.03325),
        ("kN", "5 т", 49.03325),
        ("kN*m", "2 тм", 19.6133),
        ("kN/m", "100 кг/м", 0.980665),
        ("MPa", "100 кг/см2", 9.80665),
        ("kg", "5 т", 5000),
        ("mm^2", "3Ø22", 3 * math.pi * 121),
        ("mm^2", "2d32+2d20", 2 * math.pi * 356),
        ("cm^2", "2 ф 10", math.pi / 2),
        ("deg", "22°", 22),
        ("day", "48 ч", 2),
        ("K", "65 °C", 65),
        ("m", "1,125 м", 1.125),
        ("number", "1,249", 1.249),
        ("number", "90 %", 0.9),
        ("number", "1:12", 1 / 12),
        ("number", np.float32(0.5), 0.5),
        ("integer", "3", 3),
        ("[m]", "6 m; 6,5 m", [6, 6.5]),
        ("[m]", "[6 m, 650cm]", [6, 6.5]),
        ("[m]", "6,5 m", [6.5]),
        ("[m]", "6m,6m", [6, 6]),
        ("[number]", "[1.1,1.3]", [1.1, 1.3]),
        ("[number]", "1,1; 1,3", [1.1, 1.3]),
        ("[m]", np.array([1, 2]) * FOREIGN.km, [1000, 2000]),
        ("mm", 2 * FOREIGN.inch, 50.8),
        ("mm", 0.35 * rcdsl.units.m, 350),
        ("deg", math.pi * FOREIGN.rad, 180),
        ("K", FOREIGN.Quantity(65, "degC"), 65),
        ("kN", 1 * FOREIGN.tf, 9.80665),
    ],
)
def test_number(type_name, raw, expected):
    assert values(script(type_name), x=raw)["x"] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("type_name", "raw", "expected"),
    [
        ("Concrete", "В25", "B25"),
        ("Concrete", " b25 ", "B25"),
        ("Concrete", "В12,5", "B12.5"),
        ("Rebar", "А500С", "A500"),
        ("Rebar", "Вр1200", "Bp1200"),
        ("boolean", "да", True),
        ("boolean", "False", False),
        ('"hot_ribbed" | "plain" ru "гладкая"', "Гладкая", "plain"),
        ('"hot_ribbed" | "plain"', "Hot ribbed", "hot_ribbed"),
        ('"2012" | "2018"', 2018, "2018"),
        ("[[number]]", "[[1, 2], [3]]", [[1, 2], [3]]),
    ],
)
def test_word(type_name, raw, expected):
    assert values(script(type_name), x=raw)["x"] == expected


@pytest.mark.parametrize(
    ("type_name", "raw", "cause"),
    [
        ("mm", 300, "300 mm"),
        ("mm", "0", "needs a unit"),
        ("deg", 22, "22 deg"),
        ("%", 5, "5 %"),
        ("mm", "5 kN", "force"),
        ("kN", "1,500 kN", "thousands"),
        ("kN*m", "5 кгсм", "may be"),
        ("MPa", "5 мПа", "МПа"),
        ("mm", "1.2.3 mm", "cannot be read"),
        ("mm", "12 34 mm", "cannot be read"),
        ("mm", "300 mm 5", "unit"),
        ("mm", "", "empty"),
        ("mm", "nan mm", "cannot be read"),
        ("mm", "1e999 mm", "size"),
        ("mm", "1/2", "needs a unit"),
        ("mm", "3Ø22", "unit"),
        ("number", math.inf, "finite"),
        ("number", True, "number"),
        ("integer", 2.5, "whole"),
        ("boolean", "maybe", "true or false"),
        ("Concrete", "B26", "B25"),
        ("[number]", "1,5", "decimals"),
        ("[m]", ["1 m", 2], "item 2"),
        ("m", ["1 m"], "one value"),
        ("kN", 5 * FOREIGN.t, "force"),
        ("number", 5 * FOREIGN.deg, "plain number"),
        ("deg", FOREIGN.Quantity(5), "angle"),
    ],
)
def test_refusal_names_the_cause(type_name, raw, cause):
    error = refusal(script(type_name), x=raw)
    assert (error.kind, error.problems[0].given) == ("input", "x")
    assert cause in str(error)


def test_the_report_shows_a_tonne_taken_as_force():
    assert "5 tf = 49.03" in run("given N: kN compute F = N", N="5 т").report("text")


def test_all_faults_come_at_once_with_suggestions():
    error = refusal("given Rb: MPa given b: mm", rb="1 MPa", b=3)
    assert [problem.given for problem in error.problems] == ["rb", "b"]
    assert "`Rb`" in error.problems[0].mend.en


def test_the_report_lists_an_input_with_all_its_digits():
    assert "1234.56789 kN" in run("given N: kN compute F = N", N="1234.56789 kN").report("text")
