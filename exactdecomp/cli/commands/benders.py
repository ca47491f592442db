"""`exactdecomp benders`."""

import argparse

from exactdecomp.cli import arguments
from exactdecomp.cli.analysis_arguments import vector
from exactdecomp.cli.decomposing import add_run, add_split, run_method
from exactdecomp.decomposition.benders import benders


def configure(parser: argparse.ArgumentParser) -> None:
    add_split(parser, "--master", "VAR,...", "the master's variables")
    add = parser.add_argument
    add("--multicut", action="store_true", help="a cut for each block, not one in all")
    add("--start", type=vector, metavar="Y,...", help="the first point, as 0,3 or y1=0,y2=3")
    add(
        "--cut",
        dest="cuts",
        type=_cut,
        action="append",
        default=[],
        metavar="CUT",
        help='a cut to start from, as "q >= -1.5y - 5", "3y <= 8" or a dual point; repeat for more',
    )
    add(
        "--relaxed-masters",
        type=arguments.count,
        default=0,
        metavar="N",
        help="solve up to N of the first masters as LPs",
    )
    add(
        "--dual-cap",
        type=arguments.number,
        metavar="M",
        help="cap the duals at M, so that no feasibility cut is needed",
    )
    add_run(parser)


def run(args: argparse.Namespace) -> int:
    return run_method(benders, args, "master", "multicut", "cuts", "relaxed_masters", "dual_cap")


def _cut(text: str) -> object:
    """A dual point if it reads as one; otherwise the library parses the inequality."""
    return text if any(sign in text for sign in "<>≤≥\\") else vector(text)
