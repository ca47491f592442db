"""The Benders master: the best y under the cuts so far, with a proof on the original problem.

Each cut is a weighted sum of the problem's rows, so each leaf of the master's proof, a weighted sum
of cuts, is a leaf for the problem itself.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import product

from exactdecomp.decomposition.cuts import Cut
from exactdecomp.decomposition.loop import Loop, is_feasible
from exactdecomp.decomposition.structure import Block, Structure, block_problem
from exactdecomp.decomposition.subproblems import REFIT_EVERY, refitted
from exactdecomp.model.linear import Vector, combine, dot, in_lowest_terms
from exactdecomp.model.numbers import ONE, ZERO
from exactdecomp.model.parts import Row, Variable, fresh_name
from exactdecomp.proof.certificate import Leaf, Proof
from exactdecomp.proof.finite import admissible_points
from exactdecomp.solver.branch_and_bound import optimize
from exactdecomp.solver.engine import open_engine
from exactdecomp.solver.outcome import Outcome, finished


@dataclass(frozen=True)
class Proposal:
    """What a master asks the subproblem next.

    Attributes:
        y: a point or, with `is_direction`, a ray along which the master is unbounded.
        value: the master's optimum q, once optimality cuts make it a bound.
        is_relaxed: integrality was left out.
    """

    y: Vector
    value: Fraction | None = None
    is_direction: bool = False
    is_relaxed: bool = False


class CutMaster:
    """min f(y) + Σ θ in the min form, with a θ for each block or one in all.

    A θ joins with its first cut, since before that nothing bounds it.
    """

    def __init__(self, loop: Loop, structure: Structure, *, multicut: bool = False) -> None:
        self.loop = loop
        self.problem = problem = loop.problem
        self.names = structure.master
        self.own = block_problem(problem, Block(structure.master, structure.coupling))
        self.costs = {n: problem.sign * c for n in self.names if (c := problem.objective.get(n))}
        self.engine = open_engine(replace(self.own, objective=self.costs))
        numbers = range(1, len(structure.blocks) + 1 if multicut else 2)
        self.thetas = [fresh_name(f"θ{number}", self.names) for number in numbers]
        self.weights: dict[str, Vector] = {name: {name: ONE} for name in structure.coupling}
        self.solution: Vector | None = None
        self.is_direction = False
        self.has_objective = True

    def first_point(self, *, relaxed: bool) -> Proposal | None:
        """The feasible y that a zero objective gives: the origin, where that is feasible."""
        origin = dict.fromkeys(self.names, ZERO)
        if is_feasible(self.own, origin):
            return Proposal(origin)
        own = self.own.relaxation() if relaxed else self.own
        outcome = optimize(open_engine(own), self.loop.budget)
        return self._propose(finished(outcome), is_bound=False)

    def is_new(self, cut: Cut) -> bool:
        """Whether the cut removes the master's last solution or direction."""
        if cut.kind == "optimality" and not self.has_objective:
            return False
        terms, limit = self._inequality(cut)
        if self.solution is None or not terms.keys() <= self.solution.keys():
            return True
        return dot(terms, self.solution) > (0 if self.is_direction else limit)

    def add(self, cuts: Sequence[Cut]) -> None:
        inequalities = list(map(self._inequality, cuts))
        used = {name for terms, _ in inequalities for name in terms}
        for theta in self.thetas:
            if theta in used and theta not in self.engine.variables:
                self.engine.add_variable(Variable(theta, None), Fraction(self.has_objective), {})
        for cut, (terms, limit) in zip(cuts, inequalities, strict=True):
            name = fresh_name(f"cut{len(self.weights) + 1}", self.weights)
            self.engine.add_row(Row(name, terms, None, limit))
            self.weights[name] = cut.weights
            if len(self.weights) % REFIT_EVERY == 0:
                self.engine = refitted(self.engine)

    def _inequality(self, cut: Cut) -> tuple[Vector, Fraction]:
        """The cut as terms <= limit."""
        if cut.kind == "feasibility":
            return cut.coefficients, -cut.constant
        sign = self.problem.sign
        if cut.block is not None:
            theta = {self.thetas[cut.block - 1]: ONE}
            return combine([(sign, cut.coefficients), (-1, theta)]), -sign * cut.constant
        objective = {**self.costs, **dict.fromkeys(self.thetas, ONE)}
        limit = sign * (self.problem.constant - cut.constant)
        return combine([(sign, cut.coefficients), (-1, objective)]), limit

    def drop_objective(self) -> None:
        """From now on any feasible y will do."""
        self.has_objective = False
        self.engine.set_objective({})

    def solve(self, *, relaxed: bool = False) -> Proposal | None:
        """The next y, or None if there is none. What is proven goes to the loop."""
        budget = self.loop.budget
        outcome = self.engine.solve(budget) if relaxed else optimize(self.engine, budget)
        is_bound = self.has_objective and all(t in self.engine.variables for t in self.thetas)
        if is_bound and outcome.bound is not None:
            self._offer(outcome.bound, outcome.proof)
        proposal = self._propose(finished(outcome), is_bound=is_bound)
        self.solution, self.is_direction = outcome.ray or outcome.x, outcome.ray is not None
        return proposal and replace(proposal, is_relaxed=relaxed)

    def _propose(self, outcome: Outcome, *, is_bound: bool) -> Proposal | None:
        if outcome.x is None:
            self.loop.contradiction = self._on_original_rows(outcome.proof)
            return None
        if outcome.ray is not None:
            direction = in_lowest_terms({name: outcome.ray.get(name, ZERO) for name in self.names})
            return Proposal(direction, is_direction=True)
        assert outcome.objective is not None
        value = self._offer(outcome.objective, outcome.proof) if is_bound else None
        return Proposal({name: outcome.x[name] for name in self.names}, value)

    def _offer(self, least: Fraction, proof: Proof) -> Fraction:
        value = self.problem.sign * least + self.problem.constant
        self.loop.offer_bound(value, self._on_original_rows(proof))
        return value

    def _on_original_rows(self, proof: Proof) -> Proof:
        def mapped(leaf: Leaf) -> Leaf:
            sums = ((weight, self.weights[name]) for name, weight in leaf.weights.items())
            return Leaf(combine(sums), leaf.infeasible)

        return tuple(mapped(node) if isinstance(node, Leaf) else node for node in proof)


