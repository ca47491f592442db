"""The primal half of the verifier: feasible points and improving rays."""

from collections.abc import Collection
from fractions import Fraction

from exactdecomp.model.errors import VerificationError
from exactdecomp.model.linear import Vector, dot, dots
from exactdecomp.model.numbers import ZERO
from exactdecomp.model.numbers import format_number as show
from exactdecomp.model.parts import Row, Variable
from exactdecomp.model.problem import Problem


def check_point(problem: Problem, x: Vector) -> None:
    """Raise unless x gives every variable a value and meets every bound, row and integrality."""
    check_names("x", x, "variable", problem.variable_names, complete=True)
    for variable in problem.variables:
        value = x[variable.name]
        _check_between("variable", variable, value)
        if variable.integer and value.denominator != 1:
            raise VerificationError(f"variable {variable.name} is {show(value)}, not an integer")
    activities = dots((row.coefficients for row in problem.rows), x)
    for row, activity in zip(problem.rows, activities, strict=True):
        _check_between("row", row, activity)


def check_ray(problem: Problem, ray: Vector) -> None:
    """Raise unless moving along the ray improves the objective and never leaves a row or bound.

    Integer variables need no check: a multiple of a rational ray is integral.
    """
    check_names("the ray", ray, "variable", problem.variable_names)
    for variable in problem.variables:
        _check_direction("variable", variable, ray.get(variable.name, ZERO))
    for row in problem.rows:
        _check_direction("row", row, dot(row.coefficients, ray))
    slope = dot(problem.objective, ray)
    if problem.sign * slope >= 0:
        raise VerificationError(
            f"the ray does not improve the objective, which changes by {show(slope)} per unit"
        )


def check_names(
    what: str, given: Collection[str], kind: str, known: Collection[str], *, complete: bool = False
) -> None:
    """Raise if a name is not the problem's or, with `complete`, if one is left out."""
    if strangers := set(given).difference(known):
        raise VerificationError(
            f"{what} names {min(strangers)!r}, but this problem has no such {kind}: "
            "the result may belong to another problem"
        )
    if complete and (missing := set(known).difference(given)):
        raise VerificationError(f"{what} has no value for {kind} {min(missing)}")


def _check_between(kind: str, limits: Row | Variable, value: Fraction) -> None:
    if limits.lower is not None and value < limits.lower:
        side, limit = "below", limits.lower
    elif limits.upper is not None and value > limits.upper:
        side, limit = "above", limits.upper
    else:
        return
    raise VerificationError(
        f"{kind} {limits.name} is violated: {show(value)} is {side} {show(limit)} "
        f"by {show(abs(value - limit))}"
    )


def _check_direction(kind: str, limits: Row | Variable, slope: Fraction) -> None:
    limit = limits.upper if slope > 0 else limits.lower
    if slope and limit is not None:
        raise VerificationError(
            f"the ray leaves {kind} {limits.name}: it changes by {show(slope)} per unit "
            f"and passes {show(limit)}"
        )
