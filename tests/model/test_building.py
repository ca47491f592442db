import pickle
from fractions import Fraction as F

import numpy as np
import pytest
import scipy.sparse
import sympy

from exactdecomp import InputError, Problem, solve, variable
from exactdecomp.model.parts import Row, Variable

L1 = Problem(
    sense="min",
    objective={"x1": F(-3), "x2": F(-2)},
    variables=(Variable("x1", F(0), F(2)), Variable("x2", F(0), F(2))),
    rows=(Row("c1", {"x1": F(12), "x2": F(17)}, None, F(29)),),
)


def test_operators():
    x1, x2 = variable("x1", upper=2), variable("x2", upper=2)
    assert Problem.minimize(-3 * x1 - x2 / 0.5, [12 * (x1 + x2) + 1 <= 30 - 5 * x2]) == L1


def test_operators_with_numpy_and_sum():
    x = [variable("x1", upper=2), variable("x2", upper=2)]
    row = sum(a * v for a, v in zip(np.array([12, 17]), x, strict=True))
    assert Problem.minimize(np.array([-3, -2]) @ x, [np.float64(29) >= row]) == L1


def test_named_ranged_and_equality_rows_with_a_constant():
    x, y = variable("x", lower=None), variable("y", binary=True)
    problem = Problem.maximize(x + y + 10, {"band": (x + 1).between(-2, 3), "tie": x == 2 * y - 4})
    assert problem.row("band") == Row("band", {"x": 1}, -3, 2)
    result = solve(problem)
    assert (result.objective, result.x) == (9, {"x": -2, "y": 1})


@pytest.mark.parametrize("kind", [list, np.array, scipy.sparse.csr_array, sympy.Matrix])
def test_matrices(kind):
    assert Problem.from_matrices([-3, -2], kind([[12, 17]]), [29], bounds=(0, 2)) == L1


def test_matrices_with_every_option():
    problem = Problem.from_matrices(
        sympy.Matrix([1, 2]),
        [[1, 1], [1, 0]],
        np.array([[4.5], [1]]),
        sense="max",
        relations=["<=", ">="],
        bounds=[(None, np.inf), (0, 10)],
        integer=[False, True],
        constant="1/2",
        names=["a", "b"],
        row_names=["cap", "least"],
    )
    result = solve(problem)
    assert (result.objective, result.x) == (8, {"a": F(3, 2), "b": 3})
    assert problem.row_names == ("cap", "least")


def test_sympy_relations():
    x1, x2 = sympy.symbols("x1 x2")
    rows = [12 * (x1 + x2) + 5.0 * x2 <= 29]
    assert Problem.from_sympy(-3 * x1 - 2 * x2, rows, bounds={x1: (0, 2), "x2": (0, 2)}) == L1


def test_sympy_signs_come_from_relations_and_assumptions():
    a, b, d = sympy.symbols("a b d")
    c = sympy.Symbol("c", integer=True, nonnegative=True)
    problem = Problem.from_sympy(a - b + c + d, [a >= -3, b <= 0, c >= 0, sympy.Eq(2 * c + d, 3)])
    assert solve(problem).x == {"a": -3, "b": 0, "c": 1, "d": 1}
    assert problem.notes == ("No sign was stated for d: assumed >= 0.",)


X, Y = variable("x"), variable("y")
S, T = sympy.symbols("s t")


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: X * Y, "not linear"),
        (lambda: X / 0, "divided by zero"),
        (lambda: 0 <= X <= 2, "between"),
        (lambda: X + variable("x", upper=1), "two different variables are named x"),
        (lambda: Problem.minimize(X, [True]), "row c1: True is not a constraint"),
        (lambda: Problem.from_matrices([1, 2], [[1]], [1]), r"A\[0\] has 1 entries"),
        (lambda: Problem.from_matrices([1], [[1]], [1, 2]), "b has 2 entries"),
        (lambda: Problem.from_matrices([1], [[1]], [1], relations="<"), "not a relation"),
        (lambda: Problem.from_matrices([1, 1], names=["x", "x"]), "two variables are named x"),
        (lambda: Problem.from_matrices([1], sense="least"), "not a sense"),
        (lambda: Problem.from_sympy(S * T), "not linear"),
        (lambda: Problem.from_sympy(sympy.pi * S), "not linear"),
        (lambda: Problem.from_sympy(S, [S < 1]), "not a relation"),
        (lambda: Problem.from_sympy(S, [S == 1]), "sympy.Eq"),
        (lambda: Problem.from_sympy("s + t"), "not a number"),
        (lambda: Problem.from_sympy(S, bounds={T: (0, 1)}), "no variable named 't'"),
        (lambda: solve("min x"), "expected a Problem"),
    ],
)
def test_mistakes_are_named(build, message):
    with pytest.raises(InputError, match=message):
        build()


def test_problems_and_errors_cross_process_boundaries():
    assert pickle.loads(pickle.dumps(L1)) == L1
    assert str(pickle.loads(pickle.dumps(InputError("cause", "remedy")))) == "cause\nremedy"
