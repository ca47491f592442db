"""`exactdecomp verify`."""

import argparse

from exactdecomp.cli import arguments
from exactdecomp.cli.output import add_output, emit
from exactdecomp.formats.reading import read
from exactdecomp.formats.saved_result import read_result
from exactdecomp.proof.verifier import verify


def configure(parser: argparse.ArgumentParser) -> None:
    arguments.add_problem(parser)
    parser.add_argument("result", metavar="RESULT", help="a result saved with --format json")
    add_output(parser)


def run(args: argparse.Namespace) -> int:
    problem = read(args.file)
    return emit(verify(problem, read_result(args.result, problem)), args)
