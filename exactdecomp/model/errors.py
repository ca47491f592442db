"""The errors raised on purpose. The command line shows them without a traceback."""

from collections.abc import Iterable
from dataclasses import dataclass
from importlib import import_module
from types import ModuleType

_EXCERPT_REACH = 60


class ExactDecompError(Exception):
    """Base of every error below."""


@dataclass(frozen=True)
class Location:
    """A place in a user's text. Lines and columns count from 1; `text` is that whole line."""

    file: str | None = None
    line: int | None = None
    column: int | None = None
    text: str | None = None

    def __str__(self) -> str:
        line = None if self.line is None else f"line {self.line}"
        column = None if self.column is None else f"column {self.column}"
        return ", ".join(part for part in (self.file, line, column) if part)

    def excerpt(self) -> list[str]:
        """The line, cut to a readable length, with a caret under the column."""
        if self.text is None:
            return []
        index = (self.column or 1) - 1
        start = max(0, index - _EXCERPT_REACH)
        shown = self.text[start : index + _EXCERPT_REACH]
        lines = ["    " + "".join(c if c.isprintable() else " " for c in shown).rstrip()]
        if self.column is not None:
            lines.append("    " + " " * (index - start) + "^")
        return lines


class InputError(ExactDecompError, ValueError):
    """Bad input or usage: the cause, where it is, and what to do about it."""

    def __init__(self, cause: str, remedy: str = "", location: Location | None = None) -> None:
        super().__init__(cause, remedy, location)
        self.cause = cause
        self.remedy = remedy
        self.location = location or Location()

    def at(self, location: Location) -> "InputError":
        """The same error, placed in a text."""
        return type(self)(self.cause, self.remedy, location)

    def __str__(self) -> str:
        place = str(self.location)
        head = f"{place}: {self.cause}" if place else self.cause
        return "\n".join(filter(None, [head, *self.location.excerpt(), self.remedy]))


class LimitError(ExactDecompError):
    """A time, node or enumeration limit was reached."""


class VerificationError(ExactDecompError):
    """A certificate does not prove what its result claims."""


class MissingExtraError(ExactDecompError, ImportError):
    """An optional dependency is not installed."""


def import_extra(module: str, *, extra: str, purpose: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return import_module(module)
    except ImportError:
        raise MissingExtraError(
            f"{purpose} needs {module.partition('.')[0]}. "
            f'In your clone of exactdecomp, run: pip install ".[{extra}]"'
        ) from None


def unknown_name(kind: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a row, variable or choice that does not exist, with the ones that do."""
    from difflib import get_close_matches

    names = list(known)
    if len(names) <= 10:
        remedy = f"Choose from: {', '.join(names)}." if names else "There are none."
    elif nearest := get_close_matches(str(name), names):
        remedy = f"Did you mean {' or '.join(nearest)}?"
    else:
        remedy = f"Choose from: {', '.join(names[:10])} and {len(names) - 10:,} more."
    return InputError(f"there is no {kind} named {name!r}", remedy)
