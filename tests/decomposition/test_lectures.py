"""The lectures' examples under default options, row by row."""

from fractions import Fraction

import pytest

from exactdecomp import benders, dantzig_wolfe, lagrange, parse, read


def numbers(text):
    return tuple(None if word == "none" else Fraction(word) for word in text.split())


def values(*vectors):
    return tuple(value for vector in vectors for value in vector.values())


def line(cut):
    """The constant and the slope."""
    return (cut.constant, *(cut.coefficients.values() or [0]))


@pytest.fixture
def example(examples):
    return lambda name: read(examples / f"{name}.txt")


def test_l1_bounds(example):
    result = lagrange(example("l1"), at=[0, 1, "1/5"])
    rows = [
        (*values(s.u, s.x), s.value, *values(s.subgradient), s.lower, s.upper)
        for s in result.iterations
    ]
    assert rows == [
        numbers("0    2 2  -10   29  -10 none"),
        numbers("1    0 0  -29  -29  -10 0"),
        numbers("1/5  2 0   -7   -5   -7 -6"),
    ]
    assert (result.status, result.bound, result.objective) == ("bound", -7, -6)


@pytest.mark.parametrize("method", [None, "ascent"])
def test_l1_optimum(example, method):
    result = lagrange(example("l1"), method=method)
    assert result.status == "optimal"
    assert result.objective == result.dual_bound == Fraction(-112, 17)
    assert values(result.x, result.multipliers, result.duals) == numbers("2 5/17 2/17 -2/17")


def test_l2(example):
    result = lagrange(example("l2"), at=[2, 1])
    analysis, (at_two, at_one) = result.analysis, result.iterations
    assert {values(piece.x): line(piece.cut) for piece in analysis.pieces} == {
        (0, 0): (0, -4),
        (0, 2): (-4, 0),
        (1, 2): (-7, 1),
        (1, 0): (-3, -3),
    }
    assert (at_two.value, values(at_two.x, at_two.subgradient)) == (-9, (1, 0, -3))
    assert at_one.value == -6
    smooth, kink = analysis.subdifferentials
    assert (smooth.is_differentiable, smooth.is_optimal) == (True, False)
    assert (kink.is_differentiable, kink.is_optimal) == (False, True)
    assert {values(piece.x) for piece in kink.active} == {(1, 2), (1, 0)}
    assert sorted(values(*kink.subgradients)) == [-3, 1]
    assert values(kink.combination(kink.subgradients)) == (0,)
    inside = [xi for xi in range(-5, 4) if kink.contains({"c1": Fraction(xi)})]
    assert inside == [-3, -2, -1, 0, 1]
    assert analysis.controllable is False
    assert values(lagrange(example("l2")).x) == numbers("1 3/2")


@pytest.mark.parametrize("sign", [1, -1])
def test_l3(example, sign):
    """The lecture minimises the negative; the file maximises."""
    negative = "min -3x1 - 4x2 - 3x3; 3x1 + 2x2 + x3 <= 4; x1, x2, x3 binary"
    result = lagrange(parse(negative) if sign > 0 else example("l3"), method="ascent")
    first, second = result.iterations
    assert (sign * first.value, values(first.u, first.x, first.subgradient)) == (
        -10,
        (0, 1, 1, 1, 2),
    )
    assert [line(piece.cut) for piece in first.columns] == [(-10 * sign, 2 * sign)]
    assert (sign * second.value, values(second.u)) == (-8, (1,))
    assert {line(piece.cut) for piece in second.columns} == {
        (-10 * sign, 2 * sign),
        (-7 * sign, -sign),
    }
    assert (result.status, sign * result.objective, values(result.x)) == ("bound", -7, (0, 1, 1))
    analysis = result.analysis
    assert analysis.breakpoints == [1, 2, 3]
    assert sorted(values(*analysis.subdifferentials[0].subgradients)) == [-1, 2]
    assert [sign * v for v in (analysis.v_lp, analysis.v_l, analysis.v_star)] == [-8, -8, -7]
    assert (analysis.gap, analysis.integrality_property) == (1, True)
    assert values(dantzig_wolfe(result.problem).relaxed_x) == numbers("1/3 1 1")


def dantzig_wolfe_rows(result):
    return [
        (*values(s.u, s.x), s.value, *line(s.columns[0].cut), *values(s.master.u), s.master.value)
        for s in result.iterations[:-1]
    ]


def weights(result):
    return {values(column.x): column.weight for column in result.columns}


