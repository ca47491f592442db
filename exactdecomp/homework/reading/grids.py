"""Tableaux: rows of numbers, with or without a header, labels, rules and a column of ratios."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from exactdecomp.formats.textbook.expressions import parse_expression
from exactdecomp.formats.textbook.tokens import Cursor, Token
from exactdecomp.homework.reading.lines import Line, closing, split_at, typed, vocabulary, words_of
from exactdecomp.homework.reading.names import Names
from exactdecomp.homework.reading.numbers import split_cells
from exactdecomp.homework.reading.phrases import is_column
from exactdecomp.homework.reading.statements import Cell, Grid, GridRow
from exactdecomp.homework.written import Written
from exactdecomp.model.dual import with_explicit_rows
from exactdecomp.model.errors import InputError, Location
from exactdecomp.model.numbers import ZERO

RHS = "rhs"
OBJECTIVE_LABELS = vocabulary("z w f p c r ζ obj objective cost profit rc cj zj δj cbar c̄ c̄j")
_RHS_WORDS = vocabulary(
    "rhs b b̄ bi value values val solution sol constant const quantity qty right side rs x_b xb"
)
_LABEL_WORDS = vocabulary("basis base basic bv var vars variable variables row eq cb c_b cj bvs")
_RATIO_WORDS = vocabulary("ratio ratios θ theta min test")
_SEPARATORS = ("|", ",", ";", ":")
_BRACKETED = re.compile(r"\([0-9.,/ ]+\)")
_CELL_KINDS = vocabulary("number frac + - * / ( ) [ ] { }")


class Row(NamedTuple):
    """`bars` are the numbers of cells that stand before each |."""

    line: int
    label: str
    cells: list[Cell]
    bars: list[int]


def rows_in(line: Line, names: Names, *, is_expected: bool) -> list[Row]:
    """The tableau rows on a line; none if it is something else. Most lines hold one."""
    tokens = list(line.tokens)
    if not tokens or (not is_expected and tokens[0].kind == "(" and _is_vector(tokens)):
        return []
    rows = [_row(part, line.number, names) for part in _parts(tokens) if part]
    fewest = 2 if is_expected else 3
    return [row for row in rows if row] if all(r and len(r.cells) >= fewest for r in rows) else []


def _is_vector(tokens: list[Token]) -> bool:
    """Unlike a row that begins and ends with a negative number in brackets."""
    is_listed = closing(tokens, 0) == len(tokens) - 1 or any(t.kind == "," for t in tokens)
    return tokens[-1].kind == ")" and is_listed


def as_accounts(grid: Grid) -> Grid | None:
    """The tableau with (2) read as -2, unless its one bracket, beside minus signs, is a pivot."""

    def is_bracketed(cell: Cell) -> bool:
        return cell.number.value > 0 and _BRACKETED.fullmatch(cell.text) is not None

    cells = [cell for row in grid.rows for cell in row.cells]
    if sum(map(is_bracketed, cells)) <= any(cell.number.value < 0 for cell in cells):
        return None

    def signed(cell: Cell) -> Cell:
        return cell._replace(number=cell.number.negated()) if is_bracketed(cell) else cell

    rows = (row._replace(cells=tuple(map(signed, row.cells))) for row in grid.rows)
    return replace(grid, rows=tuple(rows))


def is_spoilt_row(line: Line, above: Row) -> bool:
    """Whether a line that is no row was meant as one: it has about as many numbers."""
    if "=" in line.text or "(" in line.text or any(len(word) > 3 for word in words_of(line.tokens)):
        return False
    return len(re.findall(r"(?<![\w/.])[0-9]", line.text)) >= max(3, len(above.cells) - 1)


def _parts(tokens: list[Token]) -> list[list[Token]]:
    """The rows of a matrix as Python or MATLAB writes it, or else the whole line."""
    if sum(token.kind in "[]" for token in tokens) % 2 == 0 and tokens[0].kind != "[":
        return [tokens]
    if tokens[0].kind == "[" and closing(tokens, 0) == 2 < len(tokens) - 1:
        return [tokens]  # A pivot in brackets.
    marked = [token._replace(kind="end") if token.kind in "];" else token for token in tokens]
    parts = split_at([token for token in marked if token.kind != "["], "end")
    return [part for part in parts if any(token.kind != "," for token in part)]


def _row(tokens: list[Token], line: int, names: Names) -> Row | None:
    if len(tokens) > 2 and tokens[0].text.lower() == "row" and tokens[1].kind == "number":
        tokens = tokens[2:]
    if [t.kind for t in tokens[:3]] == ["(", "number", ")"] and words_of(tokens[3:5]):
        tokens = tokens[3:]
    label, cells, bars = "", list[Cell](), list[int]()
    for entry in _entries(tokens):
        if not entry:
            bars.append(len(cells))
        elif cell := _cell(entry):
            cells.append(cell)
        elif not label and len(cells) <= 1 and _is_label(entry, names):
            # A number before the label is the basic variable's cost.
            label, cells, bars = _label(entry), [], []
        elif len(cells) >= 3 and entry[0].text != "=":
            break  # A ratio worked out, an arrow or a remark.
        elif entry[0].text != "=" or len(cells) < 3:
            return None
    return Row(line, label, cells, [bar for bar in bars if 0 < bar < len(cells)])


def _entries(tokens: Sequence[Token]) -> list[list[Token]]:
    """The entries of a row, with an empty one for each |."""
    entries: list[list[Token]] = []
    for position, stretch in enumerate(split_at(tokens, "|")):
        entries += [[]] if position else []
        for part in filter(None, split_at(stretch, *_SEPARATORS)):
            entries += split_cells(part, subtracts=False)
    # In "14/2 = 7" after the right-hand side, 14/2 is not a cell.
    equals = next((i for i, entry in enumerate(entries) if any(t.text == "=" for t in entry)), None)
    if equals is not None and equals > 3:
        is_alone = entries[equals][0].text == "="
        if not is_alone or any(token.kind == "/" for token in entries[equals - 1]):
            return entries[: equals - is_alone]
    return entries


def _cell(tokens: list[Token]) -> Cell | None:
    if not all(token.kind in _CELL_KINDS or token.text == "M" for token in tokens):
        return None
    text = typed(tokens)
    while tokens and tokens[-1].kind == "*":
        tokens = tokens[:-1]
    if not tokens:
        return None
    try:
        cursor = Cursor(tokens[tokens[0].kind == "*" :])
        value = parse_expression(cursor)
        cursor.expect("end", "the end of the cell")
    except InputError:
        return None
    if "\\" in text:
        text = re.sub(r"\\[dt]?frac\s*\{([^{}]*)\}\s*\{([^{}]*)\}", r"\1/\2", text)
    number = Written.of(value.constant, value.constant_places)
    return Cell(text, number, value.coefficients.get("M", ZERO))


def _is_label(tokens: list[Token], names: Names) -> bool:
    named = [token for token in tokens if token.kind == "name"]
    return (
        bool(named)
        and all(
            is_column(t, names) or t.text.lower().rstrip("'").replace("_", "") in OBJECTIVE_LABELS
            for t in named
        )
        and all(token.kind in ("name", "-", "(", ")") for token in tokens)
    )


def _label(tokens: list[Token]) -> str:
    return "".join(token.text for token in tokens if token.kind in ("name", "-"))


def read_header(line: Line, names: Names) -> list[str] | None:
    """The names of the columns of numbers, "rhs" among them, if the line is a tableau's header."""
    tokens = [t for t in line.tokens if t.kind not in (".", "(", ")", "[", "]", "\\")]
    entries = [entry for entry in _entries(tokens) if entry]
    if sum(is_column(entry[-1], names) for entry in entries) < 2:
        return None
    header: list[str] = []
    words = [_label(entry).lower() if entry[0].text != "=" else "rhs" for entry in entries]
    for position, (entry, word) in enumerate(zip(entries, words, strict=True)):
        if len(entry) == 1 and is_column(entry[0], names):
            header.append(entry[0].text)
        elif word in _RATIO_WORDS and header:
            break
        elif word in _RHS_WORDS or (word in ("", "-") and position == len(entries) - 1):
            header += [] if header[-1:] == [RHS] else [RHS]
        elif word in _LABEL_WORDS and not set(header) - {RHS}:
            continue
        elif (
            entry[-1].kind == "name" and len(entry) <= 2 and word not in ("enters", "leaves", "and")
        ):
            header.append(_label(entry))
        else:
            return None
    if header.count(RHS) > 1:
        header.remove(RHS)  # The first was B or x_B over the labels.
    elif header[0] == RHS and words[0] in ("b", "xb", "x_b") and entries[0][0].text != "b":
        is_value_too = len({"b", "xb", "x_b"}.intersection(words)) > 1
        header = header if is_value_too else header[1:]
    return header if RHS in header else [*header, RHS]


