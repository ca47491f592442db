"""Lines to statements: equation numbers come off, and a row over several lines is joined."""

import re
from collections.abc import Collection, Iterator, Sequence

from exactdecomp.formats.source import quote
from exactdecomp.formats.textbook.names import plain_name
from exactdecomp.formats.textbook.tokens import CLOSERS, Cursor, Token

Line = list[Token]

_SIGNS = ("+", "-")
_OPERATORS = ("+", "-", "*", "/", "relation", "in", "(", "[")
_OPERAND_ENDS = ("number", "name", "infinity", "domain", ")", "]", "}", ",", ".", "...")
_ENUMERATOR = re.compile(r"[a-hA-H]|[ivx]{1,4}|[IVX]{1,4}")
_LONGEST_REMARK = 24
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
        depth += (token.kind in CLOSERS) - (token.kind in (")", "]", "}"))
        lines[-1].append(token)
        if token.kind == ";" and depth <= 0:
            lines.append([])
    return [line for line in lines if line]


def has_relation(line: Sequence[Token]) -> bool:
    """Whether the tokens state something, unlike a mere expression or list of names."""
    return any(token.kind in ("relation", "in", "domain", "directive") for token in line)


def variables_in_sums(tokens: Sequence[Token]) -> set[str]:
    """The names that stand beside an operator or a relation, and so are surely variables."""
    cursor, names = Cursor(tokens), set()
    while not cursor.at("end"):
        before, token = cursor.peek(-1), cursor.take()
        beside = ("+", "-", "*", "relation", "number", "sense")
        if token.kind == "name" and (before.kind in beside or cursor.at(*beside)):
            names.add(token.text)
    return names


def without_numbering(line: Line, variables: Collection[str]) -> Line:
    """The line without a bullet, a leading or trailing "(1)", or a trailing "(labour hours)"."""
    line = _with_bracketed_indices(line)
    if line[0].kind == "*":
        line = line[1:]
    first = 0
    while first < len(line) and line[first].kind in ("such that", "filler", ":"):
        first += 1
    if first < len(line):
        line = line[:first] + _without_leading_number(line[first:], variables)
    last = len(line)
    while last and line[last - 1].kind in (";", ",", "."):
        last -= 1
    for _ in range(2):  # A remark and a number may both be there.
        start = _start_of_remark(line[max(0, last - _LONGEST_REMARK) : last], variables)
        if start:
            line, last = line[: last - start] + line[last:], last - start
    return line


def _with_bracketed_indices(line: Line) -> Line:
    """Read x(1) as x1."""
    joined: Line = []
    for token in line:
        joined.append(token)
        if token.kind == ")" and [t.kind for t in joined[-4:-1]] == ["name", "(", "number"]:
            name, bracket, index, _ = joined[-4:]
            if name.touches(bracket) and index.text.isdigit() and len(name.text) == 1:
                text = plain_name(f"{name.text}_{index.text}")
                joined[-4:] = [name._replace(text=text, end=token.end)]
    return joined


def _without_leading_number(line: Line, variables: Collection[str]) -> Line:
    cursor = Cursor(line)
    opener = cursor.accept("(", "[")
    label = cursor.accept("number", "name")
    if label is None:
        return line
    if label.kind == "number" and cursor.at("name") and label.touches(cursor.peek()):
        if not (opener and len(cursor.peek().text) == 1):  # (2a)
            return line
        if cursor.take().text in variables:
            return line
    closer = cursor.accept(CLOSERS[opener.kind]) if opener else cursor.accept(")", ".", ":")
    if closer is None:
        return line
    cursor.accept(":")
    rest = line[cursor.position :]
    if label.kind == "name":
        return _with_name_as_label(line, label, closer, rest, variables)
    if opener and rest and rest[0].kind in ("*", "/", "relation"):
        return line
    if opener and rest and rest[0].kind == "name" and _has_bracketed_coefficient(rest):
        return line
    if (
        rest
        and closer.touches(rest[0])
        and (opener or closer.kind == ".")
        and rest[0].kind != "sense"
    ):
        raise line[0].error(
            f"{quote(label.typed)} could number the row or be a coefficient",
            "Put a space after a row's number, and write a coefficient bare.",
        )
    return rest


def _with_name_as_label(
    line: Line, label: Token, closer: Token, rest: Line, variables: Collection[str]
) -> Line:
    bracketed = line[0] is not label
    if closer.kind == ":" or (bracketed and rest and rest[0].kind in ("*", "/", "relation")):
        return line
    if bracketed and label.text in variables and rest and rest[0].kind in _SIGNS:
        return line
    if _ENUMERATOR.fullmatch(label.text):
        return rest
    return line if closer.kind == "." else [label, closer._replace(kind=":"), *rest]


def _has_bracketed_coefficient(tokens: Line) -> bool:
    kinds = [token.kind for token in tokens]
    return any(kinds[i : i + 4] == ["(", "number", ")", "name"] for i in range(len(kinds)))


def _start_of_remark(tail: Line, variables: Collection[str]) -> int:
    """How many of these last tokens are an equation number or a remark in brackets."""
    if not tail or tail[-1].kind not in (")", "]"):
        return 0
    opened = max((i for i, token in enumerate(tail) if token.kind in ("(", "[")), default=0)
    if opened == 0 or tail[opened - 1].kind not in _OPERAND_ENDS:
        return 0
    before, inside = tail[opened - 1], tail[opened + 1 : -1]
    if not inside or has_relation(inside) or any(t.kind in ("+", "*", ")") for t in inside):
        return 0
    words = [token for token in inside if token.kind not in ("number", "-", "/", ".", ",")]
    if not words and (len(inside) > 1 and inside[1].kind != "."):
        return 0
    if before.touches(tail[opened]):
        if words or before.kind != "number":
            return 0
        raise tail[opened].error(
            "this could be the row's number or a factor",
            "Put a space before a row's number, and * before a factor.",
        )
    if words and all(token.text in variables for token in words):
        if len(inside) == 1 and before.kind == "number" and _ENUMERATOR.fullmatch(words[0].text):
            raise words[0].error(
                f"{quote(words[0].typed)} could number the row or be the variable",
                "Start a remark with #, and write a variable without brackets.",
            )
        return 0
    while tail[opened - 1].kind in ("...", ".") and opened > 1:
        opened -= 1
    return len(tail) - opened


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
    if first.kind not in _SIGNS or has_relation(line):
        return False
    # A signed line with no relation either ends the row above or begins the one below.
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
    if line[0].text == "=" and len(objective) <= 12 and not has_relation(objective):
        return True
    return line[0].kind in (*_SIGNS, "->") and not has_relation(line[: _end_of_objective(line)])


def _end_of_objective(line: Line) -> int:
    depth = 0
    for index, token in enumerate(line):
        depth += (token.kind in CLOSERS) - (token.kind in (")", "]", "}"))
        if token.kind in ("such that", ";") or (token.kind == "," and depth == 0):
            return index
    return len(line)
