from fractions import Fraction as F

import numpy as np
import pytest

from exactdecomp import InputError, linprog
from exactdecomp.testing import conformance, from_linprog


def test_every_field():
    # min x1 - 4x2 with both rows tight at (-8/7, 18/7); the prices solve Aᵀy = c.
    result = linprog([1, -4], [[-3, 1], [1, 2]], [6, 4], bounds=[(None, None), (-3, None)])
    assert (result.status, result.success, result["fun"]) == (0, True, F(-80, 7))
    assert result.x == [F(-8, 7), F(18, 7)]
    assert (result.slack, result.con) == ([0, 0], [])
    assert result.ineqlin.marginals == [F(-6, 7), F(-11, 7)]
    assert result.lower.residual == [None, F(39, 7)]


def test_bounds_have_marginals():
    result = linprog(np.array([0.1, -0.2]), bounds=np.array([[1, None], [None, 3]], dtype=float))
    assert result.fun == F(-1, 2)
    assert (result.lower.marginals, result.upper.marginals) == ([F(1, 10), 0], [0, F(-1, 5)])


def test_statuses_are_scipys():
    assert linprog([1], A_eq=[[1]], b_eq=[-1]).status == 2
    assert (linprog([-1]).status, linprog([-1]).x) == (3, None)
    assert linprog([-1], [[1]], [1], options={"time_limit": 0}).status == 1


def test_integrality():
    assert linprog([-5, -8], [[1, 1], [5, 9]], [6, 45], integrality=1).x == [0, 5]
    with pytest.raises(InputError, match="semi-continuous"):
        linprog([1], integrality=[2])


def test_a_wrong_shape_names_the_argument():
    with pytest.raises(InputError, match="b_ub has 0 entries"):
        linprog([1], A_ub=[[1]])


def test_conforms_exactly():
    assert conformance(from_linprog(linprog, number=F), count=100)
