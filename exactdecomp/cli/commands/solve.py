"""`exactdecomp solve`."""

import argparse

from exactdecomp.cli import arguments
from exactdecomp.cli.output import add_output, emit
from exactdecomp.formats.reading import read
from exactdecomp.solver.simplex import METHODS
from exactdecomp.solver.solve import solve


def configure(parser: argparse.ArgumentParser) -> None:
    arguments.add_problem(parser)
    parser.add_argument(
        "--method", choices=METHODS, default="auto", help="how to start (default: auto)"
    )
    arguments.add_pivot_rule(parser)
    arguments.add_time_limit(parser)
    parser.add_argument(
        "--node-limit", type=arguments.count, metavar="N", help="stop branching after N nodes"
    )
    add_output(parser)


def run(args: argparse.Namespace) -> int:
    result = solve(
        read(args.file),
        method=args.method,
        rule=args.rule,
        steps=args.steps,
        time_limit=args.time_limit,
        node_limit=args.node_limit,
    )
    return emit(result, args)
