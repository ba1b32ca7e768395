"""From an id, a path or a text to a checked program."""

import re
from collections.abc import Mapping
from pathlib import Path

from rcdsl import files
from rcdsl.errors import Source, did_you_mean, refuse
from rcdsl.program.assembly import checked_program
from rcdsl.program.model import Program
from rcdsl.program.shelf import Shelf, no_such_script
from rcdsl.resources import LIBRARY, library_ids
from rcdsl.syntax import tree
from rcdsl.syntax.stored import statements_of
from rcdsl.text import Text

_ID = re.compile(r"\w[\w-]*(/\w[\w-]*)*")


def script_path(target: str | Path, folder: Path = Path()) -> Path:
    """A name that ends in `.rc` is a path from `folder`. An id is in the library, or else in `folder`."""
    name = str(target).replace("\\", "/")
    if name.lower().endswith(".rc"):
        return folder / name
    if _ID.fullmatch(name):
        for root in (LIBRARY, folder):
            if files.is_file(root / f"{name}.rc"):
                return root / f"{name}.rc"
    raise no_such_script(name)


def load_program(path: Path | None, text: str | None, own_tables: Mapping[str, Path]) -> Program:
    """`text` stands for the content of the file. With no path, the script can reach the library alone."""
    label = path.name if path else "<script>"
    if text is None:
        assert path
        text = files.read_text(path, str(path), "input")
    else:
        files.check_size(len(text), label)
    real = path.resolve() if path else None
    if real and real.is_relative_to(LIBRARY):
        label = real.relative_to(LIBRARY).as_posix()
    shelf = Shelf(real.parent if real else None, own_tables)
    program = checked_program(shelf, shelf.adopt(label, files.normalized(text), real))
    names = sorted({table.name for table in shelf.tables.values()})
    for name in own_tables.keys() - names:
        message = Text("{s} has no table `{n}`", "в {s} нет таблицы `{n}`").fill(s=program.id, n=name)
        listed = Text("Its tables: {k}.", "Его таблицы: {k}.").fill(k=", ".join(names) or "-")
        raise refuse("input", message, did_you_mean(name, names) or listed)
    return program


def library_titles() -> dict[str, Text]:
    """By id. The scripts are only parsed, which is much quicker than checking them all."""
    titles = {}
    for name in library_ids():
        path = LIBRARY / f"{name}.rc"
        statements = statements_of(Source(f"{name}.rc", files.read_text(path, name, "script"), path))
        prose = (s for s in statements if isinstance(s, tree.Prose) and s.keyword.text == "title")
        titles[name] = next((s.remarks.description for s in prose), Text(name))
    return titles
