"""Dual ascent: move u along the steepest direction as far as the next breakpoint of φ.

X is never enumerated. A trial step that overshoots returns the piece that it crossed, and the step
shrinks to where that piece begins; if it begins at u itself, the direction is chosen again.
"""

from dataclasses import replace
from fractions import Fraction

from exactdecomp.decomposition.column_generation import generate_columns
from exactdecomp.decomposition.column_master import ColumnMaster
from exactdecomp.decomposition.dual_function import DualFunction, Subdifferential, height, slope
from exactdecomp.decomposition.relaxation import Column, Evaluation, Prices, Relaxation
from exactdecomp.decomposition.repair import Repair, with_repair
from exactdecomp.model.linear import Vector, dot


def ascend(relaxation: Relaxation, start: Vector, repair: Repair | None) -> None:
    """Step from breakpoint to breakpoint until no direction improves φ."""
    loop, search = relaxation.loop, _Search(relaxation)
    here = search.evaluate(start)
    for _ in loop.rounds():
        step = with_repair(loop, relaxation.visit(here), repair)
        if here.value is None:
            loop.record(replace(step, columns=tuple(relaxation.columns(here))))
            if (u := search.known().finite_at()) is None:
                generate_columns(ColumnMaster(relaxation), Prices(relaxation.zero))
                return
            here = search.evaluate(u)
            continue
        found, length, there = search.next_breakpoint(here)
        _offer_points(relaxation, found)
        direction = None if found.is_optimal else found.direction
        loop.record(replace(step, columns=found.active, direction=direction, step=length))
        if there is None:
            return
        here = there


def _offer_points(relaxation: Relaxation, found: Subdifferential) -> None:
    """The minimisers that are feasible, and the mixture of them that proves u optimal."""
    points = [piece.x for piece in found.active if piece.kind == "point"]
    if found.is_optimal:
        points.append(found.combination(piece.x for piece in found.active))
    for x in filter(relaxation.loop.is_feasible, points):
        relaxation.loop.offer_point(x)


class _Search:
    """The pieces of φ met so far."""

    def __init__(self, relaxation: Relaxation) -> None:
        self.relaxation = relaxation
        self.pieces: list[Column] = []

    def known(self) -> DualFunction:
        return DualFunction(self.relaxation.sides, tuple(self.pieces))

    def evaluate(self, u: Vector) -> Evaluation:
        return self._learn(self.relaxation.evaluate(u))

    def _learn(self, evaluation: Evaluation) -> Evaluation:
        self.pieces += [p for p in self.relaxation.columns(evaluation) if p not in self.pieces]
        return evaluation

    def next_breakpoint(
        self, here: Evaluation
    ) -> tuple[Subdifferential, Fraction | None, Evaluation | None]:
        """The direction, the step and its end. No step: u is optimal, or φ grows for ever."""
        relaxation, u = self.relaxation, here.u
        assert here.value is not None
        sign = relaxation.problem.sign
        while True:
            relaxation.loop.budget.check()
            found = self.known().subdifferential(u)
            assert found is not None
            if found.is_optimal:
                return found, None, None
            length = self._longest_step(found, sign * here.value)
            if length is None:
                far = self._learn(relaxation.evaluate(found.direction, phase=1))
                if far.value is not None and far.value >= found.rate:
                    relaxation.loop.contradiction = far.proof
                    return found, None, None
                continue
            there = self.evaluate({name: u[name] + length * found.direction[name] for name in u})
            if there.value == here.value + sign * length * found.rate:
                return found, length, there

    def _longest_step(self, found: Subdifferential, level: Fraction) -> Fraction | None:
        """How far φ keeps its rate, for all that the known pieces and u >= 0 say."""
        u, direction = found.u, found.direction
        ends = [
            u[side.name] / -direction[side.name]
            for side in self.relaxation.sides
            if not side.free and direction[side.name] < 0
        ]
        for piece in self.pieces:
            floor, rate = (level, found.rate) if piece.kind == "point" else (0, 0)
            closing = rate - dot(slope(piece), direction)
            if closing > 0:
                ends.append((height(piece, u) - floor) / closing)
        return min(ends, default=None)
