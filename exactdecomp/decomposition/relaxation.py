"""The Lagrangian relaxation: φ(u) = min over X of f(x) + u·g(x), where g(x) <= 0 is relaxed.

For a max problem φ(u) = max over X of f(x) - u·g(x). In either sense u >= 0 on inequalities, and
ξ = g(x̄) is the direction in which to move u: a subgradient of φ, or for max of -φ.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Literal

from exactdecomp.decomposition.cuts import Cut
from exactdecomp.decomposition.loop import Iteration, Loop
from exactdecomp.decomposition.structure import Block, Structure, block_problem
from exactdecomp.decomposition.subproblems import solve_blocks
from exactdecomp.model.errors import InputError
from exactdecomp.model.given import given_vector
from exactdecomp.model.linear import Vector, combine, dot, in_lowest_terms, scale, without_zeros
from exactdecomp.model.numbers import ONE, ZERO, format_number, over_common_denominator, to_fraction
from exactdecomp.model.parts import fresh_name
from exactdecomp.model.problem import Problem
from exactdecomp.proof.certificate import Leaf, Part, Proof
from exactdecomp.proof.finite import admissible_points
from exactdecomp.proof.result import multiplier_sign
from exactdecomp.solver.engine import open_engine
from exactdecomp.solver.outcome import Outcome


@dataclass(frozen=True)
class Side:
    """g(x) = coefficients · x - rhs <= 0, or = 0 if `free`. It is `sign` times its `row`.

    `name` is its multiplier's: the row's own, or r_lower and r_upper for a ranged row r.
    """

    name: str
    row: str
    sign: int
    coefficients: Vector
    rhs: Fraction
    free: bool = False


@dataclass(frozen=True)
class Column:
    """A point or ray of a block, or of all of X, with its cut. Only a result's own are weighted."""

    block: int
    kind: Literal["point", "ray"]
    x: Vector
    cut: Cut
    weight: Fraction = ZERO


@dataclass(frozen=True)
class Evaluation:
    """The subproblem at u.

    Attributes:
        x, subgradient: a minimiser x̄ and g(x̄). Both are None if X is empty.
        value: φ(u). It is None if X is empty or φ is infinite along `rays`; x is then any point.
        rays: an improving ray for each block that has one, by its index.
        proof: of the value, or that X is empty.
    """

    u: Vector
    value: Fraction | None
    x: Vector | None
    subgradient: Vector | None
    rays: Mapping[int, Vector]
    proof: Proof


@dataclass(frozen=True)
class Prices:
    """A master's multipliers and value. In phase 1 the value is the total violation left."""

    u: Vector
    value: Fraction | None = None
    phase: Literal[1, 2] = 2


@dataclass(frozen=True, kw_only=True)
class RelaxationStep(Iteration):
    """A round of Lagrangian relaxation or of Dantzig-Wolfe.

    Attributes:
        value, x, subgradient: φ(u), x̄ and g(x̄). In phase 1 the value is min u·g(x).
        ray: replaces those three where the subproblem is unbounded. None of them: X is empty.
        columns: the points and rays found, each with its cut.
        master: the master's solution with those columns; None if it was not solved or is unbounded.
        reduced_cost: φ(u) less the previous master's value.
        direction, step: u moves by step times direction, and is then projected on u >= 0.
        repaired: the feasible point that the heuristic made of x̄.
    """

    u: Vector
    value: Fraction | None = None
    x: Vector | None = None
    subgradient: Vector | None = None
    ray: Vector | None = None
    phase: Literal[1, 2] = 2
    columns: tuple[Column, ...] = ()
    master: Prices | None = None
    reduced_cost: Fraction | None = None
    direction: Vector | None = None
    step: Fraction | None = None
    repaired: Vector | None = None


def sides_of(problem: Problem, coupling: Iterable[str]) -> tuple[Side, ...]:
    """The relaxed rows as g(x) <= 0 or g(x) = 0."""
    sides = []
    for row in map(problem.row, coupling):
        ends = [(1, row.upper, "upper")] if row.relation == "=" else []
        for sign, end, suffix in ends or [(-1, row.lower, "lower"), (1, row.upper, "upper")]:
            if end is not None:
                name = row.name
                if row.relation == "range":
                    name = fresh_name(f"{name}_{suffix}", problem.row_names)
                coefficients = scale(row.coefficients, sign)
                sides.append(Side(name, row.name, sign, coefficients, sign * end, bool(ends)))
    return tuple(sides)


