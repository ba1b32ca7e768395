"""The served folder. Every path that the page or a case file names passes through here."""

import os
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from rcdsl import files
from rcdsl.errors import Error, refuse
from rcdsl.program.loading import script_path
from rcdsl.resources import LIBRARY
from rcdsl.text import Text, shortened

TABLE_ENDINGS = (".csv", ".tsv")
_MOST_FOLDERS, _MOST_FILES, _DEEPEST = 2000, 1000, 4
_NOT_THE_USERS = ("node_modules", "site-packages", "__pycache__", "AppData")
_TITLE = re.compile(r"""^title\s*=?\s*(?:"((?:\\.|[^"\\\n])*)"|'([^'\n]*)')(?:\s*ru\s*"([^"\n]*)")?""", re.MULTILINE)
_NAMES_A_SCRIPT = re.compile(r"^\s*script\s*=", re.MULTILINE)


class Folder:
    def __init__(self, root: Path) -> None:
        self.root = root.resolve()

    def file(self, name: str, endings: tuple[str, ...], home: Path | None = None) -> Path:
        """The real path, links followed. The file need not exist."""
        try:
            # By its text first: on Windows, merely asking about \\host\share would call that host.
            path = Path(os.path.normpath((home or self.root) / name.replace("\\", "/")))
            real = path.resolve() if path.is_relative_to(self.root) else None
        except (OSError, RuntimeError, ValueError):
            real = None
        if real is None or not real.is_relative_to(self.root):
            message = Text("{f} is outside the folder of this page", "{f} лежит вне папки этой страницы")
            mend = Text(
                "Copy it into the folder, or start `rcdsl serve` in a folder that holds it.",
                "Скопируйте файл в эту папку или запустите `rcdsl serve` в папке, где он лежит.",
            )
            raise refuse("input", message.fill(f=shortened(name, 200)), mend)
        if real.suffix.lower() not in endings:
            message = Text("the name {f} must end in {e}", "имя {f} должно оканчиваться на {e}")
            raise refuse("input", message.fill(f=shortened(name, 200), e=", ".join(endings)))
        return real

    def script(self, target: str, home: Path | None = None) -> Path:
        """A library id, or a script of the folder."""
        if target.lower().endswith(".rc"):
            return self.file(target, (".rc",), home)
        path = script_path(target, home or self.root)
        return path if path == LIBRARY / f"{target}.rc" else self.file(f"{target}.rc", (".rc",), home)

    def script_name(self, target: str, home: Path) -> str:
        """What `target`, written in a case file in `home`, is called from the top of the folder."""
        path = self.script(target, home)
        return target if path == LIBRARY / f"{target}.rc" else self.name(path)

    def name(self, path: Path) -> str:
        return path.relative_to(self.root).as_posix()

    def text(self, path: Path) -> str:
        return files.read_text(path, self.name(path) if path.is_relative_to(self.root) else path.name, "input")

    def listing(self) -> dict[str, Text]:
        """Scripts, case files and tables by name, with their titles."""
        found = {}
        for name in islice(self._names(), _MOST_FILES):
            try:
                path = self.file(name, (".rc", ".toml", *TABLE_ENDINGS))
                text = "" if path.suffix.lower() in TABLE_ENDINGS else self.text(path)
            except Error:
                continue
            if path.suffix.lower() != ".toml" or _NAMES_A_SCRIPT.search(text):
                title = _TITLE.search(text)
                found[name] = Text(title[1] or title[2] or "", title[3] or "") if title else Text("")
        return found

    def _names(self) -> Iterator[str]:
        for top, folders, names in islice(os.walk(self.root), _MOST_FOLDERS):
            here = Path(top)
            kept = (f for f in folders if f[0] != "." and f not in _NOT_THE_USERS and here / f != LIBRARY)
            folders[:] = sorted(kept) if len(here.relative_to(self.root).parts) < _DEEPEST else []
            wanted = (name for name in sorted(names) if name.lower().endswith((".rc", ".toml", *TABLE_ENDINGS)))
            yield from (self.name(here / name) for name in wanted)
