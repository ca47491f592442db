"""Brute force, sharing no code with the solvers."""

from fractions import Fraction
from itertools import combinations, product

# Beyond every vertex of the small problems that the tests draw.
FAR = 10**9


def half_spaces(problem):
    """Every row and bound as (a, b), meaning a·x <= b."""
    names = problem.variable_names
    items = [([r.coefficients.get(n, 0) for n in names], r) for r in problem.rows]
    items += [([int(n == v.name) for n in names], v) for v in problem.variables]
    return [
        ([sign * Fraction(entry) for entry in a], sign * side)
        for a, item in items
        for sign, side in ((1, item.upper), (-1, item.lower))
        if side is not None
    ]


def inside(spaces, point):
    return all(sum(p * q for p, q in zip(a, point, strict=True)) <= b for a, b in spaces)


def intersection(planes):
    matrix = [[*a, b] for a, b in planes]
    for k in range(len(matrix)):
        pivot = next((i for i in range(k, len(matrix)) if matrix[i][k]), None)
        if pivot is None:
            return None
        matrix[k], matrix[pivot] = matrix[pivot], matrix[k]
        top = [entry / matrix[k][k] for entry in matrix[k]]
        matrix = [[p - row[k] * q for p, q in zip(row, top, strict=True)] for row in matrix]
        matrix[k] = top
    return [row[-1] for row in matrix]


def best_value(problem, points):
    costs = [problem.objective.get(name, 0) for name in problem.variable_names]
    values = [sum(c * v for c, v in zip(costs, x, strict=True)) + problem.constant for x in points]
    return (min if problem.sense == "min" else max)(values, default=None)


def best_vertex_within(problem, radius):
    count = len(problem.variables)
    spaces = half_spaces(problem)
    for j, variable in enumerate(problem.variables):
        for sign, side in ((1, variable.upper), (-1, variable.lower)):
            if side is None:
                spaces.append(([Fraction(sign * (i == j)) for i in range(count)], radius))
    corners = filter(None, map(intersection, combinations(spaces, count)))
    return best_value(problem, [x for x in corners if inside(spaces, x)])


def by_vertices(problem):
    """(status, objective) of an LP: it is unbounded if a larger box gives a better value."""
    value = best_vertex_within(problem, FAR)
    if value is None:
        return "infeasible", None
    return (
        ("optimal", value) if value == best_vertex_within(problem, 2 * FAR) else ("unbounded", None)
    )


def by_integer_points(problem):
    """(status, objective) of a problem whose variables are all integer and bounded."""
    ranges = [range(-(-v.lower // 1), v.upper // 1 + 1) for v in problem.variables]
    spaces = half_spaces(problem)
    value = best_value(problem, [x for x in product(*ranges) if inside(spaces, x)])
    return "infeasible" if value is None else "optimal", value
