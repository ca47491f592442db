"""No false verdict either way, on final answers and written duals."""

import random
from fractions import Fraction

import pytest

from exactdecomp.homework.checker import Checker, check
from tests.homework import student
from tests.homework.student import dot, holds, linear, vector

SEEDS = range(25)


def solved(rng):
    """An LP with an optimum, often with several, and a last tableau."""
    while True:
        lp = student.random_lp(rng)
        if rng.random() < 0.4:
            lp.c = [-lp.sign * a for a in lp.rows[0][0]]
        tables, status = student.simplex(rng, student.first_table(lp))
        if status == "optimal":
            return lp, tables[-1], -lp.sign * tables[-1].z[-1]


def changed(rng, values):
    place = rng.randrange(len(values))
    step = rng.choice([1, -1, Fraction(1, 3), -2 * values[place] or 1])
    return [value + step * (k == place) for k, value in enumerate(values)]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_point_passes_exactly_when_it_is_optimal(seed):
    rng = random.Random(seed)
    lp, _, best = solved(rng)
    checker, corners = Checker(lp.problem()), student.vertices(lp)
    optimal = [x for x in corners if dot(lp.c, x) == best]
    middle = [sum(values) / len(optimal) for values in zip(*optimal, strict=True)]
    for x in [*corners, middle, *(changed(rng, x) for x in optimal)]:
        expected = "correct" if student.is_feasible(lp, x) and dot(lp.c, x) == best else "wrong"
        assert checker.check(f"x = {vector(x)}").verdict == expected
        by_name = "\n".join(f"x{j + 1} = {value}" for j, value in enumerate(x))
        assert checker.check(by_name).verdict == expected
    for x in [*optimal, middle]:
        slacks = [abs(dot(a, x) - b) for a, relation, b in lp.rows if relation != "="]
        assert checker.check(f"x = {vector(x + slacks)}").verdict == "correct"
        assert checker.check(f"x2 = {x[1]}").verdict == "correct"
        assert checker.check(f"x = {vector(student.decimal(rng, v, 2) for v in x)}").passed
        if slacks:
            assert checker.check(f"x = {vector(x + changed(rng, slacks))}").verdict == "wrong"


def are_optimal_prices(lp, y, best):
    ways = [{"<=": -lp.sign, ">=": lp.sign, "=": 0}[relation] for _, relation, _ in lp.rows]
    columns = zip(*(a for a, _, _ in lp.rows), strict=True)
    priced = all(lp.sign * (c - dot(a, y)) >= 0 for c, a in zip(lp.c, columns, strict=True))
    signed = all(way * price >= 0 for way, price in zip(ways, y, strict=True))
    return priced and signed and dot([b for _, _, b in lp.rows], y) == best


@pytest.mark.parametrize("seed", SEEDS)
def test_duals_pass_exactly_when_they_are_optimal_in_one_convention(seed):
    rng = random.Random(seed)
    lp, table, best = solved(rng)
    checker, y = Checker(lp.problem()), student.shadow_prices(lp, table)
    assert are_optimal_prices(lp, y, best)
    assert checker.check(f"duals = {vector(y)}").verdict == "correct"
    assert checker.check(f"y = {vector(student.decimal(rng, v, 3) for v in y)}").passed
    ways = [lp.sign if relation == ">=" else -lp.sign for _, relation, _ in lp.rows]
    u = [way * price for way, price in zip(ways, y, strict=True)]
    assert checker.check(f"u = {vector(u)}").verdict == "correct"
    costs = [lp.sign * cost for cost in table.z[: len(lp.c)]]
    assert checker.check(f"reduced costs = {vector(costs)}").verdict == "correct"
    either = [
        1 if relation == "=" else way for way, (_, relation, _) in zip(ways, lp.rows, strict=True)
    ]
    for _ in range(6):
        other = changed(rng, rng.choice([y, u]))
        readings = [
            other,
            *([w * v for w, v in zip(s, other, strict=True)] for s in (ways, either)),
        ]
        expected = any(are_optimal_prices(lp, reading, best) for reading in readings)
        assert checker.check(f"u = {vector(other)}").passed == expected


