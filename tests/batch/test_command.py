"""Binding columns to givens, members, and what `rcdsl batch` writes."""

import shlex

import openpyxl
import pytest
from pytest import approx

import rcdsl
from tests.batch.samples import MAP, SCRIPT, TONNE, batch, text_file
from tests.support import ROOT, cli, load

LIRA = "№ элем;N (т);My (т*м);Qz (т)\n1;-10;2;1\n1;-70;1;1\n2;-20;-3;1\n2;5;1;1\n3;-30;1;1\n"


@pytest.fixture
def lira(tmp_path):
    return text_file(tmp_path / "t.csv", LIRA)


@pytest.mark.parametrize(
    ("table", "words", "cause"),
    [
        (LIRA, (), "--map N=-N"),
        (LIRA, ("--map", "N=-N"), "`M` would be 0 in every row"),
        (LIRA, ("--map", "N=-Nx"), "no column `Nx`"),
        (LIRA, ("--map", "P=N"), "no given `P`"),
        (LIRA, ("--map", "N=My"), "must be force"),
        (LIRA, (*MAP, "--unit", "N=kN"), "is in tf, not in kN"),
        (LIRA, (*MAP, "N=5 kN"), "both a value and a column"),
        (LIRA, (*MAP, "--step", "capcity"), "`capacity`"),
        ("id,N\nA,5\n", (), "has no unit"),
        ("id,N [kNn]\nA,5\n", (), "not a known unit"),
        ("N [kN],N [tf]\n1,5\n", (), "more than one column"),
        ("N [kN],B [mm]\n1,5\n", (), "nearly named as the given `b`"),
        ("id,b [mm]\nA,5\n", (), "`N` is not given"),
        ("id,x\nA,5\n", ("N=5 kN",), "no column of t.csv supplies"),
    ],
)
def test_a_doubtful_binding_is_refused(table, words, cause, tmp_path):
    found = batch(text_file(tmp_path / "t.csv", table), *words)
    assert (found.status, found.rows) == (2, []) and cause in found.said


def test_a_stated_unit_and_a_factor(tmp_path):
    found = batch(text_file(tmp_path / "t.csv", "id,P\nA,-5\n"), "--map", "N=-0.8*P", "--unit", "P=т")
    assert found.status == 0 and found.numbers("N [kN]") == approx([4 * TONNE])


def test_a_column_overrides_the_case_file_and_the_command_line_overrides_both(tmp_path):
    table = text_file(tmp_path / "t.csv", "N [kN],b [mm]\n100,250\n")
    text_file(tmp_path / "script.rc", SCRIPT)
    case = text_file(tmp_path / "case.toml", 'script = "script.rc"\n[given]\nb = "10 mm"\n')
    assert cli("batch", case, table).status == 0
    overridden = cli("batch", case, table, "b=20 mm")
    assert overridden.status == 1 and "overrides the column: b" in overridden.out


def test_lists_words_and_truths(tmp_path):
    script = 'given spans: [m]\ngiven kind: "a" | "b"\ngiven on: boolean\ncompute total: m = sum(spans)'
    table = text_file(tmp_path / "t.csv", "spans [m],kind,on\n6; 4.5,a,да\n300 cm,B,no\n2,c,1\n")
    found = batch(table, "--step", "total,kind", script=script)
    assert (found.numbers("total [m]"), found.column("verdict")) == ([10.5, 3, None], ["none", "none", "error"])


def test_a_member_with_a_refused_row_never_passes(lira, tmp_path):
    found = batch(lira, *MAP, "--by", "№ элем", "--reports", tmp_path / "r", "--report-format", "md")
    members = [(m["member"], m["row"], m["verdict"]) for m in found.summary["members"]]
    assert members == [("1", 3, "fail"), ("2", 5, "error"), ("3", 6, "pass")] and found.status == 2
    reports = [(tmp_path / f"r/{name}.md").read_text(encoding="utf-8") for name in "123"]
    assert "FAIL" in reports[0] and "t.csv, row 3" in reports[0] and f"{70 * TONNE / 600:.3f}" in reports[0]
    assert "NO VERDICT" in reports[1] and "Tension is not covered" in reports[1] and "PASS" in reports[2]


