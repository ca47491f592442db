from dataclasses import replace
from fractions import Fraction as F

from hypothesis import given, settings

from exactdecomp import Problem, solve
from exactdecomp.testing import problems
from tests.oracles import by_integer_points, by_vertices

# The relaxation has 41.25 at (9/4, 15/4); the integer optimum is 40 at (0, 5).
TEXTBOOK = Problem.from_matrices([5, 8], [[1, 1], [5, 9]], [6, 45], sense="max", integer=True)


@settings(max_examples=200)
@given(problems("integer"))
def test_agrees_with_integer_enumeration(problem):
    result = solve(problem)
    assert (result.status, result.objective) == by_integer_points(problem)


@settings(max_examples=60)
@given(problems("general", "optimal", "unbounded", max_variables=3, max_rows=2))
def test_a_mixed_problem_is_the_best_of_its_fixed_ones(problem):
    def with_first(lower, upper, integer):
        first = replace(problem.variables[0], lower=F(lower), upper=F(upper), integer=integer)
        return replace(problem, variables=(first, *problem.variables[1:]))

    fixed = [by_vertices(with_first(value, value, False)) for value in (-1, 0, 1)]
    result = solve(with_first("-3/2", "5/4", True))
    values = [value for _, value in fixed if value is not None]
    if ("unbounded", None) in fixed:
        assert result.status == "unbounded"
    else:
        assert result.objective == (min if problem.sense == "min" else max)(values, default=None)


def test_the_tree_is_recorded():
    result = solve(TEXTBOOK, steps=True)
    assert (result.objective, result.x, result.duals) == (40, {"x1": 0, "x2": 5}, None)
    root, *others = result.nodes
    assert (root.objective, root.fate) == (F(165, 4), "branched")
    assert all(result.nodes[node.parent].fate == "branched" for node in others)


def test_a_node_limit_keeps_the_proven_bound():
    result = solve(TEXTBOOK, node_limit=1)
    assert (result.status, result.bound) == ("limit", 41)


def test_an_unbounded_relaxation_without_integer_points_is_infeasible():
    problem = Problem.from_matrices([0, -1], [[2, 0]], [1], relations="=", integer=True)
    assert solve(problem.relaxation()).status == "unbounded"
    assert solve(problem).status == "infeasible"


def test_an_unbounded_integer_problem_has_an_integer_ray():
    result = solve(Problem.from_matrices([-1, 0], [[2, -3]], [1], relations="=", integer=True))
    ray = result.certificate.ray
    assert result.status == "unbounded"
    assert ray["x1"] % 3 == 0
    assert 2 * ray["x1"] == 3 * ray["x2"]
