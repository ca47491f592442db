"""φ and ψ as one kind of thing: a function F of a point, with a subproblem and cuts.

Values are in the user's sense. A cut says side · (q - form) >= 0, and the master optimises q.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import NamedTuple, Self

from exactdecomp.analysis.optima import FaceResult, optimal_face
from exactdecomp.decomposition.dantzig_wolfe import dantzig_wolfe
from exactdecomp.decomposition.relaxation import sides_of
from exactdecomp.decomposition.structure import Block, split_by_rows, split_by_variables
from exactdecomp.homework.key import Key
from exactdecomp.homework.reading.names import Lookup, symbol_of
from exactdecomp.homework.regions import Form, Region
from exactdecomp.homework.written import Window
from exactdecomp.model.errors import LimitError
from exactdecomp.model.linear import Vector, combine, dot, scale
from exactdecomp.model.numbers import ONE, ZERO
from exactdecomp.model.parts import Row, Variable, fresh_name
from exactdecomp.model.problem import Problem

_SUBPROBLEMS_KEPT = 256
_MOST_DUALS_LISTED = 8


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


class Lagrangian(Method):
    """The point is u, with a variable u or u1, u2, ... for each relaxed side of a row."""

    symbol = "φ"

    def __init__(self, key: Key) -> None:
        super().__init__(key)
        problem = self.problem
        self.side = -problem.sign
        self.sides = sides_of(problem, problem.coupling)
        names = ["u"] if len(self.sides) == 1 else [f"u{k + 1}" for k in range(len(self.sides))]
        self.g = {n: Form(s.coefficients, -s.rhs) for n, s in zip(names, self.sides, strict=True)}
        variables = (
            Variable(n, None if s.free else ZERO) for n, s in zip(names, self.sides, strict=True)
        )
        self.domain = Problem(sense="min", objective={}, variables=tuple(variables))
        kept = tuple(row for row in problem.rows if row.name not in problem.coupling)
        self.inner = replace(problem, rows=kept, coupling=(), master=())
        self.forms = CutForms(key.objective, {n: g.times(problem.sign) for n, g in self.g.items()})
        self.base = self.forms.at({})
        self.blocks = split_by_rows(problem).blocks

    def _subproblem_at(self, point: Vector) -> Problem:
        priced = [(point[name], form.coefficients) for name, form in self.forms.slopes.items()]
        objective = combine([(1, self.problem.objective), *priced])
        return replace(self.inner, objective=objective, constant=self.base.at(point))

    def _block_problem(self, block: Block) -> Problem:
        problem = self.problem
        coupling = (
            Row.of(
                side.name,
                _part(side.coefficients, block.variables),
                "=" if side.free else "<=",
                ZERO,
            )
            for side in self.sides
        )
        return Problem(
            sense=problem.sense,
            objective=_part(problem.objective, block.variables),
            variables=tuple(map(problem.variable, block.variables)),
            rows=(*coupling, *map(problem.row, block.rows)),
            coupling=tuple(side.name for side in self.sides),
        )

    def coordinate(self, name: str) -> str | None:
        """u2 is the second multiplier or, if there is none, that of row 2. u_c2 will do too."""
        own = dict(zip((side.name for side in self.sides), self.names, strict=True))
        lookup = Lookup(own)
        if row := lookup.find(name) or lookup.find(name.partition("_")[2]):
            return own[row]
        letter, index = symbol_of(name).letter, symbol_of(name).index
        if letter not in ("u", "λ", "π", "μ", "y"):
            return None
        if len(own) == 1:
            return self.names[0]  # Its index can only count the rounds.
        if index is None or 0 < index <= len(own):
            return None if index is None else self.names[index - 1]
        rows = self.problem.row_names
        return own.get(rows[index - 1]) if 0 < index <= len(rows) else None

    def optimum(
        self,
        slopes: Vector | None = None,
        *,
        free: bool = False,
        within: Mapping[str, Window] | None = None,
    ) -> tuple[str, Fraction | None, Vector | None]:
        """The best of φ(u) - slopes · u: its status as a primal problem, its value and its u.

        With `free`, u may be negative. `within` confines it, by columns that buy and sell each row.
        """
        sign, inner = self.problem.sign, self.inner
        rows, variables, costs = [], list(inner.variables), dict(inner.objective)
        taken = {*inner.row_names, *inner.variable_names}
        for (name, g), side in zip(self.g.items(), self.sides, strict=True):
            coefficients, window = dict(g.coefficients), (within or {}).get(name)
            for way, end in ((ONE, window.low), (-ONE, window.high)) if window else ():
                variables.append(Variable(column := fresh_name(f"{name}{way}", taken)))
                coefficients[column], costs[column] = way, -sign * way * end
            rhs = side.rhs + sign * (slopes or {}).get(name, ZERO)
            relation = "=" if free or side.free else "<="
            rows.append(Row.of(fresh_name(name, taken), coefficients, relation, rhs))
        names = tuple(row.name for row in rows)
        shifted = replace(
            inner,
            objective=costs,
            variables=tuple(variables),
            rows=(*inner.rows, *rows),
            coupling=names,
        )
        status, value, u = self._convexified(shifted)
        return (
            status,
            value,
            u and {own: u[name] for own, name in zip(self.names, names, strict=True)},
        )

    def _convexified(self, problem: Problem) -> tuple[str, Fraction | None, Vector | None]:
        if not problem.has_integers:
            lp = self.key.clock.solve(problem)
            return lp.status, lp.objective, lp.duals and scale(lp.duals, -problem.sign)
        result = dantzig_wolfe(problem, time_limit=self.key.clock.seconds_left)
        if result.status == "limit":
            raise LimitError(" ".join(result.notes))
        if result.dual_bound is None or result.status == "infeasible":
            return "infeasible" if result.status == "infeasible" else "unbounded", None, None
        return "optimal", result.dual_bound, result.multipliers

    @cached_property
    def best(self) -> tuple[str, Fraction | None, Vector | None]:
        """The Lagrangian dual's solution."""
        return self.optimum()

    def optimal_point(self) -> Vector | None:
        return self.best[2]

    def excess(self, cut: Form, *, free: bool = False) -> Excess:
        status, value, u = self.optimum(cut.coefficients, free=free)
        if value is None:
            return Excess(None if status == "infeasible" else -ONE)
        return Excess(self.side * (cut.constant - value), u)

    def breach(self, cut: Form) -> Excess:
        """φ is finite where u extends to a dual feasible point of the LP relaxation."""
        dual = self.key.relaxed.dual
        factors = {
            n: (s.name, -self.problem.sign * s.sign)
            for n, s in zip(self.names, self.sides, strict=True)
        }
        costs = {
            row: factor * cut.coefficients.get(n, ZERO) for n, (row, factor) in factors.items()
        }
        result = self.key.clock.solve(
            replace(dual, sense="max", objective=costs, constant=cut.constant)
        )
        point = result.x and {n: factor * result.x[row] for n, (row, factor) in factors.items()}
        return _excess_of(result.status, result.objective, point)

    def tight_solutions(self, point: Vector) -> Region | None:
        return self.subproblem(point).optimal

    def all_solutions(self) -> Region:
        return Region(self.inner, self.key.clock)

    @cached_property
    def origin(self) -> Vector | None:
        """The origin, if it lies in X."""
        zero = dict.fromkeys(self.problem.variable_names, ZERO)
        return zero if self.all_solutions().holds(zero) else None


