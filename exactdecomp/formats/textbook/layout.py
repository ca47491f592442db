"""Lines to statements: a row over several lines is joined, and rows on one line are parted."""

import re
from collections.abc import Iterator, Sequence

from exactdecomp.formats.textbook.names import INDEXED
from exactdecomp.formats.textbook.tokens import CLOSERS, Token

Line = list[Token]

_SIGNS = ("+", "-")
_STATING = ("relation", "in", "domain", "directive")
_OPERATORS = ("+", "-", "*", "/", "relation", "in", "(", "[")
_WIDE_GAP = re.compile(r"   |\t|quad|[$&]")
_END_WITH_SEMICOLON = "End the row or objective with a semicolon, or put each on one line."


def split_lines(tokens: Sequence[Token]) -> list[Line]:
    """The lines that are not blank. A semicolon ends a line too, and stays as its last token."""
    lines: list[Line] = [[]]
    depth = 0
    for token in tokens:
        if token.kind == "newline":
            depth = 0
            lines.append([])
            continue
        depth += nesting_change(token)
        lines[-1].append(token)
        if token.kind == ";" and depth <= 0:
            lines.append([])
    return [line for line in lines if line and not _is_rule(line)]


def _is_rule(line: Line) -> bool:
    return len(line) > 2 and all(token.kind in ("-", "_") or token.bare == "=" for token in line)


def nesting_change(token: Token) -> int:
    return (token.kind in CLOSERS) - (token.kind in (")", "]", "}"))


def has_relation(line: Sequence[Token]) -> bool:
    """Whether the tokens state something, unlike a mere expression or list of names."""
    return any(token.kind in _STATING for token in line)


def separate_rows(line: Line) -> Line:
    """The line with a comma between rows that only a space divides, as in "x >= 0  y >= 0"."""
    last = max((i for i, token in enumerate(line) if token.kind in _STATING), default=0)
    separated: Line = []
    for index, token in enumerate(line):
        if 2 < index < last and token.kind in ("name", "number") and _ends_row(line, index):
            separated.append(token._replace(kind=",", text=",", end=token.start))
        separated.append(token)
    return separated


def _ends_row(line: Line, index: int) -> bool:
    """Whether "... <= 4" and a telling gap come before this token."""
    number, token = line[index - 1], line[index]
    relation = index - (3 if line[index - 2].kind in _SIGNS else 2)
    if number.kind != "number" or line[relation].kind != "relation" or number.touches(token):
        return False
    if _has_only_a_constant_before(line, relation):
        return False
    gap = token.source.text[number.end : token.start]
    return not number.value or bool(_WIDE_GAP.search(gap))


def _has_only_a_constant_before(line: Line, relation: int) -> bool:
    """Then the number after the relation is a coefficient, as in "-3/2 <= 0 x + y <= 1"."""
    for index in reversed(range(relation)):
        if line[index].kind in ("name", "relation", ",", ":", "and", "such that"):
            return line[index].kind != "name"
    return True


def refuse_dashes_as_bullets(lines: Sequence[Line]) -> None:
    """In a list of lines that all begin with "- ", "- x >= 0" does not mean x <= 0."""
    stating = [line for line in lines if has_relation(line)]
    dashed = all(line[0].kind == "-" and not line[0].touches(line[1]) for line in stating)
    for line in stating if dashed and len(stating) > 1 else []:
        after_name = [token.bare for token in line[2:4]]
        if after_name == [">=", "0"] or after_name[:1] == [","] or line[-1].kind == "domain":
            raise stating[0][0].error(
                "the dash that begins each line could be a bullet or a minus",
                "Remove the bullets, or put no space after a minus.",
            )


def join_lines(lines: Sequence[Line]) -> Iterator[Line]:
    """The statements: each is a line with the lines that continue it."""
    statement: Line = []
    complete = False
    for index, line in enumerate(lines):
        following = lines[index + 1] if index + 1 < len(lines) else None
        if statement and not _continues(statement, complete, line, following):
            yield statement
            statement, complete = [], False
        statement.extend(line)
        complete = complete or has_relation(line)
    if statement:
        yield statement


def _continues(statement: Line, complete: bool, line: Line, following: Line | None) -> bool:
    last, first = statement[-1], line[0]
    if _quantifies(line, statement):
        return True
    if last.kind == ";":
        return False
    if last.kind in _OPERATORS or first.kind in ("relation", "in", "*", "/", ")"):
        return True
    if last.kind in ("directive", "domain") and len(statement) <= 2:  # A heading, then its names.
        return statement[0] is last and all(t.kind in ("name", ",", ";") for t in line)
    if not complete:
        return first.kind in _SIGNS or last.kind in (",", ":", "and")
    if statement[0].kind in ("directive", "domain"):
        return all(token.kind in ("name", ",") for token in line)
    return (
        first.kind in _SIGNS and not has_relation(line) and _ends_row_above(last, line, following)
    )


def _quantifies(line: Line, statement: Line) -> bool:
    """Whether the line is the "j = 1, 2" or "for all j" of an x_j in the statement."""
    if line[0].kind == "for":
        return True
    if len(line) < 3 or line[0].bare not in ("i", "j", "k") or line[1].bare not in ("=", "in"):
        return False
    names = (token.text for token in statement[:12] if token.kind == "name")
    return any(INDEXED.fullmatch(name) and line[0].text in name[1:] for name in names)


def _ends_row_above(last: Token, line: Line, following: Line | None) -> bool:
    """A signed line with no relation either ends the row above or begins the one below."""
    first = line[0]
    if following is None or line[-1].kind == ";":
        return True
    if following[0].kind == "relation" or line[-1].kind in _OPERATORS:
        return False
    if following[0].kind in _SIGNS:
        if first.kind == "-" and last.kind == "number" and following[0].kind == "+":
            return False
        raise first.error(
            "this line could end the row above or begin the next", _END_WITH_SEMICOLON
        )
    return True


def take_objective_lines(lines: Sequence[Line]) -> tuple[Line, list[Line]]:
    """The objective, which begins the first line, and the lines that follow it."""
    objective: Line = []
    for index, line in enumerate(lines):
        if index and not _continues_objective(objective, line):
            if (
                index > 1
                and line[0].kind in (*_SIGNS, "relation")
                and _could_open_row(lines, index)
            ):
                raise lines[index - 1][0].error(
                    "this line could end the objective or begin the first row",
                    "Write s.t. before the first row.",
                )
            return objective, list(lines[index:])
        cut = _end_of_objective(line)
        objective.extend(line[:cut])
        if cut < len(line):
            return objective, [line[cut:], *lines[index + 1 :]]
    return objective, []


def _could_open_row(lines: Sequence[Line], index: int) -> bool:
    before = lines[index - 1]
    return before[0].kind in _SIGNS and (lines[index][0].kind != "-" or before[0].kind == "-")


def _continues_objective(objective: Line, line: Line) -> bool:
    if not objective or objective[-1].kind in ("sense", ":", *_OPERATORS):
        return not any(token.kind == "->" for token in objective[-2:])
    if line[0].bare == "=" and len(objective) <= 12 and not has_relation(objective):
        return True
    return line[0].kind in (*_SIGNS, "->") and not has_relation(line[: _end_of_objective(line)])


def _end_of_objective(line: Line) -> int:
    depth = 0
    for index, token in enumerate(line):
        depth += nesting_change(token)
        if token.kind in ("such that", ";") or (token.kind == "," and depth == 0):
            return index
    return len(line)
