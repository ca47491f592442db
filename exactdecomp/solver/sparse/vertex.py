"""The exact values and prices of one basis."""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from exactdecomp.model.numbers import over_common_denominator
from exactdecomp.solver.budget import Budget
from exactdecomp.solver.sparse.program import BASIC, LOWER, UPPER, Basis, Program
from exactdecomp.solver.sparse.system import System


class Scaled(NamedTuple):
    """A number for each variable and row: `tops[k] / bottom`, with bottom > 0."""

    tops: list[int]
    bottom: int


class Vertex:
    """A basic solution, feasible or not. A basis that is singular, or none at all, is mended.

    Only the basic variables and the rows at a bound form a system of equations.
    """

    def __init__(self, program: Program, basis: Basis, budget: Budget) -> None:
        self.program = program
        n = program.width
        tight = {
            i: {j: entry for j, entry in row.items() if basis[j] == BASIC}
            for i, row in enumerate(program.matrix.rows)
            if basis[n + i] != BASIC
        }
        self._system = system = System(tight, budget)
        self.basis = program.at_bounds(
            [
                LOWER if s == BASIC and j not in system.columns else s
                for j, s in enumerate(basis[:n])
            ]
            + [s if i in system.rows else BASIC for i, s in enumerate(basis[n:])]
        )

    @cached_property
    def values(self) -> Scaled:
        lower, upper = self.program.lower, self.program.upper
        held = {
            k: bound
            for k, status in enumerate(self.basis)
            if status != BASIC and (bound := upper[k] if status == UPPER else lower[k])
        }
        tops, common = over_common_denominator(held.values())
        values = self.following(dict(zip(held, tops, strict=True)))
        return Scaled(values.tops, values.bottom * common)

    @cached_property
    def violations(self) -> dict[int, int]:
        """-1 for what is below its lower bound, and 1 for what is above its upper bound."""
        tops, bottom = self.values
        violations = {}
        for k, status in enumerate(self.basis):
            if status == BASIC:
                low, high = self.program.lower[k], self.program.upper[k]
                if low is not None and tops[k] * low.denominator < low.numerator * bottom:
                    violations[k] = -1
                elif high is not None and tops[k] * high.denominator > high.numerator * bottom:
                    violations[k] = 1
        return violations

    @cached_property
    def reduced_costs(self) -> Scaled:
        """Those of the program's objective. A row's is its shadow price."""
        return self.priced(self.program.costs)

    @property
    def is_known_feasible(self) -> bool:
        """Whether the values have been worked out already, and meet every bound."""
        return "violations" in vars(self) and not self.violations

    @property
    def is_optimal(self) -> bool:
        return not self.violations and not self.improving(self.reduced_costs)

    @property
    def cost(self) -> int:
        """The objective, times `cost_scale` and the values' denominator."""
        return sum(cost * self.values.tops[j] for j, cost in self.program.costs.items())

    def improving(self, reduced_costs: Scaled) -> list[int]:
        """What could leave its bound and lower the costs."""
        basis, lower, upper = self.basis, self.program.lower, self.program.upper
        return [
            k
            for k, cost in enumerate(reduced_costs.tops)
            if cost
            and basis[k] != (LOWER if cost > 0 else UPPER)
            and (lower[k] is None or lower[k] != upper[k])
        ]

    def following(self, nonbasic: Mapping[int, int]) -> Scaled:
        """Everything's value, given the non-zero values of what is not basic."""
        n, columns = self.program.width, self.program.matrix.columns
        activities = [0] * len(self.program.matrix.rows)
        for j, value in nonbasic.items():
            if j < n:
                for i, entry in columns[j].items():
                    activities[i] += entry * value
        basic, bottom = self._system.solve(
            {i: nonbasic.get(n + i, 0) - activities[i] for i in self._system.rows}
        )
        tops = [0] * n + [activity * bottom for activity in activities]
        for j, value in basic.items():
            tops[j] = value
            for i, entry in columns[j].items():
                if i not in self._system.rows:
                    tops[n + i] += entry * value
        for i in self._system.rows:
            tops[n + i] = 0
        for k, value in nonbasic.items():
            tops[k] = value * bottom
        return Scaled(tops, bottom)

    def priced(self, costs: Mapping[int, int]) -> Scaled:
        """The reduced costs for costs on the variables and on the basic rows."""
        n, rows, basic = self.program.width, self.program.matrix.rows, self._system.columns
        direct = [0] * n
        for k, cost in costs.items():
            for j, entry in rows[k - n].items() if k >= n else ((k, 1),):
                direct[j] += cost * entry
        prices, bottom = self._system.solve({j: direct[j] for j in basic}, transposed=True)
        tops = [0 if j in basic else cost * bottom for j, cost in enumerate(direct)]
        tops += [0] * len(rows)
        for i, price in prices.items():
            tops[n + i] = price
            for j, entry in rows[i].items():
                if j not in basic:
                    tops[j] -= entry * price
        return Scaled(tops, bottom)
