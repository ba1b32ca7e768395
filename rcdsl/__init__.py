"""rcdsl: a small unit-aware language for structural calculations. docs/python.md describes this API."""

from typing import TYPE_CHECKING, Any

from rcdsl.errors import Error
from rcdsl.resources import library_ids as library
from rcdsl.result import Result
from rcdsl.script import Case, Script, load, load_case
from rcdsl.version import __version__

if TYPE_CHECKING:
    import pint

    units: pint.UnitRegistry[Any]

__all__ = ["Case", "Error", "Result", "Script", "__version__", "library", "load", "load_case", "units"]


def __getattr__(name: str) -> Any:
    if name == "units":  # on demand, since pint is slow to import
        from rcdsl.quantities.registry import pint_registry

        return pint_registry()
    raise AttributeError(f"module 'rcdsl' has no attribute {name!r}")
