"""Force tables that were dropped on the page. They are kept while the server runs, so a reload does not lose them."""

import secrets
import threading
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from rcdsl.errors import Error, refuse
from rcdsl.files import replace_file
from rcdsl.text import Text, shortened
from rcdsl.workbench.draft import Json, part

if TYPE_CHECKING:
    from rcdsl.batch.reading import TableFile

_MOST_KEPT = 8


class Uploads:
    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch
        self._tables: dict[str, TableFile] = {}  # the one least lately used comes first
        self._lock = threading.Lock()

    def add(self, name: str, content: bytes) -> Json:
        from rcdsl.batch.reading import open_table  # polars is slow to import

        token, name = secrets.token_hex(16), shortened(name, 200) or "table"
        replace_file(path := self._scratch / token, content)
        try:
            table = open_table(path, name)
        except Error:
            _remove(path)
            raise
        with self._lock:
            self._tables[token] = table
            if len(self._tables) > _MOST_KEPT:
                _remove(self._tables.pop(next(iter(self._tables))).path)
        return {"token": token, "name": name}

    def table(self, receipt: Json) -> "TableFile":
        """`receipt` is what `add` returned."""
        token = part(receipt, "token", str)
        with self._lock:
            if token in self._tables:
                table = self._tables[token] = self._tables.pop(token)
                return table
        message = Text("the server no longer holds {f}", "сервер больше не хранит {f}")
        mend = Text("Drop it again; the mapping is kept.", "Загрузите файл снова; выбор столбцов сохранён.")
        raise refuse("input", message.fill(f=shortened(part(receipt, "name", str))), mend)


def _remove(path: Path) -> None:
    with suppress(OSError):  # Windows refuses while a run still reads it; it goes when the server stops
        path.unlink()
