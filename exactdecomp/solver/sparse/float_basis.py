"""A basis matrix in floating point, factored once and then updated in product form."""

from collections.abc import Iterator
from typing import Any

from exactdecomp.solver.budget import Budget
from exactdecomp.solver.sparse.elimination import Active, Factors, Sparse

_NEGLIGIBLE = 1e-13


class FloatBasis(Factors):
    """Columns are known by their position in the basis."""

    def __init__(self, columns: list[Sparse], budget: Budget) -> None:
        rows: dict[int, Sparse] = {i: {} for i in range(len(columns))}
        for position, column in enumerate(columns):
            for i, entry in column.items():
                rows[i][position] = entry
        super().__init__(rows, budget)
        self.updates: list[tuple[int, float, Sparse]] = []

    def times_inverse(self, column: Sparse) -> Sparse:
        """B⁻¹ · column."""
        x = self.solve(column)
        for position, pivot, others in self.updates:
            if value := x.get(position):
                x[position] = value = value / pivot
                for other, entry in others.items():
                    x[other] = x.get(other, 0.0) - entry * value
        return _cleaned(x)

    def prices(self, costs: Sparse) -> Sparse:
        """costs · B⁻¹."""
        costs = dict(costs)
        for position, pivot, others in reversed(self.updates):
            through = sum([others[k] * costs[k] for k in others.keys() & costs.keys()])
            if through or position in costs:
                costs[position] = (costs.get(position, 0.0) - through) / pivot
        return _cleaned(self.solve(costs, transposed=True))

    def exchange(self, position: int, solved: Sparse) -> None:
        """Put in a new column, given as `times_inverse` of it."""
        others = dict(solved)
        self.updates.append((position, others.pop(position), others))

    def _order(self, active: Active) -> Iterator[tuple[int, int]]:
        """In the shortest column, the shortest row among those with a large entry."""
        rows = active.rows
        while (j := active.short_columns.shortest()) is not None:
            i = active.short_rows.shortest()
            if i is not None and len(rows[i]) == 1:
                j = next(iter(rows[i]))
            else:
                least = 0.1 * max([abs(rows[k][j]) for k in active.columns[j]])
                large = [k for k in active.columns[j] if not abs(rows[k][j]) < least]
                i = min(large, key=lambda k: len(rows[k]))
            yield i, j

    def _invert(self, pivot: Any) -> Any:
        return 1 / pivot

    def _checked(self, value: Any) -> Any:
        return value


def _cleaned(vector: Sparse) -> Sparse:
    return {k: value for k, value in vector.items() if abs(value) > _NEGLIGIBLE}
