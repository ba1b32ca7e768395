"""rcdsl lsp"""

from argparse import SUPPRESS, ArgumentParser, Namespace

from rcdsl.lsp.server import language_server
from rcdsl.text import LANGUAGES


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--lang", choices=LANGUAGES, help="the language of messages; default: the editor's")
    parser.add_argument("--stdio", action="store_true", help=SUPPRESS)  # many clients add it unasked


def main(args: Namespace) -> int:
    language_server(args.lang).start_io()
    return 0
