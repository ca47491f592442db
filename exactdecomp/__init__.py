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
    from exactdecomp.model.errors import ExactDecompError, InputError
    from exactdecomp.model.expression import variable
    from exactdecomp.model.problem import Problem

_HOMES = {
    "ExactDecompError": "model.errors",
    "InputError": "model.errors",
    "Problem": "model.problem",
    "parse": "formats.reading",
    "read": "formats.reading",
    "variable": "model.expression",
}

__all__ = ["ExactDecompError", "InputError", "Problem", "parse", "read", "variable"]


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
