"""A problem whose costs or right-hand sides move with δ, and proven claims about intervals of δ.

A piece's point and prices are affine in δ, so what the verifier accepts at both ends holds between
them. An infinite end is checked on the limit of the problem divided by |δ|.
"""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal

from exactdecomp.model.errors import VerificationError
from exactdecomp.model.linear import Vector, combine, dot, scale
from exactdecomp.model.numbers import ONE, ZERO, format_number
from exactdecomp.model.parts import Row, Variable
from exactdecomp.model.problem import Problem
from exactdecomp.proof.bounds import leaf_bound
from exactdecomp.proof.certificate import Certificate, Leaf
from exactdecomp.proof.result import Result
from exactdecomp.proof.verifier import proven


@dataclass(frozen=True, kw_only=True, repr=False)
class Piece:
    """What holds for δ from `low` to `high`, where None is an infinite end.

    An optimal piece includes its ends. There the objective is `intercept + slope·δ`, the solution
    `x + x_slope·δ` and the shadow prices `duals + duals_slope·δ`. The `certificate` of any other
    piece holds its Farkas vector or its ray.
    """

    status: Literal["optimal", "infeasible", "unbounded"]
    low: Fraction | None
    high: Fraction | None
    basis: tuple[str, ...] | None = None
    intercept: Fraction | None = None
    slope: Fraction | None = None
    x: Vector | None = None
    x_slope: Vector | None = None
    duals: Vector | None = None
    duals_slope: Vector | None = None
    certificate: Certificate = field(default_factory=Certificate)

    def __repr__(self) -> str:
        low = "-inf" if self.low is None else format_number(self.low)
        high = "inf" if self.high is None else format_number(self.high)
        return f"<Piece: {self.status} from {low} to {high}>"


@dataclass(frozen=True)
class Family:
    """A problem plus δ times a direction of its costs, or of its rows' lower and upper sides."""

    problem: Problem
    costs: Vector = field(default_factory=dict)
    lower: Vector = field(default_factory=dict)
    upper: Vector = field(default_factory=dict)

    @property
    def moves_costs(self) -> bool:
        return not (self.lower or self.upper)

    def at(self, delta: Fraction) -> Problem:
        return self._mixed(ONE, delta)

    def dead_piece(self, certificate: Certificate, x: Vector | None = None) -> Piece:
        """The values of δ at which a Farkas vector, or a ray from x, does its work."""
        margin = self.margin(certificate, ONE, ZERO)
        rate = self.margin(certificate, ONE, ONE) - margin
        return Piece(
            status="infeasible" if certificate.ray is None else "unbounded",
            low=-margin / rate if rate > 0 else None,
            high=-margin / rate if rate < 0 else None,
            x=x,
            certificate=certificate,
        )

    def margin(self, certificate: Certificate, base: Fraction, delta: Fraction) -> Fraction:
        """By how much a Farkas vector contradicts, or a ray improves. It is affine in δ."""
        problem = self._mixed(base, delta)
        if certificate.ray is not None:
            return -problem.sign * dot(problem.objective, certificate.ray)
        return leaf_bound(problem, {}, Leaf(certificate.farkas or {}), {}) or ZERO

    def proven(self, piece: Piece) -> Piece:
        """The piece, once the verifier has accepted it on its whole interval."""
        inside = _inside(piece)
        ends = [
            (ZERO, -ONE) if piece.low is None else (ONE, piece.low),
            (ZERO, ONE) if piece.high is None else (ONE, piece.high),
        ]
        is_open = piece.status == ("unbounded" if self.moves_costs else "infeasible")
        if is_open and any(self.margin(piece.certificate, *end) < 0 for end in ends):
            raise VerificationError(f"an {piece.status} piece reaches further than its proof")
        if is_open or piece.status == "infeasible" or piece.low is piece.high is None:
            proven(self._claim(piece, ONE, inside))
        if not is_open and piece.status != "infeasible":
            for end in ends:
                proven(self._claim(piece, *end))
        return piece

    def _mixed(self, base: Fraction, delta: Fraction) -> Problem:
        """The moving data as base · its own + delta · its direction, where base is 1 or 0."""
        problem = self.problem
        constant = base * problem.constant
        if self.moves_costs:
            objective = combine([(base, problem.objective), (delta, self.costs)])
            return replace(problem, objective=objective, constant=constant)

        def side(value: Fraction | None, rate: Fraction | None = None) -> Fraction | None:
            return None if value is None else base * value + delta * (rate or ZERO)

        rows = tuple(
            row
            if base and row.name not in self.lower and row.name not in self.upper
            else Row(
                row.name,
                row.coefficients,
                side(row.lower, self.lower.get(row.name)),
                side(row.upper, self.upper.get(row.name)),
            )
            for row in problem.rows
        )
        variables = problem.variables
        if not base:
            variables = tuple(Variable(v.name, side(v.lower), side(v.upper)) for v in variables)
        return replace(problem, rows=rows, variables=variables, constant=constant)

    def _claim(self, piece: Piece, base: Fraction, delta: Fraction) -> Result:
        def moved(start: Vector | None, slope: Vector | None) -> Vector | None:
            if start is None or slope is None:
                return start
            return {
                n: v + delta * slope[n] if slope[n] else v for n, v in scale(start, base).items()
            }

        objective = None
        if piece.intercept is not None and piece.slope is not None:
            objective = base * piece.intercept + delta * piece.slope
        # What does not move with δ is not divided by it either.
        return Result(
            problem=self._mixed(base, delta),
            status=piece.status,
            objective=objective,
            x=piece.x if self.moves_costs else moved(piece.x, piece.x_slope),
            duals=moved(piece.duals, piece.duals_slope) if self.moves_costs else piece.duals,
            certificate=piece.certificate,
        )


def _inside(piece: Piece) -> Fraction:
    if piece.low is None:
        return ZERO if piece.high is None else piece.high - 1
    return piece.low + 1 if piece.high is None else (piece.low + piece.high) / 2
