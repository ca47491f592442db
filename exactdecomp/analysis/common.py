"""What the analyses share: their checks on arguments, and how their results begin."""

from dataclasses import fields
from typing import Any

from exactdecomp.model.errors import InputError
from exactdecomp.model.problem import Problem, require_problem
from exactdecomp.proof.result import Result


def require_lp(problem: Problem, what: str) -> None:
    """Refuse a problem with integer variables, for which `what` has no meaning."""
    require_problem(problem)
    if problem.has_integers:
        integer = next(variable.name for variable in problem.variables if variable.integer)
        raise InputError(
            f"{what} needs a linear program, but {integer} is an integer variable",
            "For the LP relaxation, add --relax (in Python, pass problem.relaxation()).",
        )


def claims_of(result: Result) -> dict[str, Any]:
    """The fields of a verified result, to begin a fuller result with."""
    return {field.name: getattr(result, field.name) for field in fields(Result)}
