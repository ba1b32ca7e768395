"""Listening on loopback."""

import logging
import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import waitress  # type: ignore[import-untyped]

from rcdsl.errors import refuse
from rcdsl.text import Text
from rcdsl.workbench.app import TABLE_BYTES, workbench

# A browser keeps drafts apart for each port, so the same one is tried first every time.
USUAL_PORTS = range(8363, 8383)


def _bound(port: int | None) -> socket.socket:
    why = ""
    for candidate in USUAL_PORTS if port is None else (port,):
        try:
            # Not waitress's own: on Windows its SO_REUSEADDR would let two servers share a port.
            return socket.create_server(("127.0.0.1", candidate))
        except OSError as error:
            why = os.strerror(error.errno) if error.errno else str(error)
        except OverflowError:
            why = "0-65535"
    message = Text("cannot listen on port {p}: {why}", "не удаётся открыть порт {p}: {why}")
    mend = Text("Choose another with `--port`.", "Выберите другой параметром `--port`.")
    raise refuse("input", message.fill(p=port or USUAL_PORTS[0], why=why), mend)


@contextmanager
def listening(root: Path, port: int | None) -> Iterator[tuple[Any, str]]:
    """A waitress server that is ready to `run`, and its address."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    with _bound(port) as listener, TemporaryDirectory(prefix="rcdsl-", ignore_cleanup_errors=True) as scratch:
        app = workbench(root, Path(scratch))
        # Twice the page's own limit, so that a table a little too large still gets its explanation.
        server = waitress.create_server(app, sockets=[listener], max_request_body_size=2 * TABLE_BYTES)
        yield server, f"http://127.0.0.1:{listener.getsockname()[1]}/"
