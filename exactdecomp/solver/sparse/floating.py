"""A program in floating point, for an advisor. Nothing here needs to be accurate, or even right."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from exactdecomp.solver.budget import Budget
from exactdecomp.solver.sparse.program import BASIC, Basis, Bound, Program
from exactdecomp.solver.sparse.vertex import Vertex

# Advisors refuse larger numbers, or take them for infinite.
_LARGEST = 1e14
_USUAL = 10**9

Belief = Literal["optimal", "infeasible", "unbounded", "unknown"]


@dataclass(frozen=True)
class Approximation:
    """Like `Program`. Column j has `values` in the rows `indices`, from `starts[j]` on."""

    starts: list[int]
    indices: list[int]
    values: list[float]
    costs: list[float]
    lower: list[float]
    upper: list[float]


class Advice(NamedTuple):
    """What an advisor believes, and the basis at which it stopped."""

    status: Belief
    basis: Basis | None = None


Advisor = Callable[[Approximation, Basis | None, Budget], Advice]


def approximate(program: Program) -> Approximation:
    """The program in the user's units, unless those are extreme."""
    units = _units(program)
    cost_unit = _unit(program.costs.values(), program.cost_scale)

    def floats(bounds: Sequence[Bound], missing: float) -> list[float]:
        return [
            missing if b is None else _divide(b.numerator, b.denominator * unit)
            for b, unit in zip(bounds, units, strict=True)
        ]

    return Approximation(
        *_columns(program, units[program.width :]),
        [program.costs.get(j, 0) / cost_unit for j in range(program.width)],
        floats(program.lower, -math.inf),
        floats(program.upper, math.inf),
    )


def refine(vertex: Vertex, advisor: Advisor, budget: Budget) -> Advice:
    """One round of iterative refinement: the advisor's view of the vertex through a magnifier.

    The origin moves to the vertex and the costs become its reduced costs, which changes no optimal
    basis. Both are then scaled until the worst error is 1, so that no tolerance can hide it. The
    rows' activities become variables, as they now have costs.
    """
    program = vertex.program
    n, units = program.width, _units(program)
    starts, indices, values = _columns(program, units[n:])
    rows = range(len(units) - n)
    zeros = [0.0] * len(rows)
    lower, upper = _magnified_bounds(vertex, units)
    magnified = Approximation(
        starts + [starts[-1] + i + 1 for i in rows],
        indices + list(rows),
        values + [-1.0] * len(rows),
        _magnified_costs(vertex, units),
        lower + zeros,
        upper + zeros,
    )
    status, basis = advisor(magnified, vertex.basis + [0] * len(rows), budget)
    if basis is None or len(basis) != len(magnified.lower):
        return Advice(status)
    merged = [BASIC if basis[len(units) + i] == BASIC else basis[n + i] for i in rows]
    return Advice(status, [*basis[:n], *merged])


def _magnified_bounds(vertex: Vertex, units: list[int]) -> tuple[list[float], list[float]]:
    program, (tops, bottom) = vertex.program, vertex.values

    def distances(bounds: Sequence[Bound]) -> dict[int, int]:
        return {
            k: (b.numerator * bottom - tops[k] * b.denominator << 64) // (b.denominator * units[k])
            for k, b in enumerate(bounds)
            if b is not None
        }

    below, above = distances(program.lower), distances(program.upper)
    errors = [abs((above if side > 0 else below)[k]) for k, side in vertex.violations.items()]
    worst = max(errors, default=0) or bottom << 64
    return (
        [_divide(below[k], worst, _USUAL) if k in below else -math.inf for k in range(len(units))],
        [_divide(above[k], worst, _USUAL) if k in above else math.inf for k in range(len(units))],
    )


def _magnified_costs(vertex: Vertex, units: list[int]) -> list[float]:
    reduced = vertex.reduced_costs
    costs = [cost * unit for cost, unit in zip(reduced.tops, units, strict=True)]
    errors = [abs(costs[k]) for k in vertex.improving(reduced)]
    worst = max(errors, default=reduced.bottom * vertex.program.cost_scale)
    return [_divide(cost, worst, _USUAL) for cost in costs]


def _units(program: Program) -> list[int]:
    """What each variable and row is divided by."""
    rows = zip(program.matrix.rows, program.matrix.scales, strict=True)
    return [1] * program.width + [_unit(row.values(), scale) for row, scale in rows]


def _unit(entries: Iterable[int], scale: int) -> int:
    largest = max(map(abs, entries), default=scale)
    return scale if largest < scale * _USUAL and scale < largest * 10**4 else largest


def _columns(program: Program, units: list[int]) -> tuple[list[int], list[int], list[float]]:
    columns = program.matrix.columns
    starts = [0]
    for column in columns:
        starts.append(starts[-1] + len(column))
    indices = [i for column in columns for i in column]
    return starts, indices, [a / units[i] for column in columns for i, a in column.items()]


def _divide(top: int, bottom: int, largest: float = _LARGEST) -> float:
    """top / bottom for bottom > 0, cut off at ±largest."""
    if top.bit_length() > bottom.bit_length() + 100:
        return largest if top > 0 else -largest
    return max(-largest, min(largest, int(top) / int(bottom)))
