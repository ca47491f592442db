"""Exact linear-programming duality and decomposition, every answer proven.

The names in ``__all__`` and ``exactdecomp.testing`` are the public interface. Each is imported on
first use, so that the command line starts quickly.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING, Any

from exactdecomp.model import display as _display

__version__ = "0.1.0"

if TYPE_CHECKING:
    from exactdecomp.formats.reading import parse, read
    from exactdecomp.formats.writing import write
    from exactdecomp.model.errors import ExactDecompError, InputError, LimitError, VerificationError
    from exactdecomp.model.expression import variable
    from exactdecomp.model.problem import Problem
    from exactdecomp.proof.verifier import verify
    from exactdecomp.report.rendering import save_plot
    from exactdecomp.solver.linprog import linprog
    from exactdecomp.solver.solve import solve

_HOMES = {
    "ExactDecompError": "model.errors",
    "InputError": "model.errors",
    "LimitError": "model.errors",
    "Problem": "model.problem",
    "VerificationError": "model.errors",
    "linprog": "solver.linprog",
    "parse": "formats.reading",
    "read": "formats.reading",
    "save_plot": "report.rendering",
    "solve": "solver.solve",
    "variable": "model.expression",
    "verify": "proof.verifier",
    "write": "formats.writing",
}

__all__ = [
    "ExactDecompError",
    "InputError",
    "LimitError",
    "Problem",
    "VerificationError",
    "linprog",
    "parse",
    "read",
    "save_plot",
    "solve",
    "variable",
    "verify",
    "write",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'exactdecomp' has no attribute {name!r}")
    globals()[name] = getattr(_import_module(f"exactdecomp.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


def _render(subject: object, format: str, **options: Any) -> str:
    from exactdecomp.report.rendering import render

    return render(subject, format, **options)


_display.install_renderer(_render)
