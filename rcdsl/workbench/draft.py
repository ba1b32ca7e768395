"""A draft is a case as the page holds it: JSON, with every path counted from the top of the folder."""

import json
import re
from functools import lru_cache
from pathlib import Path
from typing import Any

import rcdsl
from rcdsl import files, limits
from rcdsl.errors import Source, Span, refuse
from rcdsl.inputs.case_file import About, CaseFile, parse_case
from rcdsl.resources import LIBRARY, example_path
from rcdsl.text import Text
from rcdsl.workbench.folder import TABLE_ENDINGS, Folder

Json = dict[str, Any]
CLAIM_FIELD = "<claim>"  # the label of a claim's place, whose text is its name: a fault there finds its field


def part(data: object, key: str, kind: type[Any]) -> Any:
    """One part of a request; an absent one is empty."""
    value = data.get(key, kind()) if isinstance(data, dict) else None
    if not isinstance(value, kind):
        message = Text("the request has no proper `{k}`", "в запросе нет правильного `{k}`").fill(k=key)
        raise refuse("input", message, Text("Reload the page.", "Обновите страницу."))
    return value


def _as_typed(value: object, depth: int = 0) -> Any:
    """Text, or lists of text. JavaScript's numbers would lose the digits that an audit needs."""
    if isinstance(value, list) and depth <= limits.LIST_NESTING:
        return [_as_typed(item, depth + 1) for item in value]
    return str(value).lower() if isinstance(value, bool) else str(value)


def _typed(values: Json) -> Json:
    return {name: _as_typed(value) for name, value in values.items()}


def _draft(file: CaseFile, folder: Folder, home: Path) -> Json:
    return {
        "script": folder.script_name(file.script, home),
        "about": file.about._asdict(),
        "given": _typed(file.given),
        "claimed": _typed(file.claimed),
        "tables": {name: folder.name(folder.file(path, TABLE_ENDINGS, home)) for name, path in file.tables.items()},
    }


def opened(folder: Folder, target: str) -> Json:
    """A case file; a library script with its example; or a script of the folder with no inputs yet."""
    if target.lower().endswith(".toml"):
        path = folder.file(target, (".toml",))
        return _draft(parse_case(Source(path.name, folder.text(path))), folder, path.parent)
    file = CaseFile(target)
    if folder.script(target) == LIBRARY / f"{target}.rc" and files.is_file(example := example_path(target)):
        file.given = parse_case(Source(example.name, folder.text(example))).given
        return _draft(file, folder, folder.root) | {"example": list(file.given)}  # the names not yet typed over
    return _draft(file, folder, folder.root)


def uploaded(folder: Folder, name: str, content: bytes) -> Json:
    """A case file or a script from anywhere on the user's disk, as if it stood at the top of the folder."""
    files.check_size(len(content), name)
    folder.file(name, (".toml", ".rc"))
    text = files.decode(content, name, "input")
    if name.lower().endswith(".rc"):
        return _draft(CaseFile(name), folder, folder.root) | {"source": text}
    return _draft(parse_case(Source(name, text)), folder, folder.root)


def case_file_of(draft: Json) -> CaseFile:
    """An empty field is a value that is not given."""

    def filled(key: str) -> Json:
        return {name: value for name, value in _typed(part(draft, key, dict)).items() if str(value).strip()}

    about = About(*(" ".join(part(part(draft, "about", dict), key, str).split()) for key in About._fields))
    tables = {name: str(path) for name, path in filled("tables").items()}
    claimed = filled("claimed")
    places = {"claimed": {name: Span(Source(CLAIM_FIELD, name), 0, len(name)) for name in claimed}}
    return CaseFile(part(draft, "script", str), about, filled("given"), claimed, tables, places)


def script_text(folder: Folder, draft: Json) -> str:
    """As it stands in the editor. A library script cannot be edited, so that its id always means the same."""
    target = part(draft, "script", str)
    path = folder.script(target)
    return part(draft, "source", str) if "source" in draft and target.lower().endswith(".rc") else folder.text(path)


def case_of(folder: Folder, draft: Json) -> rcdsl.Case:
    file = case_file_of(draft)
    tables = {name: folder.file(path, TABLE_ENDINGS) for name, path in file.tables.items()}
    path = folder.script(file.script)
    if path == LIBRARY / f"{file.script}.rc" and not tables:
        return rcdsl.Case(_library_script(path), file)
    return rcdsl.Case(rcdsl.load(path, text=script_text(folder, draft), tables=tables), file)


@lru_cache(maxsize=32)
def _library_script(path: Path) -> rcdsl.Script:
    """The user's own files may change at any moment, and are read anew each time. The library does not."""
    return rcdsl.load(path)


def portable_copy(folder: Folder, script_id: str) -> str:
    """A library script, with what it names beside itself renamed so that it runs from any folder."""
    path = folder.script(script_id)

    def renamed(match: re.Match[str]) -> str:
        beside = path.parent / (match[2] if match[1] == '"' else f"{match[2]}.rc")
        is_there = beside.is_relative_to(LIBRARY) and files.is_file(beside)
        return match[1] + beside.relative_to(LIBRARY).as_posix().removesuffix(".rc") if is_there else match[0]

    return re.sub(r'(\b(?:use|run) +|"(?=[\w/.-]+\.csv"))([\w/.-]+)', renamed, folder.text(path))


def case_text(file: CaseFile) -> str:
    def spelled(value: object) -> str:
        # JSON's strings and lists are TOML's too, but for this one character.
        return json.dumps(value, ensure_ascii=False).replace("\x7f", r"\u007f")

    def lines(values: Json) -> list[str]:
        keys = (name if re.fullmatch(r"[A-Za-z0-9_]+", name) else spelled(name) for name in values)
        return [f"{key} = {spelled(value)}" for key, value in zip(keys, values.values(), strict=True)]

    text = lines({"script": file.script} | {key: value for key, value in file.about._asdict().items() if value})
    for heading, values in (("given", file.given), ("claimed", file.claimed), ("tables", file.tables)):
        text += ["", f"[{heading}]", *lines(values)] if values else []
    return "\n".join(text) + "\n"
