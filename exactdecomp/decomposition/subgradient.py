"""The projected subgradient method, u := max(0, u + α·ξ). Over blocks it is dual decomposition.

Steps and multipliers with long denominators are rounded, so that digits stay bounded however long
the run. φ is evaluated exactly at the rounded multipliers, so every bound is exact.
"""

import math
from dataclasses import replace
from fractions import Fraction
from typing import Literal, get_args

from exactdecomp.decomposition.column_generation import generate_columns
from exactdecomp.decomposition.column_master import ColumnMaster
from exactdecomp.decomposition.dual_function import height, slope
from exactdecomp.decomposition.relaxation import Column, Prices, Relaxation
from exactdecomp.decomposition.repair import Repair, with_repair
from exactdecomp.model.linear import Vector, dot
from exactdecomp.model.numbers import ONE, ZERO

StepRule = Literal["constant", "1/k", "1/sqrt(k)", "polyak"]
STEP_RULES: tuple[str, ...] = get_args(StepRule)

_SHORT_DENOMINATOR = 1000
_PRECISION = 10**6
_PATIENCE = 10


class StepLengths:
    """α for each round: size, size/k, size/√k, or Polyak's size·(target - φ(u))/‖ξ‖²."""

    def __init__(self, rule: StepRule, size: Fraction, target: Fraction | None) -> None:
        self.rule = rule
        self.size = size
        self.target = target
        self.best: Fraction | None = None
        self.stalled = 0

    def length(
        self, relaxation: Relaxation, k: int, piece: Column, u: Vector, move: Vector
    ) -> Fraction:
        norm = dot(move, move)
        if self.rule == "polyak" and piece.kind == "point":
            length = self._polyak_gap(relaxation, k, height(piece, u)) / norm
        elif self.rule == "1/sqrt(k)":
            length = self.size * Fraction(math.isqrt(k * _PRECISION**4), k * _PRECISION**2)
        else:
            length = self.size if self.rule == "constant" else self.size / k
        if piece.kind == "ray":
            # Back to where this ray stops making φ infinite, and a step further.
            length = -height(piece, u) / norm + length / max(norm, ONE)
        return _shortened(length, _unit(length) / _PRECISION)

    def _polyak_gap(self, relaxation: Relaxation, k: int, level: Fraction) -> Fraction:
        sign, feasible = relaxation.problem.sign, relaxation.loop.objective
        self.stalled += 1
        if self.best is None or level > self.best:
            self.best, self.stalled = level, 0
        if self.target is not None:
            return self.size * max(ZERO, sign * self.target - level)
        if feasible is None:
            return self.best - level + self.size * max(ONE, abs(self.best) / 10) / k
        # A feasible value may lie far above the dual optimum, so the steps shrink when φ stalls.
        if self.stalled >= _PATIENCE and self.size * _PRECISION > 1:
            self.size, self.stalled = self.size / 2, 0
        return self.size * (sign * feasible - level)


def follow_subgradients(
    relaxation: Relaxation, u: Vector, rounds: int, lengths: StepLengths, repair: Repair | None
) -> None:
    """Evaluate φ, update both bounds and move u, for so many rounds or until u is optimal."""
    loop = relaxation.loop
    grid = None
    for _, k in zip(range(rounds), loop.rounds(), strict=False):
        evaluation = relaxation.evaluate(u)
        step = with_repair(loop, relaxation.visit(evaluation), repair)
        pieces = relaxation.columns(evaluation)
        move = _projected(relaxation, u, slope(pieces[0])) if pieces else {}
        if loop.status == "optimal" or not any(move.values()):
            loop.record(step)
            if step.ray is not None:
                # No multipliers tame this ray, so only a master can settle the problem.
                generate_columns(ColumnMaster(relaxation), Prices(relaxation.zero))
            return
        length = lengths.length(relaxation, k, pieces[0], u, move)
        loop.record(replace(step, direction=move, step=length))
        if not length:
            return
        grid = grid or min(ONE, _unit(length * max(map(abs, move.values())))) / _PRECISION
        moved = {name: _shortened(u[name] + length * move[name], grid) for name in u}
        u = {
            s.name: moved[s.name] if s.free else max(ZERO, moved[s.name]) for s in relaxation.sides
        }


def _projected(relaxation: Relaxation, u: Vector, subgradient: Vector) -> Vector:
    """The subgradient without the entries that would push a zero multiplier below zero."""
    entries = ((side, subgradient.get(side.name, ZERO)) for side in relaxation.sides)
    return {s.name: entry if s.free or u[s.name] else max(ZERO, entry) for s, entry in entries}


def _shortened(value: Fraction, grid: Fraction) -> Fraction:
    return value if value.denominator <= _SHORT_DENOMINATOR else round(value / grid) * grid


def _unit(value: Fraction) -> Fraction:
    """The largest power of ten up to a positive value."""
    unit = ONE
    while 0 < value < unit:
        unit /= 10
    while value >= 10 * unit:
        unit *= 10
    return unit
