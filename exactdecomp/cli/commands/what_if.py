"""`exactdecomp what-if`."""

import argparse
from fractions import Fraction

from exactdecomp.analysis.what_if import what_if
from exactdecomp.cli import arguments
from exactdecomp.cli.analysis_arguments import (
    add_relax,
    add_slacks,
    assignment,
    distinct,
    read_relaxed,
    refuse_overwriting,
    vector,
)
from exactdecomp.cli.output import add_output, emit
from exactdecomp.formats.writing import write


def configure(parser: argparse.ArgumentParser) -> None:
    arguments.add_problem(parser)
    group = parser.add_argument_group(
        "changes",
        "Each may be repeated, and all are made together. The new VALUE of a cost, right-hand side "
        "or coefficient may have symbols, as in 60+d.",
    )
    for flag, kind, metavar, example in (
        ("--cost", _assignments, "VAR=VALUE", "a new cost: x1=9"),
        ("--rhs", _assignments, "ROW=VALUE", "a new right-hand side: c1=70"),
        ("--coefficient", _coefficient, "ROW,VAR=VALUE", "a new entry of the matrix: c1,x2=12"),
        ("--add-variable", _variable, "NAME:COST:COLUMN", "x0:5:6,8 or x0:5:c1=6,c2=8"),
        ("--add-row", lambda text: [text], "CONSTRAINT", "in quotes: '5x1 + 6x2 <= 50'"),
        ("--remove-row", arguments.name_list, "ROW", "drop a row: c2"),
        ("--fix", _assignments, "VAR=VALUE", "hold a variable at a value: x1=3"),
    ):
        group.add_argument(
            flag, type=kind, action="extend", default=[], metavar=metavar, help=example
        )
    parser.add_argument("--save-problem", metavar="FILE", help="also write the changed problem")
    add_relax(parser)
    add_slacks(parser)
    arguments.add_pivot_rule(parser)
    arguments.add_time_limit(parser)
    add_output(parser)


def run(args: argparse.Namespace) -> int:
    if args.save_problem:
        refuse_overwriting(args.save_problem, args.file, args.output, args.plot)
    result = what_if(
        read_relaxed(args),
        cost=distinct(args.cost),
        rhs=distinct(args.rhs),
        coefficients=distinct(args.coefficient),
        add_variables=distinct(args.add_variable),
        add_rows=args.add_row,
        remove_rows=args.remove_row,
        fix=distinct(args.fix),
        rule=args.rule,
        slacks=args.slacks,
        time_limit=args.time_limit,
    )
    if args.save_problem:
        write(result.problem, args.save_problem)
    return emit(result, args)


def _assignments(text: str) -> list[tuple[str, str]]:
    return [assignment(part) for part in arguments.name_list(text) or [text]]


def _coefficient(text: str) -> list[tuple[tuple[str, ...], str]]:
    place, value = assignment(text)
    names = tuple(arguments.name_list(place))
    if len(names) != 2:
        raise argparse.ArgumentTypeError(f"expected a row and a variable, as in c1,x2=12: {text!r}")
    return [(names, value)]


def _variable(text: str) -> list[tuple[str, tuple[Fraction, object]]]:
    parts = text.split(":", 2)
    if len(parts) != 3:
        raise argparse.ArgumentTypeError(f"expected NAME:COST:COLUMN, as in x0:5:6,8: {text!r}")
    name, cost, column = parts
    return [(name.strip(), (arguments.number(cost), vector(column)))]
