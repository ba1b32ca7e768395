"""Finds and reads the files that a script names, and no others."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path

from rcdsl import files, limits
from rcdsl.errors import Error, Source, Span, did_you_mean, refuse
from rcdsl.program.model import Program
from rcdsl.program.tables import Table, read_table
from rcdsl.resources import LIBRARY, library_ids
from rcdsl.syntax import tree
from rcdsl.syntax.stored import statements_of
from rcdsl.text import Text, shortened

_TABLE_ENDINGS = (".csv", ".tsv")


def script_id(source: Source) -> str:
    in_library = source.path is not None and source.path.is_relative_to(LIBRARY)
    return source.label.removesuffix(".rc") if in_library else source.label


def no_such_script(name: str, span: Span | None = None) -> Error:
    message = Text("there is no script `{s}`", "нет сценария `{s}`").fill(s=shortened(name, 200))
    ids = library_ids()
    same_name = [known for known in ids if known.endswith(f"/{name}")]
    mend = did_you_mean(same_name[0] if same_name else name, ids)
    listing = Text("`rcdsl list` shows the library.", "`rcdsl list` покажет библиотеку.")
    return refuse("script" if span else "input", message, mend or listing, span)


@lru_cache(maxsize=512)
def _parsed(label: str, text: str, path: Path | None) -> tuple[Source, list[tree.Statement]]:
    source = Source(label, text, path)
    return source, statements_of(source)


def _own_table(path: Path, replaced: Table) -> Table:
    remarks = tree.Remarks(Text("The user's own table", "Таблица пользователя"), path.name)
    table = read_table(replaced.name, remarks, (Source(path.name, files.read_text(path, str(path), "input"), path),))
    table.replaces = replaced
    return table


class Shelf:
    """The files of one loading. `folder` is the main script's; `own_tables` replaces tables by name."""

    def __init__(self, folder: Path | None, own_tables: Mapping[str, Path]) -> None:
        self.folder, self.own_tables = folder, own_tables
        self.programs: dict[Source, Program] = {}
        self.faults: dict[Source, Error] = {}
        self.tables: dict[Span, Table] = {}
        self.statements: dict[Source, list[tree.Statement]] = {}
        self._scripts: dict[Path, Source] = {}
        self._open: list[Source] = []

    def adopt(self, label: str, text: str, path: Path | None) -> Source:
        source, statements = _parsed(label, text, path)
        self.statements[source] = statements
        if path:
            self._scripts[path] = source
        return source

    def script(self, name: tree.Word) -> Source:
        """Beside the script that names it, or else in the library."""
        home = name.span.source.path
        for folder in (home.parent, LIBRARY) if home else (LIBRARY,):
            if files.is_file(path := folder / f"{name.text}.rc"):
                path, label = self._admitted(path, (".rc",), name.span)
                return self._scripts.get(path) or self.adopt(label, files.read_text(path, label, "script"), path)
        raise no_such_script(name.text, name.span)

    def table(self, statement: tree.Table) -> Table:
        name, span = statement.name
        if span not in self.tables:
            table = read_table(name, statement.remarks, tuple(map(self._table_file, statement.files)))
            self.tables[span] = _own_table(self.own_tables[name], table) if name in self.own_tables else table
        return self.tables[span]

    @contextmanager
    def reading(self, source: Source, span: Span | None) -> Iterator[None]:
        if source in self._open:
            circle = " -> ".join(map(script_id, [*self._open[self._open.index(source) :], source]))
            message = Text("scripts cannot call one another in a circle: {c}", "сценарии ссылаются по кругу: {c}")
            raise refuse("script", message.fill(c=circle), span=span)
        if len(self._open) >= limits.SCRIPT_NESTING:
            message = Text("scripts nest more than {n} deep", "вложенность сценариев больше {n}")
            raise refuse("limit", message.fill(n=limits.SCRIPT_NESTING), span=span)
        self._open.append(source)
        try:
            yield
        finally:
            self._open.pop()

    def _table_file(self, name: tree.Word) -> Source:
        home = name.span.source.path
        relative = name.text.replace("\\", "/")
        # A path with a root, a drive or a host is refused by its text, before the system is asked about it.
        if relative.startswith("/") or ":" in relative:
            raise self._outside(name.span)
        beside = (home.parent if home else LIBRARY) / relative
        found = beside if files.is_file(beside) or not files.is_file(LIBRARY / relative) else LIBRARY / relative
        path, label = self._admitted(found, _TABLE_ENDINGS, name.span)
        if not files.is_file(path):
            raise refuse("script", Text("there is no file {f}", "нет файла {f}").fill(f=label), span=name.span)
        return Source(label, files.read_text(path, label, "script"), path)

    def _admitted(self, path: Path, endings: tuple[str, ...], span: Span) -> tuple[Path, str]:
        """The real path, links followed, and its label."""
        try:
            real = path.resolve()
        except (OSError, RuntimeError, ValueError):
            raise self._outside(span) from None
        for root in (LIBRARY, self.folder):
            if root and real.is_relative_to(root) and real.suffix.lower() in endings:
                return real, real.relative_to(root).as_posix()
        raise self._outside(span)

    def _outside(self, span: Span) -> Error:
        message = Text(
            "a script reads only .rc and .csv files under its own folder or in the library",
            "сценарий читает только файлы .rc и .csv из своей папки или из библиотеки",
        )
        return refuse(
            "script", message, Text("Copy the file beside the script.", "Положите файл рядом со сценарием."), span
        )
