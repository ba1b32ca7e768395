"""Case files and scripts as people save them."""

import pytest

import rcdsl

CASE = 'script = "балка.rc"\ntitle = "Балка Б-1"\n\n[given]\nb = "30 см"\nσ = 0.9\nspans = ["6 м", "6 м"]\n'
SCRIPT = 'given b: мм "Ширина"\ngiven σ: number\ngiven spans: [m]\ncompute A: m^2 = σ * b * sum(spans) # площадь\n'


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251"])
def test_any_encoding_and_line_end(tmp_path, encoding, line_end):
    for name, text in (("case.toml", CASE), ("балка.rc", SCRIPT)):
        text = text.replace("σ", "к") if encoding == "cp1251" else text
        (tmp_path / name).write_bytes(text.replace("\n", line_end).encode(encoding))
    case = rcdsl.load_case(tmp_path / "case.toml")
    assert case.about.title == "Балка Б-1"
    assert case.run()["A"].m_as("m^2") == pytest.approx(3.24)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ('script = "sp63/bending_check"\ntitel = "B-1"', 2, "`title`"),
        ('script = "sp63/bending_check"\nM = "5 kN*m"', 2, "[given]"),
        ('script = "sp63/bending_check"\n[givens]', 2, "`given`"),
        ('script = "sp63/bending_check"\n[given]\nM = 5 kN*m', 3, 'M = "5 kN*m"'),
        ('script = "sp63/bending_check"\n[given]\nM = 5', 3, "5 kN*m"),
        ('script = "sp63/bending_check"\n[given]\nas = "5 cm^2"', 3, "`As`"),
        ('script = "sp63/bending_check"\n[given]\nb = "1 m"\nb = "2 m"', 4, "twice"),
        ('script = "sp63/bending_check"\nformat = 2', 2, "format"),
        ("script = 5", 1, "text"),
        ("[given]", None, "names no script"),
        ("PK\3\4\0\0\0\0", None, "not a text file"),
    ],
)
def test_a_fault_names_its_line_and_cause(tmp_path, text, line, cause):
    (tmp_path / "case.toml").write_text(text, encoding="utf-8")
    with pytest.raises(rcdsl.Error) as caught:
        rcdsl.load_case(tmp_path / "case.toml").run()
    entry = caught.value.to_dict()["errors"][0]
    assert (entry["kind"], entry["line"]) == ("input", line)
    assert cause in entry["message"]
