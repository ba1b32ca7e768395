"""The syntax trees of the library's files, kept in the cache so that a run of a library script need not load Lark."""

from functools import cache
from pathlib import Path
from typing import Any

from rcdsl.cache import remembered
from rcdsl.errors import Source, Span
from rcdsl.resources import GRAMMAR, LIBRARY
from rcdsl.syntax import tree
from rcdsl.text import Text

_KINDS: dict[str, Any] = {name: kind for name, kind in vars(tree).items() if isinstance(kind, type)} | {"Text": Text}


def statements_of(source: Source) -> list[tree.Statement]:
    if source.path is None or not source.path.is_relative_to(LIBRARY):
        return _parse(source)
    packed = remembered("script", _syntax() + source.text, lambda: _packed(_parse(source)))
    return list(_unpacked(packed, source))


def _parse(source: Source) -> list[tree.Statement]:
    from rcdsl.syntax.parser import parse

    return parse(source)


@cache
def _syntax() -> str:
    """All that shapes a tree."""
    here = Path(__file__)
    files = (GRAMMAR, here, here.with_name("builder.py"), here.with_name("tree.py"))
    return "".join(path.read_text(encoding="utf-8") for path in files)


def _packed(part: Any) -> Any:
    """As plain data: a tuple is the name of its kind, then its fields."""
    if isinstance(part, Span):
        return "Span", part.start, part.end
    if isinstance(part, list):
        return list(map(_packed, part))
    if isinstance(part, tuple | tree.Node):
        return type(part).__name__, *map(_packed, part if isinstance(part, tuple) else vars(part).values())
    return part


def _unpacked(part: Any, source: Source) -> Any:
    if isinstance(part, list):
        return [_unpacked(item, source) for item in part]
    if not isinstance(part, tuple):
        return part
    if part[0] == "Span":
        return Span(source, *part[1:])
    fields = [_unpacked(field, source) for field in part[1:]]
    return tuple(fields) if part[0] == "tuple" else _KINDS[part[0]](*fields)