def test_a_failed_detailing_rule_governs_over_a_higher_ratio(tmp_path):
    found = batch(text_file(tmp_path / "t.csv", "mark,N [kN],b [mm]\nK,590,300\nK,10,100\n"), "--by", "mark")
    assert [(m["row"], m["failed"]) for m in found.summary["members"]] == [(3, ["width"])]
    assert [row["row"] for row in found.summary["worst"]] == [3, 2]


def test_members_table(lira, tmp_path):
    sizes = text_file(tmp_path / "sizes.csv", "Марка;Элемент;b, см\nК1;1-2;40\n")
    found = batch(lira, *MAP, "--members", sizes, "--step", "capacity", "--by", "Марка")
    assert found.numbers("capacity [kN]") == [800, 800, 800, None, None]
    assert 'sizes.csv has no element "3"' in found.rows[-1]["message"]
    assert (found.summary["members"][0]["member"], found.summary["members"][0]["rows"]) == ("К1", 4)
    assert batch(lira, *MAP, "--members", sizes, "--where", "Марка!=").column("№ элем") == list("1122")
    text_file(sizes, "Элемент;b, см\n1-3;40\n2;30\n")
    assert "element 2 is listed twice" in batch(lira, *MAP, "--members", sizes).said


def test_text_stays_text_and_failures_are_coloured(tmp_path):
    table = text_file(tmp_path / "t.csv", "id,N [kN]\n=1+1,100\n007,900\n12,x\n")
    assert batch(table).column("id") == ["'=1+1", "007", "12"]
    assert cli("batch", tmp_path / "script.rc", table, "-o", tmp_path / "o.xlsx", "--by", "id").status == 2
    book = openpyxl.load_workbook(tmp_path / "o.xlsx")
    sheet = book["Rows"]
    assert book.sheetnames == ["Rows", "Members", "Summary"] and sheet.freeze_panes == "A2"
    assert [(cell.value, cell.data_type) for cell in sheet["A"][1:]] == [("=1+1", "s"), ("007", "s"), (12, "n")]
    assert [cell.value for cell in sheet[3]][1:4] == [900, "fail", 1.5]
    assert [cell.fill.fgColor.rgb[2:] for cell in sheet["C"][1:]] == ["000000", "FFC7CE", "FFEB9C"]


def test_files_are_kept_when_a_batch_is_refused(lira, tmp_path):
    script, old = text_file(tmp_path / "s.rc", SCRIPT), text_file(tmp_path / "old.xlsx", "old")
    assert "would be overwritten" in cli("batch", script, lira, *MAP, "-o", lira).err
    assert cli("batch", script, lira, *MAP, "--where", "№ элем=9", "-o", old).status == 2
    assert "cannot write" in cli("batch", script, lira, *MAP, "-o", tmp_path / "no/o.csv").err
    assert (lira.read_text(encoding="utf-8"), old.read_text(), len(list(tmp_path.iterdir()))) == (LIRA, "old", 3)


def test_summary_in_russian(lira, tmp_path):
    script = text_file(tmp_path / "s.rc", SCRIPT)
    done = cli("batch", script, lira, *MAP, "--lang", "ru", "-o", tmp_path / "s.html")
    counts = "Строк: 5 (проходят 3, не проходят 1, отклонены 1)"
    assert counts in done.out and counts in (tmp_path / "s.html").read_text(encoding="utf-8")


def test_the_example_runs_as_its_page_says(tmp_path, monkeypatch):
    monkeypatch.chdir(folder := ROOT / "examples/lira_columns")
    lines = (folder / "README.md").read_text(encoding="utf-8").splitlines()
    words = shlex.split(next(line for line in lines if line.startswith("rcdsl batch")))[1:]
    assert cli(*(tmp_path / w if w in ("results.xlsx", "reports") else w for w in words)).status == 0
    assert sorted(path.name for path in (tmp_path / "reports").iterdir()) == [f"{k}.docx" for k in range(1, 10)]
    header, *members = openpyxl.load_workbook(tmp_path / "results.xlsx")["Members"].values
    sizes = {"b": "300 mm", "h": "300 mm", "As": "2Ø25", "l0": "4.3 m", "concrete": "B25"}
    shared = rcdsl.load_case("columns.toml").given | sizes
    rows = [row for row in openpyxl.load_workbook("rsu.xlsx").active.values if row[0] == 9]
    runs = (load("sp63/column_check").run(shared | {"N": f"{-r[6]} tf", "M": f"{abs(r[8])} tf*m"}) for r in rows)
    assert members[-1][header.index("utilization")] == approx(max(run.utilization for run in runs))
