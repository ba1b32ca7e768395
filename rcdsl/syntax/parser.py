"""Reads a script with the Lark grammar."""

import threading
from functools import cache
from typing import Any

import lark
from lark.exceptions import UnexpectedCharacters, UnexpectedToken

from rcdsl.cache import remembered
from rcdsl.errors import Source
from rcdsl.resources import GRAMMAR
from rcdsl.syntax.builder import TreeBuilder
from rcdsl.syntax.messages import syntax_error
from rcdsl.syntax.tree import Statement

_BUILDER = TreeBuilder()
_ONE_AT_A_TIME = threading.Lock()


def parse(source: Source) -> list[Statement]:
    with _ONE_AT_A_TIME:
        _BUILDER.file = source
        try:
            statements: Any = _parser().parse(source.text)
        except (UnexpectedToken, UnexpectedCharacters):
            raise syntax_error(source, *_stopping_point(source.text)) from None
    return list(statements)


def _stopping_point(text: str) -> tuple[int, set[str]]:
    """Where the text stops making sense, and what could have stood there.

    LALR may reduce on a token that it then rejects, so the state is taken from before that token.
    """
    good, at = 0, len(text)
    reader = _parser().parse_interactive(text)
    try:
        for token in reader.lexer_thread.lex(reader.parser_state):  # type: ignore[no-untyped-call]
            reader.feed_token(token)
            good += 1
    except (UnexpectedToken, UnexpectedCharacters) as error:
        at = error.pos_in_stream or 0
    reader = _parser().parse_interactive(text)
    for _, token in zip(range(good), reader.lexer_thread.lex(reader.parser_state), strict=False):  # type: ignore[no-untyped-call]
        reader.feed_token(token)
    reader.parser_state.value_stack = [None] * len(reader.parser_state.value_stack)
    return at, reader.accepts()  # type: ignore[no-untyped-call]


@cache
def _parser() -> lark.Lark:
    grammar = GRAMMAR.read_text(encoding="utf-8")
    data, memo = remembered("grammar", lark.__version__ + grammar, lambda: _tables(grammar))
    # The loader of Lark's own stand-alone parsers. Its `cache=True` would unpickle from a shared folder.
    parser: lark.Lark = lark.Lark._load_from_dict(data, memo, transformer=_BUILDER)  # type: ignore[no-untyped-call]
    return parser


def _tables(grammar: str) -> Any:
    from lark.grammar import Rule
    from lark.lexer import TerminalDef

    parser = lark.Lark(grammar, parser="lalr", lexer="contextual", maybe_placeholders=True)
    return _plain(parser.memo_serialize([TerminalDef, Rule]))


def _plain(value: Any) -> Any:
    """Without subclasses of str and int, which marshal refuses."""
    if isinstance(value, dict):
        return {_plain(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return type(value)(map(_plain, value))
    if isinstance(value, str):
        return "".join(value)
    return int(value) if isinstance(value, int) and not isinstance(value, bool) else value
