"""`exactdecomp parametric`."""

import argparse

from exactdecomp.analysis.parametric import parametric
from exactdecomp.cli import arguments
from exactdecomp.cli.analysis_arguments import add_relax, add_slacks, read_relaxed, vector
from exactdecomp.cli.output import add_output, emit


def configure(parser: argparse.ArgumentParser) -> None:
    arguments.add_problem(parser)
    add = parser.add_mutually_exclusive_group(required=True).add_argument
    add(
        "--rhs",
        type=vector,
        metavar="DIRECTION",
        help="add delta times this to the right-hand sides: 1,0 or c1=1",
    )
    add(
        "--cost",
        type=vector,
        metavar="DIRECTION",
        help="add delta times this to the costs: 1,-1 or x1=1,x2=-1",
    )
    add_relax(parser)
    add_slacks(parser)
    arguments.add_time_limit(parser)
    add_output(parser)


def run(args: argparse.Namespace) -> int:
    result = parametric(
        read_relaxed(args),
        cost=args.cost,
        rhs=args.rhs,
        slacks=args.slacks,
        time_limit=args.time_limit,
    )
    status = emit(result, args)
    return status if result.complete else arguments.ExitStatus.LIMIT
