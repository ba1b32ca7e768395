import html
import io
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
from matplotlib.image import imread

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
    assert len(word.element.body.xpath("w:p//w:drawing")) == len(corpus.TEXTS)
    ids = word.element.xpath("//wp:docPr/@id")
    assert len(set(ids)) == len(ids) == 2 * len(corpus.TEXTS)  # a picture and a bar for each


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


def test_a_bar_in_word_is_filled_to_its_utilization(tmp_path):
    rcdsl.load(text="given a: m = 1 m check short: a <= 4 m").run().save(tmp_path / "a.docx")
    with zipfile.ZipFile(tmp_path / "a.docx") as file:
        (name,) = (name for name in file.namelist() if name.startswith("word/media"))
        middle = imread(io.BytesIO(file.read(name)))[13]
    green, white = sum(pixel[1] > pixel[0] for pixel in middle), sum(pixel[0] == 1 for pixel in middle)
    assert green / (green + white) == 0.25


@pytest.mark.parametrize(
    ("step", "line"),
    [
        ('compute x: mm = 0 mm "Gap" ref "1.2"', "Gap: x = 0 mm [1.2]"),
        ('compute x: mm = a "Gap"', "Gap: x = a = 5 mm"),
        ('compute x: mm = if a > 2 mm then 3 mm else a "Gap"', "Gap: x = 3 mm, since a = 5 mm > 2 mm"),
        ('compute x = a <= 2 mm "Thin"', "Thin: no, since a = 5 mm > 2 mm"),
        ('compute x: mm = 2 * a "Gap"', "Gap"),
        ('compute x: mm = a "Gap:"', "Gap:"),
        ('compute x: mm = if a / 2 > 2 mm then 3 mm else a "Gap"', "Gap"),
    ],
)
def test_on_paper_only_a_step_with_no_arithmetic_shares_the_line_of_its_caption(step, line):
    page = lxml.html.fromstring(rcdsl.load(text=f"given a: mm = 5 mm {step}").run().report("html"))
    (paragraph,) = page.xpath("//p[@class='line' or @class='caption']")
    assert " ".join(paragraph.text_content().split()) == line
    assert len(page.xpath("//*[@id='v-x']")) == 1


def test_each_band_of_a_long_list_has_its_own_header():
    page = lxml.html.fromstring(rcdsl.load(text="compute x = [100 + k for k in range(1, 25)]").run().report("html"))
    tables = page.xpath("//table[@class='grid']")
    numbers = [int(cell.text) for table in tables for cell in table.xpath(".//th")[1:]]
    values = [int(cell.text) for table in tables for cell in table.xpath(".//td")[1:]]
    assert len(tables) > 1 and values == [100 + k for k in numbers] == list(range(101, 126))


def test_the_verdict_says_when_a_failed_detailing_rule_exceeds_the_greatest_utilization():
    script = rcdsl.load(text="given a: m check strong: a <= 4 m check close: a <= 2 m detailing")
    assert "Greatest utilization, detailing apart, 0.750" in script.run({"a": "3 m"}).report("text")
    assert "Greatest utilization 0.250" in script.run({"a": "1 m"}).report("text")


def test_a_formula_in_a_word_cell_is_text_that_can_wrap(tmp_path):
    (tmp_path / "inner.rc").write_text("given b: mm compute c: mm = b")
    (tmp_path / "outer.rc").write_text("given a: mm = 5 mm compute r = run inner(b = max(a^2 / a, 2 * (a - 1 mm)))")
    rcdsl.load(tmp_path / "outer.rc").run().save(tmp_path / "a.docx")
    source = " ".join(docx.Document(tmp_path / "a.docx").tables[-1].rows[1].cells[-1].text.split())
    assert source.replace(" ", "") == "max(a2/a,2·(a−1mm))=max((5mm)2/(5mm),2·(5mm−1mm))"
