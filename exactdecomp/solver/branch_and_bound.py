"""Exact branch and bound. Each node restarts the dual simplex from its parent's basis."""

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from exactdecomp.model.errors import LimitError
from exactdecomp.model.limits import MAX_NODES_WHEN_UNBOUNDED
from exactdecomp.model.linear import Vector, scale
from exactdecomp.model.numbers import ONE, over_common_denominator
from exactdecomp.model.parts import Row, fresh_name
from exactdecomp.proof.bounds import objective_step
from exactdecomp.proof.certificate import Branch, Leaf, Proof
from exactdecomp.solver.branching import PseudoCosts, most_fractional
from exactdecomp.solver.budget import STOPS, Budget, stop_reason
from exactdecomp.solver.engine import Engine
from exactdecomp.solver.outcome import Outcome, finished
from exactdecomp.solver.rules import SteepestEdge
from exactdecomp.solver.simplex import Simplex
from exactdecomp.solver.steps import Fate, Node

# Each waiting node holds a tableau. Beyond this many, the search goes depth first to save memory.
_MAX_WAITING = 3000
# A problem this small begins with the textbook's branching rule, so its tree is the expected one.
_CLASSROOM_VARIABLES, _CLASSROOM_NODES = 10, 100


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
class _Parent:
    """A solved node, which its cases restart from. `trials` are those solved ahead of time."""

    engine: Engine
    objective: Fraction
    fractional: Vector
    trials: dict[tuple[str, bool], tuple[Engine, Outcome]]


