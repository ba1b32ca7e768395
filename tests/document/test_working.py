"""The wording of the working, read from the plain-text report."""

import re

import pytest

from tests.support import ROOT, cli, run

GIVENS = """given a: mm = 5 mm given z: mm = 0 mm given o: mm optional
given kind: "bar" | "wire" | "strand" = "strand"
"""
SECTION = ROOT / "checks/sp63/examples/bending_check.toml"


def working(text, **given):
    report = run(GIVENS + text, **given).report("text")
    lines = report[report.index("Calculation\n---") : report.rindex("rcdsl 0")].splitlines()[2:]
    return [" ".join(line.split()) for line in lines if line]


@pytest.mark.parametrize(
    ("condition", "facts"),
    [
        ("a > 2 mm", "a = 5 mm > 2 mm"),
        ("a < 2 mm", "a = 5 mm >= 2 mm"),
        ("a <= 5 mm", "a = 5 mm <= 5 mm"),
        ("z > 0", "z = 0 mm"),
        ("a == 0", "a = 5 mm != 0"),
        ("a <= 4.9999 mm", "a = 5 mm > 4.9999 mm"),
        ("0 < a < 3 mm", "a = 5 mm >= 3 mm"),
        ("a > 0 and a > 1 mm and 2 * a < z", "2 * a = 2 * 5 mm = 10 mm >= z = 0 mm"),
        ("a > 0 and a > z", "a = 5 mm > 0 and a = 5 mm > z = 0 mm"),
        ("a < 0 or a > z", "a = 5 mm > z = 0 mm"),
        ("a < 0 or a < z", "a = 5 mm >= 0 and a = 5 mm >= z = 0 mm"),
        ("not (a > 0 and a < 1 mm)", "a = 5 mm >= 1 mm"),
        ("supplied(o) or a > z", "a = 5 mm > z = 0 mm"),
    ],
)
def test_a_branch_states_the_true_facts_that_decided_it(condition, facts):
    assert working(f"if {condition} then compute y = 1 else compute y = 1 end") == [f"Since {facts}:", "y = 1"]


def test_a_condition_inside_formulas_is_stated_once_but_a_branch_always():
    text = "compute p = if a > 0 then 1 else 2 compute q = if a > 0 then 3 else 4 if a > 0 then compute r = 5 end"
    assert working(text) == ["since a = 5 mm > 0:", "p = 1", "q = 3", "Since a = 5 mm > 0:", "r = 5"]


def test_conditions_that_tell_nothing_are_left_out():
    text = """if a < 0 then note "Never" end if supplied(o) then compute p = 1 else compute p = 2 end
    compute thick = a > z "It is thick" if thick then compute q: mm^2 = 0 end
    compute r = if kind == "bar" then 1 elif kind == "wire" then 2 else 3"""
    assert working(text) == [
        "p = 2",
        "It is thick: yes",
        "since a = 5 mm > z = 0 mm",
        "q = 0 mm^2",
        "kind: strand",
        "r = 3",
    ]


def test_a_check_that_a_branch_skips_is_named():
    assert working('if supplied(o) then check c: o < a "Cover" end') == [
        'Since o is not given, this is left out: "Cover"'
    ]


def test_a_compound_argument_shows_its_substitution():
    assert working('function f(t: mm) = 2 * t compute y = f(a + 1 mm) ref "(8.5)"') == [
        "y = f(a + 1 mm) = 12 mm (8.5)",
        "where t = a + 1 mm = 5 mm + 1 mm = 6 mm",
        "f(t) = 2 * t = 2 * 6 mm = 12 mm",
    ]


def test_a_pick_names_the_choice_the_reason_and_the_runner_up():
    assert working("compute c = select n from [1, 2], d from [2 mm, 3 mm] where n * d >= a by n * d") == [
        "c: n = 2, d = 3 mm",
        "the least that fits: n * d = 6 mm >= a = 5 mm",
        "runner-up n = 2, d = 2 mm fails: n * d = 2 * 2 mm = 4 mm < a = 5 mm",
    ]


def test_a_pick_writes_out_only_the_functions_that_it_prints():
    text = "function some() = [1, 2] function twice(n: number) = 2 * n compute c = select k from some() by twice(k)"
    assert [line for line in working(text) if line.startswith("where")] == ["where twice(n) = 2 * n"]


