"""A test kit for people who write or study solvers: problems, theorems and a conformance run."""

from exactdecomp.model.errors import import_extra as _import_extra

_import_extra("hypothesis", extra="testing", purpose="exactdecomp.testing")

from exactdecomp.testing.duality import (
    complementary_slackness,
    farkas,
    strong_duality,
    symmetry,
    weak_duality,
)
from exactdecomp.testing.judging import conformance
from exactdecomp.testing.pivoting import dual_simplex_mirror
from exactdecomp.testing.solvers import Violation, from_linprog, linprog_arguments
from exactdecomp.testing.strategies import KINDS, cases, problems

__all__ = [
    "KINDS",
    "Violation",
    "cases",
    "complementary_slackness",
    "conformance",
    "dual_simplex_mirror",
    "farkas",
    "from_linprog",
    "linprog_arguments",
    "problems",
    "strong_duality",
    "symmetry",
    "weak_duality",
]
