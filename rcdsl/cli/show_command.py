"""rcdsl show"""

from argparse import ArgumentParser, Namespace

from rcdsl import writers
from rcdsl.cli import options
from rcdsl.cli.console import print_json
from rcdsl.document.interface import interface_document
from rcdsl.script import load_case


def configure(parser: ArgumentParser) -> None:
    options.add_target(parser)
    parser.add_argument("--format", choices=("text", "md", "json"), default="text")
    options.add_language(parser)


def main(args: Namespace) -> int:
    script = load_case(args.target).script
    if args.format == "json":
        print_json(script.describe(args.lang))
    else:
        print(writers.render(interface_document(script._program, args.lang), args.format), end="")
    return 0
