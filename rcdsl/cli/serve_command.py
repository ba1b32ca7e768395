"""rcdsl serve"""

import gc
import signal
import threading
import webbrowser
from argparse import ArgumentParser, Namespace
from pathlib import Path

from rcdsl.cli import options
from rcdsl.text import Text
from rcdsl.workbench.server import USUAL_PORTS, listening


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--port", type=int, metavar="N", help=f"default: the first free one from {USUAL_PORTS[0]}")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    options.add_language(parser)


def main(args: Namespace) -> int:
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that dropped tables are removed then too
    with listening(Path.cwd(), args.port) as (server, address):
        message = Text("{a}\nThe folder is {f}. Ctrl+C stops the server.", "{a}\nПапка: {f}. Ctrl+C остановит сервер.")
        print(message.fill(a=address, f=Path.cwd()).say(args.lang), flush=True)
        if not args.no_browser:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        gc.set_threshold(50_000)  # a report is many small objects; collecting as often as usual slows each keystroke
        server.run()
    return 0
