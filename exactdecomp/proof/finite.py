"""The verifier for a FiniteProblem: the cases of a proof are the points themselves.

A proof is one leaf for all the points that meet the rows in their own variables, or one leaf for
each of those points in turn. A leaf is checked with the point's variables fixed.
"""

from collections.abc import Container, Iterator
from fractions import Fraction

from exactdecomp.model.errors import VerificationError
from exactdecomp.model.finite import FiniteProblem
from exactdecomp.model.linear import Vector, dot, scale
from exactdecomp.model.numbers import ZERO
from exactdecomp.model.numbers import format_number as show
from exactdecomp.model.parts import Row, Variable
from exactdecomp.proof.bounds import has_crossed_bounds, leaf_bound
from exactdecomp.proof.certificate import Leaf, Proof
from exactdecomp.proof.points import check_point, check_ray
from exactdecomp.proof.result import RelaxationResult, Result, multiplier_sign


def check_finite(problem: FiniteProblem, result: Result) -> None:
    """Raise VerificationError unless every claim of the result is proven."""
    _check_solution(problem, result)
    proof, ray = result.certificate.proof, result.certificate.ray
    if result.status == "optimal":
        if result.objective is None:
            raise VerificationError("an optimum needs x and its objective value")
        _check_no_better(problem, proof, result.objective)
    elif result.status == "infeasible":
        if not has_crossed_bounds(problem.linear):
            _check_no_better(problem, proof, None)
    elif result.status == "unbounded":
        if result.x is None or ray is None:
            raise VerificationError("unboundedness needs a feasible point x and a ray")
        check_ray(problem.linear, ray)
    if result.bound is not None:
        _check_no_better(problem, proof, result.bound)
    if isinstance(result, RelaxationResult) and result.dual_bound is not None:
        _check_dual_bound(problem, result.multipliers or {}, result.dual_bound)


def admissible_points(problem: FiniteProblem, relaxed: Container[str] = ()) -> list[Vector]:
    """The points that meet every row in their own variables alone, except the relaxed rows."""
    own = set(problem.variables)
    rows = [r for r in problem.linear.rows if r.name not in relaxed and own >= set(r.coefficients)]
    return [point for point in problem.points if all(meets(row, point) for row in rows)]


def meets(row: Row, point: Vector) -> bool:
    value = dot(row.coefficients, point)
    return (row.lower is None or row.lower <= value) and (row.upper is None or value <= row.upper)


def _check_solution(problem: FiniteProblem, result: Result) -> None:
    if result.duals is not None:
        raise VerificationError("duals are claimed, but the problem is not a linear program")
    if result.x is not None:
        check_point(problem.linear, result.x)
        if not problem.holds(result.x):
            raise VerificationError("x is not one of the problem's points")
    if result.objective is not None and (
        result.x is None or problem.linear.value_at(result.x) != result.objective
    ):
        raise VerificationError(f"no point is given whose objective is {show(result.objective)}")


def _check_no_better(problem: FiniteProblem, proof: Proof, claimed: Fraction | None) -> None:
    """No point beats the claimed value or, for None, no point is feasible."""
    for point, bound in _bounds(problem, admissible_points(problem), proof):
        if bound is not None and (claimed is None or problem.linear.sign * (claimed - bound) > 0):
            at = ", ".join(f"{name} = {show(point[name])}" for name in problem.coordinates)
            raise VerificationError(f"at {at} the proof bounds the objective by {show(bound)} only")


def _check_dual_bound(problem: FiniteProblem, multipliers: Vector, claimed: Fraction) -> None:
    linear = problem.linear
    leaf = Leaf({name: multiplier_sign(linear.row(name)) * u for name, u in multipliers.items()})
    bounds = _bounds(problem, admissible_points(problem, multipliers), (leaf,))
    values = [linear.sign * (bound or ZERO) for _, bound in bounds]
    if not values or linear.sign * min(values) != claimed:
        raise VerificationError(f"the multipliers do not give the dual bound {show(claimed)}")


def _bounds(
    problem: FiniteProblem, points: list[Vector], proof: Proof
) -> Iterator[tuple[Vector, Fraction | None]]:
    """Each point with the bound that its leaf proves, in the user's sense; None if infeasible."""
    linear = problem.linear
    leaves = proof * len(points) if len(proof) == 1 else proof
    if len(leaves) != len(points):
        raise VerificationError("the proof needs one leaf in all, or one for each point")
    costs = scale(linear.objective, linear.sign)
    for point, leaf in zip(points, leaves, strict=True):
        if not isinstance(leaf, Leaf):
            raise VerificationError("a proof over a finite set has no branches")
        fixed = {name: Variable(name, value, value) for name, value in point.items()}
        bound = leaf_bound(linear, costs, leaf, fixed)
        yield point, None if bound is None else linear.sign * bound + linear.constant
