"""Each writer's spelling of a substitution is read back and worked out: a lost bracket, root or power changes it."""

import math
import re

import pytest
from lxml import etree

from rcdsl.document.blocks import Equation
from rcdsl.document.maths import Row
from rcdsl.document.plain import plain
from rcdsl.writers.breaking import equation_lines, flowing, width
from rcdsl.writers.latex import latex
from rcdsl.writers.mathml import mathml
from rcdsl.writers.omml import omml
from rcdsl.writers.typst_maths import typst_maths
from tests.writers import corpus

RESULT = corpus.formulas()
EQUATIONS = [block for block in RESULT.document("en").blocks if isinstance(block, Equation)]


def from_xml(node):
    tag, parts = etree.QName(node).localname, [from_xml(child) for child in node]
    if tag in ("mfrac", "f"):
        return "(({})/({}))".format(*parts)
    if tag in ("msup", "sSup"):
        return "{}**({})".format(*parts)
    if tag in ("msqrt", "rad"):
        return f"sqrt({''.join(parts)})"
    if tag == "d":
        opening, closing = (next(iter(fence.attrib.values())) for fence in node[0])
        return opening + parts[1] + closing
    return (node.text or "") + "".join(parts)


def from_latex(code):
    code = re.sub(r"\\(left|right)|\\ ", "", code).replace(r"\vert", "|")
    code = re.sub(r"\\text\{([^}]*)\}", r"\1", re.sub(r"\\cdot|\\times", "*", code)).replace(r"\sqrt", "sqrt")
    return code.replace(r"\frac", "frac").replace("}{", ",").replace("^", "**").replace("{", "(").replace("}", ")")


def from_typst(code):
    code = code.replace('class("normal", "")', "").replace("#box(inset: (y: 0.1em), $", "").replace("$);", "")
    code = re.sub(r'upright\("([^"]*)"\)', r"\1", code).replace('class("unary", -)', "-")
    code = re.sub(r"attach\(([^(),]+|\)), tr: ", r"\1**(", code).replace("attach", "pow").replace("tr:", "")
    code = re.sub(r"dot\.op|times", "*", code)
    return re.sub(r"\\|med|lr|display", "", code)


READERS = {
    "mathml": lambda part: from_xml(etree.fromstring(f"<math>{mathml(part, {})}</math>")),
    "omml": lambda part: from_xml(etree.fromstring(f'<x xmlns:m="m" xmlns:w="w">{omml(part)}</x>')),
    "latex": lambda part: from_latex(latex(part)),
    "typst": lambda part: from_typst(typst_maths(part)),
    "plain": lambda part: plain(part).replace("^", "**").replace("times", "*"),
}


def worked_out(text):
    text = text.translate(str.maketrans("·⋅×−\xa0", "***- "))
    return eval(re.sub(r"\|([^|]*)\|", r"abs(\1)", text), {"sqrt": math.sqrt, "frac": lambda a, b: a / b})


@pytest.mark.parametrize("writer", READERS)
@pytest.mark.parametrize("room", [10_000, 36])
def test_what_is_printed_works_out_to_the_result(writer, room):
    assert len(EQUATIONS) == len(corpus.FORMULAS)
    for k, equation in enumerate(EQUATIONS):
        lines = equation_lines(Equation([equation.parts[2]]), room, "en")
        text = "".join(READERS[writer](row) for (row,) in lines)
        assert worked_out(text) == pytest.approx(RESULT[f"y{k}"].magnitude, rel=5e-4), corpus.FORMULAS[k]


def test_a_formula_in_a_table_cell_keeps_its_value():
    for k, equation in enumerate(EQUATIONS):
        text = "".join(
            part if isinstance(part, str) else READERS["mathml"](part) for part in flowing([equation.parts[2]])
        )
        assert worked_out(text) == pytest.approx(RESULT[f"y{k}"].magnitude, rel=5e-4), corpus.FORMULAS[k]


@pytest.mark.parametrize("lang", ["en", "ru"])
def test_no_line_is_wider_than_the_page(lang):
    blocks = [*RESULT.document(lang).blocks, *corpus.awkward().document(lang).blocks]
    lines = [line for b in blocks if isinstance(b, Equation) for line in equation_lines(b, 36, lang)]
    assert max(sum(map(width, line)) for line in lines if any(isinstance(part, Row) for part in line)) <= 36


def test_russian_does_not_repeat_a_leading_minus():
    first, second, *_ = equation_lines(Equation([EQUATIONS[-1].parts[2]]), 36, "ru")
    assert (plain(first[0]).strip(), plain(second[0])[:2]) == ("min(0,", "-(")


def test_a_formula_breaks_at_its_equals_signs_first_and_russian_repeats_the_sign():
    equation = EQUATIONS[corpus.FORMULAS.index("max(a, n, min(b, 0.5))")]
    english, russian = ([plain(row).strip() for (row,) in equation_lines(equation, 21, lang)] for lang in ("en", "ru"))
    assert english == ["y17 = max(a, n, min(b, 0.5))", "= max(1.5, -3, min(2.25, 0.5)) = 1.5"]
    assert russian == [english[0] + " =", english[1]]
