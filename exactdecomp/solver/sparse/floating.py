"""A program in floating point, for an advisor. Nothing here needs to be accurate, or even right."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from typing import Literal, NamedTuple

from exactdecomp.solver.budget import Budget
from exactdecomp.solver.sparse.program import BASIC, Basis, Bound, Program
from exactdecomp.solver.sparse.scaling import Unit, suitable_units
from exactdecomp.solver.sparse.vertex import Vertex

# Advisors refuse larger numbers, or take them for infinite.
_LARGEST = 1e14
_MAGNIFIED = 1e9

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


class _Unreduced(NamedTuple):
    """A fraction too long to be worth a gcd."""

    numerator: int
    denominator: int


Advisor = Callable[[Approximation, Basis | None, Budget], Advice]


def approximate(program: Program) -> Approximation:
    units, cost_unit = suitable_units(program)

    def floats(bounds: Sequence[Bound], missing: float) -> list[float]:
        return [
            missing if bound is None else _ratio(bound, unit) if bound else 0.0
            for bound, unit in zip(bounds, units, strict=True)
        ]

    costs = [0.0] * program.width
    for j, cost in program.costs.items():
        costs[j] = _ratio(cost * units[j], cost_unit)
    lower, upper = floats(program.lower, -math.inf), floats(program.upper, math.inf)
    return Approximation(*_columns(program, units), costs, lower, upper)


def refine(vertex: Vertex, advisor: Advisor, budget: Budget) -> Advice:
    """One round of iterative refinement: the advisor's view of the vertex through a magnifier.

    The origin moves to the vertex and the costs become its reduced costs, which changes no optimal
    basis. Both are then scaled until the worst error is near 1, where no tolerance hides it. The
    rows' activities become variables, as they now have costs.
    """
    program = vertex.program
    n, (units, cost_unit) = program.width, suitable_units(program)
    starts, indices, values = _columns(program, units)
    rows = range(len(units) - n)
    zeros = [0.0] * len(rows)
    lower, upper = _magnified_bounds(vertex, units)
    magnified = Approximation(
        starts + [starts[-1] + i + 1 for i in rows],
        indices + list(rows),
        values + [-1.0] * len(rows),
        _magnified_costs(vertex, units, cost_unit),
        lower + zeros,
        upper + zeros,
    )
    status, basis = advisor(magnified, vertex.basis + [0] * len(rows), budget)
    if basis is None or len(basis) != len(magnified.lower):
        return Advice(status)
    merged = [BASIC if basis[len(units) + i] == BASIC else basis[n + i] for i in rows]
    return Advice(status, [*basis[:n], *merged])


def _magnified_bounds(vertex: Vertex, units: list[Unit]) -> tuple[list[float], list[float]]:
    program, (tops, bottom) = vertex.program, vertex.values

    def distance(k: int, bound: Fraction) -> _Unreduced:
        top = bound.numerator * bottom - tops[k] * bound.denominator
        return _Unreduced(top * units[k].denominator, bound.denominator * units[k].numerator)

    below, above = (
        {k: distance(k, bound) for k, bound in enumerate(bounds) if bound is not None}
        for bounds in (program.lower, program.upper)
    )
    errors = [(above if side > 0 else below)[k] for k, side in vertex.violations.items()]
    worst = _about_the_largest(errors) if errors else bottom
    return (
        [
            _ratio(below[k], worst, _MAGNIFIED) if k in below else -math.inf
            for k in range(len(tops))
        ],
        [_ratio(above[k], worst, _MAGNIFIED) if k in above else math.inf for k in range(len(tops))],
    )


def _magnified_costs(vertex: Vertex, units: list[Unit], cost_unit: Unit) -> list[float]:
    reduced = vertex.reduced_costs
    costs = [
        _Unreduced(cost * unit.numerator, unit.denominator)
        for cost, unit in zip(reduced.tops, units, strict=True)
    ]
    errors = [costs[k] for k in vertex.improving(reduced)]
    worst = _about_the_largest(errors) if errors else int(reduced.bottom) * cost_unit
    return [_ratio(cost, worst, _MAGNIFIED) for cost in costs]


def _about_the_largest(values: list[_Unreduced]) -> Unit:
    return Fraction(2) ** max(top.bit_length() - bottom.bit_length() for top, bottom in values)


def _columns(program: Program, units: list[Unit]) -> tuple[list[int], list[int], list[float]]:
    columns, of_rows = program.matrix.columns, units[program.width :]
    starts = list(accumulate(map(len, columns), initial=0))
    indices = [i for column in columns for i in column]
    if all(isinstance(unit, int) for unit in units):  # The user's own, where nothing overflows.
        values = [float(a / of_rows[i]) for column in columns for i, a in column.items()]
    else:
        scaled = zip(columns, units, strict=False)
        values = [
            _ratio(a * unit, of_rows[i]) for column, unit in scaled for i, a in column.items()
        ]
    return starts, indices, values


def _ratio(value: Unit | _Unreduced, unit: Unit, largest: float = _LARGEST) -> float:
    """value / unit for a positive unit, cut off at ±largest."""
    top, bottom = value.numerator * unit.denominator, value.denominator * unit.numerator
    if top.bit_length() > bottom.bit_length() + 100:
        return largest if top > 0 else -largest
    return max(-largest, min(largest, int(top) / int(bottom)))
