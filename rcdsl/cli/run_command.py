"""rcdsl run"""

from argparse import ArgumentParser, Namespace

from rcdsl.cli import options


def configure(parser: ArgumentParser) -> None:
    options.add_target(parser)
    options.add_inputs(parser)
    options.add_output(parser)


def main(args: Namespace) -> int:
    result = options.case_of(args).run(options.assignments(args.values))
    options.deliver(result, args)
    return int(result.verdict == "fail")