def test_d1(example):
    result = dantzig_wolfe(example("d1"))
    assert line(result.columns[0].cut) == (0, -29)
    assert dantzig_wolfe_rows(result) == [
        numbers("0     2 2      -10  -10 29  5/29      -5"),
        numbers("5/29  2 0  -199/29   -6 -5  2/17 -112/17"),
    ]
    last = result.iterations[-1]
    assert (*values(last.u), last.value, last.lower, last.upper) == numbers("2/17" + " -112/17" * 3)
    assert values(last.x) in [(2, 0), (2, 2)]
    assert [step.reduced_cost for step in result.iterations] == [None, Fraction(-199, 29) + 5, 0]
    assert weights(result) == {(0, 0): 0, (2, 2): Fraction(5, 34), (2, 0): Fraction(29, 34)}


def test_d1_with_its_bounds_typed_as_rows(example):
    typed = parse("min -3x1 - 2x2; 12x1 + 17x2 <= 29; a: x1 <= 2; b: x2 <= 2")
    assert dantzig_wolfe_rows(dantzig_wolfe(typed)) == dantzig_wolfe_rows(
        dantzig_wolfe(example("d1"))
    )


def test_d1_full_master(example):
    result = dantzig_wolfe(example("d1"), full_master=True)
    assert {line(column.cut) for column in result.columns} == {
        (0, -29),
        (-10, 29),
        (-6, -5),
        (-4, 5),
    }
    assert (*values(result.first_master.u), result.first_master.value) == numbers("2/17 -112/17")


def test_d2(example):
    result = dantzig_wolfe(example("d2"))
    assert line(result.columns[0].cut) == (0, -15)
    assert dantzig_wolfe_rows(result) == [
        numbers("0    2 0    -10  -10  5  1/2 -15/2"),
        numbers("1/2  0 2  -19/2   -8 -3  1/4 -35/4"),
    ]
    last = result.iterations[-1]
    assert (*values(last.u), last.value) == numbers("1/4 -35/4")
    assert values(last.x) in [(2, 0), (0, 2)]
    assert weights(result) == {(2, 0): Fraction(3, 8), (0, 0): 0, (0, 2): Fraction(5, 8)}
    assert values(result.x) == numbers("3/4 5/4")


def benders_row(step):
    added = (*line(step.cuts[0]), *values(step.master.y), step.master.value) if step.cuts else ()
    return (*values(step.y, step.u, step.bound_duals), step.value, *added)


def test_b1(example):
    result = benders(example("b1"))
    assert list(map(benders_row, result.iterations)) == [
        numbers(" 0   1/4     0 0       -5      -5  -3/2  10     -20"),
        numbers("10     0     3 2        0     -10     1   2      -8"),
        numbers(" 2  2/17 27/17 0  -100/17  -94/17 -3/17   3 -103/17"),
        numbers(" 3  2/17 27/17 0  -103/17"),
    ]
    points = [values(step.x) for step in result.iterations]
    assert points == list(map(numbers, ["5/3 0", "2 2", "2 16/17", "2 26/17"]))
    assert (result.status, result.objective) == ("optimal", Fraction(-103, 17))


@pytest.mark.parametrize(
    ("cap", "second", "kind"),
    [
        (None, "3     1 0  none     -8    3  2 -35/2", "feasibility"),
        (1000, "3  1000 0   985  -8000 2995  2 -35/2", "optimality"),
    ],
)
def test_b2(example, cap, second, kind):
    result = benders(example("b2"), dual_cap=cap)
    assert list(map(benders_row, result.iterations)) == [
        numbers("0  0 3/2   -9/2   -9/2 -13/2  3   -24"),
        numbers(second),
        numbers("2  2 1/2  -33/2  -35/2   1/2  2 -33/2"),
    ]
    assert result.iterations[1].cuts[0].kind == kind
    assert (result.objective, *values(result.x)) == numbers("-33/2 3/2 1/2 2")
    assert not result.notes


@pytest.mark.parametrize("rule", ["1/k", "1/sqrt(k)"])
def test_dual_decomposition(example, rule):
    """The prices follow λ := max(0, λ - α·margin), to within the rounding of a millionth."""
    problem = example("dual_decomposition")
    result = lagrange(problem, step_rule=rule, step_size="1/10", iterations=200)
    assert len(result.structure.blocks) == 2
    for step, following in zip(result.iterations, result.iterations[1:], strict=False):
        assert float(step.step) == pytest.approx(
            0.1 / step.k ** (1 if rule == "1/k" else 0.5), 1e-5
        )
        for name, price in step.u.items():
            row = problem.row(name)
            margin = row.upper - sum(a * step.x[v] for v, a in row.coefficients.items())
            assert abs(following.u[name] - max(0, price - step.step * margin)) <= Fraction(1, 10**6)
    optimum = dantzig_wolfe(problem).objective
    assert optimum <= result.dual_bound < optimum * Fraction(201, 200)
