"""No false verdict either way, on whole runs of Dantzig-Wolfe and Benders."""

import random
from fractions import Fraction
from itertools import combinations, product

import pytest

from exactdecomp import parse
from exactdecomp.homework.checker import check
from tests.homework import student
from tests.homework.student import dot, linear, vector

SEEDS = range(25)


def as_answer(rng, rounds):
    """Each round maps a title to its cell. They come as lines or as a table."""
    if rng.random() < 0.5:
        titles = list(dict.fromkeys(title for cells in rounds for title in cells))
        rows = [
            [str(k + 1), *(str(cells.get(t, "")) for t in titles)] for k, cells in enumerate(rounds)
        ]
        return ["| " + " | ".join(row) + " |" for row in [["k", *titles], *rows]]
    lines, is_headed = [], rng.random() < 0.5
    for number, cells in enumerate(rounds, 1):
        lines += [f"Iteration {number}"] * is_headed
        lines += [
            f"cut: {cell}" if title == "cut" else f"{title} = {cell}"
            for title, cell in cells.items()
        ]
    return lines


def assert_found(rng, problem, rounds, shift):
    """The run passes, and fails first at the one cell that `shift` then makes false."""
    state = rng.getstate()
    right = as_answer(rng, rounds)
    result = check(problem, "\n".join(right))
    assert result.verdict == "correct", result
    assert not result.notes
    shift(rng.choice(rounds))
    rng.setstate(state)
    wrong = as_answer(rng, rounds)
    (line,) = (k + 1 for k, text in enumerate(wrong) if text != right[k])
    result = check(problem, "\n".join(wrong))
    assert [claim.line for claim in result.claims if not claim.passed] == [line], result


def shifter(rng, titles):
    def shift(cells):
        title = rng.choice([title for title in titles if title in cells])
        is_number = isinstance(cells[title], Fraction)
        cells[title] = (
            cells[title] + 1000 if is_number else f"{cells[title]} {rng.choice('+-')} 1/3"
        )

    return shift


