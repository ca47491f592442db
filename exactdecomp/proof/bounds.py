"""The dual half of the verifier: the lower bound that a proof gives on a linear function.

A bound of None is +infinity: the proof shows that there is no feasible point.
"""

import math
from collections.abc import Mapping
from fractions import Fraction

from exactdecomp.model.errors import VerificationError
from exactdecomp.model.linear import Vector, combine, dot
from exactdecomp.model.numbers import format_number as show
from exactdecomp.model.numbers import over_common_denominator
from exactdecomp.model.parts import Variable, is_crossed
from exactdecomp.model.problem import Problem
from exactdecomp.proof.certificate import Branch, Leaf, Proof

# The variables whose bounds the branches above a node have narrowed.
Narrowed = Mapping[str, Variable]


def tree_bound(
    problem: Problem, costs: Vector, proof: Proof, narrowed: Narrowed
) -> Fraction | None:
    """The least bound of the leaves, having checked that they cover every integer point."""
    pending = [narrowed]
    least: Fraction | None = None
    for node in proof:
        if not pending:
            raise VerificationError("the proof has nodes after its tree is complete")
        case = pending.pop()
        if isinstance(node, Branch):
            pending += reversed(_split(problem, node, case))
        elif not any(is_crossed(variable) for variable in case.values()):
            bound = leaf_bound(problem, costs, node, case)
            if bound is not None and (least is None or bound < least):
                least = bound
    if pending:
        raise VerificationError("the proof leaves a case of its tree open")
    step = objective_step(problem, costs)
    return math.ceil(least / step) * step if step and least is not None else least


def leaf_bound(problem: Problem, costs: Vector, leaf: Leaf, narrowed: Narrowed) -> Fraction | None:
    """The minimum of costs·x + Σ weight·(row - its side), over the parts and variable bounds."""
    weighted = [(weight, problem.row(name)) for name, weight in leaf.weights.items()]
    sides = {}
    for weight, row in weighted:
        side = row.upper if weight > 0 else row.lower
        if side is not None:
            sides[row.name] = side
        elif weight:
            raise VerificationError(
                f"row {row.name} is a {row.relation} row, so its weight {show(weight)} "
                "has the wrong sign"
            )
    terms = [(weight, row.coefficients) for weight, row in weighted]
    residual = combine(terms if leaf.infeasible else [(1, costs), *terms])
    bound = -dot(sides, leaf.weights)
    for part in leaf.parts:
        share = {name: residual.pop(name) for name in part.variables if name in residual}
        part_bound = tree_bound(problem, share, part.proof, narrowed)
        if part_bound is None:
            return None
        bound += part_bound
    corner = {
        name: _cheapest_end(narrowed.get(name) or problem.variable(name), cost)
        for name, cost in residual.items()
    }
    bound += dot(corner, residual)
    if leaf.infeasible and bound <= 0:
        raise VerificationError(
            f"the sum of rows is no contradiction: it can hold with {show(-bound)} to spare"
        )
    return None if leaf.infeasible else bound


def objective_step(problem: Problem, costs: Vector) -> Fraction:
    """A number of which costs·x is always a multiple, or zero if a continuous variable costs."""
    if not all(problem.variable(name).integer for name, cost in costs.items() if cost):
        return Fraction(0)
    numerators, denominator = over_common_denominator(costs.values())
    return Fraction(math.gcd(*numerators), denominator)


def has_crossed_bounds(problem: Problem) -> bool:
    """Whether some lower bound is above its own upper bound, which needs no further proof."""
    return any(map(is_crossed, problem.variables)) or any(map(is_crossed, problem.rows))


def _split(problem: Problem, branch: Branch, case: Narrowed) -> tuple[Narrowed, Narrowed]:
    name = branch.variable
    variable = case.get(name) or problem.variable(name)
    if not variable.integer:
        raise VerificationError(f"the proof branches on {name}, which is not an integer variable")
    if not isinstance(branch.at, int):
        raise VerificationError(f"the proof branches on {name} at a value that is not an integer")
    below, above = Fraction(branch.at), Fraction(branch.at + 1)
    lower, upper = variable.lower, variable.upper
    down = Variable(name, lower, below if upper is None else min(upper, below), integer=True)
    up = Variable(name, above if lower is None else max(lower, above), upper, integer=True)
    return {**case, name: down}, {**case, name: up}


def _cheapest_end(variable: Variable, cost: Fraction) -> Fraction:
    end = variable.lower if cost > 0 else variable.upper
    if end is None:
        raise VerificationError(
            f"the dual row of variable {variable.name} is violated by {show(abs(cost))}, "
            f"and it has no {'lower' if cost > 0 else 'upper'} bound to make up for that"
        )
    return end
