import json
import random
from dataclasses import replace
from fractions import Fraction as F
from itertools import combinations

import pytest

from exactdecomp import parse, solve
from exactdecomp.analysis.optima import describe_optimum, optimal_face
from exactdecomp.model.linear import dot
from exactdecomp.model.parts import Row
from tests.analysis.problems import answer, lp_with_status
from tests.oracles import half_spaces, inside, intersection


def tied_lp(seed):
    """With an objective that often has many optima."""
    problem, rng = lp_with_status(seed, "optimal", most=3), random.Random(-seed)
    costs = rng.choice([{}, problem.objective, *(row.coefficients for row in problem.rows)])
    tied = replace(problem, objective=costs)
    return tied if answer(tied)[0] == "optimal" else problem


@pytest.mark.parametrize("seed", range(40))
def test_the_face_is_what_brute_force_finds(seed):
    problem = tied_lp(seed)
    face = optimal_face(problem)
    level = face.objective - problem.constant
    optima = replace(problem, rows=(*problem.rows, Row("level", problem.objective, level, level)))
    spaces = half_spaces(optima)
    corners = filter(None, map(intersection, combinations(spaces, len(problem.variables))))
    vertices = {tuple(x) for x in corners if inside(spaces, x)}
    assert vertices == (set() if face.lines else {tuple(v.values()) for v in face.vertices})
    rng = random.Random(seed)
    for _ in range(6):
        costs = {name: F(rng.randint(-3, 3)) for name in problem.variable_names}
        escapes = any(dot(costs, r) > 0 for r in face.rays) or any(
            dot(costs, d) for d in face.lines
        )
        best = max(dot(costs, vertex) for vertex in face.vertices)
        found = answer(replace(optima, sense="max", objective=costs, constant=F(0)))
        assert found == (("unbounded", None) if escapes else ("optimal", best))
    result = solve(problem)
    other = describe_optimum(result).other
    assert (other is None) == (len(face.vertices) + len(face.rays) + len(face.lines) == 1)
    assert other != result.x


@pytest.mark.parametrize(
    ("text", "degenerate", "unique"),
    [
        ("max x + y; x + 2y <= 4; 2x + y <= 4", False, True),
        ("max x + y; x + y <= 4", False, False),
        # A zero reduced cost, but only a degenerate pivot.
        ("max x; c1: x <= 1; x + y <= 1", True, True),
        ("min x; x - y >= -1; x + y >= 1; x, y free", False, True),
        ("min x + 2y; x + y = 2; 2x + 2y = 4", False, True),
        ("min x + y; x + y >= 1; x, y free", False, False),
        ("max x + y; x + y <= 1; 2x + 2y <= 2", True, False),
    ],
)
def test_degeneracy_and_uniqueness_are_facts_about_the_point(text, degenerate, unique):
    facts = describe_optimum(solve(parse(text)))
    assert (facts.degenerate, facts.other is None) == (degenerate, unique)


def test_solve_lists_all_optima(cli):
    text = "max x + y + 0t; x + y <= 4"
    data = json.loads(cli("solve", "-", "--all-optima", "--format", "json", stdin=text).out)
    assert data["vertices"] == [{"x": "0", "y": "4", "t": "0"}, {"x": "4", "y": "0", "t": "0"}]
    assert (data["rays"], data["lines"]) == ([{"x": "0", "y": "0", "t": "1"}], [])
    assert "not unique" in cli("solve", "-", stdin=text).out


def test_a_limit_on_the_listing_keeps_the_optimum(cli):
    run = cli("solve", "-", "--all-optima", "--time-limit", "0", stdin="min x; x + y <= 4")
    assert run.status == 3
    assert "Optimal: z = 0" in run.out
    assert "not listed" in run.out