class Benders(Method):
    """The point is y, the master's variables."""

    symbol = "ψ"

    def __init__(self, key: Key) -> None:
        super().__init__(key)
        problem = self.problem
        structure = split_by_variables(problem)
        master = [name for name in problem.variable_names if name in structure.master]
        self.side, self.blocks = problem.sign, structure.blocks
        self.base = Form(_part(problem.objective, master), problem.constant)
        own = (
            replace(r, coefficients=_part(r.coefficients, master))
            for r in map(problem.row, structure.coupling)
        )
        self.domain = Problem(
            sense="min",
            objective={},
            variables=tuple(map(problem.variable, master)),
            rows=tuple(own),
        )
        self._rows = [row for row in problem.rows if row.name not in structure.coupling]
        self._rest = [name for name in problem.variable_names if name not in structure.master]
        self._at_zero = self.subproblem(dict.fromkeys(master, ZERO))
        limits = self._at_zero.limits
        rows = {k.row.name: problem.row(k.source).coefficients for k in limits if not k.is_bound}
        slopes = {
            name: Form(
                {n: -row[name] for n, row in rows.items() if name in row},
                problem.objective.get(name, ZERO),
            )
            for name in master
        }
        self.forms = CutForms(Form(self._at_zero.dual.objective, problem.constant), slopes)
        self.ray_forms = CutForms(
            Form(self.forms.constant.coefficients).times(self.side),
            {name: Form(form.coefficients).times(self.side) for name, form in slopes.items()},
        )

    def _subproblem_at(self, point: Vector) -> Problem:
        problem = self.problem
        rows = (
            Form(_part(row.coefficients, self._rest), dot(point, row.coefficients)).row(
                row.name, row.lower, row.upper
            )
            for row in self._rows
        )
        return Problem(
            sense=problem.sense,
            objective=_part(problem.objective, self._rest),
            constant=self.base.at(point),
            variables=tuple(map(problem.variable, self._rest)),
            rows=tuple(rows),
        )

    def _block_problem(self, block: Block) -> Problem:
        problem = self.problem
        return Problem(
            sense=problem.sense,
            objective=_part(problem.objective, block.variables),
            variables=(*self.domain.variables, *map(problem.variable, block.variables)),
            rows=(*self.domain.rows, *map(problem.row, block.rows)),
            master=self.names,
        )

    def optimal_point(self) -> Vector | None:
        x = self.key.result.x
        return x and _part(x, self.names)

    def coordinate(self, name: str) -> str | None:
        return name if name in self.names else None

    def excess(self, cut: Form) -> Excess:
        return self.breach(cut.plus(self.key.objective.times(-1)).times(self.side))

    def breach(self, cut: Form) -> Excess:
        return greatest(self.key, cut, self.names)

    def tight_solutions(self, point: Vector) -> Region | None:
        return self.subproblem(point).dual_optimal

    def all_solutions(self) -> Region:
        return self._at_zero.dual_feasible

    @cached_property
    def corners(self) -> FaceResult | None:
        """The vertices and extreme rays of the dual polyhedron, if it is small and has vertices."""
        dual = replace(self._at_zero.dual, objective={}, constant=ZERO)
        if len(dual.variables) > _MOST_DUALS_LISTED:
            return None
        face = optimal_face(dual, time_limit=self.key.clock.seconds_left)
        return face if face.vertices and not face.lines else None


def greatest(key: Key, form: Form, names: Sequence[str]) -> Excess:
    """The greatest value of a form on the feasible set. Without one, a point above zero."""
    problem = replace(key.problem, sense="max", objective=form.coefficients, constant=form.constant)
    result = key.clock.solve(problem)
    x, ray = result.x, result.certificate.ray
    if x is not None and ray is not None:
        steps = max(0, 1 - form.at(x) // dot(form.coefficients, ray))
        x = {name: value + steps * ray.get(name, ZERO) for name, value in x.items()}
    return _excess_of(result.status, result.objective, x and {name: x[name] for name in names})


def _excess_of(status: str, value: Fraction | None, point: Vector | None) -> Excess:
    return Excess(-ONE) if status == "infeasible" else Excess(value, point)


def _part(vector: Vector, names: Sequence[str]) -> dict[str, Fraction]:
    return {name: vector[name] for name in names if name in vector}
