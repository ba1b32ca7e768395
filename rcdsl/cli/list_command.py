"""rcdsl list"""

from argparse import ArgumentParser, Namespace

from rcdsl.cli import options
from rcdsl.cli.console import print_json
from rcdsl.program.loading import library_titles


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "word", nargs="?", default="", metavar="WORD", help="only scripts with this in their id or title"
    )
    parser.add_argument("--format", choices=("text", "json"), default="text")
    options.add_language(parser)


def main(args: Namespace) -> int:
    titles = {
        script: title.say(args.lang)
        for script, title in library_titles().items()
        if args.word.casefold() in f"{script} {title.en} {title.ru}".casefold()
    }
    if args.format == "json":
        print_json([{"script": script, "title": title} for script, title in titles.items()])
    else:
        width = max(map(len, titles), default=0)
        for script, title in titles.items():
            print(f"{script:<{width}}  {title}")
    return 0
