"""The variables and rows of a problem. A bound of None is no bound."""

from collections.abc import Container
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from exactdecomp.model.errors import InputError
from exactdecomp.model.linear import Vector
from exactdecomp.model.numbers import ZERO

Sense = Literal["min", "max"]
Relation = Literal["<=", ">=", "=", "range", "free"]


@dataclass(frozen=True, slots=True)
class Variable:
    """lower <= name <= upper. A binary variable is an integer between 0 and 1."""

    name: str
    lower: Fraction | None = ZERO
    upper: Fraction | None = None
    integer: bool = False

    @property
    def is_binary(self) -> bool:
        return self.integer and self.lower == 0 and self.upper == 1


@dataclass(frozen=True, slots=True)
class Row:
    """lower <= coefficients · x <= upper."""

    name: str
    coefficients: Vector
    lower: Fraction | None = None
    upper: Fraction | None = None

    @classmethod
    def of(cls, name: str, coefficients: Vector, relation: str, rhs: Fraction) -> "Row":
        """The row `coefficients · x  relation  rhs`."""
        if relation not in ("<=", ">=", "=", "=="):
            raise InputError(f"row {name}: {relation!r} is not a relation", "Use <=, >= or =.")
        lower = None if relation == "<=" else rhs
        return cls(name, coefficients, lower, None if relation == ">=" else rhs)

    @property
    def relation(self) -> Relation:
        if self.lower is None:
            return "free" if self.upper is None else "<="
        if self.upper is None:
            return ">="
        return "=" if self.lower == self.upper else "range"

    @property
    def rhs(self) -> Fraction:
        """The right-hand side: the upper one of a ranged row, zero for a free row."""
        return self.upper if self.upper is not None else self.lower or ZERO


def admits(limits: Row | Variable, value: Fraction) -> bool:
    """Whether the value lies within the bounds."""
    lower, upper = limits.lower, limits.upper
    return (lower is None or lower <= value) and (upper is None or value <= upper)


def is_crossed(limits: Row | Variable) -> bool:
    """Whether the lower bound is above the upper one, so that no value is left."""
    return limits.lower is not None and limits.upper is not None and limits.lower > limits.upper


def fresh_name(wanted: str, taken: Container[str]) -> str:
    """The wanted name, with underscores appended until nothing else has it."""
    while wanted in taken:
        wanted += "_"
    return wanted
