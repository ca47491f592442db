"""Checks on what users pass to the three methods."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from exactdecomp.model.errors import InputError, unknown_name
from exactdecomp.model.finite import FiniteProblem
from exactdecomp.model.numbers import ZERO, to_fraction
from exactdecomp.model.problem import Problem
from exactdecomp.proof.verifier import require_problem

AnyProblem = Problem | FiniteProblem


def linear_part(problem: AnyProblem) -> Problem:
    """The problem itself, or a finite problem's rows and objective in its lifted variables."""
    if isinstance(problem, FiniteProblem):
        return problem.linear
    require_problem(problem)
    return problem


def as_list(given: Any) -> list[Any]:
    """The items of a collection, or a lone name, number or mapping as the only item."""
    is_collection = isinstance(given, Iterable) and not isinstance(given, str | Mapping)
    return list(given) if is_collection else [given]


def given_vector(what: str, given: Any, names: Sequence[str], kind: str) -> dict[str, Fraction]:
    """A value for every name: from numbers in order, or from a mapping that may omit zeros."""
    if isinstance(given, Mapping):
        vector = dict.fromkeys(names, ZERO)
        for name, value in given.items():
            if str(name) not in vector:
                error = unknown_name(kind, str(name), names)
                raise InputError(f"{what}: {error.cause}", error.remedy)
            vector[str(name)] = to_fraction(value, what)
        return vector
    values = as_list(given)
    if len(values) != len(names):
        listed = ", ".join(names[:10]) + (", ..." if len(names) > 10 else "")
        raise InputError(
            f"{what}: expected {len(names)} number{'s' * (len(names) != 1)}, not {len(values)}",
            f"Give one for each {kind}: {listed}." if names else f"There is no {kind}.",
        )
    return {name: to_fraction(value, what) for name, value in zip(names, values, strict=True)}


def require_count(what: str, value: object) -> None:
    if isinstance(value, bool) or not isinstance(value, int) or value < 0:
        raise InputError(f"{what}: {value!r} is not a count", "Give a whole number, 0 or more.")


def positive_number(what: str, given: Any) -> Fraction:
    value = to_fraction(given, what)
    if value <= 0:
        raise InputError(f"{what}: the number must be positive")
    return value
