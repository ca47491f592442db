"""Units in which a program's numbers are of a size that floating point can work with."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from statistics import fmean, median_low
from typing import NamedTuple

from exactdecomp.solver.sparse.program import Program

Unit = Fraction | int

# Numbers between 2^-36 and 2^36 are left to the advisor's own scaling.
_USUAL_BITS = 36
_SWEEPS = 8


class Units(NamedTuple):
    """What each variable and row of a program is divided by, and what its objective is."""

    of: list[Unit]
    of_costs: Unit


def suitable_units(program: Program) -> Units:
    """The user's own units, unless the numbers in them are extreme."""
    n = program.width
    units: list[Unit] = [*[1] * n, *program.matrix.scales]
    if _is_extreme(program, units):
        units = _balanced(program)
    costs = [cost * units[j] for j, cost in program.costs.items()]
    size = median_low([*map(_log, costs)] or [0])
    is_usual = abs(size - _log(program.cost_scale)) < _USUAL_BITS // 2
    return Units(units, program.cost_scale if is_usual else Fraction(2) ** size)


def _is_extreme(program: Program, units: list[Unit]) -> bool:
    for row, scale in zip(program.matrix.rows, program.matrix.scales, strict=True):
        sizes = [*map(abs, row.values()), scale]
        if max(sizes) >> _USUAL_BITS > scale or min(sizes) << _USUAL_BITS < scale:
            return True
    bounds = [size - _log(units[k]) for k, size in _bound_sizes(program, range(len(units)))]
    return abs(median_low(bounds or [0])) > _USUAL_BITS // 2


def _balanced(program: Program) -> list[Unit]:
    """Powers of two that bring the entries near 1, in the least squares of their logarithms."""
    n = program.width
    # For each variable and row: its neighbours, and by how much its exponent should exceed theirs.
    links = [[(n + i, -_log(a)) for i, a in column.items()] for column in program.matrix.columns]
    links += [[(j, _log(a)) for j, a in row.items()] for row in program.matrix.rows]
    exponents: dict[int, float] = {}
    for root in range(len(links)):
        if root in exponents:
            continue
        # A spanning tree undoes any pure change of units, which sweeps alone would do slowly.
        exponents[root], connected = 0, [root]
        for k in connected:
            for other, excess in links[k]:
                if other not in exponents:
                    exponents[other] = exponents[k] - excess
                    connected.append(other)
        for k in connected[1:] * _SWEEPS:
            exponents[k] = fmean([exponents[other] + excess for other, excess in links[k]])
        sizes = [size - exponents[k] for k, size in _bound_sizes(program, connected)]
        shift = median_low(sizes or [0])
        exponents.update({k: exponents[k] + shift for k in connected})
    return [Fraction(2) ** round(exponents[k]) for k in range(len(links))]


def _bound_sizes(program: Program, numbers: Iterable[int]) -> Iterator[tuple[int, int]]:
    return ((k, _log(b)) for k in numbers if (b := program.lower[k] or program.upper[k]))


def _log(value: Unit) -> int:
    """Roughly the binary logarithm of a number's size."""
    return value.numerator.bit_length() - value.denominator.bit_length()
