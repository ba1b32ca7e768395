"""Files for the browser to save. The server itself writes only into a temporary folder."""

import io
import zipfile
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

import rcdsl
from rcdsl import writers
from rcdsl.errors import refuse
from rcdsl.text import Lang, Text, shortened
from rcdsl.workbench.draft import Json, case_file_of, case_of, case_text, part, script_text
from rcdsl.workbench.folder import Folder
from rcdsl.workbench.uploads import Uploads

_OF_A_BATCH = (".csv", ".xlsx", ".zip")


def download(folder: Folder, uploads: Uploads, request: Json, lang: Lang) -> tuple[str, bytes]:
    """The file's name and content."""
    draft, tab, ending = part(request, "draft", dict), part(request, "tab", str), "." + part(request, "ending", str)
    stem = PurePosixPath(part(request, "name", str)).stem or "report"
    if ending == ".toml":  # whatever is wrong with the inputs, they can be saved
        return stem + ending, case_text(case_file_of(draft)).encode("utf-8", "replace")
    if ending == ".rc":
        return PurePosixPath(part(draft, "script", str)).name, script_text(folder, draft).encode("utf-8", "replace")
    if ending not in (*writers.ENDINGS, *(_OF_A_BATCH if tab == "batch" else ())):
        raise refuse("input", Text("unknown format `{f}`", "неизвестный формат `{f}`").fill(f=shortened(ending)))
    case = case_of(folder, draft)
    stem += f"-{tab}" if tab in ("audit", "batch") else ""
    with TemporaryDirectory(prefix="rcdsl-") as scratch:
        path = Path(scratch, f"report{ending}")
        if tab == "batch":
            _save_batch(case, uploads, part(draft, "batch", dict), lang, path)
        else:
            (case.audit() if tab == "audit" else case.run()).save(path, lang)
        written = sorted(Path(scratch).iterdir())
        return (stem + ending, path.read_bytes()) if written == [path] else (f"{stem}.zip", _zipped(written))


def _save_batch(case: rcdsl.Case, uploads: Uploads, settings: Json, lang: Lang, path: Path) -> None:
    from rcdsl.workbench.batch import summary_of  # polars is slow to import

    summary = summary_of(case, uploads, settings, lang, path if path.suffix in (".csv", ".xlsx") else None)
    if path.suffix == ".zip":
        summary.save_reports(path.parent, "docx", lang)
    elif path.suffix not in _OF_A_BATCH:
        summary.save(path, lang)


def _zipped(paths: list[Path]) -> bytes:
    """For Markdown with its pictures, and for the reports of governing rows."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for path in paths:
            archive.write(path, path.name)
    return content.getvalue()
