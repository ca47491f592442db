"""Reads an MPS basis file, which lists how a basis differs from the one of all rows.

`XL column row` and `XU column row` make the column basic and put the row at its lower or upper
side. `LL column` and `UL column` put a column at a bound.
"""

import re
from collections.abc import Iterator

from exactdecomp.formats.foreign import ForeignSolution, NamedBasis, Place
from exactdecomp.formats.source import quote
from exactdecomp.model.errors import InputError, Location
from exactdecomp.model.problem import Problem

_PLACES: dict[str, Place] = {
    "XL": "lower",
    "XU": "upper",
    "LL": "lower",
    "UL": "upper",
    "BS": "basic",
}
_START = re.compile(r"(?:\s++|\*.*+)*+(?:NAME|X[LU]|[LU]L|BS|ENDATA)\b", re.IGNORECASE)
_FORM = "A line is XL or XU with a column and a row, or LL or UL with a column."


def is_mps_basis(text: str) -> bool:
    return _START.match(text) is not None


def parse_mps_basis(text: str, problem: Problem, file: str | None = None) -> ForeignSolution:
    """The basis in the text."""
    variables: dict[str, Place] = {}
    rows: dict[str, Place] = {}
    for number, line in enumerate(text.split("\n"), 1):
        code = line.split(maxsplit=1)[0].upper() if line.strip() else "*"
        if code == "ENDATA":
            return ForeignSolution(
                basis=NamedBasis(
                    {name: variables.get(name, "lower") for name in problem.variable_names},
                    {name: rows.get(name, "basic") for name in problem.row_names},
                )
            )
        try:
            if code in _PLACES:
                column, row = _names(line, problem, with_row=code.startswith("X"))
                _put(variables, "column", column, _PLACES[code] if row is None else "basic")
                if row is not None:
                    _put(rows, "row", row, _PLACES[code])
            elif code != "NAME" and not code.startswith("*"):
                raise InputError(f"{quote(code)} is not a record of an MPS basis file", _FORM)
        except InputError as error:
            raise error.at(Location(file, number, text=line)) from None
    raise InputError(
        "the basis ends without ENDATA", "Check that the file is whole.", Location(file)
    )


def _names(line: str, problem: Problem, *, with_row: bool) -> tuple[str, str | None]:
    errors = []
    for column, row in _readings(line):
        try:
            if not column or (with_row and not row):
                raise InputError("a name is missing", _FORM)
            return problem.variable(column).name, problem.row(row).name if with_row else None
        except InputError as error:
            errors.append(error)
    raise errors[-1]


def _readings(line: str) -> Iterator[tuple[str, str]]:
    """The names in fixed columns, where they may hold spaces, then those between blanks."""
    if not (line[3:4] + line[12:14] + line[22:24]).strip():
        yield line[4:12].strip(), line[14:22].strip()
    _, column, row, *_ = [*line.split(), "", ""]
    yield column, row


def _put(places: dict[str, Place], kind: str, name: str, place: Place) -> None:
    if name in places:
        raise InputError(f"{kind} {name} is listed twice", "Remove one of the lines.")
    places[name] = place
