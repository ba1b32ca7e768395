import html
import re
import shutil
import subprocess
import sys
import zipfile
from urllib.parse import unquote

import docx
import lxml.html
import pytest
from docx.shared import Mm

import rcdsl
from tests.support import ROOT, cli
from tests.writers import corpus

SECTION = ROOT / "checks/sp63/examples/bending_check.toml"
LONG = "given a: m = 1 m\n" + "".join(
    f'section "Part {k}"\n' + "".join(f'compute x{k}_{n} = a * {n} "Step"\n' for n in range(10)) for k in range(8)
)


@pytest.fixture(scope="module")
def awkward():
    return corpus.awkward()


def long_report():
    return rcdsl.load(text=LONG).run()


def word_xml(path, part="word/document.xml"):
    with zipfile.ZipFile(path) as file:
        return file.read(part).decode()


def test_text_stays_text_in_html(awkward):
    page = lxml.html.fromstring(awkward.report("html"))
    assert not page.xpath("//script | //b | //link | //*[@src and not(starts-with(@src, 'data:'))]")
    assert [heading.text for heading in page.iter("h3")] == corpus.TEXTS
    assert [item.text for item in page.iter("li")] == corpus.TEXTS
    assert page.find(".//title").text == corpus.TEXTS[0]


def test_text_stays_text_in_markdown(awkward):
    headings = re.findall(r"^### (.*)", awkward.report("md"), re.MULTILINE)
    bare = [heading.replace("<span>$</span>", "&#36;") for heading in headings]
    assert not any(re.search(r"[*_`\[\]<>#|~$]", re.sub(r"\\.|&#36;", "", heading)) for heading in bare)
    assert [html.unescape(re.sub(r"\\(.)", r"\1", heading)) for heading in bare] == corpus.TEXTS


def test_text_stays_text_in_the_terminal(awkward):
    text = awkward.report("text")
    assert re.findall(r"^# (.*)", text, re.MULTILINE) == corpus.TEXTS
    assert "\x00" not in text


def test_text_stays_text_in_word(awkward, tmp_path):
    awkward.save(tmp_path / "a.docx")
    word = docx.Document(tmp_path / "a.docx")
    assert [p.text for p in word.paragraphs if p.style.name == "Heading 2"] == corpus.TEXTS
    assert word.tables[0].cell(0, 1).text.startswith('a "quoted" back\\slash\\",')
    assert len(word.inline_shapes) == len(corpus.TEXTS)


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler")
def test_text_stays_text_in_pdf(awkward, tmp_path):
    awkward.save(tmp_path / "a.pdf", "ru")
    text = subprocess.check_output(["pdftotext", "-enc", "UTF-8", tmp_path / "a.pdf", "-"]).decode()
    squeezed = re.sub(r"\s", "", text)
    for awkward_text in [*corpus.TEXTS, 'a "quoted" back\\slash\\",', "ВСЕ ПРОВЕРКИ ВЫПОЛНЕНЫ"]:
        assert awkward_text.replace(" ", "") in squeezed


@pytest.mark.parametrize("ending", ["txt", "md", "html", "docx", "pdf"])
@pytest.mark.parametrize("lang", ["en", "ru"])
def test_the_hard_formulas_pass_through_every_writer(ending, lang, tmp_path):
    corpus.formulas().save(path := tmp_path / f"a.{ending}", lang)
    if ending == "pdf":
        assert path.read_bytes().startswith(b"%PDF")
    else:
        text = word_xml(path) if ending == "docx" else path.read_text(encoding="utf-8").replace("{,}", ",")
        assert text.count("12,125" if lang == "ru" else "12.125") == 18


def test_every_symbol_links_to_the_place_that_defines_it():
    page = lxml.html.fromstring(rcdsl.load_case(SECTION).run().report("html"))
    ids = page.xpath("//@id")
    assert len(ids) == len(set(ids))
    assert {link[1:] for link in page.xpath("//a/@href")} <= set(ids)
    assert set(page.xpath("//*[@id='v-h0']//a/@href")) == {"#v-h", "#v-a"}


def test_a_result_shows_itself_in_jupyter_without_restyling_the_notebook():
    shown = rcdsl.load_case(SECTION).run()._repr_html_()
    assert "<math" in shown and "<html" not in shown
    selectors = re.findall(r"^\s*([^@{}\n]+)\{", shown[: shown.index("</style>")], re.MULTILINE)
    assert all(one.strip().startswith(".rcdsl") for selector in selectors for one in selector.split(","))


