"""A student who shares no code with the product: plain tableaux, random legal choices."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

from exactdecomp import Problem

ZERO, ONE = Fraction(0), Fraction(1)


@dataclass
class Lp:
    sense: str
    c: list
    rows: list  # (coefficients, relation, rhs)

    @property
    def sign(self):
        return 1 if self.sense == "min" else -1

    def problem(self, **options):
        a, relations, b = zip(*self.rows, strict=True)
        return Problem.from_matrices(self.c, a, b, sense=self.sense, relations=relations, **options)


def random_lp(rng, relations=("<=", "<=", "<=", ">=", "=")):
    n, m = rng.randint(2, 4), rng.randint(2, 4)
    rows = []
    while len(rows) < m:
        a = [Fraction(rng.randint(-2, 6)) for _ in range(n)]
        if sum(map(bool, a)) > 1:
            relation = rng.choice(relations)
            rows.append((a, relation, Fraction(rng.randint(0, 20 if relation == "<=" else 8))))
    costs = [Fraction(rng.choice([-3, -2, -1, 1, 2, 3, 4, 5, 7])) for _ in range(n)]
    return Lp(rng.choice(["min", "max"]), costs, rows)


@dataclass
class Table:
    """`z` and `w` hold reduced costs for minimising, and end with minus their value."""

    names: list
    basis: list
    rows: list
    z: list
    w: list | None
    phase: int = 2

    def pivot(self, r, k):
        unit = [a / self.rows[r][k] for a in self.rows[r]]

        def clear(row):
            return [a - row[k] * b for a, b in zip(row, unit, strict=True)]

        rows = [unit if i == r else clear(row) for i, row in enumerate(self.rows)]
        basis = [k if i == r else b for i, b in enumerate(self.basis)]
        return Table(self.names, basis, rows, clear(self.z), self.w and clear(self.w), self.phase)

    def value(self, name):
        pairs = zip(self.basis, self.rows, strict=True)
        return next((row[-1] for k, row in pairs if self.names[k] == name), ZERO)

    @property
    def proper(self):
        return [k for k, name in enumerate(self.names) if name[0] != "a"]


def first_table(lp, *, artificials=True):
    """Without artificials, each >= row is negated, for the dual simplex method."""
    slacks = [i for i, (_, relation, _) in enumerate(lp.rows) if relation != "="]
    needy = [i for i, (_, relation, _) in enumerate(lp.rows) if relation != "<=" and artificials]
    names = [f"x{j + 1}" for j in range(len(lp.c))]
    names += [f"s{i + 1}" for i in slacks] + [f"a{i + 1}" for i in needy]
    rows, basis = [], []
    for i, (a, relation, b) in enumerate(lp.rows):
        way = -1 if relation == ">=" else 1
        row = [
            *a,
            *(Fraction(way * (i == k)) for k in slacks),
            *(Fraction(i == k) for k in needy),
            b,
        ]
        rows.append(row if artificials else [way * entry for entry in row])
        basis.append(names.index(f"{'a' if i in needy else 's'}{i + 1}"))
    z = [lp.sign * cost for cost in lp.c] + [ZERO] * (len(names) - len(lp.c) + 1)
    w = [Fraction(name[0] == "a") for name in names] + [ZERO]
    for i in needy:
        w = [a - b for a, b in zip(w, rows[i], strict=True)]
    return Table(names, basis, rows, z, w if needy else None, 1 if needy else 2)


def primal_step(rng, table):
    """Any improving column, and any row of least ratio. Or how the phase ends."""
    costs = table.w if table.phase == 1 else table.z
    entering = [k for k in table.proper if costs[k] < 0]
    if not entering:
        return "done"
    k = rng.choice(entering)
    ratios = {i: row[-1] / row[k] for i, row in enumerate(table.rows) if row[k] > 0}
    if not ratios:
        return "unbounded"
    return rng.choice([i for i in ratios if ratios[i] == min(ratios.values())]), k


def dual_step(rng, table):
    negative = [i for i, row in enumerate(table.rows) if row[-1] < 0]
    if not negative:
        return "done"
    r = rng.choice(negative)
    ratios = {k: table.z[k] / -a for k, a in enumerate(table.rows[r][:-1]) if a < 0}
    if not ratios:
        return "infeasible"
    return r, rng.choice([k for k in ratios if ratios[k] == min(ratios.values())])


def simplex(rng, table, step=primal_step):
    """The tables from this one on, and the status."""
    tables = [table]
    while len(tables) < 60:
        table = tables[-1]
        move = step(rng, table)
        if not isinstance(move, str):
            tables.append(table.pivot(*move))
        elif move != "done" or table.phase == 2:
            return tables, "optimal" if move == "done" else move
        elif table.w[-1]:
            return tables, "infeasible"
        else:
            stuck = [i for i, k in enumerate(table.basis) if k not in table.proper]
            exits = [(i, k) for i in stuck for k in table.proper if table.rows[i][k]]
            moved = Table(table.names, table.basis, table.rows, table.z, table.w, 2)
            tables.append(table.pivot(*rng.choice(exits)) if exits else moved)
    return tables, "cycling"


def shadow_prices(lp, table):
    prices = []
    for i, (_, relation, _) in enumerate(lp.rows):
        cost = table.z[table.names.index(f"{'a' if relation == '=' else 's'}{i + 1}")]
        prices.append(lp.sign * cost * (1 if relation == ">=" else -1))
    return prices


def dot(a, b):
    return sum((p * q for p, q in zip(a, b, strict=True)), ZERO)


def holds(value, relation, rhs):
    return {"<=": value <= rhs, ">=": value >= rhs, "=": value == rhs}[relation]


def is_feasible(lp, x):
    return min(x) >= 0 and all(holds(dot(a, x), relation, b) for a, relation, b in lp.rows)


def vertices(lp):
    """By trying every choice of as many tight constraints as there are variables."""
    n = len(lp.c)
    planes = [[*a, b] for a, _, b in lp.rows]
    planes += [[*(Fraction(j == k) for j in range(n)), ZERO] for k in range(n)]
    found = []
    for chosen in combinations(planes, n):
        table = Table([], [None] * n, list(chosen), [ZERO] * (n + 1), None)
        for k in range(n):
            r = next((i for i in range(n) if table.basis[i] is None and table.rows[i][k]), None)
            if r is None:
                break
            table = table.pivot(r, k)
        else:
            x = [table.rows[table.basis.index(k)][-1] for k in range(n)]
            found += [x] if is_feasible(lp, x) and x not in found else []
    return found


def vector(values):
    return f"({', '.join(map(str, values))})"


def linear(coefficients, names, constant=0):
    terms = [
        f"{'+' if a >= 0 else '-'} {abs(a)} {name}"
        for a, name in zip(coefficients, names, strict=True)
        if a
    ]
    return " ".join(
        [*terms, f"{'+' if constant >= 0 else '-'} {abs(constant)}"][
            : None if constant or not terms else -1
        ]
    )


def decimal(rng, value, places):
    """Rounded or truncated."""
    scaled = abs(value) * 10**places
    digits = str(int(scaled + rng.choice([0, Fraction(1, 2)]))).zfill(places + 1)
    return f"{'-' * (value < 0)}{digits[:-places]}.{digits[-places:]}"
