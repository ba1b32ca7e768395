"""Layouts, encodings and units of tables."""

import pytest
from pytest import approx

from rcdsl.batch.reading import open_table
from rcdsl.batch.tables import text_files
from tests.batch.samples import LIRA_HEAD, MAP, SCAD_HEAD, TONNE, batch, lira_xls, text_file, xlsx

PLAIN = {
    "commas": "id,N [kN],M [kN*m]\nA,120.5,7\nB,1300,-0.25\n",
    "Russian Excel": "id;N, кН;M, кН·м\r\nA;120,5;7\r\nB;1 300;-2,5E-01\r\n",
    "tabs and Cyrillic М": "id\tN (кН)\tМ (кНм)\nA\t 120.5 \t7\nB\t1300\t−0.25",
    "titles and empty rows": "Project;12\nDate;01.02.2026\n\nid;N kN;M kN*m\n\nA;120.5;7\n;;\nB;1300;-0.25\n\n",
    "a declared separator": "sep=|\nid|N [kN]|M [kN*m]\rA|120.5|7\rB|1300|-0.25\r",
    "a row of units": "id,N,M\nText,KN,KN-m\nA,120.5,7\nB,1300,-0.25\n",
    "units in the cells": "id,N,M\nA,120.5 kN,7000 N*m\nB,1.3 MN,-0.25 kNm\n",
    "quotes": 'id,"N\n(kN)","M, kN*m"\n"A\nand more","120,5",7\nB"2,1300,"-0,25"\n',
    "a unit over a group": "id;Forces, kN;;Moments, kN*m\n;N;Q;M\nA;120.5;1;7\nB;1300;1;-0.25\n",
}


@pytest.mark.parametrize("name", PLAIN)
def test_plain_table(name, tmp_path):
    found = batch(text_file(tmp_path / "t.csv", PLAIN[name]))
    assert (found.numbers("N [kN]"), found.numbers("M [kN*m]")) == ([120.5, 1300], [7, -0.25])
    assert (found.status, found.column("verdict")) == (1, ["pass", "fail"])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251"])
def test_lira_csv(encoding, tmp_path):
    text = 'Таблица;;;\r\n;Усилия;;\r\n№ элем;"N\n(т)";"My\n(т*м)";Составл\r\n3;-51,5;-4,7E-05;-\r\n'
    found = batch(text_file(tmp_path / "t.csv", text, encoding), *MAP)
    assert found.numbers("N [kN]") + found.numbers("M [kN*m]") == approx([51.5 * TONNE, 4.7e-5 * TONNE])
    assert [found.rows[0][key] for key in ("№ элем", "Составл", "row")] == ["3", "-", "4"]


@pytest.mark.parametrize("write", [xlsx, lira_xls])
def test_every_sheet_is_read_or_named(write, tmp_path):
    sheets = {
        "1": [*LIRA_HEAD, [5, 1, -10.5, 0, 2, 1, 1]],
        "Узлы": [["№ узла", "X\n(мм)"], [1, 0.5]],
        "2": [*LIRA_HEAD, [5, 1, -20.25, 0, -3, 1, 2], [6, 1, -0.0, 0, 1, 1, 2]],
        "Пластины": [["№ элем", "N\n(т)", "Mx\n(т*м)", "My\n(т*м)", "Mxy\n(т*м)"], [9, -1, 1, 99, 1]],
        "Пусто": [],
    }
    found = batch(write(tmp_path / "t.data", sheets), *MAP)
    assert found.numbers("N [kN]") == approx([10.5 * TONNE, 20.25 * TONNE, 0])
    assert (found.column("sheet"), found.column("№ элем")) == (["1", "2", "2"], ["5", "5", "6"])
    assert all(f'Sheet "{name}"' in found.said for name in ("Узлы", "Пластины", "Пусто"))
    assert len(batch(tmp_path / "t.data", *MAP, "--sheet", "2").rows) == 2


def test_an_error_cell_is_not_its_code_number(tmp_path):
    found = batch(lira_xls(tmp_path / "t.xls", {"1": [*LIRA_HEAD, [5, 1, -1, 0, ..., 1, 1]]}), *MAP)
    assert found.status == 2 and "#DIV/0!" in found.rows[0]["message"]


