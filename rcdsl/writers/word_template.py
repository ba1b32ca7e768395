"""The Word document that a report is written into: a blank A4 one, or a firm's own."""

import io
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import docx
from docx.document import Document as WordDocument
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm

from rcdsl import files
from rcdsl.document.blocks import Document
from rcdsl.document.front import FACTS
from rcdsl.document.plain import printable
from rcdsl.errors import refuse
from rcdsl.text import Lang, Text

_LARGEST_TEMPLATE = 100_000_000  # bytes, unpacked
_PLACEHOLDER = re.compile(r"\{\{\s*(\w+)\s*\}\}")
_BOLD, _SMALL_GREY = "<w:b/>", '<w:color w:val="555555"/><w:sz w:val="20"/>'
_INSET = '<w:ind w:left="100" w:right="100" w:firstLine="0"/>'
_PLAIN = '<w:ind w:left="0" w:firstLine="0"/><w:jc w:val="left"/>'


class _Style(NamedTuple):
    paragraph: str
    letters: str = ""


def _spacing(before: int, after: int) -> str:
    return f'<w:spacing w:before="{before}" w:after="{after}" w:line="240" w:lineRule="auto"/>'


def _borders(sides: str, size: int, colour: str) -> str:
    lines = (f'<w:{side} w:val="single" w:sz="{size}" w:space="4" w:color="{colour}"/>' for side in sides.split())
    return f"<w:pBdr>{''.join(lines)}</w:pBdr>"


def _heading(level: int) -> _Style:
    size = {1: 30, 2: 27}.get(level, 24)
    return _Style(
        f'<w:keepNext/><w:keepLines/>{_spacing(280 if level < 3 else 200, 80)}<w:outlineLvl w:val="{level - 1}"/>',
        f'{_BOLD}{"<w:i/>" * (level > 3)}<w:sz w:val="{size}"/>',
    )


def _indent(left: int, hanging: int = 0) -> str:
    return f'<w:ind w:left="{left}" w:hanging="{hanging}"/><w:jc w:val="left"/>'


STYLES = {
    "Title": _Style(f"<w:keepNext/>{_spacing(0, 200)}", f'{_BOLD}<w:sz w:val="36"/>'),
    **{f"heading {level}": _heading(level) for level in range(1, 6)},
    "TOC Heading": _Style(f"<w:keepNext/>{_spacing(280, 80)}", f'{_BOLD}<w:sz w:val="30"/>'),
    **{f"toc {level}": _Style(_spacing(0, 20) + _indent(280 * (level - 1))) for level in range(1, 4)},
    "caption": _Style(f'{_spacing(40, 160)}<w:ind w:firstLine="0"/><w:jc w:val="center"/>', '<w:sz w:val="22"/>'),
    "Report Text": _Style(_spacing(100, 60)),
    "Report Verdict": _Style(
        f"<w:keepLines/>{_borders('top left bottom right', 10, '000000')}{_spacing(200, 200)}{_INSET}"
    ),
    "Report Step": _Style(f"<w:keepNext/><w:keepLines/>{_spacing(120, 20)}{_PLAIN}"),
    "Report Equation": _Style(f"<w:keepLines/>{_spacing(30, 30)}{_indent(360)}"),
    "Report Detail": _Style(_spacing(30, 30) + _indent(360)),
    "Report Note": _Style(f"<w:keepLines/>{_borders('left', 18, '999999')}{_spacing(100, 100)}{_indent(140)}"),
    "Report Item": _Style(_spacing(20, 20) + _indent(360, 360)),
    "Report Cell": _Style(_spacing(20, 20) + _PLAIN, '<w:sz w:val="21"/>'),
    "Report Picture": _Style(f'<w:keepNext/>{_spacing(160, 0)}<w:ind w:firstLine="0"/><w:jc w:val="center"/>'),
    "Report Fingerprint": _Style(_borders("top", 4, "999999") + _spacing(280, 0) + _PLAIN, _SMALL_GREY),
}


def element(xml: str) -> Any:
    """The namespaces are declared on the first tag."""
    return parse_xml(re.sub(r"^<[\w:]+", lambda tag: f"{tag[0]} {nsdecls('w', 'm')}", xml, count=1))


