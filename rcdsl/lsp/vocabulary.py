"""The words that every script knows."""

from functools import cache
from pathlib import Path

from rcdsl.lsp.entries import Entry, type_text
from rcdsl.program.loading import library_titles
from rcdsl.program.pictures import KINDS
from rcdsl.program.signatures import SIGNATURES
from rcdsl.quantities.registry import definitions
from rcdsl.quantities.unit import dimension_words
from rcdsl.resources import LIBRARY
from rcdsl.syntax.tree import Remarks
from rcdsl.text import NO_TEXT


def _keywords(words: str) -> list[Entry]:
    return [Entry(word, "keyword") for word in words.split()]


STATEMENTS = _keywords("given compute check require function table use run draw title code section note unchecked")
KEYWORDS = _keywords(
    "if then elif else end select from where by otherwise for in and or not true false passes run "
    "optional ru ref symbol detailing unconfirmed"
)
TYPES = _keywords("number integer boolean text")
PICTURES = _keywords(" ".join(KINDS))
BUILT_INS = [
    *(Entry(name, "function", signature.usage.removeprefix(name)) for name, signature in SIGNATURES.items()),
    Entry("supplied", "function", "(given)"),
    Entry("pi", "value", "number"),
]
_library_titles = cache(library_titles)
_COMPOUND_UNITS = ("kN*m", "kN/m", "kN/m^2", "kN/m^3", "mm^2", "mm^3", "mm^4", "cm^2", "cm^3", "cm^4", "m^2", "tf*m")


def units() -> list[Entry]:
    simple = [
        Entry(spelling, "unit", remarks=Remarks(dimension_words(definition.dimension)))
        for spelling, definition in definitions().items()
    ]
    return simple + [Entry(unit, "unit") for unit in _COMPOUND_UNITS]


def picture_arguments(kind: str) -> list[Entry]:
    arguments = KINDS[kind].required | KINDS[kind].optional if kind in KINDS else {}
    return [Entry(name, "argument", type_text(type_)) for name, type_ in arguments.items()]


def script_ids(path: Path | None) -> list[Entry]:
    """Those beside the script at `path` and one folder down, then the library with its parts."""
    beside = [*path.parent.glob("*.rc"), *path.parent.glob("*/*.rc")] if path else []
    names = [file.relative_to(path.parent) for file in sorted(beside) if path and file != path]
    names += [file.relative_to(LIBRARY) for file in sorted(LIBRARY.glob("*/parts/*.rc"))]
    titles = dict.fromkeys((name.with_suffix("").as_posix() for name in names), NO_TEXT) | _library_titles()
    return [Entry(name, "script", remarks=Remarks(title)) for name, title in titles.items()]