class FiniteMaster:
    """The master over a finite set: each point keeps its strongest cut, which is also its proof."""

    def __init__(self, loop: Loop) -> None:
        assert loop.finite is not None
        self.loop = loop
        self.points = admissible_points(loop.finite)
        self.cuts: list[Cut | None] = [None] * len(self.points)
        self.index: int | None = None

    def first_point(self, *, relaxed: bool) -> Proposal | None:
        return self.solve()

    def is_new(self, cut: Cut) -> bool:
        return self.index is None or self._is_stronger(cut, self.index)

    def add(self, cuts: Sequence[Cut]) -> None:
        for cut, index in product(cuts, range(len(self.points))):
            if self._is_stronger(cut, index):
                self.cuts[index] = cut

    def _is_stronger(self, cut: Cut, index: int) -> bool:
        point, held = self.points[index], self.cuts[index]
        if held is not None and held.kind == "feasibility":
            return False
        if cut.kind == "feasibility":
            return cut.at(point) > 0
        return held is None or self.loop.problem.sign * (cut.at(point) - held.at(point)) > 0

    def drop_objective(self) -> None:
        """Nothing to drop: an unbounded subproblem has no dual point, so no optimality cut."""

    def solve(self, *, relaxed: bool = False) -> Proposal | None:
        """The best point not cut off; the first one while there is no optimality cut."""
        loop, sign = self.loop, self.loop.problem.sign
        leaves = tuple(Leaf(c.weights, c.kind == "feasibility") for c in self.cuts if c is not None)
        values = {
            index: None if cut is None else cut.at(self.points[index])
            for index, cut in enumerate(self.cuts)
            if cut is None or cut.kind == "optimality"
        }
        if not values:
            loop.contradiction = leaves
            return None
        self.index = min(values, key=lambda index: sign * (values[index] or ZERO))
        value = values[self.index]
        if value is not None:
            loop.offer_bound(value, leaves)
        return Proposal(self.points[self.index], value)
