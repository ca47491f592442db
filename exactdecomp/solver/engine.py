"""What branch and bound and the decompositions need from an LP solver."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Protocol, Self

from exactdecomp.model.linear import Vector
from exactdecomp.model.parts import Row, Variable
from exactdecomp.model.problem import Problem
from exactdecomp.solver.budget import Budget
from exactdecomp.solver.outcome import Outcome
from exactdecomp.solver.simplex import Simplex

# A node of branch and bound takes few pivots, so there the tableau stays ahead for longer.
_MOST_CELLS, _MOST_MILP_CELLS = 5000, 50_000


class Engine(Protocol):
    """A problem whose LP relaxation is solved again from its last basis after each change.

    Engines can be pickled. `branch_and_bound.optimize` solves one with its integer variables.
    """

    @property
    def problem(self) -> Problem: ...
    @property
    def variables(self) -> Mapping[str, Variable]: ...
    @property
    def pivots(self) -> int: ...
    def copy(self) -> Self: ...
    def set_objective(self, objective: Vector, constant: Fraction = ...) -> None: ...
    def add_row(self, row: Row) -> None: ...
    def add_variable(self, variable: Variable, cost: Fraction, column: Vector) -> None: ...
    def set_row_bounds(self, name: str, lower: Fraction | None, upper: Fraction | None) -> None: ...
    def set_bounds(self, name: str, lower: Fraction | None, upper: Fraction | None) -> None: ...
    def solve(self, budget: Budget | None = None) -> Outcome: ...


def open_engine(problem: Problem) -> Engine:
    """The engine that suits the problem's size."""
    if fits_tableau(problem):
        return Simplex(problem)
    from exactdecomp.solver.sparse.engine import SparseEngine

    return SparseEngine(problem)


def fits_tableau(problem: Problem) -> bool:
    """Whether the tableau is likely to finish before the sparse path has started up."""
    boxed = sum(v.lower is not None and v.upper is not None for v in problem.variables)
    cells = (len(problem.rows) + boxed) * len(problem.variables)
    return cells <= (_MOST_MILP_CELLS if problem.has_integers else _MOST_CELLS)
