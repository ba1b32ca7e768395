"""rcdsl lint"""

from argparse import ArgumentParser, Namespace

from rcdsl.cli import options
from rcdsl.cli.console import print_json
from rcdsl.errors import JSON_FORMAT, Error, Problem
from rcdsl.inputs.values import read_inputs
from rcdsl.script import load_case
from rcdsl.text import Text


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="scripts, library ids or case files")
    parser.add_argument("--format", choices=("text", "json"), default="text")
    options.add_language(parser)


def main(args: Namespace) -> int:
    problems: dict[str, Problem] = {}
    for file in args.files:
        try:
            case = load_case(file)
            read_inputs(case.script._program, case.given, case.places({}))
        except Error as error:
            problems |= {problem.describe(): problem for problem in error.problems}
        else:
            if args.format == "text":
                print(Text("{f}: ok", "{f}: ошибок нет").fill(f=file).say(args.lang))
    if problems:
        raise Error(*problems.values())
    if args.format == "json":
        print_json({"format": JSON_FORMAT, "verdict": "none", "errors": []})
    return 0
