"""The options that several commands share."""

import codecs
import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from pathlib import Path

from rcdsl import writers
from rcdsl.cli.console import print_json
from rcdsl.errors import refuse
from rcdsl.result import Reportable
from rcdsl.script import Case, load_case
from rcdsl.text import LANGUAGES, Text, shortened


def add_target(parser: ArgumentParser) -> None:
    parser.add_argument("target", metavar="TARGET", help="a library id, a .rc script or a .toml case file")


def add_inputs(parser: ArgumentParser) -> None:
    parser.add_argument("values", nargs="*", metavar="NAME=VALUE", help='supplies or overrides a given: M="200 kN*m"')
    parser.add_argument("--table", action="append", default=[], metavar="NAME=FILE", help="your own CSV for a table")


def add_language(parser: ArgumentParser) -> None:
    parser.add_argument("--lang", choices=LANGUAGES, default="en", help="the language of the output")


def add_output(parser: ArgumentParser) -> None:
    parser.add_argument("--format", choices=(*writers.TEXT_FORMATS, "json"), help="default: text")
    endings = " ".join(writers.ENDINGS)
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help=f"write the report to a file: {endings}")
    parser.add_argument("--brief", action="store_true", help="checks, inputs and results, without the working")
    parser.add_argument("--template", type=Path, metavar="FILE", help="your firm's .docx or .dotx for a Word report")
    add_language(parser)


def assignments(words: Iterable[str]) -> dict[str, str]:
    """`M=200 kN*m` typed without quotes comes as two words, which are put together again."""
    found: dict[str, str] = {}
    name = ""
    for word in map(as_typed, words):
        if "=" not in word and name and not word[:1].isdigit() and found[name][-1:].isdigit():
            found[name] += f" {word}"
            continue
        name, equals, value = word.partition("=")
        if not equals or not (name := name.strip()):
            message = Text("`{w}` is not NAME=VALUE", "`{w}` — не ИМЯ=ЗНАЧЕНИЕ").fill(w=shortened(word))
            raise refuse("input", message, Text('Write, say, M="200 kN*m".', 'Пишите, например, M="200 кН*м".'))
        if name in found:
            raise refuse("input", Text("`{n}` is given twice", "`{n}` задано дважды").fill(n=shortened(name)))
        found[name] = value
    return found


def as_typed(word: str) -> str:
    """Under an ASCII locale, Cyrillic arguments arrive undecoded."""
    return os.fsencode(word).decode("utf-8", "replace") if any("\udc80" <= c <= "\udcff" for c in word) else word


def case_of(args: Namespace) -> Case:
    return load_case(args.target, tables=assignments(args.table))


def deliver(result: Reportable, args: Namespace) -> None:
    """To the terminal; or to the file, and then the terminal shows the verdict."""
    brief, template = getattr(args, "brief", False), getattr(args, "template", None)
    if not args.output:
        writers.check_template(template, None, "text")
    if args.output:
        known = args.output.suffix.lower() in writers.ENDINGS
        if args.format and known and args.format != writers.format_of(args.output):
            message = Text("--format {f} does not match {o}", "--format {f} не соответствует файлу {o}")
            raise refuse("input", message.fill(f=args.format, o=args.output))
        if args.output.suffix.lower() in (".rc", ".toml", ".csv"):
            writers.format_of(args.output)  # refuses, so that a report never replaces an input
        result.save(args.output, args.lang, args.format, brief=brief, template=template)
        print(f"{result.summary(args.lang)}\n{Text('Report', 'Отчёт').say(args.lang)}: {args.output}".lstrip())
    elif args.format == "json":
        print_json(result.to_dict(args.lang))
    else:
        text = result.report(args.format or "text", args.lang, brief=brief)
        # The page says that it is UTF-8, whatever the console's code page; entities are right in any.
        is_utf8 = codecs.lookup(sys.stdout.encoding or "utf-8").name == "utf-8"
        sys.stdout.write(
            text if is_utf8 or args.format != "html" else text.encode("ascii", "xmlcharrefreplace").decode()
        )
