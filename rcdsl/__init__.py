"""rcdsl: a small unit-aware language for structural calculations. docs/python.md describes this API."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from rcdsl.errors import Error
from rcdsl.resources import library_ids as library
from rcdsl.result import Result
from rcdsl.script import Case, Script, load, load_case
from rcdsl.version import __version__

if TYPE_CHECKING:
    import pint

    from rcdsl.batch.binding import Plan
    from rcdsl.batch.job import run_table
    from rcdsl.batch.reading import open_table

    units: pint.UnitRegistry[Any]

__all__ = [
    "Case",
    "Error",
    "Plan",
    "Result",
    "Script",
    "__version__",
    "library",
    "load",
    "load_case",
    "open_table",
    "run_table",
    "units",
]
_OF_BATCH = {"Plan": "binding", "open_table": "reading", "run_table": "job"}


def __getattr__(name: str) -> Any:
    """What is slow to import comes on demand."""
    if name in _OF_BATCH:
        return getattr(import_module(f"rcdsl.batch.{_OF_BATCH[name]}"), name)
    if name == "units":
        from rcdsl.quantities.registry import pint_registry

        return pint_registry()
    raise AttributeError(f"module 'rcdsl' has no attribute {name!r}")
