"""Printing that survives any console's code page."""

import codecs
import io
import json
import sys
import unicodedata
from itertools import pairwise

from rcdsl.document.symbols import GREEK
from rcdsl.errors import Error
from rcdsl.text import Lang

_LATIN = "a b v g d e zh z i y k l m n o p r s t u f kh ts ch sh shch ' y ' e yu ya"
_STAND_INS = {
    "≤": "<=", "≥": ">=", "≠": "!=", "·": "*", "×": "x", "−": "-", "—": "-", "–": "-", "«": '"', "»": '"', "′": "'",
    "Ø": "d", "²": "^2", "³": "^3", "⁴": "^4", "⇒": "=>", "…": "...", "°": " deg", "№": "No", "ё": "e", "±": "+-",
}  # fmt: skip
_STAND_INS |= {letter: name for name, letter in GREEK.items()}
_STAND_INS |= {chr(ord("а") + k): latin for k, latin in enumerate(_LATIN.split())}
_STAND_INS |= {chr(ord("А") + k): latin.capitalize() for k, latin in enumerate(_LATIN.split())}


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    plain = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return _STAND_INS.get(letter, plain or "?"), error.start + 1


def prepare_streams() -> None:
    codecs.register_error("rcdsl", _stand_in)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="rcdsl")


def print_json(data: object) -> None:
    is_utf8 = codecs.lookup(sys.stdout.encoding or "utf-8").name == "utf-8"
    print(json.dumps(data, ensure_ascii=not is_utf8, indent=1))


def print_error(error: Error, words: list[str]) -> None:
    """The options are read from the raw words, since the error may be that they do not parse."""
    options = {*words, *(f"{option}={value}" for option, value in pairwise(words))}
    lang: Lang = "ru" if "--lang=ru" in options else "en"
    if "--format=json" in options or any(o.startswith(("-o=", "--output=")) and o.endswith(".json") for o in options):
        print_json(error.to_dict(lang))
        if "--format=json" in options:
            return
    print(error.describe(lang), file=sys.stderr)
