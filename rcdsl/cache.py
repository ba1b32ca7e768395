"""Keeps what is slow to derive at start-up (parse tables, the library's syntax trees, pint's unit factors).

The folder is the user's own. An entry is plain data under a hash of what it was derived from, and is never executed.
"""

import hashlib
import marshal
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from rcdsl.errors import Error
from rcdsl.files import replace_file
from rcdsl.version import __version__

_DIGEST_BYTES = 32


def remembered(name: str, origin: str, derive: Callable[[], Any]) -> Any:
    key = hashlib.sha256(f"{__version__}\n{sys.version}\n{origin}".encode()).digest()
    path = _folder() / f"{name}-{key.hex()[:16]}"
    with suppress(OSError):
        stored = path.read_bytes()
        digest, content = stored[:_DIGEST_BYTES], stored[_DIGEST_BYTES:]
        # A damaged unit factor must never reach a calculation.
        if hashlib.sha256(key + content).digest() == digest:
            return marshal.loads(content)
    value = derive()
    content = marshal.dumps(value)
    with suppress(OSError, Error):
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        replace_file(path, hashlib.sha256(key + content).digest() + content)
    return value


def _folder() -> Path:
    if chosen := os.environ.get("RCDSL_CACHE"):
        return Path(chosen)
    from platformdirs import user_cache_dir

    return Path(user_cache_dir("rcdsl", appauthor=False))