@pytest.mark.parametrize("seed", SEEDS)
def test_dantzig_wolfe_runs(seed):
    rng = random.Random(seed)
    sign, n, is_integer = rng.choice([1, -1]), rng.randint(2, 3), rng.random() < 0.4
    names = [f"x{j + 1}" for j in range(n)]
    c = [-sign * rng.randint(1, 9) for _ in names]
    a, b, room = [rng.randint(1, 9) for _ in names], rng.randint(3, 15), rng.randint(2, 5)
    own = [rng.randint(1, 3) for _ in names]
    way = rng.choice([1, -1])
    problem = parse(
        f"{'min' if sign > 0 else 'max'} {linear(c, names)}\n"
        f"s.t. {linear([way * v for v in a], names)} {'<=' if way > 0 else '>='} {way * b}\n"
        f"{linear(own, names)} <= {room}\n{'all integer' * is_integer}\ncoupling: c1"
    )
    points = student.vertices(
        student.Lp("min", c, [(list(map(Fraction, own)), "<=", Fraction(room))])
    )
    if is_integer:
        points = [x for x in product(range(room + 1), repeat=n) if dot(own, x) <= room]
    shown = rng.choice([sign, 1])  # A max may be written as the min of its negative.
    u, cuts, rounds, best = Fraction(0), [(0, -b)], [], None
    while True:
        pieces = [(sign * dot(c, x), dot(a, x) - b, x) for x in points]
        value = min(cost + u * g for cost, g, _ in pieces)
        cost, g, x = rng.choice([p for p in pieces if p[0] + u * p[1] == value])
        best = value if best is None else max(best, value)
        rounds.append({"u": u, "x": vector(x), "phi(u)": shown * value, "subgradient": g})
        cuts.append((cost, g))
        rounds[-1]["cut"] = (
            f"q {'<=' if shown > 0 else '>='} {linear([shown * g], ['u'], shown * cost)}"
        )
        crossings = [
            (p - q) / Fraction(t - s) for (p, s), (q, t) in combinations(cuts, 2) if s != t
        ]
        heights = {v: min(p + s * v for p, s in cuts) for v in [Fraction(0), *crossings] if v >= 0}
        top = max(heights.values())
        u = rng.choice([v for v in heights if heights[v] == top])
        rounds[-1] |= {
            "master: u, q": f"{u}, {shown * top}",
            "lower" if shown > 0 else "upper": shown * best,
        }
        if top == best:
            break
    assert_found(
        rng, problem, rounds, shifter(rng, ["phi(u)", "subgradient", "cut", "master: u, q"])
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_benders_runs(seed):
    rng = random.Random(seed)
    sign, count = rng.choice([1, -1]), rng.randint(1, 2)
    xs, ys = ["x1", "x2"], ["y1", "y2"] if count == 2 else ["y"]
    c, f = [Fraction(-sign * rng.randint(1, 6)) for _ in xs], [rng.randint(-6, 6) or 1 for _ in ys]
    rows = [
        (
            [Fraction(rng.randint(1, 5)) for _ in xs],
            [rng.randint(-3, 4) for _ in ys],
            rng.randint(2, 9),
        )
        for _ in range(2)
    ]
    sense = "min" if sign > 0 else "max"
    text = [
        f"{sense} {linear(c + f, xs + ys)}",
        *(f"{linear(a + g, xs + ys)} <= {b}" for a, g, b in rows),
    ]
    text[1] = "s.t. " + text[1]
    problem = parse(
        "\n".join([*text, *(f"0 <= {y} <= 3, integer" for y in ys), f"master: {', '.join(ys)}"])
    )
    in_recourse = rng.random() < 0.5
    choices, y, cuts, rounds, best = (
        list(product(range(4), repeat=count)),
        (0,) * count,
        [],
        [],
        None,
    )
    while True:
        lp = student.Lp(sense, c, [(a, "<=", Fraction(b - dot(g, y))) for a, g, b in rows])
        rounds.append(cells := {"y": vector(y)})
        if broken := [i for i, (_, _, b) in enumerate(lp.rows) if b < 0]:
            i, scale = rng.choice(broken), rng.randint(1, 3)
            _, g, b = rows[i]
            cells["u"], cells["psi(y)"] = vector(scale * (k == i) for k in range(2)), "infeasible"
            cells["cut"] = f"{linear([scale * v for v in g], ys)} <= {scale * b}"
            choices = [point for point in choices if dot(g, point) <= b]
        else:
            table = student.simplex(rng, student.first_table(lp))[0][-1]
            prices, x = student.shadow_prices(lp, table), [table.value(name) for name in xs]
            value = dot(c, x) + dot(f, y)
            best = value if best is None else sign * min(sign * best, sign * value)
            slopes = [-dot(prices, [g[k] for _, g, _ in rows]) for k in range(count)]
            cuts.append(
                (
                    [s + v for s, v in zip(slopes, f, strict=True)],
                    dot(prices, [b for _, _, b in rows]),
                )
            )
            bound = linear(slopes if in_recourse else cuts[-1][0], ys, cuts[-1][1])
            cells |= {"x": vector(x), "u": vector(map(abs, prices)), "psi(y)": value}
            cells["cut"] = f"{'theta' if in_recourse else 'q'} {'>=' if sign > 0 else '<='} {bound}"
        heights = {p: max(sign * (dot(s, p) + constant) for s, constant in cuts) for p in choices}
        least = min(heights.values())
        y = rng.choice([point for point in choices if heights[point] == least])
        cells[f"master: {', '.join(ys)}, q"] = ", ".join(map(str, [*y, sign * least]))
        cells["upper" if sign > 0 else "lower"] = best
        if sign * least == best:
            break
    for cells in rounds:
        cells.pop("x", None) if any("x" not in other for other in rounds) else None
    titles = [f"master: {', '.join(ys)}, q", "upper", "lower"]
    assert_found(rng, problem, rounds, shifter(rng, titles))
