"""Reads a problem in whichever format it is written."""

from dataclasses import replace
from pathlib import PurePath

from exactdecomp.formats.detection import has_labels_throughout, likely_formats, names_like_notation
from exactdecomp.formats.files import FilePath, clean_text, display_name, read_decoded
from exactdecomp.formats.source import UnsupportedError, listing
from exactdecomp.model.errors import InputError, Location, unknown_name
from exactdecomp.model.problem import Problem

FORMATS = {"textbook": "textbook notation", "lp": "an LP file", "mps": "an MPS file"}


def read(path: FilePath, *, format: str | None = None) -> Problem:
    """The problem in a file, which may be gzipped. The path "-" is standard input.

    `format` is "textbook", "lp" or "mps". By default the content and the extension decide.
    """
    text, notes = read_decoded(path)
    return _noting(_parse(text, format, display_name(path)), *notes)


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
    return _parse_as_first(likely_formats(text, format_of_extension(file or "")), text, file)


def _parse_as_first(formats: list[str], text: str, file: str | None) -> Problem:
    """The problem as the first of these formats that fits."""
    errors, last_resort = [], None
    for format in formats:
        try:
            problem = _parse_as(format, text, file)
        except UnsupportedError:
            raise
        except InputError as error:
            errors.append(error)
            continue
        if format == "lp" and len(formats) > 1 and (odd := names_like_notation(problem, text)):
            if has_labels_throughout(problem, text):
                last_resort = _noting(problem, f"These were read as names: {listing(odd)}.")
        elif format == formats[0]:
            return problem
        else:
            return _noting(
                problem, f"This was read as {FORMATS[format]}, not {FORMATS[formats[0]]}."
            )
    if last_resort:
        return last_resort
    # The reader that got furthest knows best what is wrong.
    raise max(errors, key=lambda error: error.location.line or 0)


def _noting(problem: Problem, *notes: str) -> Problem:
    return replace(problem, notes=(*notes, *problem.notes)) if notes else problem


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
