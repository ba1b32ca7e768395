"""rcdsl solve"""

from argparse import ArgumentParser, Namespace

from rcdsl.cli import options


def configure(parser: ArgumentParser) -> None:
    options.add_target(parser)
    options.add_inputs(parser)
    parser.add_argument("--max", metavar="NAME", help="the greatest value of this given that passes every check")
    parser.add_argument("--min", metavar="NAME", help="the least such value")
    parser.add_argument("--pick", metavar="NAME", help="the lightest row of this given's table that passes")
    parser.add_argument("--step", metavar="VALUE", help='keep the answer to multiples of this: "50 mm"')
    parser.add_argument("--from", dest="low", metavar="VALUE", help="search no lower than this")
    parser.add_argument("--to", dest="high", metavar="VALUE", help="search no higher than this")
    parser.add_argument("--by", metavar="COLUMN", help="what orders the rows; default: mass, or else area")
    options.add_output(parser)


def main(args: Namespace) -> int:
    goal = {key: getattr(args, key) for key in ("max", "min", "pick", "step", "by")}
    solution = options.case_of(args).solve(options.assignments(args.values), between=(args.low, args.high), **goal)
    options.deliver(solution, args)
    return 0
