from fractions import Fraction as F

from exactdecomp import read, solve
from exactdecomp.model.dual import dual


def cells(step):
    view = step.tableau
    return [[*row.entries, row.rhs] for row in (*view.rows, view.objective)]


def typed(text):
    return [
        [F(cell) for cell in line.replace("|", "").split()] for line in text.strip().split("\n")
    ]


def test_s1(examples):
    result = solve(read(examples / "s1.txt"))
    assert result.objective == 10
    assert list(result.x.values()) == [4, 6]
    assert list(result.duals.values()) == [F(3, 5), F(1, 5), 0]


def test_s3_takes_the_dual_simplex_by_default(examples):
    result = solve(read(examples / "s3.txt"), steps=True)
    first, second, last = result.steps
    assert (first.phase, first.entering, first.leaving) == ("dual", "x1", "s2")
    assert first.ratios == {"x1": F(1, 2)}
    assert cells(second) == typed("""
        0 -5  1   -1  0 | 12
        1 -2  0 -1/2  0 |  4
        0  1  0 -1/2  1 | -3
        0 -3  0 -1/2  0 |  4""")
    assert (second.entering, second.leaving) == ("s2", "s3")
    assert cells(last) == typed("""
        0 -7  1  0 -2 | 18
        1 -3  0  0 -1 |  7
        0 -2  0  1 -2 |  6
        0 -4  0  0 -1 |  7""")
    assert (result.objective, result.x) == (-7, {"x1": 7, "x2": 0})


def test_s3_dual_has_the_same_optimum(examples):
    result = solve(dual(read(examples / "s3.txt")))
    assert (result.objective, result.x) == (-7, {"y1": 0, "y2": 0, "y3": 1})
