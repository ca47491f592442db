"""The Benders subproblem: ψ(y), the optimum for fixed y with f(y) included, and its cuts.

Any weights on the rows give a cut: add the weighted rows to the objective, and let each variable of
the subproblem take its cheaper bound. That is how those bounds enter both kinds of cut.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction

from exactdecomp.decomposition.cuts import Cut
from exactdecomp.decomposition.loop import Loop
from exactdecomp.decomposition.structure import Block, Structure, block_problem
from exactdecomp.decomposition.subproblems import solve_blocks
from exactdecomp.model.errors import InputError
from exactdecomp.model.linear import Vector, combine, dot, in_lowest_terms, scale
from exactdecomp.model.numbers import ONE, ZERO, format_number, over_common_denominator
from exactdecomp.model.parts import Row, Variable, fresh_name
from exactdecomp.model.problem import Problem
from exactdecomp.proof.result import multiplier_sign
from exactdecomp.solver.engine import open_engine
from exactdecomp.solver.outcome import Outcome


@dataclass(frozen=True)
class Response:
    """The subproblem at y.

    Attributes:
        value: ψ(y); None if the subproblem is infeasible or unbounded.
        x: its solution, or with `ray` any point of it; None if it is infeasible.
        ray: a direction in x that improves the objective for ever.
        cuts: a feasibility cut for each infeasible block, and the optimality cuts that there are.
        u, bound_duals: the duals, or the infeasible blocks' dual rays, by row and by bound.
        is_capped: the cap on the duals holds at y, so `value` is only a bound on ψ(y).
    """

    value: Fraction | None
    x: Vector | None
    ray: Vector | None
    cuts: tuple[Cut, ...]
    u: Vector | None
    bound_duals: Vector | None
    is_capped: bool = False


class Recourse:
    """Solves the blocks for fixed y, each restarting from its last basis.

    With `cap`, any row may be violated at that cost per unit, which caps its dual. With `far`,
    y is a direction: right-hand sides and bounds are zero, and the value is ψ's slope at infinity.
    """

    def __init__(
        self,
        loop: Loop,
        structure: Structure,
        *,
        multicut: bool = False,
        cap: Fraction | None = None,
        far: bool = False,
    ) -> None:
        self.loop = loop
        self.problem = problem = loop.problem
        self.structure = structure
        self.multicut = multicut
        self.far = far
        master = set(structure.master)
        self.variables = [name for name in problem.variable_names if name not in master]
        self.links = [
            [self._link(problem.row(name), master) for name in block.rows]
            for block in structure.blocks
        ]
        inside = {name for block in structure.blocks for name in block.rows}
        self.rows = [row for row in problem.rows if row.name in inside]
        self.engines = [open_engine(self._subproblem(block, cap)) for block in structure.blocks]
        self.bounded = [
            [v for v in e.variables.values() if v.lower or v.upper] for e in self.engines
        ]
        self.unit = 1

    def _link(self, row: Row, master: set[str]) -> Row:
        """A row's terms in y, with its right-hand sides."""
        terms = {name: a for name, a in row.coefficients.items() if name in master}
        return Row(row.name, terms, self._end(row.lower), self._end(row.upper))

    def _end(self, end: Fraction | None) -> Fraction | None:
        return ZERO if self.far and end is not None else end

    def _subproblem(self, block: Block, cap: Fraction | None) -> Problem:
        problem, part = self.problem, block_problem(self.problem, block)
        costs = {n: problem.sign * c for n in block.variables if (c := problem.objective.get(n))}
        variables = [
            Variable(v.name, self._end(v.lower), self._end(v.upper)) for v in part.variables
        ]
        rows = []
        for row in part.rows:
            terms = dict(row.coefficients)
            for way, entry, end in (("below", ONE, row.lower), ("above", -ONE, row.upper)):
                if cap is not None and end is not None:
                    name = fresh_name(f"{row.name} {way}", problem.variable_names)
                    variables.append(Variable(name))
                    terms[name], costs[name] = entry, cap
            rows.append(Row(row.name, terms, self._end(row.lower), self._end(row.upper)))
        return replace(part, objective=costs, variables=tuple(variables), rows=tuple(rows))

    def evaluate(self, y: Vector) -> Response:
        problem = self.problem
        outcomes, unit = self._solve(y)
        cuts = self._cuts(outcomes)
        ray = next((outcome.ray for outcome in outcomes if outcome.ray is not None), None)
        if any(outcome.x is None for outcome in outcomes):
            rays = _weights(cut for cut in cuts if cut.kind == "feasibility")
            return Response(None, None, ray, cuts, *self.duals(rays, is_ray=True))
        found = {name: value for outcome in outcomes for name, value in (outcome.x or {}).items()}
        x = {name: found.pop(name) / unit for name in self.variables}
        # What is left are the violations that a cap allows.
        is_capped = any(found.values())
        if ray is not None:
            return Response(None, x, ray, cuts, None, None, is_capped)
        value = dot(y, problem.objective) + (ZERO if self.far else problem.constant)
        value += (
            problem.sign * sum((outcome.objective or ZERO for outcome in outcomes), ZERO) / unit
        )
        return Response(value, x, None, cuts, *self.duals(_weights(outcomes)), is_capped)

    def _solve(self, y: Vector) -> tuple[list[Outcome], int]:
        """The blocks in units of 1/d, and d. That keeps y's long denominator out of the pivots."""
        numerators, unit = over_common_denominator(y.values())
        whole = dict(zip(y, map(Fraction, numerators), strict=True))
        for engine, links, bounded in zip(self.engines, self.links, self.bounded, strict=True):
            for link in links:
                if link.coefficients or unit != self.unit:
                    engine.set_row_bounds(
                        link.name, *_ends(link, unit, dot(link.coefficients, whole))
                    )
            for variable in bounded if unit != self.unit else ():
                engine.set_bounds(variable.name, *_ends(variable, unit, ZERO))
        self.unit = unit
        return solve_blocks(self.engines, self.loop.budget, self.loop.executor), unit

    def _cuts(self, outcomes: list[Outcome]) -> tuple[Cut, ...]:
        infeasible = [outcome for outcome in outcomes if outcome.status == "infeasible"]
        cuts = [self.cut(in_lowest_terms(outcome.weights), is_ray=True) for outcome in infeasible]
        optimal = {
            k: outcome for k, outcome in enumerate(outcomes, 1) if outcome.status == "optimal"
        }
        if self.multicut:
            cuts += [self.cut(outcome.weights, block=k) for k, outcome in optimal.items()]
        elif len(optimal) == len(outcomes):
            cuts.append(self.cut(_weights(outcomes)))
        return tuple(cuts)

    def weights(self, u: Vector) -> Vector:
        """The row weights for multipliers, which are 0 or more on <= and >= rows alike."""
        return {name: multiplier_sign(self.problem.row(name)) * v for name, v in u.items() if v}

    def cut(self, weights: Vector, *, is_ray: bool = False, block: int | None = None) -> Cut:
        """The cut of a dual point or ray. Raises InputError if the weights are neither."""
        problem = self.problem
        residual = self._residual(weights, is_ray, block)
        coefficients = {n: residual.pop(n) for n in self.structure.master if n in residual}
        sides = {name: _side(problem.row(name), w) for name, w in weights.items() if w}
        corner = {name: _cheaper_bound(problem.variable(name), c) for name, c in residual.items()}
        constant = dot(corner, residual) - dot(sides, weights)
        if is_ray:
            return Cut("feasibility", ">=", constant, coefficients, None, weights)
        sign = problem.sign
        constant = sign * constant + (problem.constant if block is None else ZERO)
        slopes = scale(coefficients, sign)
        return Cut("optimality", ">=" if sign > 0 else "<=", constant, slopes, block, weights)

    def _residual(self, weights: Vector, is_ray: bool, block: int | None) -> dict[str, Fraction]:
        problem, costs = self.problem, self.problem.objective
        if block is not None:
            costs = {n: costs[n] for n in self.structure.blocks[block - 1].variables if n in costs}
        rows = [(weight, problem.row(name).coefficients) for name, weight in weights.items()]
        return combine([(0 if is_ray else problem.sign, costs), *rows])

    def duals(self, weights: Vector, *, is_ray: bool = False) -> tuple[Vector, Vector]:
        """The multipliers of the rows, and of the bounds other than x >= 0 and x <= 0."""
        residual = self._residual(weights, is_ray, None)
        u = {row.name: multiplier_sign(row) * weights.get(row.name, ZERO) for row in self.rows}
        bounds = {}
        for variable in map(self.problem.variable, self.variables):
            cost = residual.get(variable.name, ZERO)
            if variable.lower:
                bounds[f"{variable.name}_lower"] = max(cost, ZERO)
            if variable.upper or (variable.upper == variable.lower == 0):
                bounds[f"{variable.name}_upper"] = max(-cost, ZERO)
        return u, bounds


def _ends(
    limits: Row | Variable, unit: int, used: Fraction
) -> tuple[Fraction | None, Fraction | None]:
    lower, upper = (
        None if end is None else end * unit - used for end in (limits.lower, limits.upper)
    )
    return lower, upper


def _weights(blocks: Iterable[Outcome | Cut]) -> Vector:
    return {name: weight for block in blocks for name, weight in block.weights.items()}


def _side(row: Row, weight: Fraction) -> Fraction:
    side = row.upper if weight > 0 else row.lower
    if side is None:
        raise InputError(f"the multiplier of row {row.name} is negative")
    return side


def _cheaper_bound(variable: Variable, cost: Fraction) -> Fraction:
    end = variable.lower if cost > 0 else variable.upper
    if end is None:
        raise InputError(
            f"the dual row of variable {variable.name} is violated by {format_number(abs(cost))}"
        )
    return end
