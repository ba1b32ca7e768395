"""Where the grammar and the library are: inside the wheel, or beside the package in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_DATA = _PACKAGE / "_data" if (_PACKAGE / "_data").is_dir() else _PACKAGE.parent

GRAMMAR = _DATA / "grammar" / "rcdsl.lark"
LIBRARY = _DATA / "checks"


def library_ids() -> list[str]:
    """The public scripts. Those in a `parts` folder serve other scripts and are not listed."""
    return sorted(f"{path.parent.name}/{path.stem}" for path in LIBRARY.glob("*/*.rc"))


def example_path(script_id: str) -> Path:
    folder, _, name = script_id.rpartition("/")
    return LIBRARY / folder / "examples" / f"{name}.toml"
