"""`exactdecomp sensitivity`."""

import argparse

from exactdecomp.analysis.sensitivity import sensitivity
from exactdecomp.cli import arguments
from exactdecomp.cli.analysis_arguments import add_relax, add_slacks, read_relaxed
from exactdecomp.cli.output import add_output, emit


def configure(parser: argparse.ArgumentParser) -> None:
    arguments.add_problem(parser)
    add_relax(parser)
    add_slacks(parser)
    arguments.add_time_limit(parser)
    add_output(parser)


def run(args: argparse.Namespace) -> int:
    result = sensitivity(read_relaxed(args), slacks=args.slacks, time_limit=args.time_limit)
    status = emit(result, args)
    is_unfinished = result.status == "optimal" and result.rhs_ranges is None
    return arguments.ExitStatus.LIMIT if is_unfinished else status