def test_a_choice_passed_to_a_function_is_printed_in_russian():
    text = """function f(product: "plate" ru "лист" | "shape") = if product == "plate" then 1 else 2
    compute y = 2 * f("plate")"""
    assert "plate" not in run(text).report("md", "ru")


def test_a_table_row_is_named_again_only_after_another():
    text = """use sp63/materials compute p = Concrete["B25"].Rb compute q = Concrete["B25"].Rbt
    compute r = Concrete["B30"].Rb compute s = Concrete["B25"].Eb"""
    assert re.findall(r"row B\d+|same row", "\n".join(working(text))) == ["row B25", "same row", "row B30", "row B25"]


def test_a_word_is_not_printed_as_both_caption_and_symbol():
    assert run(GIVENS + 'compute overhang = 2 * a "Free end"').report("md").count("Free end") == 1


def test_long_lists_share_a_table_and_a_check_names_the_worst_item():
    lines = working("compute x: [mm] = range(1 mm, 7 mm, 1 mm) compute y: [mm] = a * 2 - abs(x - a) check c: y <= 9 mm")
    assert lines[1] == "y = a * 2 - abs(x - a) = 5 mm * 2 - abs(x - 5 mm)"
    assert [lines[2], *lines[4:6]] == ["No. 1 2 3 4 5 6 7", "x, mm 1 2 3 4 5 6 7", "y, mm 6 7 8 9 10 9 8"]
    assert "10 mm <= 9 mm at No. 5, the worst -> FAILS" in lines[-1]


def test_a_huge_list_is_cut_and_says_so():
    assert working("compute x = range(1, 5000)")[-1] == "400 of 5000 values are printed; the JSON result has all."


NESTED = """use sp63/parts/concrete use sp63/parts/rebar given b: mm = 300 mm
compute one = run sp63/bending_design(M = 90 kN*m, b, h = 600 mm, a = 50 mm, ...) "Span"
compute two = run sp63/bending_design(M = 120 kN*m, b, h = 600 mm, a = 50 mm, ...) "Support"
"""


def test_a_nested_run_tabulates_only_the_inputs_that_are_new():
    report = run(NESTED, concrete="B25", rebar="A500").report("text")
    second = report[report.index("# 2. Support") :]
    table, known = second[: second.index("## ")].split("As above:")
    assert "120 kN*m" in table and "600 mm" not in table
    assert "h = 600 mm" in known and "b = 300 mm" in known


def test_a_step_is_cited_only_where_all_its_numbers_repeat():
    second = run(NESTED, concrete="B25", rebar="A500").report("text").partition("# 2. Support")[2]
    assert "As worked out in 1: Rb_d = 14.5 MPa; h0 = 550 mm; xi_R = 0.4934" in second
    assert "alpha_m = M_b /" in second
    other = NESTED.replace("120 kN*m, b, h = 600 mm, a = 50 mm", "120 kN*m, b, h = 610 mm, a = 60 mm")
    assert "h0 = h - a = 610 mm - 60 mm = 550 mm" in run(other, concrete="B25", rebar="A500").report("text")


def test_a_failed_detailing_rule_is_named_in_the_verdict():
    assert "Not met: Links." in run('check a: 1 < 2 check b: 3 < 2 "Links" detailing').summary()


def test_a_default_from_a_table_is_marked_as_a_default():
    assert re.search(r"Rb +14.5 MPa +default: ", cli("run", SECTION).out)


def test_the_brief_form_keeps_checks_results_notes_and_caveats():
    out = cli("run", SECTION, "As=8d32", "--brief").out
    assert re.search(r"Ultimate moment +M_ult +\d", out)
    assert all(part in out for part in ("Bending strength", "over-reinforced section", "Not checked", "fingerprint"))
    assert "h - a" not in out


def test_a_default_that_is_looked_up_says_what_it_follows():
    assert re.search(r"# Rs = .*default: by rebar", cli("new", "sp63/bending_check").out)


def test_a_missing_input_quotes_the_source_only_of_a_users_own_script(tmp_path):
    assert "-->" not in cli("run", "sp63/bending_check").err
    (script := tmp_path / "own.rc").write_text("given a: mm compute b = a")
    assert "own.rc:1" in cli("run", script).err