@pytest.mark.parametrize("seed", SEEDS)
def test_the_ranges_of_any_optimal_basis_pass(seed):
    rng = random.Random(seed)
    lp, table, _ = solved(rng)
    if any(k not in table.proper for k in table.basis):
        pytest.skip("a row is redundant")
    checker = Checker(lp.problem())

    def judge(subject, present, limits):
        lows = [present - value / rate for value, rate in limits if rate > 0]
        highs = [present - value / rate for value, rate in limits if rate < 0]
        low, high = max(lows, default="-inf"), min(highs, default="inf")
        assert checker.check(f"range {subject} = [{low}, {high}]").verdict == "correct"
        high = present + 1000 if high == "inf" else high + Fraction(1, 1009)
        assert checker.check(f"range {subject} = [{low}, {high}]").verdict == "wrong"

    for i, (_, relation, b) in enumerate(lp.rows):
        k = table.names.index(f"{'s' if relation == '<=' else 'a'}{i + 1}")
        judge(f"rhs c{i + 1}", b, [(row[-1], row[k]) for row in table.rows])
    for j, cost in enumerate(lp.c):
        row = table.rows[table.basis.index(j)] if j in table.basis else [0] * len(table.z)
        movable = [k for k in table.proper if k not in table.basis]
        judge(
            f"cost x{j + 1}", cost, [(table.z[k], lp.sign * ((k == j) - row[k])) for k in movable]
        )


@pytest.mark.parametrize("seed", SEEDS)
def test_rays_and_farkas_vectors_pass_exactly_when_they_prove_the_status(seed):
    rng = random.Random(seed)
    status = "optimal"
    while status == "optimal":
        lp = student.random_lp(rng, ("<=", ">=", ">="))
        _, status = student.simplex(rng, student.first_table(lp))
    checker = Checker(lp.problem())
    for _ in range(15):
        if status == "unbounded":
            d = [rng.choice([0, 0, 1, 2, 7]) for _ in lp.c]
            stays = all(holds(dot(a, d), relation, 0) for a, relation, _ in lp.rows)
            assert checker.check(f"ray = {vector(d)}").passed == (
                stays and lp.sign * dot(lp.c, d) < 0
            )
        else:
            u = [rng.choice([0, 1, 2, 5]) for _ in lp.rows]
            rows = [
                [v * (-1 if relation == ">=" else 1) for v in (*a, b)] for a, relation, b in lp.rows
            ]
            *left, right = (dot(u, column) for column in zip(*rows, strict=True))
            assert checker.check(f"farkas = {vector(u)}").passed == (min(left) >= 0 > right)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_written_dual_passes_in_any_dress_and_a_wrong_term_is_located(seed):
    rng = random.Random(seed)
    lp = student.random_lp(rng)
    # A dual row of one term could be a bound.
    while any(sum(bool(a[j]) for a, _, _ in lp.rows) < 2 for j in range(len(lp.c))):
        lp = student.random_lp(rng)
    kinds = [rng.choice([1, 1, 1, 0, -1]) for _ in lp.c]
    problem = lp.problem(bounds=[{1: (0, None), 0: (None, None), -1: (None, 0)}[k] for k in kinds])
    names = rng.sample(["p", "q", "r", "t", "y1", "y2", "y3", "y4"], len(lp.rows))
    turns = [rng.choice([1, 1, -1]) for _ in names]
    order = rng.sample(range(len(names)), len(names))

    def expression(values, factor):
        return linear([factor * turns[i] * values[i] for i in order], [names[i] for i in order])

    way = rng.choice([1, 1, -1])
    lines = [
        f"{'max' if lp.sign * way > 0 else 'min'} {expression([b for _, _, b in lp.rows], way)}"
    ]
    rows = []
    for j in rng.sample(range(len(lp.c)), len(lp.c)):
        factor, column = rng.choice([1, 1, -1, 2]), [a[j] for a, _, _ in lp.rows]
        relation = {1: "<=", -1: ">=", 0: "="}[kinds[j] * lp.sign * (1 if factor > 0 else -1)]
        rows.append(len(lines))
        lines.append(f"{expression(column, factor)} {relation} {factor * lp.c[j]}")
    for name, turn, (_, relation, _) in zip(names, turns, lp.rows, strict=True):
        sign = turn * {"<=": -lp.sign, ">=": lp.sign, "=": 0}[relation]
        lines.append(f"{name} {['free', '>= 0', '<= 0'][sign]}")
    result = check(problem, "dual:\n" + "\n".join(lines))
    assert result.verdict == "correct", result
    line = rng.choice([0, *rows])
    lines[line] += f" + 11 {names[0]}" if line == 0 else " + 1/7"
    result = check(problem, "dual:\n" + "\n".join(lines))
    assert [(claim.line, claim.verdict) for claim in result.claims] == [(line + 2, "wrong")], result