def test_word_has_equations_styles_headers_and_page_numbers(tmp_path):
    assert cli("run", SECTION, "-o", path := tmp_path / "a.docx", "--lang", "ru").status == 0
    word = docx.Document(path)
    page = word.sections[0]
    assert (round(page.page_width.mm), round(page.page_height.mm), round(page.left_margin.mm)) == (210, 297, 25)
    assert "PAGE" in page.footer._element.xml
    assert [p.text for p in word.paragraphs if p.style.name == "Heading 1"][:2] == ["Исходные данные", "Расчёт"]
    assert all(table.rows[0]._tr.xpath("w:trPr/w:tblHeader") for table in word.tables[1:])
    assert "<m:f>" in word_xml(path)


def firms_template(path):
    word = docx.Document()
    word.sections[0].left_margin = Mm(40)
    stamp = word.sections[0].header.paragraphs[0]
    for piece in ("Stamp: {{pro", "ject}}, {{author}} {{other}}"):
        stamp.add_run(piece)
    word.add_paragraph("Cover page")
    word.styles["Heading 1"].element.styleId = "1"  # as a Russian Word has it
    word.save(path)


@pytest.mark.parametrize("ending", ["docx", "dotx"])
def test_a_report_is_written_into_a_firms_template(ending, tmp_path):
    firms_template(tmp_path / "plain.docx")
    with zipfile.ZipFile(tmp_path / "plain.docx") as source, zipfile.ZipFile(tmp_path / f"f.{ending}", "w") as copy:
        for name in source.namelist():
            kind = b".template.main+" if ending == "dotx" else b".document.main+"
            copy.writestr(name, source.read(name).replace(b".document.main+", kind))
    (case := tmp_path / "c.toml").write_text('project = "Цех <1>"\n' + SECTION.read_text("utf-8"), "utf-8")
    assert cli("run", case, "-o", tmp_path / "a.docx", "--template", tmp_path / f"f.{ending}").status == 0
    word = docx.Document(tmp_path / "a.docx")
    assert word.sections[0].header.paragraphs[0].text == "Stamp: Цех <1>,  {{other}}"
    assert word.paragraphs[0].text == "Cover page"
    assert round(word.sections[0].left_margin.mm) == 40
    assert next(p for p in word.paragraphs if p.text == "Inputs").style.style_id == "1"


@pytest.mark.parametrize(
    ("template", "output", "cause"),
    [
        ("absent.docx", "old.docx", "there is no template"),
        ("text.docx", "old.docx", "as a Word document"),
        ("old.docx", "old.docx", "would replace its template"),
        ("old.docx", "a.pdf", "only a Word report"),
        ("old.docx", None, "only a Word report"),
    ],
)
def test_a_bad_template_is_refused_and_nothing_is_lost(template, output, cause, tmp_path):
    (tmp_path / "text.docx").write_text("not a document")
    (tmp_path / "old.docx").write_text("old")
    printed = cli("run", SECTION, "--template", tmp_path / template, *(["-o", tmp_path / output] if output else []))
    assert printed.status == 2 and cause in printed.err
    assert (tmp_path / "old.docx").read_text() == "old"


def test_without_typst_the_message_says_how_to_install_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "typst", None)
    printed = cli("run", SECTION, "-o", tmp_path / "a.pdf")
    assert printed.status == 2 and 'pip install "rcdsl[pdf]"' in printed.err
    assert not list(tmp_path.iterdir())


def test_markdown_links_pictures_only_where_it_writes_them(tmp_path):
    assert "![" not in cli("run", SECTION, "--format", "md").out
    cli("run", SECTION, "-o", path := tmp_path / "балка (1).md")
    (link,) = re.findall(r"!\[.*\]\(([^() ]*)\)", path.read_text("utf-8"))
    assert (tmp_path / unquote(link)).read_text("utf-8").startswith("<svg")


def test_a_section_report_loads_no_heavy_library(tmp_path):
    program = (
        "import sys, rcdsl; result = rcdsl.load_case(sys.argv[1]).run(); result.save(sys.argv[2]);"
        "result.report('html'); print(sorted({'matplotlib', 'numpy', 'docx', 'typst'} & set(sys.modules)))"
    )
    rcdsl.load_case(SECTION)  # fills the cache of units, which takes pint
    assert subprocess.check_output([sys.executable, "-c", program, SECTION, tmp_path / "a.md"]).strip() == b"[]"


def test_only_a_long_report_has_contents(tmp_path):
    assert "<nav>" not in rcdsl.load_case(SECTION).run().report("html")
    page = lxml.html.fromstring(long_report().report("html"))
    assert [page.get_element_by_id(a.get("href")[1:]).text for a in page.xpath("//nav/a")][2:4] == ["Part 0", "Part 1"]
    assert "  - [Part 0](#section-3)" in long_report().report("md")
    long_report().save(tmp_path / "a.docx")
    xml = word_xml(tmp_path / "a.docx")
    assert re.findall(r"PAGEREF (\w+)", xml) == re.findall(r'w:name="(_Toc\d+)"', xml) != []
