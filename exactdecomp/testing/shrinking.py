"""Simplifies a failing problem until no single simplification still fails."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction

from exactdecomp.model.linear import Vector, scale, without_zeros
from exactdecomp.model.numbers import ONE, ZERO
from exactdecomp.model.parts import Row, Variable
from exactdecomp.model.problem import Problem


def shrink(problem: Problem, fails: Callable[[Problem], bool]) -> Problem:
    """A local minimum: dropping any row, variable or bound, or simplifying any number, passes."""
    problem = replace(problem, coupling=(), master=())
    while simpler := next(filter(fails, _simplifications(problem)), None):
        problem = simpler
    return problem


def _simplifications(problem: Problem) -> Iterator[Problem]:
    rows, variables = problem.rows, problem.variables
    for row in rows:
        yield replace(problem, rows=tuple(other for other in rows if other is not row))
    if len(variables) > 1:
        yield from _with_one_variable_fixed(problem)
    if problem.sense == "max":
        yield replace(problem, sense="min", objective=scale(problem.objective, -1))
    for constant in _simpler_numbers(problem.constant):
        yield replace(problem, constant=constant)
    for objective in _simpler_vectors(problem.objective):
        yield replace(problem, objective=objective)
    for i, variable in enumerate(variables):
        for column in _simpler_variables(variable):
            yield replace(problem, variables=(*variables[:i], column, *variables[i + 1 :]))
    for i, row in enumerate(rows):
        for simpler in _simpler_rows(row):
            yield replace(problem, rows=(*rows[:i], simpler, *rows[i + 1 :]))


def _with_one_variable_fixed(problem: Problem) -> Iterator[Problem]:
    for variable in problem.variables:
        for value in dict.fromkeys([ZERO, variable.lower, variable.upper, ONE, -ONE]):
            if value is not None:
                yield _substituted(problem, variable.name, value)


def _substituted(problem: Problem, name: str, value: Fraction) -> Problem:
    def rest(vector: Vector) -> Vector:
        return without_zeros({**vector, name: ZERO})

    def moved(row: Row) -> Row:
        used = row.coefficients.get(name, ZERO) * value
        lower, upper = (None if side is None else side - used for side in (row.lower, row.upper))
        return Row(row.name, rest(row.coefficients), lower, upper)

    return replace(
        problem,
        objective=rest(problem.objective),
        variables=tuple(variable for variable in problem.variables if variable.name != name),
        rows=tuple(map(moved, problem.rows)),
    )


def _simpler_variables(variable: Variable) -> Iterator[Variable]:
    lower, upper = variable.lower, variable.upper
    if lower != 0 or upper is not None:
        yield replace(variable, lower=ZERO, upper=None, integer=False)
    if variable.integer:
        # Its bounds stay, as they are what makes branching end.
        yield replace(variable, integer=False)
        return
    if upper is not None:
        yield replace(variable, upper=None)
        for end in _simpler_numbers(upper):
            if lower is None or lower <= end:
                yield replace(variable, upper=end)
    for end in _simpler_numbers(lower or ZERO):
        if upper is None or end <= upper:
            yield replace(variable, lower=end)


def _simpler_rows(row: Row) -> Iterator[Row]:
    if row.relation in ("=", "range"):
        yield replace(row, lower=None)
        yield replace(row, upper=None)
    if row.relation != "range":
        for rhs in _simpler_numbers(row.rhs):
            yield Row.of(row.name, row.coefficients, row.relation, rhs)
    for coefficients in _simpler_vectors(row.coefficients):
        yield replace(row, coefficients=coefficients)


def _simpler_vectors(vector: Vector) -> Iterator[Vector]:
    for name, value in vector.items():
        for simpler in _simpler_numbers(value):
            yield without_zeros({**vector, name: simpler})


def _simpler_numbers(value: Fraction) -> list[Fraction]:
    """Integers that are nearer to zero or, for a fraction, next to it."""
    sign = 1 if value > 0 else -1
    candidates = dict.fromkeys([0, sign, int(value / 2), int(value), int(value) - sign])
    return [Fraction(c) for c in candidates if abs(c) < abs(value) or value.denominator > 1]
