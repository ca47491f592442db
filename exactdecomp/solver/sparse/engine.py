"""The sparse path as an `Engine`: a problem in the user's names, and the basis to restart from."""

from copy import copy
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import Self

from exactdecomp.model.errors import InputError, unknown_name
from exactdecomp.model.linear import Vector, quotient, scale, without_zeros
from exactdecomp.model.numbers import ZERO
from exactdecomp.model.parts import Row, Variable
from exactdecomp.model.problem import Problem
from exactdecomp.proof.certificate import Leaf
from exactdecomp.solver.budget import STOPS, Budget, stop_reason
from exactdecomp.solver.outcome import Outcome
from exactdecomp.solver.sparse.floating import Advisor
from exactdecomp.solver.sparse.program import (
    BASIC,
    LOWER,
    Basis,
    Bound,
    Coefficients,
    Program,
    in_integers,
)
from exactdecomp.solver.sparse.simplex import Verdict
from exactdecomp.solver.sparse.strategy import Strategy
from exactdecomp.solver.sparse.vertex import Scaled, Vertex


@cache
def best_advisor() -> Advisor:
    """HiGHS or, with a hint that is logged once, our own floating-point simplex."""
    try:
        from exactdecomp.solver.sparse.highs import advise
    except ImportError:
        import logging

        from exactdecomp.solver.sparse.float_simplex import advise

        logging.getLogger("exactdecomp").warning(
            "Large problems are solved much faster with HiGHS and gmpy2. "
            'In your clone of exactdecomp, run: pip install ".[fast]"'
        )
    return advise


class SparseEngine:
    """`pivots` counts the exact pivots that the advisor's suggestions needed."""

    def __init__(self, problem: Problem, advisor: Advisor | None = None) -> None:
        self._original = problem
        self.advisor = advisor
        self.objective, self.constant = problem.objective, problem.constant
        self.variables = {variable.name: variable for variable in problem.variables}
        self.rows = {row.name: row for row in problem.rows}
        self.basis: Basis | None = None
        self.pivots = 0
        self._matrix: Coefficients | None = None

    @property
    def problem(self) -> Problem:
        """The problem as it stands after the changes so far."""
        variables, rows = tuple(self.variables.values()), tuple(self.rows.values())
        changed = replace(self._original, variables=variables, rows=rows, objective=self.objective)
        return replace(changed, constant=self.constant)

    def copy(self) -> Self:
        twin = copy(self)
        twin.variables, twin.rows = self.variables.copy(), self.rows.copy()
        return twin

    def set_objective(self, objective: Vector, constant: Fraction = ZERO) -> None:
        self.objective, self.constant = objective, constant

    def add_row(self, row: Row) -> None:
        if row.name in self.rows:
            raise InputError(f"there already is a row named {row.name}", "Choose another name.")
        self.rows[row.name], self._matrix = row, None
        if self.basis is not None:
            self.basis = [*self.basis, BASIC]

    def add_variable(self, variable: Variable, cost: Fraction, column: Vector) -> None:
        name, n = variable.name, len(self.variables)
        if name in self.variables:
            raise InputError(f"there already is a variable named {name}", "Choose another name.")
        entries = [(self._row(row), entry) for row, entry in without_zeros(column).items()]
        for row, entry in entries:
            self.rows[row.name] = replace(row, coefficients={**row.coefficients, name: entry})
        self.objective = without_zeros({**self.objective, name: cost})
        self.variables[name], self._matrix = variable, None
        if self.basis is not None:
            self.basis = [*self.basis[:n], LOWER, *self.basis[n:]]

    def set_row_bounds(self, name: str, lower: Bound, upper: Bound) -> None:
        self.rows[name] = Row(name, self._row(name).coefficients, lower, upper)

    def set_bounds(self, name: str, lower: Bound, upper: Bound) -> None:
        if name not in self.variables:
            raise unknown_name("variable", name, self.variables)
        self.variables[name] = Variable(name, lower, upper, self.variables[name].integer)

    def solve(self, budget: Budget | None = None) -> Outcome:
        """Solve the LP relaxation. A limit or Ctrl-C gives the status "limit"."""
        program = self.program()
        bounds = zip(program.lower, program.upper, strict=True)
        if any(low is not None and high is not None and low > high for low, high in bounds):
            return Outcome("infeasible", proof=(Leaf({}, infeasible=True),))
        strategy = Strategy(program, self.advisor or best_advisor(), budget or Budget())
        try:
            start = None if self.basis is None else program.at_bounds(self.basis)
            return self._outcome(strategy.solve(start))
        except STOPS as stop:
            return self._unfinished(strategy.latest, stop_reason(stop))
        finally:
            self.pivots += strategy.pivots
            if strategy.latest is not None:
                self.basis = strategy.latest.basis

    def program(self) -> Program:
        """The problem in integers, to be minimised."""
        numbers = {name: j for j, name in enumerate(self.variables)}
        if self._matrix is None:
            self._matrix = Coefficients.of((r.coefficients for r in self.rows.values()), numbers)
        lower = [variable.lower for variable in self.variables.values()]
        upper = [variable.upper for variable in self.variables.values()]
        for row, factor in zip(self.rows.values(), self._matrix.scales, strict=True):
            lower.append(row.lower * factor if factor > 1 and row.lower else row.lower)
            upper.append(row.upper * factor if factor > 1 and row.upper else row.upper)
        costs, cost_scale = in_integers(scale(self.objective, self._original.sign), numbers)
        return Program(self._matrix, costs, cost_scale, lower, upper)

    def named(self, values: Scaled) -> dict[str, Fraction]:
        """The variables' part of the values."""
        pairs = zip(self.variables, values.tops, strict=False)
        return {name: quotient(top, values.bottom) for name, top in pairs}

    def _row(self, name: str) -> Row:
        if name not in self.rows:
            raise unknown_name("row", name, self.rows)
        return self.rows[name]

    def _outcome(self, verdict: Verdict) -> Outcome:
        vertex = verdict.vertex
        if verdict.farkas is not None:
            weights = self._weights(vertex, verdict.farkas, max(map(abs, verdict.farkas)))
            return Outcome("infeasible", proof=(Leaf(weights, infeasible=True),))
        x = self.named(vertex.values)
        if verdict.ray is not None:
            return Outcome("unbounded", x=x, ray=self.named(verdict.ray))
        return Outcome("optimal", self.value(vertex), x, (self._cost_leaf(vertex),))

    def _unfinished(self, vertex: Vertex | None, reason: str) -> Outcome:
        """What has been worked out already, as there is no time for more."""
        if vertex is not None and vertex.is_known_feasible:
            return Outcome("limit", self.value(vertex), self.named(vertex.values), reason=reason)
        return Outcome("limit", reason=reason)

    def value(self, vertex: Vertex) -> Fraction:
        """The objective in the user's sense."""
        cost = quotient(vertex.cost, vertex.values.bottom * vertex.program.cost_scale)
        return self._original.sign * cost + self.constant

    def _cost_leaf(self, vertex: Vertex) -> Leaf:
        tops, bottom = vertex.reduced_costs
        prices = tops[vertex.program.width :]
        return Leaf(self._weights(vertex, prices, -bottom * vertex.program.cost_scale))

    def _weights(self, vertex: Vertex, tops: list[int], bottom: int) -> Vector:
        """Weights on the scaled rows as weights on the user's."""
        rows = zip(self.rows, tops, vertex.program.matrix.scales, strict=True)
        return {name: quotient(top * factor, bottom) for name, top, factor in rows if top}
