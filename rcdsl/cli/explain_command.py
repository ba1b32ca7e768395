"""rcdsl explain"""

from argparse import ArgumentParser, Namespace

from rcdsl.cli import options


def configure(parser: ArgumentParser) -> None:
    options.add_target(parser)
    parser.add_argument("name", metavar="NAME", help="a step, a given or a check; span.x for one of a nested run")
    options.add_inputs(parser)
    options.add_output(parser)


def main(args: Namespace) -> int:
    result = options.case_of(args).run(options.assignments(args.values))
    options.deliver(result.explain(args.name), args)
    return int(result.verdict == "fail")
