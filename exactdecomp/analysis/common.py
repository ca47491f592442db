"""What the analyses share: their checks on arguments, and how their results begin."""

from collections.abc import Mapping, Sequence
from dataclasses import fields
from fractions import Fraction
from typing import Any

from exactdecomp.model.building import as_vector
from exactdecomp.model.errors import InputError, LimitError, unknown_name
from exactdecomp.model.numbers import ZERO, to_fraction
from exactdecomp.model.problem import Problem
from exactdecomp.proof.result import Result
from exactdecomp.proof.verifier import require_problem
from exactdecomp.solver.outcome import Outcome


def require_lp(problem: Problem, what: str) -> None:
    """Refuse a problem with integer variables, for which `what` has no meaning."""
    require_problem(problem)
    if problem.has_integers:
        integer = next(variable.name for variable in problem.variables if variable.integer)
        raise InputError(
            f"{what} needs a linear program, but {integer} is an integer variable",
            "For the LP relaxation, add --relax (in Python, pass problem.relaxation()).",
        )


def named_numbers(given: Any, what: str, kind: str, names: Sequence[str]) -> dict[str, Fraction]:
    """A number for every name, from a list of them all or a mapping that may leave out zeros."""
    if isinstance(given, Mapping):
        for name in given.keys() - names:
            raise unknown_name(kind, name, names)
        return {name: to_fraction(given.get(name, ZERO), f"{what} of {name}") for name in names}
    values = as_vector(given, what)
    if len(values) != len(names):
        listed = f": {', '.join(names)}" if 0 < len(names) <= 10 else ""
        raise InputError(
            f"{what}: expected a number for each {kind}, which makes {len(names)}, "
            f"not {len(values)}",
            f"Give them by name, or all in order{listed}.",
        )
    return dict(zip(names, values, strict=True))


def claims_of(result: Result) -> dict[str, Any]:
    """The fields of a verified result, to begin a fuller result with."""
    return {field.name: getattr(result, field.name) for field in fields(Result)}


def finished(outcome: Outcome) -> Outcome:
    """The outcome of a solve that the analysis cannot do without."""
    if outcome.status == "limit":
        raise LimitError(outcome.reason)
    return outcome
