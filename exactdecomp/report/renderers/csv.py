"""A report's tables for a spreadsheet, which must take every cell for what it is.

A leading apostrophe keeps a cell as text: a fraction, which would become a date; a long integer,
which would be rounded; and words that would become a formula, a number or a date.
"""

import csv
import io
import re
from collections.abc import Iterator

from exactdecomp.model.numbers import format_decimal, format_number
from exactdecomp.report import maths as m
from exactdecomp.report.document import Container, Document, Paragraph, Section, Table, Text
from exactdecomp.report.layout import rectangular
from exactdecomp.report.notation.plain import plain_text
from exactdecomp.report.options import Options
from exactdecomp.report.spans import bare_spans, lone_number

_SPREADSHEET_DIGITS = 15
_MISREAD = re.compile(
    r"\s*(?:[-+=@'＝＋－＠]|[.$(]?[0-9][^,]*$|(?:true|false)$"
    r"|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-/ .]?[0-9]+$)",
    re.IGNORECASE,
)
# Where a semicolon separates cells, as in much of Europe, one in a name would start a new cell.
_AFTER_SEMICOLON = re.compile(r'(;[\s"]*)(?=[-+=@])')


def write(document: Document, options: Options) -> str:
    """One table as it is; several under their titles; and the sentences if there is none."""
    tables = list(_tables(document, None))
    if not tables:
        sentences = [[block.text] for block in document.walk() if isinstance(block, Paragraph)]
        tables = [(None, Table(["report"], sentences))]
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    for number, (title, table) in enumerate(tables):
        if number:
            writer.writerow([])
        if title and len(tables) > 1:
            writer.writerow([_cell(title)])
        writer.writerows(zip(*_columns(table, options.decimals), strict=True))
    return output.getvalue().removesuffix("\n")


def _tables(container: Container, title: Text) -> Iterator[tuple[Text, Table]]:
    """Each table with its caption, or else the heading above it."""
    for block in container.blocks:
        if isinstance(block, Container):
            yield from _tables(block, block.title if isinstance(block, Section) else title)
        elif isinstance(block, Table) and block.header:
            yield block.caption or title, block


def _columns(table: Table, places: int | None) -> Iterator[list[str]]:
    """Each column and, on request, its numbers as decimals, which a spreadsheet can add up."""
    header, rows = rectangular(table)
    for title, *cells in zip(header, *rows, strict=True):
        yield [_cell(title), *map(_cell, cells)]
        values = list(map(lone_number, cells))
        if places is not None and any(value and value.denominator > 1 for value in values):
            decimals = ("" if value is None else format_decimal(value, places) for value in values)
            yield [_cell([title, " (decimal)"]), *decimals]


def _cell(text: Text) -> str:
    match [span.content for span in bare_spans(text)]:
        case [m.Digits(digits)]:
            return digits
        case [m.Number(value)]:
            safe = value.denominator == 1 and abs(value) < 10**_SPREADSHEET_DIGITS
            return ("" if safe else "'") + format_number(value)
    words = _AFTER_SEMICOLON.sub(r"\1'", plain_text(text))
    return "'" + words if _MISREAD.match(words) else words
