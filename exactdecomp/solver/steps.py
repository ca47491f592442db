"""The immutable record of a simplex run or a branch and bound, in the user's names."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from exactdecomp.model.linear import Vector
from exactdecomp.model.numbers import ZERO
from exactdecomp.model.parts import Sense

ColumnKind = Literal["variable", "slack", "artificial"]
Side = Literal["lower", "upper", "equal"]
Phase = Literal["phase 1", "big-m", "dual phase 1", "primal", "dual"]
Event = Literal["pivot", "drive out", "cycle", "feasible", "optimal", "infeasible", "unbounded"]


@dataclass(frozen=True, slots=True)
class Column:
    """A non-negative column of the tableau, and what it stands for.

    A "variable" column is sign · (source - offset), where `source` is a variable; a free variable
    is the difference of two such columns. A "slack", or the "artificial" of an equality, is
    sign · (offset - source), where `source` is one side of a row or, with `is_bound`, of a
    variable's bounds. The artificial that phase 1 adds for a negative row has no `side`.
    """

    name: str
    kind: ColumnKind
    source: str
    sign: int = 1
    offset: Fraction = ZERO
    side: Side | None = None
    is_bound: bool = False


@dataclass(frozen=True, slots=True)
class TableauRow:
    """An entry for each column, and the right-hand side."""

    entries: tuple[Fraction, ...]
    rhs: Fraction


@dataclass(frozen=True, slots=True)
class TableauView:
    """A full tableau: the variables' columns, then the slacks, then the artificials.

    `objective` holds the reduced costs c_j - z_j and -z in the user's sense. `auxiliary` is the
    first phase's objective in the same sense and form; in the Big-M method it is the factor of M.
    """

    sense: Sense
    columns: tuple[Column, ...]
    basis: tuple[str, ...]
    rows: tuple[TableauRow, ...]
    objective: TableauRow
    auxiliary: TableauRow | None = None


@dataclass(frozen=True, slots=True)
class Step:
    """A tableau and what happened at it.

    - "pivot": `entering` replaces `leaving`. `ratios` is the ratio test, by basic column in the
      primal phases and by non-basic column in the dual ones.
    - "drive out": a pivot that removes an artificial left basic at zero.
    - "cycle": this basis was met before under `rule`, and Bland's rule takes over.
    - "feasible" ends a first phase and "optimal" the run.
    - "infeasible": row `leaving` cannot be met or, without one, the artificials stay positive.
    - "unbounded": nothing limits `entering`.
    """

    phase: Phase
    event: Event
    tableau: TableauView
    x: Vector
    rule: str
    entering: str | None = None
    leaving: str | None = None
    ratios: Mapping[str, Fraction] = field(default_factory=dict)


Fate = Literal["branched", "integer", "pruned", "infeasible", "open"]


@dataclass(frozen=True, slots=True)
class Node:
    """A node of the branch-and-bound tree, numbered from 0 in the order of creation.

    `condition`, such as ("x1", "<=", 2), is what it adds to its parent. `objective` and `x` are its
    relaxation's optimum; a node pruned by its parent's bound, or left open, has none.
    """

    number: int
    parent: int | None
    condition: tuple[str, Literal["<=", ">="], int] | None
    fate: Fate
    objective: Fraction | None = None
    x: Vector | None = None