def split_run(rows: list[Row], names: Names) -> list[list[Row]]:
    """The tableaux in a run of rows, where several follow each other without a gap."""
    size = len(with_explicit_rows(names.problem).rows) + 1
    if len(rows) % size or any("j" in row.label.lower() for row in rows):
        return [rows]
    return [rows[start : start + size] for start in range(0, len(rows), size)]


def make_grid(header: list[str] | None, rows: list[Row], is_final: bool) -> Grid:
    """The tableau, with rows of one length; only an objective row may lack its last cell."""
    rows = _without_ratios(rows, header)
    lengths = [len(row.cells) for row in rows]
    width = len(header) if header else max(lengths, key=lambda n: (lengths.count(n), n))
    if header and width not in lengths and lengths.count(width - 1) * 2 > len(rows):
        header = [name for name in header if name.lower().lstrip("-") not in ("z", "w")] or header
        width = len(header)
    rhs_at = header.index(RHS) if header else width - 1
    grid_rows = []
    for row in rows:
        cells = row.cells
        if len(cells) == width - 1 and "j" in row.label.lower():
            cells = [*cells[:rhs_at], Cell("", Written(word="none")), *cells[rhs_at:]]
        if len(cells) != width:
            others = "the header has" if header else "the others have"
            raise InputError(
                f"this row has {len(cells)} numbers, but {others} {width} columns",
                "Write every entry, the zeros too.",
                Location(line=row.line),
            )
        grid_rows.append(GridRow(row.line, row.label, tuple(cells)))
    return Grid(rows[0].line, tuple(header or ()), tuple(grid_rows), is_final)


def _without_ratios(rows: list[Row], header: list[str] | None) -> list[Row]:
    """Cuts off a number that follows the right-hand side in some rows only, or behind its own |."""
    shortest = min(len(row.cells) for row in rows)
    if header:
        width = len(header)
        is_ragged = shortest <= width or all(width in row.bars for row in rows)
    else:
        last_bars = [row.bars[-1] for row in rows if len(row.cells) == shortest and row.bars]
        width = shortest
        is_ragged = bool(last_bars) and all(last_bars[0] in row.bars for row in rows)
        is_ragged = is_ragged and last_bars[0] == shortest - 1
        is_ragged = is_ragged and all(shortest in r.bars for r in rows if len(r.cells) > shortest)
    if not is_ragged:
        return rows
    return [
        row._replace(cells=row.cells[:width]) if len(row.cells) == width + 1 else row
        for row in rows
    ]
