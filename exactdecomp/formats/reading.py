"""Reads a problem in whichever format it is written."""

import re
from dataclasses import replace
from pathlib import PurePath

from exactdecomp.formats.files import FilePath, clean_text, display_name, read_decoded
from exactdecomp.model.errors import InputError, Location, unknown_name
from exactdecomp.model.problem import Problem

FORMATS = ("textbook", "lp", "mps")

_MPS = re.compile(
    r"^[ \t]*+(?:ROWS[ \t]*+\n(?:[ \t]*+(?:\*.*+)?\n)*+[ \t]*+[NLGE]\s|ENDATA\b)", re.I | re.M
)
_LP_START = re.compile(
    r"(?:\s++|\\\*(?:(?!\*\\).)*+\*\\|\\(?!begin|m[ai][xn]\b|text|\[|\().*+)*+"
    r"(?:m(?:ax|in)(?:imi[sz]e|imum)?)(?=[\s\\])(?P<own_line>[ \t]*+[\n\\])?",
    re.I,
)
_LP_END = re.compile(r"^[ \t]*+end(?:\s++|\\.*+)*+\Z", re.I | re.M)
_LP_SECTION = re.compile(
    r"^[ \t]*+(?:bounds?|generals?|binar(?:y|ies)|semi-continuous|sos)[ \t]*+$", re.I | re.M
)


def read(path: FilePath, *, format: str | None = None) -> Problem:
    """The problem in a file, which may be gzipped. The path "-" is standard input.

    `format` is "textbook", "lp" or "mps". By default the content and the extension decide.
    """
    text, notes = read_decoded(path)
    problem = _parse(text, format, display_name(path))
    return replace(problem, notes=notes + problem.notes) if notes else problem


def parse(text: str, *, format: str | None = None) -> Problem:
    """The problem in a string. `format` is as for `read`."""
    if not isinstance(text, str):
        raise InputError(f"text: {type(text).__name__} is not a string", "For a file, use read.")
    return _parse(clean_text(text), format, None)


def format_of_extension(path: FilePath) -> str:
    """The format that a file's name suggests."""
    extension = PurePath(str(path).lower().removesuffix(".gz")).suffix
    return {".lp": "lp", ".mps": "mps"}.get(extension, "textbook")


def _parse(text: str, format: str | None, file: str | None) -> Problem:
    if not text or text.isspace():
        example = "Write a problem, such as: max x + y; x + 2y <= 4; x <= 3"
        raise InputError("there is no problem here: the text is empty", example, Location(file))
    if format is not None:
        return _parse_as(format, text, file)
    errors = []
    for candidate in _likely_formats(text, format_of_extension(file or "")):
        try:
            return _parse_as(candidate, text, file)
        except InputError as error:
            errors.append(error)
    # The reader that got furthest knows best what is wrong.
    raise max(errors, key=lambda error: error.location.line or 0)


def _likely_formats(text: str, named: str) -> list[str]:
    """The readers to try, in order."""
    if _MPS.search(text):
        return ["mps"]
    start = _LP_START.match(text)
    if start is None:
        return ["textbook"] if named == "textbook" else [named, "textbook"]
    if _LP_SECTION.search(text):
        return ["lp", "textbook"]
    if _LP_END.search(text) and (named == "lp" or start["own_line"] or text[0] == "\\"):
        return ["lp", "textbook"]
    return ["textbook", "lp"] if named == "lp" else ["textbook"]


def _parse_as(format: str, text: str, file: str | None) -> Problem:
    if format == "textbook":
        from exactdecomp.formats.textbook.reader import parse_textbook

        return parse_textbook(text, file=file)
    if format == "lp":
        from exactdecomp.formats.lp.reader import parse_lp

        return parse_lp(text, file=file)
    if format == "mps":
        from exactdecomp.formats.mps.reader import parse_mps

        return parse_mps(text, file=file)
    raise unknown_name("format", format, FORMATS)
