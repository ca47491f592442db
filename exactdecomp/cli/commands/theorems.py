"""`exactdecomp theorems`."""

import argparse

from exactdecomp.cli import arguments
from exactdecomp.cli.output import add_output, emit
from exactdecomp.solver.budget import Budget


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--count", type=arguments.count, default=180, metavar="N", help="problems (default: 180)")
    add("--seed", type=arguments.count, default=0, metavar="N", help="default: 0")
    add("--kinds", type=arguments.name_list, metavar="KIND,...", help="default: all kinds")
    arguments.add_time_limit(parser)
    add_output(parser)


def run(args: argparse.Namespace) -> int:
    # Imported here so that --help works without the testing extra.
    from exactdecomp.testing.strategies import KINDS
    from exactdecomp.testing.survey import survey

    result = survey(args.kinds or KINDS, args.count, args.seed, Budget(args.time_limit))
    status = emit(result, args)
    return arguments.ExitStatus.WRONG if result.failures else status
