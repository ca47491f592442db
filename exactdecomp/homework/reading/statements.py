"""What an answer can say."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple

from exactdecomp.homework.written import Written
from exactdecomp.model.errors import InputError
from exactdecomp.model.numbers import ZERO
from exactdecomp.model.problem import Problem

Topic = Literal[
    "objective",
    "x",
    "slacks",
    "duals",
    "reduced_costs",
    "ray",
    "farkas",
    "phi",
    "psi",
    "subgradient",
    "subdifferential",
    "estimate",
    "weights",
    "points",
    "lower",
    "upper",
    "dual_bound",
    "relaxation",
    "gap",
]
# What the words around a value say of it. "final" is a star or a word such as optimal; "bar" marks
# a subproblem's solution; "current" one along the way; "master" the master problem's.
Tag = Literal[
    "final", "bar", "subproblem", "current", "feasible", "master", "multiplier", "lindo", "dual"
]


@dataclass(frozen=True, eq=False)
class Statement:
    line: int


@dataclass(frozen=True, eq=False)
class Unreadable(Statement):
    error: InputError


@dataclass(frozen=True, eq=False)
class Slip(Statement):
    """Arithmetic that is false whatever the problem."""

    reason: str


@dataclass(frozen=True, eq=False)
class Heading(Statement):
    begins: Literal["iteration", "final"]


@dataclass(frozen=True, eq=False)
class Status(Statement):
    """`about` "step" is the tableau or iteration at hand; "either" leaves that to the context."""

    status: Literal["optimal", "infeasible", "unbounded", "feasible", "unique", "multiple"]
    about: Literal["problem", "dual", "master", "step", "either"]


@dataclass(frozen=True, eq=False)
class Values(Statement):
    """A number, a vector, or the one entry of a vector that `name` or `index` (from 1) picks.

    `symbol` is the letter used, without its index, and `at` the argument of φ(0.2) or x(1).
    """

    topic: Topic
    numbers: tuple[Written, ...]
    symbol: str = ""
    name: str | None = None
    index: int | None = None
    at: tuple[Written, ...] | None = None
    tags: frozenset[Tag] = frozenset()

    @property
    def is_entry(self) -> bool:
        return self.name is not None or self.index is not None


@dataclass(frozen=True, eq=False)
class Range(Statement):
    """The ends that are given. `targets` has two entries where c1 may be a row or a cost.

    With `changes` the ends are added to the present value; `excluded` are ends said to lie outside.
    """

    targets: tuple[tuple[Literal["rhs", "cost"], str], ...]
    low: Written | None
    high: Written | None
    changes: bool = False
    excluded: tuple[Written, ...] = ()


@dataclass(frozen=True, eq=False)
class Inequality(Statement):
    """terms · names  relation  rhs, for a cut or a row of a master problem.

    A master's objective has "min" or "max" for its relation.
    """

    terms: Mapping[str, Written]
    relation: str
    rhs: Written

    @property
    def is_objective(self) -> bool:
        return self.relation in ("min", "max")


@dataclass(frozen=True, eq=False)
class Envelope(Statement):
    """φ(u) written as the least or the greatest of affine pieces, each a cut on q."""

    pieces: tuple[Inequality, ...]


@dataclass(frozen=True, eq=False)
class Pivot(Statement):
    """Columns by name or number, rows by their basic column's name or by number, from 1."""

    entering: str | int | None
    leaving: str | int | None


@dataclass(frozen=True, eq=False)
class Basis(Statement):
    names: tuple[str, ...]
    when: Literal["final", "current", "unsaid"]


class Cell(NamedTuple):
    """number + big · M."""

    text: str
    number: Written
    big: Fraction = ZERO


class GridRow(NamedTuple):
    line: int
    label: str
    cells: tuple[Cell, ...]


@dataclass(frozen=True, eq=False)
class Grid(Statement):
    """A tableau. `header` has a name for each cell of a row, "rhs" among them, or is empty.

    A dictionary is held as the tableau that it amounts to.
    """

    header: tuple[str, ...]
    rows: tuple[GridRow, ...]
    is_final: bool = False
    is_dictionary: bool = False


@dataclass(frozen=True, eq=False)
class Program(Statement):
    """A written dual. `lines` says where each "row NAME" and "sign NAME" was stated."""

    problem: Problem
    objective_line: int
    lines: Mapping[str, int] = field(default_factory=dict)
