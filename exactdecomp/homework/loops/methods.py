"""φ and ψ as one kind of thing: a function F of a point, with a subproblem and cuts.

Values are in the user's sense. A cut says side · (q - form) >= 0, and the master optimises q.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple, Self

from exactdecomp.decomposition.structure import Block
from exactdecomp.homework.key import Key
from exactdecomp.homework.regions import Form, Region
from exactdecomp.model.linear import Vector, dot
from exactdecomp.model.numbers import ONE, ZERO
from exactdecomp.model.problem import Problem

_SUBPROBLEMS_KEPT = 256


class Excess(NamedTuple):
    """How far at most a cut passes F, None for without limit, and a point where it does."""

    amount: Fraction | None
    point: Vector | None = None

    @property
    def is_valid(self) -> bool:
        return self.amount is not None and self.amount <= 0


class CutForms(NamedTuple):
    """A cut's constant and slopes, as functions of the solution that gives it."""

    constant: Form
    slopes: Mapping[str, Form]

    def at(self, solution: Vector) -> Form:
        slopes = {name: form.at(solution) for name, form in self.slopes.items()}
        return Form(slopes, self.constant.at(solution))


class Method(ABC):
    """`domain` holds the point's variables and their own rows. `base` is the part of F that the
    master can keep to itself, so that F - base is the recourse or the sum over the blocks.
    """

    symbol: str
    side: int
    domain: Problem
    base: Form
    forms: CutForms
    blocks: Sequence[Block]

    def __init__(self, key: Key) -> None:
        self.key = key
        self.problem = key.problem
        self._subproblem = lru_cache(_SUBPROBLEMS_KEPT)(self._new_subproblem)
        self._of_block: dict[int, Self] = {}

    @property
    def names(self) -> tuple[str, ...]:
        return self.domain.variable_names

    def subproblem(self, point: Vector) -> Key:
        """Its optimal value is F at the point."""
        return self._subproblem(tuple(point[name] for name in self.names))

    def _new_subproblem(self, values: tuple[Fraction, ...]) -> Key:
        problem = self._subproblem_at(dict(zip(self.names, values, strict=True)))
        return Key(problem, self.key.clock, "the subproblem")

    def value(self, point: Vector) -> Fraction | None:
        return self.subproblem(point).result.objective

    def true_cut(self, point: Vector) -> Form | None:
        """One optimality cut that is tight at the point, if F is finite there."""
        region = self.tight_solutions(point)
        return None if region is None or region.known is None else self.forms.at(region.known)

    def of_block(self, number: int) -> Self:
        """The same method for one block's share of F."""
        if number not in self._of_block:
            problem = self._block_problem(self.blocks[number - 1])
            self._of_block[number] = type(self)(Key(problem, self.key.clock))
        return self._of_block[number]

    @abstractmethod
    def _subproblem_at(self, point: Vector) -> Problem: ...

    @abstractmethod
    def _block_problem(self, block: Block) -> Problem: ...

    @abstractmethod
    def optimal_point(self) -> Vector | None:
        """One point at which F is best."""

    @abstractmethod
    def coordinate(self, name: str) -> str | None:
        """The point's variable that a name in a cut stands for."""

    @abstractmethod
    def excess(self, cut: Form) -> Excess:
        """Of an optimality cut."""

    @abstractmethod
    def breach(self, cut: Form) -> Excess:
        """The greatest value of a feasibility cut, form <= 0, where F is finite."""

    @abstractmethod
    def tight_solutions(self, point: Vector) -> Region | None:
        """The solutions that give the cuts that are tight at the point."""

    @abstractmethod
    def all_solutions(self) -> Region:
        """The solutions that give any cut."""


def greatest(key: Key, form: Form, names: Sequence[str]) -> Excess:
    """The greatest value of a form on the feasible set. Without one, a point above zero."""
    problem = replace(key.problem, sense="max", objective=form.coefficients, constant=form.constant)
    result = key.clock.solve(problem)
    x, ray = result.x, result.certificate.ray
    if x is not None and ray is not None:
        steps = max(0, 1 - form.at(x) // dot(form.coefficients, ray))
        x = {name: value + steps * ray.get(name, ZERO) for name, value in x.items()}
    return excess_of(result.status, result.objective, x and {name: x[name] for name in names})


def excess_of(status: str, value: Fraction | None, point: Vector | None) -> Excess:
    return Excess(-ONE) if status == "infeasible" else Excess(value, point)


def part_of(vector: Vector, names: Sequence[str]) -> dict[str, Fraction]:
    return {name: vector[name] for name in names if name in vector}
