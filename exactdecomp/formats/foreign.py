"""What another solver wrote about a problem, with each decimal taken at its exact value."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from exactdecomp.model.linear import Vector

Place = Literal["lower", "basic", "upper"]


@dataclass(frozen=True)
class NamedBasis:
    """The place of each variable, and of each row's activity."""

    variables: Mapping[str, Place]
    rows: Mapping[str, Place]


@dataclass(frozen=True)
class ForeignSolution:
    """The claims of a file. `status` is in the solver's own words, in lower case."""

    status: str | None = None
    objective: Fraction | None = None
    x: Vector | None = None
    duals: Vector | None = None
    basis: NamedBasis | None = None
