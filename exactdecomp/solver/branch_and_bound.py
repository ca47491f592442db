"""Exact branch and bound. Each node restarts the dual simplex from its parent's basis."""

import heapq
import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from exactdecomp.model.errors import LimitError
from exactdecomp.model.limits import MAX_NODES_WHEN_UNBOUNDED
from exactdecomp.model.linear import Vector, scale
from exactdecomp.model.numbers import over_common_denominator
from exactdecomp.proof.bounds import objective_step
from exactdecomp.proof.certificate import Branch, Leaf, Proof
from exactdecomp.solver.budget import STOPS, Budget, stop_reason
from exactdecomp.solver.engine import Engine
from exactdecomp.solver.outcome import Outcome
from exactdecomp.solver.steps import Fate, Node

# Each waiting node holds a tableau. Beyond this many, the search goes depth first to save memory.
_MAX_WAITING = 3000


def optimize(engine: Engine, budget: Budget | None = None, *, record: bool = False) -> Outcome:
    """Solve an LP or MILP. The engine is left at its relaxation's basis, ready for a restart."""
    budget = budget or Budget()
    return from_relaxation(engine, engine.solve(budget), budget, record=record)


def from_relaxation(
    engine: Engine, relaxed: Outcome, budget: Budget, *, record: bool = False
) -> Outcome:
    """Finish the solve of an engine whose LP relaxation has just given `relaxed`."""
    if relaxed.status == "infeasible" or not any(v.integer for v in engine.variables.values()):
        return relaxed
    if relaxed.status == "limit":
        return replace(relaxed, x=None, objective=None)
    if relaxed.ray is None:
        return _Search(engine, budget, record).run(relaxed)
    # With rational data, an unbounded relaxation leaves only the question of feasibility.
    feasibility = engine.copy()
    feasibility.set_objective({})
    found = optimize(feasibility, budget)
    if found.x is not None:
        _, denominator = over_common_denominator(relaxed.ray.values())
        return Outcome("unbounded", x=found.x, ray=scale(relaxed.ray, denominator))
    return found if found.status == "infeasible" else Outcome("limit", reason=found.reason)


@dataclass(slots=True)
class _Case:
    """A node being searched. Until it is solved, its parent's `leaf` proves its `bound`."""

    number: int
    parent: int | None
    condition: tuple[str, Literal["<=", ">="], int] | None
    bound: Fraction
    leaf: Leaf
    start: Engine | None
    fate: Fate = "open"
    split: tuple[Branch, "_Case", "_Case"] | None = None
    relaxed: Outcome | None = None


