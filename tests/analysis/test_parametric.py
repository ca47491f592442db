import random
from dataclasses import replace
from fractions import Fraction as F
from itertools import pairwise

import pytest

from exactdecomp import InputError, VerificationError, parse, read
from exactdecomp.analysis.parametric import parametric
from exactdecomp.analysis.pieces import Family
from exactdecomp.model.errors import LimitError
from exactdecomp.solver.budget import Budget
from tests.analysis.problems import TINY, answer, random_lp, with_cost, with_row


def moved(problem, kind, direction, delta):
    for name, rate in direction.items():
        if kind == "cost":
            problem = with_cost(problem, name, problem.objective.get(name, 0) + delta * rate)
        else:
            row = problem.row(name)
            lower, upper = (s if s is None else s + delta * rate for s in (row.lower, row.upper))
            problem = with_row(problem, name, lower=lower, upper=upper)
    return problem


@pytest.mark.parametrize("seed", range(120))
def test_every_piece_agrees_with_fresh_solves(seed):
    problem, rng = random_lp(seed), random.Random(-seed)
    kind = rng.choice(["cost", "rhs"]) if problem.rows else "cost"
    names = problem.variable_names if kind == "cost" else problem.row_names
    direction = {name: rng.randint(-2, 2) for name in names} | {rng.choice(names): 1}
    result = parametric(problem, **{kind: direction})
    pieces = result.pieces
    assert pieces[0].low is None
    assert pieces[-1].high is None
    assert all(a.high is not None and a.high == b.low for a, b in pairwise(pieces))
    for piece in pieces:
        low, high = (
            -(10**6) if piece.low is None else piece.low,
            10**6 if piece.high is None else piece.high,
        )
        for delta in (low + TINY, F(low + high, 2), high - TINY) if low < high else (low,):
            expected = answer(moved(problem, kind, direction, delta))
            assert (piece.status, result.value_at(delta)) == expected
    for delta in result.breakpoints:
        assert result.value_at(delta) == answer(moved(problem, kind, direction, delta))[1]


def outline(result):
    return [(piece.status, piece.low, piece.high, piece.slope) for piece in result.pieces]


def test_the_problem_may_have_an_optimum_only_away_from_zero():
    assert outline(parametric(parse("max x; x + y <= -3"), rhs=[1])) == [
        ("infeasible", None, 3, None),
        ("optimal", 3, None, 1),
    ]
    assert outline(parametric(parse("max 2x; x - y <= 1"), cost={"y": 1})) == [
        ("optimal", None, -2, 0),
        ("unbounded", -2, None, None),
    ]


def test_a_single_feasible_value():
    result = parametric(parse("min x; x + y = 1; x + y = 3"), rhs={"c1": 1})
    assert [(p.status, p.low, p.high) for p in result.pieces] == [
        ("infeasible", None, 2),
        ("optimal", 2, 2),
        ("infeasible", 2, None),
    ]


def test_a_free_variable_that_changes_sign_makes_no_new_piece():
    result = parametric(parse("max x; x + y <= 4; x - y <= 2; x, y free"), rhs=[1, 0])
    assert outline(result) == [("optimal", None, None, F(1, 2))]


@pytest.mark.parametrize("index", range(4))
@pytest.mark.parametrize(("end", "way"), [("low", -1), ("high", 1)])
def test_the_verifier_rejects_a_piece_that_claims_too_much(index, end, way):
    problem = parse("max 6x1 + 8x2; 5x1 + 10x2 <= 60; 4x1 + 4x2 <= 40")
    piece = parametric(problem, rhs=[1, 0]).pieces[index]
    family = Family(problem, lower={"c1": F(1)}, upper={"c1": F(1)})
    assert family.proven(piece) is piece
    if getattr(piece, end) is not None:
        for further in (getattr(piece, end) + way * TINY, None):
            with pytest.raises(VerificationError):
                family.proven(replace(piece, **{end: further}))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "either the costs"),
        ({"cost": [1, 0], "rhs": [1]}, "either the costs"),
        ({"rhs": [0]}, "direction is zero"),
        ({"rhs": [1, 2]}, "expected 1 number, not 2"),
        ({"cost": {"q": 1}}, "no variable named 'q'"),
    ],
)
def test_a_bad_direction_is_explained(options, message):
    with pytest.raises(InputError, match=message):
        parametric(parse("max x + y; x + 2y <= 4"), **options)


def stop_after(monkeypatch, checks):
    left = iter(range(checks))

    def check(budget):
        if next(left, None) is None:
            raise KeyboardInterrupt

    monkeypatch.setattr(Budget, "check", check)


@pytest.mark.parametrize("checks", range(8))
def test_a_limit_keeps_the_pieces_found(monkeypatch, cli, examples, checks):
    problem = read(examples / "s5.txt")
    whole = parametric(problem, rhs={"c1": 1})
    stop_after(monkeypatch, checks)
    part = parametric(problem, rhs={"c1": 1})
    assert part.complete == (part.pieces == whole.pieces) == (not part.notes)
    assert all(piece in whole.pieces for piece in part.pieces)
    assert all(left.high == right.low for left, right in pairwise(part.pieces))
    assert ("interrupted" in part.render()) != part.complete
    stop_after(monkeypatch, checks)
    run = cli("parametric", examples / "s5.txt", "--rhs", "c1=1", "--format", "json")
    assert run.status == (0 if part.complete else 3)


def test_no_value_is_claimed_beyond_a_limit():
    part = parametric(parse("min -x; c1: x <= 4; x <= 9"), rhs=[1, 0], time_limit=0)
    assert (part.status, part.pieces) == ("limit", ())
    part = parametric(parse("min x; c1: x <= 4"), rhs=[1], time_limit=0)
    assert (part.complete, part.value_at(-4)) == (False, 0)
    with pytest.raises(LimitError, match="δ = -5"):
        part.value_at(-5)
