import io
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rcdsl
from rcdsl.errors import Source
from rcdsl.inputs.case_file import CaseFile, parse_case
from rcdsl.resources import LIBRARY, example_path
from rcdsl.workbench.draft import case_text

TEXTS = st.text(st.characters(codec="utf-8", exclude_characters="\xa0\u202f"))  # those two are read as spaces
SCRIPT = """table Grades = "grades.csv"
given spans: [m]
given loads: [[kN]]
given σ: MPa
given k: number
given braced: boolean
given grade: Grades
compute total: m = k * sum(spans)
check c: σ <= grade.R and braced and sum(loads[2]) > 0
"""
CASE = r"""script = "beam"
title = 'Балка "Б-1" \ <b>'
project = "P"
member = "M"
author = "A"
checker = "C"
[given]
spans = ["6 m", "4,5 м"]
loads = [["1 kN"], ["2 kN", "3 kN"]]
σ = "20 MPa"
k = 0.90
braced = true
grade = "a"
[claimed]
total = "9.450 m"
c = 0.80
[tables]
Grades = "../own.csv"
"""


def view(client, draft, **more):
    return client.post("/view", json={"draft": draft, **more}).json


def test_every_library_script_opens_on_an_example_that_runs(client):
    for script in rcdsl.library():
        shown = view(client, client.post("/open", json={"target": script}).json)
        assert "errors" not in shown, (script, shown["errors"])
        assert shown["verdict"] == rcdsl.load_case(example_path(script)).run().verdict


def test_a_case_file_comes_back_whole_and_runs_the_same(client, folder):
    (folder / "job").mkdir()
    files = {
        "job/beam.rc": SCRIPT,
        "job/b1.toml": CASE,
        "job/grades.csv": "k,R [MPa]\na,10",
        "own.csv": "k,R [MPa]\na,25",
    }
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    draft = client.post("/open", json={"target": "job/b1.toml"}).json
    assert draft["claimed"] == {"total": "9.450 m", "c": "0.80"}
    saved = client.post("/download", json={"draft": draft, "ending": "toml"}).data
    assert client.post("/upload?name=b1.toml", data=saved, content_type="application/octet-stream").json == draft
    (folder / "saved.toml").write_bytes(saved)
    original, again = rcdsl.load_case(folder / "job/b1.toml"), rcdsl.load_case(folder / "saved.toml")
    assert again.run().report("html") == original.run().report("html") == view(client, draft)["report"]
    assert again.audit().to_dict() == original.audit().to_dict()


@given(st.dictionaries(st.from_regex(r"[a-zσ][a-z_.]{0,5}", fullmatch=True), TEXTS | st.lists(TEXTS), max_size=3))
def test_any_typed_text_survives_the_case_file(values):
    assert parse_case(Source("a.toml", case_text(CaseFile("s", given=values)))).given == values


def test_a_copy_of_any_library_script_loads_in_the_folder(client, folder):
    for script in rcdsl.library():
        source = client.post("/copy", json={"draft": {"script": script}}).json["source"]
        assert rcdsl.load(folder / "mine.rc", text=source).id == "mine.rc"


def test_a_library_id_always_means_the_library_text(client):
    shown = view(client, {"script": "sp63/bending_check", "source": "check c: true"}, tab="script")
    assert shown["source"] == (LIBRARY / "sp63/bending_check.rc").read_text(encoding="utf-8")
    assert "verdict" not in shown


def test_a_failed_detailing_rule_shows_no_reassuring_ratio(client):
    shown = view(client, {"script": "a.rc", "source": "check a: 1 <= 2\ncheck b: 3 <= 2 detailing"})
    assert shown["verdict"] == "fail"
    assert "utilization" not in shown


def test_an_error_is_placed_in_utf16_units(client):
    (error,) = view(client, {"script": "a.rc", "source": 'note "𝜎"\ncompute x = y'})["errors"]
    assert error["range"] == [22, 23]


@pytest.mark.parametrize(
    ("ending", "start"), [("docx", b"PK"), ("pdf", b"%PDF"), ("html", b"<!DOCTYPE"), ("json", b"{"), ("txt", b"Floor")]
)
def test_reports_download(client, ending, start):
    draft = {"script": "a.rc", "source": "check c: 1 <= 2", "about": {"title": "Floor"}}
    answer = client.post("/download", json={"draft": draft, "ending": ending, "name": "job/б.toml"})
    assert answer.data.startswith(start)
    assert answer.headers["File-Name"] == f"%D0%B1.{ending}"


def test_markdown_comes_with_its_pictures(client):
    draft = client.post("/open", json={"target": "sp63/bending_check"}).json
    archive = zipfile.ZipFile(io.BytesIO(client.post("/download", json={"draft": draft, "ending": "md"}).data))
    (picture,) = set(archive.namelist()) - {"report.md"}
    assert picture in archive.read("report.md").decode()