class _Search:
    """Dives to a leaf, then takes up the waiting node of best bound. Bounds are for minimising."""

    def __init__(self, engine: Engine, budget: Budget, record: bool) -> None:
        self.engine = engine
        self.problem = problem = engine.problem
        self.budget = budget
        self.record = record
        self.step = objective_step(problem, problem.objective)
        integers = [variable for variable in problem.variables if variable.integer]
        self.integers = [variable.name for variable in integers]
        self.may_not_end = any(v.lower is None or v.upper is None for v in integers)
        self.cases: list[_Case] = []
        self.waiting: list[tuple[Fraction, int]] = []
        self.dive: list[_Case] = []
        self.solved = 0
        self.best: tuple[Fraction, Vector] | None = None

    def run(self, relaxed: Outcome) -> Outcome:
        root = _Case(0, None, None, self.bound_of(relaxed), Leaf(relaxed.weights), None)
        self.cases.append(root)
        try:
            self.settle(root, self.engine, relaxed)
            while case := self.next_case():
                if self.can_prune(case):
                    case.fate, case.start = "pruned", None
                else:
                    self.settle(case, *self.relax(case))
        except STOPS as stop:
            return self.outcome(stop_reason(stop))
        return self.outcome("")

    def next_case(self) -> _Case | None:
        # Now and then a dive is left, since among unbounded variables it may have no end.
        if self.solved % 100 == 0 and len(self.waiting) < _MAX_WAITING:
            while self.dive:
                self.postpone(self.dive.pop())
        if self.dive:
            return self.dive.pop()
        return self.cases[-heapq.heappop(self.waiting)[1]] if self.waiting else None

    def postpone(self, case: _Case) -> None:
        if len(self.waiting) < _MAX_WAITING:
            heapq.heappush(self.waiting, (case.bound, -case.number))
        else:
            self.dive.append(case)

    def relax(self, case: _Case) -> tuple[Engine, Outcome]:
        self.check_limits()
        assert case.start is not None and case.condition is not None
        engine, case.start = case.start.copy(), None
        name, relation, value = case.condition
        variable = engine.variables[name]
        if relation == "<=":
            engine.set_bounds(name, variable.lower, Fraction(value))
        else:
            engine.set_bounds(name, Fraction(value), variable.upper)
        relaxed = engine.solve(self.budget)
        if relaxed.status == "limit":
            raise LimitError(relaxed.reason)
        return engine, relaxed

    def settle(self, case: _Case, engine: Engine, relaxed: Outcome) -> None:
        self.solved += 1
        case.relaxed = relaxed if self.record else None
        if relaxed.x is None:
            case.leaf, case.fate = Leaf(relaxed.weights, infeasible=True), "infeasible"
            return
        case.leaf, case.bound = Leaf(relaxed.weights), self.bound_of(relaxed)
        x = relaxed.x
        fractional = [name for name in self.integers if x[name].denominator != 1]
        if self.can_prune(case):
            case.fate = "pruned"
        elif not fractional:
            self.best, case.fate = (case.bound, x), "integer"
        else:
            name = min(fractional, key=lambda name: abs(x[name] % 1 - Fraction(1, 2)))
            self.branch(case, engine, name, x[name])

    def branch(self, case: _Case, engine: Engine, name: str, value: Fraction) -> None:
        at, number = math.floor(value), len(self.cases)
        down = _Case(number, case.number, (name, "<=", at), case.bound, case.leaf, engine)
        up = _Case(number + 1, case.number, (name, ">=", at + 1), case.bound, case.leaf, engine)
        self.cases += (down, up)
        case.split, case.fate = (Branch(name, at), down, up), "branched"
        nearer, farther = (down, up) if value - at <= Fraction(1, 2) else (up, down)
        self.postpone(farther)
        self.dive.append(nearer)

    def bound_of(self, relaxed: Outcome) -> Fraction:
        """The relaxation's value less the constant, rounded up where the objective is integral."""
        assert relaxed.objective is not None
        bound = self.problem.sign * (relaxed.objective - self.problem.constant)
        return math.ceil(bound / self.step) * self.step if self.step else bound

    def can_prune(self, case: _Case) -> bool:
        return self.best is not None and case.bound >= self.best[0]

    def check_limits(self) -> None:
        self.budget.check()
        limit = self.budget.node_limit
        if limit is not None and self.solved >= limit:
            raise LimitError(f"The node limit of {limit:,} was reached.")
        if limit is None and self.may_not_end and self.solved >= MAX_NODES_WHEN_UNBOUNDED:
            raise LimitError(
                f"Branching stopped after {self.solved:,} nodes: with unbounded integer variables "
                "it may never end. Give them bounds, or set a higher node limit."
            )

    def outcome(self, reason: str) -> Outcome:
        problem = self.problem
        proof, leaves = self.preorder()
        nodes = tuple(map(_node, self.cases)) if self.record else ()
        x = None if self.best is None else self.best[1]
        objective = None if x is None else problem.value_at(x)
        if any(case.fate == "open" and not self.can_prune(case) for case in leaves):
            least = min(case.bound for case in leaves if case.fate != "infeasible")
            bound = problem.sign * least + problem.constant
            return Outcome("limit", objective, x, proof, bound=bound, reason=reason, nodes=nodes)
        return Outcome("infeasible" if x is None else "optimal", objective, x, proof, nodes=nodes)

    def preorder(self) -> tuple[Proof, list[_Case]]:
        proof: list[Branch | Leaf] = []
        leaves = []
        pending = [self.cases[0]]
        while pending:
            case = pending.pop()
            if case.split is None:
                proof.append(case.leaf)
                leaves.append(case)
            else:
                branch, down, up = case.split
                proof.append(branch)
                pending += (up, down)
        return tuple(proof), leaves


def _node(case: _Case) -> Node:
    relaxed = case.relaxed or Outcome("limit")
    return Node(case.number, case.parent, case.condition, case.fate, relaxed.objective, relaxed.x)
