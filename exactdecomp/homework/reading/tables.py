"""Iteration tables: a header such as `k | u | x | phi(u) | new cut | master: u, q`, and its rows.

Each cell is read as the sentence "header = cell".
"""

import re
from typing import NamedTuple

from exactdecomp.homework.reading.lines import Line
from exactdecomp.model.errors import InputError

_FUNCTIONS = re.compile(r"phi|psi|[φϕψ]|\bcut\b|\bL\(", re.I)
_COUNTER = re.compile(r"\W*(k|it|iter|iteration|step|round|no|#)?\W*", re.I)
_EMPTY = re.compile(r"[-–—.\s$]*|n/?a|\(?none\)?", re.I)
_STOP = re.compile(r"[:,;\s]*\(?\b(stop|optimal|done)\b\)?[.!\s]*$", re.I)
_TIE = re.compile(r",?\s*\(?\b(tied with|tie with|or)\b")


class Column(NamedTuple):
    title: str
    start: int


def read_columns(line: Line) -> list[Column] | None:
    """The columns, if the line is the header of an iteration table."""
    if any(token.kind == "relation" for token in line.tokens) or not _FUNCTIONS.search(line.text):
        return None
    columns = _cells(line.text)
    is_header = len(columns) >= 2 and all(len(title.split()) <= 4 for title, _ in columns)
    numbered = any(title.lstrip("-$")[:1].isdigit() for title, _ in columns)
    return columns if is_header and not numbered else None


def _cells(text: str) -> list[Column]:
    separator = next((mark for mark in "|&\t;" if mark in text.strip()), None)
    if separator is None:
        return [Column(m[0], m.start()) for m in re.finditer(r"\S+(?: \S+)*", text)]
    text = text.replace("\\hline", "").strip(" ")
    if separator == "|" and text.startswith("|"):
        text = text[1:].removesuffix("|")
    return [Column(cell.strip(" $\t"), -1) for cell in text.split(separator)]


def is_table_row(line: Line) -> bool:
    cells = _cells(line.text)
    return len(cells) > 1 and re.match(r"[-−(\[\\$0-9.]", cells[0].title) is not None


def sentences_of_row(columns: list[Column], line: Line) -> list[str]:
    cells = _cells(line.text)
    if len(cells) < len(columns) and min(cells[0].start, columns[0].start) >= 0:
        placed = {min(columns, key=lambda c: abs(c.start - cell.start)): cell for cell in cells}
        if len(placed) == len(cells):
            cells = [placed.get(column, Column("", 0)) for column in columns]
    if any(cell.title for cell in cells[len(columns) :]):
        raise InputError(
            f"this row has {len(cells)} cells, but the header has {len(columns)}",
            "Put a | between the cells.",
        )
    sentences, stops = [], False
    for (title, _), (cell, _) in zip(columns, cells, strict=False):
        cell, count = _STOP.subn("", cell)
        stops |= count > 0
        if not _COUNTER.fullmatch(title) and not _EMPTY.fullmatch(cell):
            sentences += [_sentence(title, part) for part in _TIE.split(cell)[::2]]
    return [*sentences, "stop"] if stops else sentences


def _sentence(title: str, cell: str) -> str:
    if re.search(r"[<>≤≥]|\\[lg]e", cell):
        return f"cut: {cell}"
    if cell.lower().startswith("ray"):
        return cell
    if "=" in cell:
        return f"master: {cell}" if "master" in title.lower() else cell
    return f"{title} = {cell}"