class Relaxation:
    """Evaluates φ block by block, each restarting from its last basis."""

    def __init__(self, loop: Loop, structure: Structure) -> None:
        self.loop = loop
        self.problem = problem = loop.problem
        self.structure = structure
        self.blocks = structure.blocks
        self.sides = sides_of(problem, structure.coupling)
        self.zero: Vector = {side.name: ZERO for side in self.sides}
        self.costs = scale(problem.objective, problem.sign)
        self.points = admissible_points(loop.finite, structure.coupling) if loop.finite else None
        self.engines = [open_engine(block_problem(problem, block)) for block in self.blocks]

    def multipliers(self, what: str, given: Any) -> Vector:
        """A user's multipliers, checked. A mapping may give a ranged row one signed number."""
        if isinstance(given, Mapping):
            given = self._by_side(what, given)
        u = given_vector(what, given, list(self.zero), "coupling row")
        for side in self.sides:
            if u[side.name] < 0 and not side.free:
                raise InputError(
                    f"{what}: the multiplier of row {side.name} is {format_number(u[side.name])}",
                    "An inequality's multiplier is 0 or more, for <= and >=, min and max alike.",
                )
        return u

    def _by_side(self, what: str, given: Mapping[str, Any]) -> dict[str, Any]:
        spread = {
            n: v for n, v in given.items() if n in self.zero or n not in self.structure.coupling
        }
        for side in self.sides:
            if side.row != side.name and side.row in given:
                spread[side.name] = max(ZERO, side.sign * to_fraction(given[side.row], what))
        return spread

    def evaluate(self, u: Vector, *, phase: Literal[1, 2] = 2) -> Evaluation:
        """φ(u) or, in phase 1, the minimum of u·g(x) without the objective."""
        # Summing over u's common denominator, which can be long, reduces each cost only once.
        numerators, denominator = over_common_denominator(u[side.name] for side in self.sides)
        priced = zip(numerators, (side.coefficients for side in self.sides), strict=True)
        costs = combine([(denominator if phase == 2 else 0, self.costs), *priced])
        outcomes = self._minimise(scale(costs, Fraction(1, denominator)))
        x: dict[str, Fraction] = dict.fromkeys(self.problem.variable_names, ZERO)
        for outcome in outcomes:
            if outcome.x is None:
                return Evaluation(u, None, None, None, {}, outcome.proof)
            x.update(outcome.x)
        g = self.g(x)
        rays = {index: in_lowest_terms(o.ray) for index, o in enumerate(outcomes) if o.ray}
        if rays:
            return Evaluation(u, None, x, g, rays, ())
        value = dot(u, g)
        if phase == 2:
            value = self.problem.value_at(x) + self.problem.sign * value
        return Evaluation(u, value, x, g, {}, (self._leaf(u, outcomes, infeasible=phase == 1),))

    def _minimise(self, costs: Vector) -> list[Outcome]:
        if self.points is not None:
            best = min(self.points, key=lambda point: dot(costs, point), default=None)
            return [Outcome("optimal" if best else "infeasible", x=best, proof=(Leaf({}),))]
        for block, engine in zip(self.blocks, self.engines, strict=True):
            engine.set_objective({name: costs[name] for name in block.variables if name in costs})
        return solve_blocks(self.engines, self.loop.budget, self.loop.executor)

    def _leaf(self, u: Vector, outcomes: list[Outcome], *, infeasible: bool) -> Leaf:
        weights = combine((side.sign * u[side.name], {side.row: ONE}) for side in self.sides)
        parts = []
        for block, outcome in zip(self.blocks, outcomes, strict=True):
            if self.is_integer(block):
                parts.append(Part(block.variables, outcome.proof))
            else:
                weights.update(outcome.weights)
        return Leaf(weights, infeasible, tuple(parts))

    def is_integer(self, block: Block) -> bool:
        return any(self.problem.variable(name).integer for name in block.variables)

    def g(self, x: Vector, *, rhs: bool = True) -> Vector:
        """The relaxed rows at x; without `rhs`, along a ray or for one block's share."""
        return {s.name: dot(x, s.coefficients) - (s.rhs if rhs else ZERO) for s in self.sides}

    def meets_coupling(self, g: Vector) -> bool:
        return all(g[s.name] == 0 if s.free else g[s.name] <= 0 for s in self.sides)

    def column(self, x: Vector, kind: Literal["point", "ray"], block: int | None = None) -> Column:
        """A point or ray with its cut: for all of X, or for the block of that number."""
        problem = self.problem
        is_whole = kind == "point" and block is None
        cut = Cut(
            "optimality" if kind == "point" else "feasibility",
            "<=" if problem.sense == "min" else ">=",
            dot(x, problem.objective) + (problem.constant if is_whole else ZERO),
            without_zeros(scale(self.g(x, rhs=is_whole), problem.sign)),
            block,
        )
        if block is None:
            x = {name: x.get(name, ZERO) for name in problem.variable_names}
        return Column(block or 1, kind, x, cut)

    def columns(self, evaluation: Evaluation) -> list[Column]:
        """What an evaluation found, as pieces of φ: its rays, else its minimiser."""
        rays = [self.column(ray, "ray") for ray in evaluation.rays.values()]
        return rays or ([] if evaluation.x is None else [self.column(evaluation.x, "point")])

    def visit(self, evaluation: Evaluation, *, phase: Literal[1, 2] = 2) -> RelaxationStep:
        """Hand what an evaluation proves to the loop, and begin the round's record."""
        loop, u, value = self.loop, evaluation.u, evaluation.value
        x, g = evaluation.x, evaluation.subgradient
        step = RelaxationStep(u=u, phase=phase)
        if x is None or g is None:
            loop.contradiction = evaluation.proof
            return step
        if value is None:
            return replace(step, ray=self.columns(evaluation)[0].x)
        if self.meets_coupling(g):
            loop.offer_point(x)
        if phase == 2:
            loop.offer_bound(value + self.problem.sign * self._overlap(u), evaluation.proof)
        elif value > 0:
            loop.contradiction = evaluation.proof
        return replace(step, value=value, x=x, subgradient=g)

    def _overlap(self, u: Vector) -> Fraction:
        """What the proof gains by cancelling multipliers on both sides of one ranged row."""
        pairs = ((a, b) for a, b in zip(self.sides, self.sides[1:], strict=False) if a.row == b.row)
        return sum((min(u[a.name], u[b.name]) * (a.rhs + b.rhs) for a, b in pairs), ZERO)

    def claims(self) -> dict[str, Any]:
        """The best φ and its multipliers by row, as fields of a result."""
        if self.loop.best_bound is None or self.loop.contradiction is not None:
            return {}
        value, (leaf,) = self.loop.best_bound
        assert isinstance(leaf, Leaf)
        rows = map(self.problem.row, self.structure.coupling)
        multipliers = {r.name: multiplier_sign(r) * leaf.weights.get(r.name, ZERO) for r in rows}
        return {"dual_bound": value, "multipliers": multipliers}
