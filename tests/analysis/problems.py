"""Small random LPs with every kind of row and bound, and plain ways to change them."""

import random
from dataclasses import replace
from fractions import Fraction

from exactdecomp import Problem, solve
from exactdecomp.model.parts import Row, Variable

TINY = Fraction(1, 10**9)


def random_lp(seed, *, plain=False, most=4):
    """Mostly feasible, and often degenerate. `plain` leaves out what has no one standard form."""
    rng = random.Random(seed)
    names = [f"x{j}" for j in range(1, rng.randint(1, most) + 1)]
    inside = {name: Fraction(rng.randint(0, 3)) for name in names}
    spread = rng.choice([1, 2, 9])

    def sides(value, kinds):
        low, high = value - rng.randint(0, spread), value + rng.randint(0, spread)
        return {
            "sign": (Fraction(0), None),
            ">=": (low, None),
            "<=": (None, high),
            "=": (value, value),
            "range": (low, high + 1),
            "free": (None, None),
        }[rng.choice(kinds)]

    def vector():
        return {n: Fraction(c) for n in names if (c := rng.randint(-spread, spread + 1))}

    bounds = [
        "sign",
        "sign",
        "sign",
        ">=",
        "<=",
        "range",
        *([] if plain else ["free", "free", "="]),
    ]
    relations = ["<=", "<=", "<=", ">=", ">=", "=", *([] if plain else ["range", "range", "free"])]
    rows = []
    for i in range(1, rng.randint(0, most + 1) + 1):
        terms = rng.choice(rows).coefficients if rows and rng.random() < 0.1 else vector()
        value = sum((c * inside[n] for n, c in terms.items()), Fraction(0))
        miss = rng.randint(-6, 6) * (rng.random() < 0.15)
        rows.append(Row(f"c{i}", terms, *sides(value + miss, relations)))
    return Problem(
        sense=rng.choice(["min", "max"]),
        objective=vector(),
        constant=Fraction(rng.choice([0, 0, 7])),
        variables=tuple(Variable(name, *sides(inside[name], bounds)) for name in names),
        rows=tuple(rows),
    )


def lp_with_status(seed, status, **options):
    drawn = (random_lp(1000 * seed + attempt, **options) for attempt in range(1000))
    return next(problem for problem in drawn if solve(problem).status == status)


def with_cost(problem, name, value):
    return replace(problem, objective={**problem.objective, name: Fraction(value)})


def with_row(problem, name, **fields):
    rows = tuple(replace(row, **fields) if row.name == name else row for row in problem.rows)
    return replace(problem, rows=rows)


def with_rhs(problem, name, old, new):
    """Move the side or sides of a row that stand at `old`."""
    row = problem.row(name)
    sides = {side: new for side in ("lower", "upper") if getattr(row, side) == old}
    return with_row(problem, name, **sides)


def answer(problem):
    result = solve(problem)
    return result.status, result.objective
