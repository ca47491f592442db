"""Sparse Gaussian elimination, over the rationals or modulo a prime.

A matrix is taken apart as Σ column·rowᵀ / pivot, with one term for each step. That form is the
same for the transpose, so one routine solves both B·x = b and Bᵀ·y = c.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction
from heapq import heapify, heappop, heappush
from typing import Any, NamedTuple

from exactdecomp.model.linear import gmpy2_if_installed
from exactdecomp.solver.budget import Budget

# Non-zero entries by index. They are integers or rationals, Python's or GMP's.
Sparse = dict[int, Any]
Matrix = Mapping[int, Sparse]


class TooLongError(Exception):
    """The rationals have grown past the length that was allowed."""


class Pivot(NamedTuple):
    """One step: its place, the pivot's inverse, and the rest of its column and of its row."""

    row: int
    column: int
    inverse: Any
    below: Sparse
    right: Sparse


class Factors:
    """The elimination of a matrix given by rows. It may be singular, or not square.

    The rows and columns of `pivots` form a regular submatrix of the greatest size.
    """

    def __init__(
        self, matrix: Matrix, budget: Budget, *, modulus: int = 0, most_bits: int = 0
    ) -> None:
        gmp = gmpy2_if_installed()
        self.modulus = gmp.mpz(modulus) if gmp else modulus
        self.most_bits = most_bits
        self.budget = budget
        self._one = gmp.mpq(1) if gmp else Fraction(1)
        self.pivots: list[Pivot] = []
        active = Active(matrix, self.modulus)
        for i, j in self._order(active):
            self.pivots.append(active.eliminate(i, j, self._invert(active.rows[i][j])))

    def solve(self, rhs: Sparse, *, transposed: bool = False) -> Sparse:
        """The solution's non-zero entries, for the regular submatrix or its transpose."""
        modulus = self.modulus
        rest = defaultdict(int, rhs)
        steps = []
        for source, target, inverse, forward, backward in self.pivots:
            if transposed:
                source, target, forward, backward = target, source, backward, forward
            value = rest[source]
            if value and forward:
                factor = value * inverse % modulus if modulus else self._checked(value * inverse)
                for index, entry in forward.items():
                    rest[index] -= entry * factor
            steps.append((target, value, inverse, backward))
        solution: Sparse = {}
        for target, value, inverse, backward in reversed(steps):
            for index, entry in backward.items():
                if index in solution:
                    value -= entry * solution[index]
            if value:
                value *= inverse
                solution[target] = value % modulus if modulus else self._checked(value)
        return solution

    def _order(self, active: "Active") -> Iterator[tuple[int, int]]:
        return active.markowitz_order()

    def _invert(self, pivot: Any) -> Any:
        if not self.modulus:
            return pivot if pivot in (1, -1) else self._checked(self._one / pivot)
        self.budget.check()
        return pow(pivot, -1, self.modulus)

    def _checked(self, value: Any) -> Any:
        bits = value.denominator.bit_length()
        if bits > 64:
            self.budget.check()
            if 0 < self.most_bits < bits:
                raise TooLongError
        return value


class Active:
    """The part of the matrix that is still to be eliminated."""

    def __init__(self, matrix: Matrix, modulus: int) -> None:
        self.modulus = modulus
        whole = type(modulus)
        self.rows = {
            i: {j: whole(a) for j, a in row.items() if a % modulus} if modulus else dict(row)
            for i, row in matrix.items()
        }
        self.columns: dict[int, set[int]] = defaultdict(set)
        for i, row in self.rows.items():
            for j in row:
                self.columns[j].add(i)
        self.short_rows = _ByLength(self.rows)
        self.short_columns = _ByLength(self.columns)

    def markowitz_order(self) -> Iterator[tuple[int, int]]:
        """Pivots that cause little fill: the best in the shortest column or the shortest row."""
        rows, columns = self.rows, self.columns
        while (j := self.short_columns.shortest()) is not None:
            if len(columns[j]) == 1:
                yield next(iter(columns[j])), j
                continue
            i = self.short_rows.shortest()
            assert i is not None
            if len(rows[i]) == 1:
                yield i, next(iter(rows[i]))
                continue
            yield min(
                (min(columns[j], key=lambda k: len(rows[k])), j),
                (i, min(rows[i], key=lambda k: len(columns[k]))),
                key=lambda at: (len(rows[at[0]]) - 1) * (len(columns[at[1]]) - 1),
            )

    def eliminate(self, i: int, j: int, inverse: Any) -> Pivot:
        rows, columns, modulus = self.rows, self.columns, self.modulus
        right = rows.pop(i)
        del right[j]
        below = {k: rows[k].pop(j) for k in columns.pop(j) if k != i}
        for k, entry in below.items():
            if right:
                self._subtract(k, entry * inverse % modulus if modulus else entry * inverse, right)
            self.short_rows.update(k)
        for k in right:
            columns[k].remove(i)
            self.short_columns.update(k)
        return Pivot(i, j, inverse, below, right)

    def _subtract(self, i: int, factor: Any, other: Sparse) -> None:
        row, columns, modulus = self.rows[i], self.columns, self.modulus
        for j, entry in other.items():
            if j in row:
                value = row[j] - factor * entry
            else:
                value = -factor * entry
                columns[j].add(i)
            if modulus:
                value %= modulus
            if value:
                row[j] = value
            else:
                row.pop(j, None)  # In floating point, even new fill can be zero.
                columns[j].remove(i)


class _ByLength:
    """Finds the shortest non-empty line. Entries that are out of date are dropped when met."""

    def __init__(self, lines: Mapping[int, Any]) -> None:
        self.lines = lines
        self.heap = [(len(line), index) for index, line in lines.items()]
        heapify(self.heap)

    def update(self, index: int) -> None:
        heappush(self.heap, (len(self.lines[index]), index))

    def shortest(self) -> int | None:
        heap, lines = self.heap, self.lines
        while heap:
            length, index = heap[0]
            if length and index in lines and len(lines[index]) == length:
                return index
            heappop(heap)
        return None
