"""Dixon's p-adic lifting, for equations whose solutions have thousands of digits.

The matrix is factored once, modulo a prime p. Each solve with those factors gives the next base-p
digit of the solution, and the fractions are recovered from enough digits. No long number enters
the elimination, and no gcd is taken. The prime is far longer than a machine word, since in Python
the number of operations matters more than their size.
"""

from typing import Any

from exactdecomp.solver.budget import Budget
from exactdecomp.solver.sparse.elimination import Factors, Matrix, Sparse

PRIME = 2**1279 - 1

# Bits to spare before a fraction is believed. A wrong belief only costs a failed check.
_MARGIN = 20
_LEADING_BITS = 1024


def lift(
    matrix: Matrix, factors: Factors, rhs: Sparse, *, transposed: bool, likely: int
) -> tuple[Sparse, int]:
    """The solution as numerators and a common denominator.

    `matrix` holds the equations by rows, so it is already the transpose if that is asked for.
    `likely` is a guess at most of the denominator. A good one saves nearly half of the digits.
    """
    prime = factors.modulus
    solution: Sparse = {}
    residual, modulus = rhs, 1
    while True:
        digits = []
        for _ in range(max(2, modulus.bit_length() // prime.bit_length() // 6)):
            factors.budget.check()
            digits.append(factors.solve(residual, transposed=transposed))
            residual = {
                i: (residual.get(i, 0) - product(row, digits[-1])) // prime
                for i, row in matrix.items()
            }
        for j, value in _joined(digits, prime).items():
            solution[j] = solution.get(j, 0) + value * modulus
        modulus *= prime ** len(digits)
        bits = modulus.bit_length()
        for guess, bottom_bits in ((likely, bits // 8), (1, bits // 2)):
            if found := _fractions(solution, modulus, guess, bottom_bits, factors.budget):
                tops, bottom = found
                if all(product(row, tops) == rhs.get(i, 0) * bottom for i, row in matrix.items()):
                    return found


def product(row: Sparse, vector: Sparse) -> Any:
    return sum([entry * vector[j] for j, entry in row.items() if j in vector])


def _joined(digits: list[Sparse], base: int) -> Sparse:
    """The vector with these digits, the lowest first."""
    if len(digits) == 1:
        return digits[0]
    half = len(digits) // 2
    low, high, shift = _joined(digits[:half], base), _joined(digits[half:], base), base**half
    return {j: low.get(j, 0) + high.get(j, 0) * shift for j in low.keys() | high.keys()}


def _fractions(
    residues: Sparse, modulus: int, guess: int, bottom_bits: int, budget: Budget
) -> tuple[Sparse, int] | None:
    """Fractions with these residues, over the guess times a number of at most so many bits.

    The entries share most of their denominator, so that few need Euclid's algorithm.
    """
    most_bits = modulus.bit_length() - bottom_bits - _MARGIN
    found, common = {}, guess
    for j, residue in residues.items():
        budget.check()
        top = residue * common % modulus
        if (top - modulus).bit_length() <= most_bits:
            top -= modulus
        elif top.bit_length() > most_bits:
            top, bottom = _reconstruct(top, modulus, most_bits)
            common *= bottom
            if common.bit_length() > guess.bit_length() + bottom_bits:
                return None
        found[j] = top, common
    return {j: top * (common // bottom) for j, (top, bottom) in found.items() if top}, common


def _reconstruct(residue: int, modulus: int, most_bits: int) -> tuple[int, int]:
    """top ≡ residue · bottom, with a top of at most so many bits and the least bottom > 0."""
    r0, r1, t0, t1 = modulus, residue, 0, 1
    while r1.bit_length() > most_bits:
        if r1.bit_length() > most_bits + _LEADING_BITS and t1.bit_length() > _LEADING_BITS:
            # Lehmer's idea: the leading bits alone decide the next few hundred quotients.
            shift = r0.bit_length() - _LEADING_BITS
            a, b, c, d = _leading_steps(r0 >> shift, r1 >> shift)
            s0, s1 = a * r0 + b * r1, c * r0 + d * r1
            if s0 > s1 >= 0:
                r0, r1, t0, t1 = s0, s1, a * t0 + b * t1, c * t0 + d * t1
        if r1.bit_length() > most_bits:
            times, rest = divmod(r0, r1)
            r0, r1, t0, t1 = r1, rest, t1, t0 - times * t1
    return (r1, t1) if t1 > 0 else (-r1, -t1)


def _leading_steps(r0: int, r1: int) -> tuple[int, int, int, int]:
    """The matrix of Euclid's steps on two numbers, up to nearly half of their length."""
    a, b, c, d = 1, 0, 0, 1
    while r1.bit_length() > _LEADING_BITS // 2 + _MARGIN:
        times, rest = divmod(r0, r1)
        r0, r1, a, b, c, d = r1, rest, c, d, a - times * c, b - times * d
    return a, b, c, d