@dataclass(slots=True)
class _Case:
    """A node being searched. Until it is solved, its parent's `leaf` proves its `bound`."""

    number: int
    parent: int | None
    condition: tuple[str, Literal["<=", ">="], int] | None
    bound: Fraction
    leaf: Leaf
    start: _Parent | None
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
        self.integers = [variable.name for variable in problem.variables if variable.integer]
        self.costs = PseudoCosts()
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
                if self.can_prune(case.bound):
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
        start, case.start = case.start, None
        name, relation, _ = case.condition
        return self.child(start, name, relation == ">=")

    def child(self, parent: _Parent, name: str, up: bool) -> tuple[Engine, Outcome]:
        """Solve one case of a branch, unless a trial has done so."""
        if (name, up) in parent.trials:
            return parent.trials.pop((name, up))
        engine, value = parent.engine.copy(), parent.fractional[name]
        if isinstance(engine, Simplex) and not self.is_classroom_size():
            engine.rule_type = SteepestEdge
        variable = engine.variables[name]
        if up:
            engine.set_bounds(name, Fraction(math.ceil(value)), variable.upper)
        else:
            engine.set_bounds(name, variable.lower, Fraction(math.floor(value)))
        relaxed = finished(engine.solve(self.budget))
        if relaxed.objective is not None:
            self.costs.learn(name, value, up, abs(relaxed.objective - parent.objective))
        return engine, relaxed

    def settle(self, case: _Case, engine: Engine, relaxed: Outcome) -> None:
        self.solved += 1
        case.relaxed = relaxed if self.record else None
        if relaxed.x is None or relaxed.objective is None:
            case.leaf, case.fate = Leaf(relaxed.weights, infeasible=True), "infeasible"
            return
        case.leaf, case.bound = Leaf(relaxed.weights), self.bound_of(relaxed)
        x = relaxed.x
        if self.can_prune(case.bound):
            case.fate = "pruned"
        elif fractional := {name: x[name] for name in self.integers if x[name].denominator != 1}:
            parent = _Parent(engine, relaxed.objective, fractional, {})
            self.branch(case, parent, self.choose(parent))
        else:
            self.best, case.fate = (case.bound, x), "integer"

    def is_classroom_size(self) -> bool:
        return len(self.integers) <= _CLASSROOM_VARIABLES and self.solved <= _CLASSROOM_NODES

    def choose(self, parent: _Parent) -> str:
        if self.is_classroom_size():
            return most_fractional(parent.fractional)

        def trial(name: str, up: bool) -> Fraction | None:
            _, relaxed = parent.trials[name, up] = self.child(parent, name, up)
            if relaxed.objective is None or self.can_prune(self.bound_of(relaxed)):
                return None
            return abs(relaxed.objective - parent.objective)

        return self.costs.choose(parent.fractional, trial)

    def branch(self, case: _Case, parent: _Parent, name: str) -> None:
        value = parent.fractional[name]
        parent.trials = {key: found for key, found in parent.trials.items() if key[0] == name}
        at, number = math.floor(value), len(self.cases)
        down = _Case(number, case.number, (name, "<=", at), case.bound, case.leaf, parent)
        up = _Case(number + 1, case.number, (name, ">=", at + 1), case.bound, case.leaf, parent)
        self.cases += (down, up)
        case.split, case.fate = (Branch(name, at), down, up), "branched"
        nearer, farther = (down, up) if 2 * (value - at) <= 1 else (up, down)
        self.postpone(farther)
        self.dive.append(nearer)

    def bound_of(self, relaxed: Outcome) -> Fraction:
        """The relaxation's value less the constant, rounded up where the objective is integral."""
        assert relaxed.objective is not None
        bound = self.problem.sign * (relaxed.objective - self.problem.constant)
        return math.ceil(bound / self.step) * self.step if self.step else bound

    def can_prune(self, bound: Fraction) -> bool:
        return self.best is not None and bound >= self.best[0]

    def check_limits(self) -> None:
        self.budget.check()
        limit = self.budget.node_limit
        if limit is not None and self.solved >= limit:
            raise LimitError(f"The node limit of {limit:,} was reached.")
        if limit is None and self.solved == MAX_NODES_WHEN_UNBOUNDED and self.may_not_end():
            raise LimitError(
                f"Branching stopped after {self.solved:,} nodes: with unbounded integer variables "
                "it may never end. Give them bounds, or set a higher node limit."
            )

    def may_not_end(self) -> bool:
        """Whether some integer variable is unbounded among the points not yet beaten."""
        problem, lp = self.problem, self.engine.copy()
        if self.best is not None:
            costs = scale(problem.objective, problem.sign)
            lp.add_row(Row(fresh_name("cutoff", problem.row_names), costs, None, self.best[0]))
        for variable in map(problem.variable, self.integers):
            for bound, way in ((variable.lower, ONE), (variable.upper, -ONE)):
                if bound is None:
                    lp.set_objective({variable.name: problem.sign * way})
                    if finished(lp.solve(self.budget)).status == "unbounded":
                        return True
        return False

    def outcome(self, reason: str) -> Outcome:
        problem = self.problem
        nodes = tuple(map(_node, self.cases)) if self.record else ()
        x = None if self.best is None else self.best[1]
        objective = None if x is None else problem.value_at(x)
        unsettled = [case.bound for case in self.preorder(None) if case.fate == "open"]
        if unsettled and not self.can_prune(least := min(unsettled)):
            bound = problem.sign * least + problem.constant
            proof = self.proof(least)
            return Outcome("limit", objective, x, proof, bound=bound, reason=reason, nodes=nodes)
        proof = self.proof(None if self.best is None else self.best[0])
        return Outcome("infeasible" if x is None else "optimal", objective, x, proof, nodes=nodes)

    def proof(self, bound: Fraction | None) -> Proof:
        """The tree. A large one is cut back to the nodes that this bound needs."""
        enough = bound if self.solved > _CLASSROOM_NODES else None
        return tuple(
            split[0] if (split := _split(case, enough)) else case.leaf
            for case in self.preorder(enough)
        )

    def preorder(self, enough: Fraction | None) -> Iterator[_Case]:
        pending = [self.cases[0]]
        while pending:
            yield (case := pending.pop())
            if split := _split(case, enough):
                pending += (split[2], split[1])


def _split(case: _Case, enough: Fraction | None) -> tuple[Branch, _Case, _Case] | None:
    return None if enough is not None and case.bound >= enough else case.split


def _node(case: _Case) -> Node:
    relaxed = case.relaxed or Outcome("limit")
    return Node(case.number, case.parent, case.condition, case.fate, relaxed.objective, relaxed.x)
