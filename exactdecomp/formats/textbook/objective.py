"""Finds the objective among the first lines, and reads it."""

from collections.abc import Sequence
from typing import NamedTuple

from exactdecomp.formats.textbook.expressions import Linear, parse_expression
from exactdecomp.formats.textbook.layout import Line, nesting_change
from exactdecomp.formats.textbook.tokens import Cursor, Token
from exactdecomp.model.parts import Sense

_WORDS = ("name", "filler", "and", "all", "for", "in", "domain", "such that", "or")


class Objective(NamedTuple):
    sense: Sense
    name: Token | None
    expression: Linear


def find_objective(lines: Sequence[Line]) -> int | None:
    """The line on which the objective begins. A title such as "Min cost flow" is passed over."""
    found = None
    for index, line in enumerate(lines):
        position = _position_of_sense(line)
        bounded = any(token.kind == "relation" and token.text != "=" for token in line)
        if (
            found is not None
            and bounded
            and (position is None or "such that" not in [t.kind for t in line])
        ):
            break
        if position is not None and not _is_prose(line[position + 1 :]):
            return index
        found = index if found is None and position is not None else found
    return found


def _position_of_sense(line: Line) -> int | None:
    for index, token in enumerate(line):
        if token.kind == "sense":
            before = line[index - 1] if index else None
            opens = before is None or before.kind in (":", "->", ")", ".", "]", "filler")
            return index if opens or line[index - 1].bare == "=" else None
    return None


def _is_prose(tokens: Line) -> bool:
    """Whether what follows "max" is words, or begins with a hyphened word as "Max-flow" does."""
    kinds = [token.kind for token in tokens]
    if "relation" in kinds or "+" in kinds or "such that" in kinds:
        return False
    words = [token for token in tokens if token.kind in _WORDS and len(token.typed) > 2]
    return any(word.typed.isalpha() for word in words)


def without_set_builder(tokens: list[Token]) -> list[Token]:
    """The tokens with "max {3x : x <= 4}" rewritten as "max 3x s.t. x <= 4"."""
    start = next((i + 1 for i, token in enumerate(tokens) if token.kind == "sense"), len(tokens))
    if start == len(tokens) or tokens[start].kind != "{":
        return tokens
    depth, divider = 0, 0
    for end in range(start, len(tokens)):
        depth += nesting_change(tokens[end])
        if depth == 0:
            break
        if depth == 1 and not divider and tokens[end].kind in (":", "|", "such that"):
            divider = end
    if depth or not divider or tokens[end].kind != "}":
        return tokens
    if tokens[end + 1 :] and tokens[end + 1].kind not in ("newline", ".", ",", ";"):
        raise tokens[end + 1].error("expected the end of the line", "Move this inside the braces.")
    such_that = tokens[divider]._replace(kind="such that", text="s.t.")
    inside = [*tokens[start + 1 : divider], such_that, *tokens[divider + 1 : end]]
    return [*tokens[:start], *inside, *tokens[end + 1 :]]


def parse_objective(tokens: Line) -> Objective:
    """Read "max z = 3x", "z = max 3x", "Min: 3x", "max f(x) = 3x" or "3x -> max"."""
    while tokens[-1].kind in (".", "!", ":") and len(tokens) > 1:
        tokens = tokens[:-1]
    position = next((i for i, token in enumerate(tokens) if token.kind == "sense"), None)
    if position is None:
        raise tokens[0].error("expected the objective here", "Begin it with max or min.")
    keyword = tokens[position]
    sense: Sense = "max" if keyword.text == "max" else "min"
    if position > 1 and position == len(tokens) - 1 and tokens[position - 1].bare in ("->", "="):
        name, cursor = None, Cursor(tokens[: position - 1])
    else:
        name, cursor = _name_before_sense(tokens[:position]), Cursor(tokens)
        cursor.position = position + 1
    cursor.skip(":", ".", "!")
    if cursor.peek().bare == "=":
        cursor.take()
    name = _take_name(cursor) or name
    name = _take_name(cursor) or name  # "profit: z ="
    if cursor.at("end"):
        raise cursor.unexpected("the objective", "Write it after max or min, as in: max 3x + 2y")
    expression = parse_expression(cursor)
    cursor.expect("end", "+, - or the end of the objective", "Begin the rows on a new line.")
    return Objective(sense, name, expression)


def _name_before_sense(tokens: Line) -> Token | None:
    """The z of "z = max". Anything else there, such as "(P)" or "Objective:", is a heading."""
    if tokens and tokens[-1].bare == "=":
        cursor = Cursor(tokens)
        cursor.position = max((i + 1 for i, t in enumerate(tokens) if t.kind == ":"), default=0)
        name = _take_name(cursor)
        cursor.expect("end", "a name such as z before = max or = min")
        tokens = [token for token in tokens[:-1] if token.kind == "relation"]
    else:
        name = None
    for token in tokens:
        if token.kind in ("relation", "+"):
            raise token.error("expected the objective first", "Begin the line with max or min.")
    return name


def _take_name(cursor: Cursor) -> Token | None:
    """Take "z =", "z* =", "f(x, y) =", "total cost:" or "the profit P =", if that is next."""
    start = cursor.position
    cursor.skip(*_WORDS)
    if cursor.position == start:
        return None
    name = cursor.peek(-1)
    cursor.skip("^", "{", "*", "}")
    if cursor.accept("("):
        cursor.skip("name", ",", "...")
        cursor.accept(")")
    if cursor.peek().bare in ("=", ":"):
        cursor.take()
        return name if name.kind == "name" else name._replace(text=name.typed)
    cursor.position = start
    return None
