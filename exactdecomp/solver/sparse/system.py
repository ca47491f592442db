"""Exact linear equations in integers, solved in whichever way their numbers allow."""

from contextlib import suppress
from math import lcm

from exactdecomp.model.linear import gmpy2_if_installed
from exactdecomp.solver.budget import Budget
from exactdecomp.solver.sparse.elimination import Factors, Matrix, Sparse, TooLongError
from exactdecomp.solver.sparse.lifting import PRIME, lift

# Rational elimination takes a gcd at every operation. Beyond this length lifting is faster.
MOST_RATIONAL_BITS = 400


class System:
    """The largest regular part of an integer matrix: its `rows` and its `columns`."""

    def __init__(self, matrix: Matrix, budget: Budget) -> None:
        self._budget = budget
        try:
            self._factors = Factors(matrix, budget, most_bits=MOST_RATIONAL_BITS)
        except TooLongError:
            self._factors = _for_long_numbers(matrix, budget)
        self.rows = {pivot.row for pivot in self._factors.pivots}
        self.columns = {pivot.column for pivot in self._factors.pivots}
        self._matrix = matrix
        # Every solution's denominator divides the determinant, and most are most of it.
        self._denominator = 1

    def solve(self, rhs: Sparse, *, transposed: bool = False) -> tuple[Sparse, int]:
        """The solution's non-zero numerators, and their positive common denominator."""
        if not self._factors.modulus:
            with suppress(TooLongError):
                return _over_common_denominator(self._factors.solve(rhs, transposed=transposed))
            self._factors = _for_long_numbers(self._equations(False), self._budget)
            return self.solve(rhs, transposed=transposed)
        equations, likely = self._equations(transposed), self._denominator
        tops, bottom = lift(equations, self._factors, rhs, transposed=transposed, likely=likely)
        self._denominator = bottom if likely == 1 else likely
        return tops, bottom

    def _equations(self, transposed: bool) -> Matrix:
        whole = type(self._factors.modulus)  # GMP multiplies its own integers faster.
        equations: dict[int, Sparse] = {k: {} for k in (self.columns if transposed else self.rows)}
        for i in self.rows:
            for j, entry in self._matrix[i].items():
                if j in self.columns:
                    equations[j if transposed else i][i if transposed else j] = whole(entry)
        return equations


def _for_long_numbers(matrix: Matrix, budget: Budget) -> Factors:
    factors = Factors(matrix, budget, modulus=PRIME)
    # The prime may divide the determinant, so only the rationals can tell that a rank is low.
    return factors if len(factors.pivots) == len(matrix) else Factors(matrix, budget)


def _over_common_denominator(vector: Sparse) -> tuple[Sparse, int]:
    gmp = gmpy2_if_installed()
    common = int((gmp.lcm if gmp else lcm)(1, *{value.denominator for value in vector.values()}))
    return {j: int(v.numerator * (common // v.denominator)) for j, v in vector.items()}, common
