"""The advisor of the base install: a primal simplex in Python's floats.

It is far slower than HiGHS, and far faster than exact pivots. It has Devex pricing, Harris's ratio
test, and bounds that are first loosened at random against degeneracy.
"""

import math
from random import Random

from exactdecomp.solver.budget import Budget
from exactdecomp.solver.sparse.elimination import Sparse
from exactdecomp.solver.sparse.float_basis import FloatBasis
from exactdecomp.solver.sparse.floating import Advice, Approximation, Belief
from exactdecomp.solver.sparse.program import BASIC, LOWER, UPPER, Basis

_TOLERANCE = 1e-9
_LOOSENING = 1e-6
_LEAST_PIVOT = 1e-8
_MOST_UPDATES = 40


def advise(lp: Approximation, start: Basis | None, budget: Budget) -> Advice:
    """Solve in floating point, from a basis if one is given."""
    n = len(lp.costs)
    try:
        simplex = _Simplex(lp, start or [LOWER] * n + [BASIC] * (len(lp.lower) - n), budget)
        simplex.run(_LOOSENING)
        return Advice(simplex.run(0.0), simplex.status)
    except ArithmeticError:
        return Advice("unknown")


class _Simplex:
    """Works on A·x - s = 0, scaled. `head` lists what is basic, by position."""

    def __init__(self, lp: Approximation, start: Basis, budget: Budget) -> None:
        self.budget = budget
        self.width = n = len(lp.costs)
        self.columns, units = _scaled_columns(lp)
        self.rows: list[Sparse] = [{} for _ in units[n:]]
        for k, column in enumerate(self.columns):
            for i, entry in column.items():
                self.rows[i][k] = entry
        self.costs = {j: cost * units[j] for j, cost in enumerate(lp.costs) if cost}
        self.bounds = [
            (low / unit, high / unit)
            for low, high, unit in zip(lp.lower, lp.upper, units, strict=True)
        ]
        self.status = list(start)
        self.head = [k for k, status in enumerate(start) if status == BASIC]
        self.weights = [1.0] * len(units)
        self.reduced: Sparse | None = None

    def run(self, loosening: float) -> Belief:
        random = Random(0)
        slack = [loosening * (1 + random.random()) * (low < high) for low, high in self.bounds]
        self.lower = [low - more for (low, _), more in zip(self.bounds, slack, strict=True)]
        self.upper = [high + more for (_, high), more in zip(self.bounds, slack, strict=True)]
        self.refactor()
        for _ in range(200 + 10 * len(self.columns)):
            self.budget.check()
            violations = self.violations()
            if violations or self.reduced is None:
                self.price(violations or self.costs)
            choice = self.entering()
            if choice is None:
                return "infeasible" if violations else "optimal"
            if not self.step(*choice, violations):
                return "unknown" if violations else "unbounded"
            if violations:
                self.reduced = None
            if len(self.basis.updates) >= _MOST_UPDATES:
                self.refactor()
        return "unknown"

    def refactor(self) -> None:
        """Factor the basis anew, with rows in place of dependent columns, and recompute x."""
        self.basis = FloatBasis([self.columns[k] for k in self.head], self.budget)
        if len(self.basis.pivots) < len(self.rows):
            covered = {pivot.row for pivot in self.basis.pivots}
            self.head = [self.head[pivot.column] for pivot in self.basis.pivots]
            self.head += [self.width + i for i in range(len(self.rows)) if i not in covered]
            self.basis = FloatBasis([self.columns[k] for k in self.head], self.budget)
        self.x = [0.0] * len(self.columns)
        rhs: Sparse = {}
        basic = set(self.head)
        for k, column in enumerate(self.columns):
            if k in basic:
                self.status[k] = BASIC
            elif value := self.rest(k, at_upper=self.status[k] == UPPER):
                for i, entry in column.items():
                    rhs[i] = rhs.get(i, 0.0) - entry * value
        for position, value in self.basis.times_inverse(rhs).items():
            self.x[self.head[position]] = value
        self.reduced = None

    def rest(self, k: int, *, at_upper: bool) -> float:
        """Make something non-basic, at a bound that it has or else at zero."""
        low, high = self.lower[k], self.upper[k]
        self.status[k] = UPPER if high < math.inf and (at_upper or low == -math.inf) else LOWER
        self.x[k] = high if self.status[k] == UPPER else low if low > -math.inf else 0.0
        return self.x[k]

    def violations(self) -> Sparse:
        x, lower, upper = self.x, self.lower, self.upper
        return {
            k: 1.0 if x[k] > upper[k] else -1.0
            for k in self.head
            if not lower[k] - 10 * _TOLERANCE <= x[k] <= upper[k] + 10 * _TOLERANCE
        }

    def price(self, costs: Sparse) -> None:
        basic = {position: -costs[k] for position, k in enumerate(self.head) if k in costs}
        self.reduced = self.sum_of_rows(self.basis.prices(basic), dict(costs))

    def sum_of_rows(self, weights: Sparse, total: Sparse) -> Sparse:
        for i, weight in weights.items():
            for k, entry in self.rows[i].items():
                total[k] = total.get(k, 0.0) + weight * entry
        return total

    def entering(self) -> tuple[int, float] | None:
        """The best candidate and the sign of its move."""
        assert self.reduced is not None
        x, lower, upper, status, weights = self.x, self.lower, self.upper, self.status, self.weights
        scores = [
            (cost * cost / weights[k], k)
            for k, cost in self.reduced.items()
            if (x[k] > lower[k] if cost > _TOLERANCE else cost < -_TOLERANCE and x[k] < upper[k])
            and status[k] != BASIC
        ]
        if not scores:
            return None
        _, best = max(scores)
        return best, -math.copysign(1.0, self.reduced[best])

    def step(self, entering: int, sign: float, violations: Sparse) -> bool:
        """Move as far as the bounds allow. False if they allow any length."""
        solved = self.basis.times_inverse(self.columns[entering])
        length, position, at_upper = self.ratio_test(solved, sign, violations)
        if self.upper[entering] - self.lower[entering] <= length:
            length, position = self.upper[entering] - self.lower[entering], None
        if length == math.inf:
            return False
        for other, entry in solved.items():
            self.x[self.head[other]] -= sign * length * entry
        if position is None:
            self.rest(entering, at_upper=sign > 0)
            return True
        self.x[entering] += sign * length
        self.update_prices(entering, position, solved[position])
        self.rest(self.head[position], at_upper=at_upper)
        self.head[position], self.status[entering] = entering, BASIC
        self.basis.exchange(position, solved)
        return True

    def ratio_test(
        self, solved: Sparse, sign: float, violations: Sparse
    ) -> tuple[float, int | None, bool]:
        """The length, the position that blocks, and whether at its upper bound."""
        blocking = []
        for position, entry in solved.items():
            k, slope = self.head[position], -sign * entry
            if abs(slope) > _LEAST_PIVOT and violations.get(k, 0.0) * slope <= 0:
                at_upper = violations.get(k, slope) > 0
                length = ((self.upper if at_upper else self.lower)[k] - self.x[k]) / slope
                if length < math.inf:
                    blocking.append((abs(slope), length, position, at_upper))
        if not blocking:
            return math.inf, None, False
        reach = min([length + _TOLERANCE / size for size, length, _, _ in blocking])
        _, length, position, at_upper = max(item for item in blocking if not item[1] > reach)
        return max(length, 0.0), position, at_upper

    def update_prices(self, entering: int, position: int, pivot: float) -> None:
        reduced, weights = self.reduced, self.weights
        assert reduced is not None
        factor, weight = reduced[entering] / pivot, weights[entering] / pivot**2
        for k, entry in self.sum_of_rows(self.basis.prices({position: 1.0}), {}).items():
            reduced[k] = reduced.get(k, 0.0) - factor * entry
            if (new := weight * entry * entry) > weights[k]:
                weights[k] = new
        weights[self.head[position]] = max(weight, 1.0)
        if weight > 1e7:
            self.weights = [1.0] * len(weights)


def _scaled_columns(lp: Approximation) -> tuple[list[Sparse], list[float]]:
    """The columns of A and -I with entries near 1, and the unit of each."""
    n = len(lp.costs)
    columns = [
        {i: a for i, a in zip(lp.indices[start:end], lp.values[start:end], strict=True) if a}
        for start, end in zip(lp.starts, lp.starts[1:], strict=False)
    ]
    row_units, units = [1.0] * (len(lp.lower) - n), [1.0] * n
    for _ in range(3):
        sizes: list[list[float]] = [[] for _ in row_units]
        for column, unit in zip(columns, units, strict=True):
            for i, entry in column.items():
                sizes[i].append(abs(entry) * unit)
        row_units = list(map(_middle, sizes))
        units = [1 / _middle([abs(a) / row_units[i] for i, a in c.items()]) for c in columns]
    scaled = [
        {i: entry * unit / row_units[i] for i, entry in column.items()}
        for column, unit in zip(columns, units, strict=True)
    ]
    return scaled + [{i: -1.0} for i in range(len(row_units))], units + row_units


def _middle(sizes: list[float]) -> float:
    largest = max(sizes, default=1.0)
    return math.sqrt(largest * max(min(sizes, default=1.0), largest * 1e-8))
