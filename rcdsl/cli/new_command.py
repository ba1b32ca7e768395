"""rcdsl new"""

import os
from argparse import ArgumentParser, Namespace
from pathlib import Path

from rcdsl.auditing.blank import blank_claims
from rcdsl.cli import options
from rcdsl.document.interface import blank_case
from rcdsl.errors import refuse
from rcdsl.files import replace_file
from rcdsl.resources import LIBRARY
from rcdsl.script import load
from rcdsl.text import Text


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("target", metavar="ID", help="a library id or a .rc script")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="a new file to write; default: the terminal")
    parser.add_argument("--audit", action="store_true", help="add every step, for someone else's figures")
    options.add_language(parser)


def main(args: Namespace) -> int:
    program = load(args.target)._program
    name, path = program.id, program.source.path
    if path and not path.is_relative_to(LIBRARY):
        name = _path_from(args.output.parent if args.output else Path(), path)
    text = blank_case(program, name, args.lang)
    if args.audit:
        text += blank_claims(program, args.lang)
    if args.output is None:
        print(text, end="")
    elif args.output.exists():
        raise refuse("input", Text("{f} already exists", "файл {f} уже есть").fill(f=args.output))
    else:
        replace_file(args.output, text.encode())
    return 0


def _path_from(folder: Path, path: Path) -> str:
    try:
        return Path(os.path.relpath(path, folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return path.as_posix()
