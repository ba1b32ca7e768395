"""The edge of the public API: whatever stops a run leaves it as rcdsl.Error."""

import gc
import sys
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from rcdsl import limits
from rcdsl.document.refusals import error_for
from rcdsl.errors import refuse
from rcdsl.evaluation.refusal import Refusal
from rcdsl.text import LANGUAGES, Lang, Text

P = ParamSpec("P")
T = TypeVar("T")
# Trees and traces are many small objects that all stay alive: collecting as usual doubles a long script's time.
_SELDOM = (100_000, 50, 100)

# Printing takes several frames for each level of a formula.
sys.setrecursionlimit(max(sys.getrecursionlimit(), 12 * limits.NESTING))


def guarded(function: Callable[P, T]) -> Callable[P, T]:
    @wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> T:
        usual = gc.get_threshold()
        try:
            gc.set_threshold(*_SELDOM)
            try:
                return function(*args, **kwargs)
            except Refusal as refusal:
                raise error_for(refusal) from None
        except RecursionError:
            # Each kind of nesting has its own limit, but several at once can still exhaust the stack.
            message = Text("formulas, defaults and scripts nest too deeply", "слишком глубокая вложенность")
            raise refuse(
                "limit", message, Text("Split the formulas into steps.", "Разбейте формулы на шаги.")
            ) from None
        finally:
            if usual != _SELDOM:
                gc.set_threshold(*usual)

    return call


def known_language(lang: Lang) -> Lang:
    if lang not in LANGUAGES:
        raise refuse("input", Text(f"unknown language `{lang}`"), Text("Use `en` or `ru`."))
    return lang
