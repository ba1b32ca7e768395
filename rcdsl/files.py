"""Reading text as people save it, and replacing a file whole."""

import codecs
import errno
import os
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from rcdsl import limits
from rcdsl.errors import Error, Kind, refuse
from rcdsl.text import Text, shortened

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def encoding_of(data: bytes) -> str:
    """The encoding of a file that starts with `data`."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if b"\0" in data[:400]:
        return "utf-16-le" if data[1:400:2].count(0) > data[0:400:2].count(0) else "utf-16-be"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(data)
    except UnicodeDecodeError:
        return "cp1251"
    return "utf-8"


def normalized(text: str) -> str:
    text = unicodedata.normalize("NFC", text)
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")


def decode(data: bytes, label: str, kind: Kind) -> str:
    try:
        text = data.decode(encoding_of(data))
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise refuse(
            kind,
            Text("{file} is not a text file", "{file} — не текстовый файл").fill(file=label),
            Text("Save it as UTF-8, UTF-16 or Windows-1251.", "Сохраните его в UTF-8, UTF-16 или Windows-1251."),
        )
    return normalized(text)


def check_size(size: int, label: str) -> None:
    if size > limits.FILE_BYTES:
        message = Text("{file} is larger than {n} MB", "{file} больше {n} МБ")
        raise refuse("limit", message.fill(file=label, n=limits.FILE_BYTES // 1_000_000))


def is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except (OSError, ValueError):
        return False


def read_text(path: Path, label: str, kind: Kind) -> str:
    if not is_file(path):
        raise refuse(kind, Text("there is no file {file}", "нет файла {file}").fill(file=shortened(label, 200)))
    try:
        with path.open("rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        message = Text("cannot read {file}: {why}", "не удаётся прочитать {file}: {why}")
        raise refuse(kind, message.fill(file=label, why=error.strerror)) from None
    check_size(len(data), label)
    return decode(data, label, kind)


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Write beside the file, then rename: a reader sees the old file or the new one, never half."""
    try:
        target = Path(os.path.realpath(path))
        if target.exists() and not target.is_file():
            raise OSError(errno.EINVAL, "it is not an ordinary file")
        draft = target.with_name(f".rcdsl-{os.urandom(6).hex()}.tmp")
        try:
            with draft.open("wb") as file:
                yield file
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise cannot_write(path, error) from None


def replace_file(path: Path, content: bytes) -> None:
    with replacing(path) as file:
        file.write(content)


def cannot_write(path: Path, error: OSError) -> Error:
    message = Text("cannot write {file}: {why}", "не удаётся записать {file}: {why}")
    mend = Text(
        "Check that the folder exists and that no other program has the file open.",
        "Проверьте, что папка существует и файл не открыт в другой программе.",
    )
    return refuse("input", message.fill(file=path, why=error.strerror), mend)
