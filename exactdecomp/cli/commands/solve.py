"""`exactdecomp solve`."""

import argparse

from exactdecomp.cli import arguments
from exactdecomp.cli.analysis_arguments import add_relax, add_slacks, read_relaxed
from exactdecomp.cli.output import add_output, emit, wants_figures
from exactdecomp.model.problem import Problem
from exactdecomp.solver.simplex import METHODS
from exactdecomp.solver.solve import solve

# The most rows or variables at which steps are recorded just to draw a path or a tree.
_DRAWN_SIZE = 12


def configure(parser: argparse.ArgumentParser) -> None:
    arguments.add_problem(parser)
    parser.add_argument(
        "--method", choices=METHODS, default="auto", help="how to start (default: auto)"
    )
    arguments.add_pivot_rule(parser)
    # Unless a rule is asked for, a large problem may take the sparse path.
    parser.set_defaults(rule=None)
    add_relax(parser)
    arguments.add_time_limit(parser)
    parser.add_argument(
        "--node-limit", type=arguments.count, metavar="N", help="stop branching after N nodes"
    )
    group = parser.add_argument_group("as in a course")
    add_slacks(group)
    add = group.add_argument
    add("--standard-form", action="store_true", help="show the conversion to standard form")
    add(
        "--basis",
        type=arguments.name_list,
        metavar="VAR,...",
        help="show this basis's tableau and inverse, and start from there",
    )
    add("--beside-dual", action="store_true", help="show the run beside the one on the dual")
    add("--all-optima", action="store_true", help="list every optimal solution of a small LP")
    add_output(parser)


def run(args: argparse.Namespace) -> int:
    problem = read_relaxed(args)
    size = max(len(problem.rows), len(problem.variables))
    is_drawn = size <= _DRAWN_SIZE and (problem.has_integers or len(problem.variables) == 2)
    steps = args.steps or (wants_figures(args) and is_drawn)
    extras = (args.standard_form, args.basis is not None, args.beside_dual, args.all_optima)
    if any(extras):
        return _run_study(problem, args, steps)
    result = solve(
        problem,
        method=args.method,
        rule=args.rule,
        steps=steps,
        slacks=args.slacks,
        time_limit=args.time_limit,
        node_limit=args.node_limit,
    )
    return emit(result, args)


def _run_study(problem: Problem, args: argparse.Namespace, steps: bool) -> int:
    from exactdecomp.analysis.study import study
    from exactdecomp.solver.budget import Budget
    from exactdecomp.solver.simplex import Simplex

    rule = args.rule or "dantzig"
    found = study(
        Simplex(problem, rule=rule, record=steps or args.beside_dual, slacks=args.slacks),
        Budget(args.time_limit, args.node_limit),
        method=args.method,
        slacks=args.slacks,
        basis=args.basis,
        standard_form=args.standard_form,
        beside_dual=args.beside_dual,
        all_optima=args.all_optima,
    )
    return emit(found, args)
