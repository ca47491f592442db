"""`exactdecomp dual`."""

import argparse
from dataclasses import replace

from exactdecomp.cli import arguments
from exactdecomp.cli.analysis_arguments import add_relax, read_relaxed, refuse_overwriting, vector
from exactdecomp.cli.output import add_output, emit, show
from exactdecomp.formats.writing import to_text, write
from exactdecomp.model.dual import dual
from exactdecomp.model.numbers import ZERO
from exactdecomp.model.parts import Variable
from exactdecomp.model.problem import Problem


def configure(parser: argparse.ArgumentParser) -> None:
    arguments.add_problem(parser)
    parser.add_argument(
        "--weights",
        type=vector,
        action="append",
        default=[],
        metavar="Y,...",
        help="show the bound that these weights on the rows prove; may be repeated",
    )
    parser.add_argument(
        "--at",
        type=vector,
        metavar="X,...",
        help="decide by complementary slackness whether this point is optimal: 4,6 or x1=4,x2=6",
    )
    add_relax(parser)
    arguments.add_time_limit(parser)
    add_output(parser)
    parser.epilog = (
        "Alone, the command writes the dual as a problem that every command reads. "
        "--steps derives it, solves both problems and shows complementary slackness."
    )


def run(args: argparse.Namespace) -> int:
    problem = read_relaxed(args)
    if args.steps or args.weights or args.at is not None:
        from exactdecomp.analysis.duality import duality

        result = duality(problem, weights=args.weights, at=args.at, time_limit=args.time_limit)
        return emit(result, args)
    written = _titled_dual(problem)
    if args.format != "text" or args.plot:
        return emit(written, args)
    if args.output in (None, "-"):
        show(to_text(written).rstrip("\n"), as_utf8=True)
    else:
        refuse_overwriting(args.output, args.file)
        write(written, args.output)
    return arguments.ExitStatus.ANSWERED


def _titled_dual(problem: Problem) -> Problem:
    source = problem.title or "the problem"
    relaxed = "the LP relaxation of " if problem.has_integers else ""
    written = replace(dual(problem), title=f"The dual of {relaxed}{source}")
    # No format can write a problem without variables.
    return (
        written if written.variables else replace(written, variables=(Variable("y", ZERO, ZERO),))
    )
