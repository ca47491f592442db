"""An LP in integers: minimise costs·x subject to A·x = s, with bounds on both x and s.

The n variables are numbered from 0, and the activity s of row i has the number n + i.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Self

from exactdecomp.model.linear import Vector
from exactdecomp.model.numbers import ONE, ZERO, over_common_denominator

Bound = Fraction | None

# A basis gives each variable and each row one of these. A FREE one is held at zero.
LOWER, BASIC, UPPER, FREE = range(4)
Basis = Sequence[int]


@dataclass(frozen=True)
class Coefficients:
    """The matrix A by rows and by columns. Row i is the user's row times `scales[i]`."""

    rows: Sequence[Mapping[int, int]]
    columns: Sequence[Mapping[int, int]]
    scales: Sequence[int]

    @classmethod
    def of(cls, vectors: Iterable[Vector], numbers: Mapping[str, int]) -> Self:
        rows, scales = [], []
        columns: list[dict[int, int]] = [{} for _ in numbers]
        for i, vector in enumerate(vectors):
            row, scale = in_integers(vector, numbers)
            rows.append(row)
            scales.append(scale)
            for j, entry in row.items():
                columns[j][i] = entry
        return cls(rows, columns, scales)


def in_integers(vector: Vector, numbers: Mapping[str, int]) -> tuple[dict[int, int], int]:
    """A vector's non-zero entries by number, times the scale that makes them whole; that scale."""
    entries, scale = over_common_denominator(vector.values())
    return {numbers[name]: a for name, a in zip(vector, entries, strict=True) if a}, scale


@dataclass(frozen=True)
class Program:
    """`costs` are the user's times `cost_scale`. No lower bound is above its upper bound."""

    matrix: Coefficients
    costs: Mapping[int, int]
    cost_scale: int
    lower: Sequence[Bound]
    upper: Sequence[Bound]

    @property
    def width(self) -> int:
        """The number of variables."""
        return len(self.matrix.columns)

    def slack_basis(self) -> Basis:
        return [LOWER] * self.width + [BASIC] * len(self.matrix.rows)

    def at_bounds(self, basis: Basis) -> list[int]:
        """The basis, with whatever is not basic at a bound that it has."""
        return [
            status if status == BASIC else _side(status, lower, upper)
            for status, lower, upper in zip(basis, self.lower, self.upper, strict=True)
        ]

    def elastic(self) -> "Program":
        """Minimise the rows' total violation, which new variables after the old ones take up.

        There always is an optimum. If it is positive, its prices prove this program infeasible.
        """
        n, scales = self.width, self.matrix.scales
        rows, columns = [dict(row) for row in self.matrix.rows], list(self.matrix.columns)
        for i, row in enumerate(rows):
            for bound, entry in ((self.lower[n + i], scales[i]), (self.upper[n + i], -scales[i])):
                if bound is not None:
                    row[len(columns)] = entry
                    columns.append({i: entry})
        added = range(n, len(columns))
        return Program(
            Coefficients(rows, columns, scales),
            dict.fromkeys(added, 1),
            1,
            [*self.lower[:n], *[ZERO for _ in added], *self.lower[n:]],
            [*self.upper[:n], *[None for _ in added], *self.upper[n:]],
        )

    def recession(self) -> "Program":
        """Minimise over the directions, within a unit box, along which no bound is ever met.

        There always is an optimum. If it is negative, it is an improving ray of this program.
        """

        def limits(bounds: Sequence[Bound], box: Fraction) -> list[Bound]:
            n = self.width
            return [ZERO if b is not None else box if k < n else None for k, b in enumerate(bounds)]

        return replace(self, lower=limits(self.lower, -ONE), upper=limits(self.upper, ONE))


def _side(wanted: int, lower: Bound, upper: Bound) -> int:
    if upper is not None and (wanted == UPPER or lower is None):
        return UPPER
    return FREE if lower is None else LOWER
