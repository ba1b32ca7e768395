import io
import zipfile

import pytest


def dropped(client, text):
    return client.post("/table?name=forces.csv", data=text, content_type="application/octet-stream").json


@pytest.fixture
def asked(client):
    settings = {
        "table": dropped(client, "Элемент;M, кН·м\n1;100\n1;150\n2;150\n"),
        "members": dropped(client, "Элемент;h, мм\n1;600\n2;300\n"),
        "by": "Элемент",
    }
    draft = client.post("/open", json={"target": "sp63/bending_check"}).json
    return {"draft": draft | {"batch": settings}, "tab": "batch"}


def test_columns_bind_by_name_and_sizes_come_from_a_second_table(client, asked):
    shown = client.post("/view", json=asked).json
    assert sorted(shown["mapped"]) == ["M", "h"]
    assert [row["verdict"] for row in shown["rows"]] == ["fail", "pass", "pass"]
    assert shown["rows"][0]["given"]["h"].startswith("300")


def test_results_and_the_reports_of_governing_rows_download(client, asked):
    def names(ending):
        return zipfile.ZipFile(io.BytesIO(client.post("/download", json=asked | {"ending": ending}).data)).namelist()

    assert "xl/workbook.xml" in names("xlsx")
    assert [name.endswith(".docx") for name in names("zip")] == [True, True]


def test_a_table_that_is_no_longer_kept_is_asked_for_again(client, asked):
    for _ in range(8):
        dropped(client, "M [kN*m]\n1\n")
    shown = client.post("/view", json=asked).json
    assert "Drop it again" in shown["errors"][0]["message"]
    assert "verdict" not in shown


def test_a_file_that_is_no_table_is_refused_by_its_own_name(client):
    assert "forces.csv" in dropped(client, b"PK\x03\x04 broken")["errors"][0]["message"]


def test_the_value_of_the_form_can_override_a_column(client, asked):
    asked["draft"]["batch"]["map"] = {"h": {"column": "="}}
    shown = client.post("/view", json=asked).json
    assert (shown["mapped"], shown["verdict"]) == (["M"], "pass")
    assert "overrides the column" in shown["warnings"][0]
