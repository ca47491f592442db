"""The inequality that a subproblem hands to a master."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from exactdecomp.model.linear import Vector, dot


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
