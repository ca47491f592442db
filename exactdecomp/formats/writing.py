"""Writes a problem in any of the formats, without rounding."""

from exactdecomp.formats.files import FilePath, write_atomically
from exactdecomp.formats.reading import FORMATS, format_of_extension
from exactdecomp.model.errors import unknown_name
from exactdecomp.model.problem import Problem


def write(problem: Problem, path: FilePath, *, format: str | None = None) -> None:
    """Save a problem. An existing file is replaced only once the new one is whole.

    `format` is "textbook", "lp" or "mps". By default the extensions .lp and .mps choose those, and
    any other means textbook notation. A name that ends in .gz is compressed.
    """
    data = to_text(problem, format or format_of_extension(path)).encode()
    if str(path).lower().endswith(".gz"):
        import gzip

        data = gzip.compress(data, mtime=0)
    write_atomically(path, data)


def to_text(problem: Problem, format: str = "textbook") -> str:
    """A problem as the text of a file.

    Textbook notation reads back as an equal problem. LP and MPS have no fractions, so there a row
    may be scaled or added; the optimum stays the same, and comments list each change.
    """
    if format == "textbook":
        from exactdecomp.formats.textbook.writer import textbook_text

        return textbook_text(problem)
    if format == "lp":
        from exactdecomp.formats.lp.writer import lp_text

        return lp_text(problem)
    if format == "mps":
        from exactdecomp.formats.mps.writer import mps_text

        return mps_text(problem)
    raise unknown_name("format", format, FORMATS)
