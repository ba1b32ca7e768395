"""rcdsl audit"""

from argparse import ArgumentParser, Namespace

from rcdsl.cli import options


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("target", metavar="CASE", help="a .toml case file with the author's figures under [claimed]")
    options.add_inputs(parser)
    options.add_output(parser)


def main(args: Namespace) -> int:
    audit = options.case_of(args).audit(options.assignments(args.values))
    options.deliver(audit, args)
    return int(bool(audit.slips))
