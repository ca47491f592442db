"""The inequality that a subproblem hands to a master."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from exactdecomp.model.linear import Vector, dot
from exactdecomp.model.numbers import over_common_denominator


@dataclass(frozen=True)
class Cut:
    """`q relation constant + coefficients · v` in the user's sense; v is u, or Benders' y.

    A feasibility cut has 0 in place of q. With a `block`, numbered from 1, the cut bounds that
    block's share of q. A Benders cut follows from the problem's rows by its `weights`.
    """

    kind: Literal["optimality", "feasibility"]
    relation: Literal["<=", ">="]
    constant: Fraction
    coefficients: Vector
    block: int | None = None
    weights: Vector = field(default_factory=dict, compare=False, repr=False)

    def at(self, point: Vector) -> Fraction:
        """The right side at a point."""
        return self.constant + dot(self.coefficients, point)


def in_lowest_terms(direction: Vector) -> dict[str, Fraction]:
    """The positive multiple of a ray whose entries are coprime integers."""
    numerators, _ = over_common_denominator(direction.values())
    divisor = math.gcd(*numerators) or 1
    return {name: Fraction(n // divisor) for name, n in zip(direction, numerators, strict=True)}