@pytest.fixture
def scad(tmp_path):
    rows = [[7, 1, -10, 0, 250, 1, "C"], [None, None, -9, 0, 200, 1, "N"], [None, 2, -8, 0, -50, 1, "С"]]
    return xlsx(tmp_path / "t.xlsx", {"1. РСУ": [*SCAD_HEAD, *rows, [9, 1, -7, 0, 10, 1, "NL"]]})


def test_scad_units_and_blank_keys(scad):
    found = batch(scad, *MAP)
    assert found.numbers("M [kN*m]") == approx([TONNE * moment for moment in (2.5, 2, 0.5, 0.1)])
    assert (found.column("Элем."), found.column("Сеч.")) == (list("7779"), list("1121"))
    assert "mixes limit states" in found.said and "not checked: Mk, Qz" in found.said


def test_filter(scad):
    found = batch(scad, *MAP, "--where", "Тип=C")
    assert (found.column("row"), found.column("Элем.")) == (["8", "10"], ["7", "7"])
    assert "mixes" not in found.said and "rows left out: 2" in found.said
    assert batch(scad, *MAP, "--where", "Тип!=N,NL").rows == found.rows
    nothing = batch(scad, *MAP, "--where", "Тип=X")
    assert (nothing.status, nothing.rows) == (2, []) and "C, N" in nothing.said.replace("С", "C")


def test_describe(scad):
    described = open_table(scad, "mine.xlsx").describe()
    assert (described["file"], described["element"], described["sheets"][0]["rows"]) == ("mine.xlsx", "Элем.", 4)
    assert described["columns"][4] == {
        "name": "My",
        "unit": "Т*см",
        "force": True,
        "sample": ["250", "200", "-50", "10"],
    }


def test_blocks_of_a_long_file_join_up(tmp_path, monkeypatch):
    monkeypatch.setattr(text_files, "BLOCK_CHARACTERS", 50)
    lines = (f'{k // 10 if k % 10 == 0 else ""},{k},"two\nlines"\n' for k in range(40))
    found = batch(text_file(tmp_path / "t.csv", "element,N [kN],note\n" + "".join(lines)), "--by", "element")
    assert found.numbers("N [kN]") == list(range(40)) and found.numbers("row") == list(range(2, 42))
    assert [(m["rows"], m["given"]["N"]) for m in found.summary["members"]] == [
        (10, f"{k} kN") for k in (9, 19, 29, 39)
    ]


def test_one_column_keeps_its_decimal_commas_and_its_blanks(tmp_path):
    found = batch(text_file(tmp_path / "t.csv", "N, кН\n1,5\n\n700,25\n\n"))
    assert found.numbers("N [kN]") == [1.5, None, 700.25]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("A,,7", 'N = "": it is empty'),
        ("A,100.5,", 'M = "": it is empty'),
        ("A,100.5", "fewer cells"),
        ("A,abc,-", "cannot be read"),
        ("A,nan,1", "cannot be read"),
        ("A,1,inf", "cannot be read"),
        ("A,1e200,1", "sensible size"),
        ("A,100,5,7", "more or fewer cells"),
        ('A,"1,234",7', "decimals or thousands"),
        ("A,5 m,7", "must be force"),
        ("A,-5,7", "Tension is not covered"),
    ],
)
def test_a_bad_row_is_refused_alone(row, cause, tmp_path):
    found = batch(text_file(tmp_path / "t.csv", f"id,N [kN],M [kN*m]\n{row}\n" + "B,100.5,7\n" * 20))
    assert (found.status, found.column("verdict")) == (2, ["error"] + ["pass"] * 20)
    assert cause in found.rows[0]["message"] and not found.rows[0]["utilization"]
    assert found.summary["counts"] == {"pass": 20, "fail": 0, "none": 0, "error": 1}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "no rows under a header"),
        (b"N [kN],M [kN*m]\n", "no rows under a header"),
        (b"1,2\n3,4\n", "no rows under a header"),
        (b"PK\x03\x04broken", "cannot be read as an Excel"),
        (b"\xd0\xcf\x11\xe0broken", "cannot be read as an Excel"),
        (b"<html><table>", "not a CSV"),
        (b'id,N [kN]\nA,1\n"B,2\nC,900\n', "row 3: a quote"),
        (b'id,N [kN]\n"A,1\nB,900\n"C,2\n', "a quote"),
    ],
)
def test_a_bad_file_is_refused(content, cause, tmp_path):
    (tmp_path / "t.csv").write_bytes(content)
    found = batch(tmp_path / "t.csv")
    assert (found.status, found.rows) == (2, []) and cause in found.said