def field(code: str, shown: str) -> str:
    marks = [f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate", "end")]
    instruction = f'<w:r><w:instrText xml:space="preserve"> {code} </w:instrText></w:r>'
    return f"{marks[0]}{instruction}{marks[1]}{shown}{marks[2]}"


def style_ids(word: WordDocument) -> dict[str, str]:
    """Adds the styles that are missing. They go by name, since a Russian Word gives them ids of its own."""
    styles = word.styles.element
    ids = {str(style.name_val).lower(): style.styleId for style in styles.style_lst}
    for name, style in STYLES.items():
        if name.lower() not in ids:
            new = name.title().replace(" ", "")
            while new in ids.values():
                new += "X"
            base = f'<w:basedOn w:val="{ids["normal"]}"/>' if "normal" in ids else ""
            custom = ' w:customStyle="1"' * name.startswith("Report")
            xml = f'<w:style w:type="paragraph"{custom} w:styleId="{new}"><w:name w:val="{name}"/>{base}<w:qFormat/>'
            styles.append(element(f"{xml}<w:pPr>{style.paragraph}</w:pPr><w:rPr>{style.letters}</w:rPr></w:style>"))
            ids[name.lower()] = new
    return {name: ids[name.lower()] for name in STYLES}


def _blank(lang: Lang) -> WordDocument:
    word = docx.Document()
    section = word.sections[0]
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin, section.right_margin = Mm(25), Mm(15)
    section.top_margin, section.bottom_margin, section.footer_distance = Mm(18), Mm(20), Mm(10)
    styles = word.styles.element
    for style in styles.style_lst:
        if not style.default:
            styles.remove(style)
    fonts = " ".join(f'w:{script}="Times New Roman"' for script in ("ascii", "hAnsi", "cs", "eastAsia"))
    letters = f'<w:rFonts {fonts}/><w:sz w:val="24"/><w:lang w:val="{"ru-RU" if lang == "ru" else "en-GB"}"/>'
    defaults = f"<w:rPrDefault><w:rPr>{letters}</w:rPr></w:rPrDefault>"
    defaults += "<w:pPrDefault><w:pPr><w:widowControl/></w:pPr></w:pPrDefault>"
    styles.replace(styles.find(qn("w:docDefaults")), element(f"<w:docDefaults>{defaults}</w:docDefaults>"))
    for setting in word.settings.element.iter(qn("w:compatSetting")):
        if setting.get(qn("w:name")) == "compatibilityMode":
            setting.set(qn("w:val"), "15")
    word.core_properties.last_modified_by = ""
    return word


def _firms_own(path: Path) -> WordDocument:
    if not files.is_file(path):
        raise refuse("input", Text("there is no template {f}", "нет шаблона {f}").fill(f=path))
    copy = io.BytesIO()
    try:
        with zipfile.ZipFile(path) as source, zipfile.ZipFile(copy, "w") as target:
            is_small = sum(item.file_size for item in source.infolist()) <= _LARGEST_TEMPLATE
            for name in source.namelist() if is_small else ():
                data = source.read(name)
                # python-docx opens only documents; a .dotx differs from one in this word alone.
                is_types = name == "[Content_Types].xml"
                target.writestr(name, data.replace(b".template.main+", b".document.main+") if is_types else data)
        if is_small:
            word = docx.Document(copy)
            _ = word.sections[-1]
            return word
    except Exception:  # zipfile, lxml and python-docx each have errors of their own
        message = Text("cannot read {f} as a Word document", "не удаётся прочитать {f} как документ Word")
        mend = Text("Save the template as .docx or .dotx.", "Сохраните шаблон в формате .docx или .dotx.")
        raise refuse("input", message.fill(f=path), mend) from None
    message = Text("{f} unpacks to more than {n} MB", "{f} в распакованном виде больше {n} МБ")
    raise refuse("limit", message.fill(f=path, n=_LARGEST_TEMPLATE // 1_000_000))


def _stories(word: WordDocument) -> Iterator[Any]:
    """The body, and every header and footer."""
    yield word.element
    yield from (r.target_part.element for r in word.part.rels.values() if r.reltype.endswith(("/header", "/footer")))


def _fill(paragraph: Any, values: dict[str, str]) -> None:
    """Word cuts text into runs anywhere, so a placeholder may lie across several."""
    texts = paragraph.findall(f"{qn('w:r')}/{qn('w:t')}")
    letters = [(text, letter) for text in texts for letter in text.text or ""]
    found = [m for m in _PLACEHOLDER.finditer("".join(letter for _, letter in letters)) if m[1] in values]
    for match in reversed(found):
        letters[match.start() : match.end()] = [(letters[match.start()][0], values[match[1]])]
    for text in texts if found else ():
        text.text = "".join(letter for owner, letter in letters if owner is text)
        text.set(qn("xml:space"), "preserve")


def _number_pages(word: WordDocument) -> None:
    codes = (
        part.get(qn("w:instr")) or part.text or ""
        for story in _stories(word)
        for part in story.iter(qn("w:instrText"), qn("w:fldSimple"))
    )
    if not any(re.search(r"\bPAGE\b", code) for code in codes):
        footer = word.sections[-1].footer._element
        if len(footer) == 1 and footer[0].find(f".//{qn('w:r')}") is None:
            footer.remove(footer[0])
        number = field("PAGE", "<w:r><w:t>1</w:t></w:r>")
        footer.append(element(f'<w:p><w:pPr><w:jc w:val="right"/></w:pPr>{number}</w:p>'))


def opened(document: Document, template: Path | None) -> WordDocument:
    word = _firms_own(template) if template else _blank(document.lang)
    facts = dict(document.facts)
    values = {key: printable(facts.get(label.say(document.lang), "")) for key, label in FACTS.items()}
    values["title"] = printable(document.title)
    for story in _stories(word):
        for paragraph in story.iter(qn("w:p")):
            _fill(paragraph, values)
    body = word.element.body
    if len(body) == 2 and body[0].tag == qn("w:p") and not body[0].xpath(".//w:r | .//w:sectPr"):
        body.remove(body[0])  # the one empty paragraph of an empty document
    _number_pages(word)
    about = word.core_properties
    about.title, about.author, about.comments = values["title"][:255], values["author"][:255], ""
    return word
