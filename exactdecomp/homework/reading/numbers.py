"""Numbers, vectors and intervals among the tokens of a line."""

from collections.abc import Sequence
from typing import NamedTuple

from exactdecomp.formats.textbook.expressions import accept_infinity, parse_constant
from exactdecomp.formats.textbook.tokens import Cursor, Token
from exactdecomp.homework.reading.lines import CLOSERS, OPENERS, closing, opening, split_at
from exactdecomp.homework.written import Written
from exactdecomp.model.numbers import ZERO

_SIGNS = ("+", "-")
_OPERANDS = ("number", "infinity", "frac")
_OPERATORS = (*_SIGNS, "*", "/", "^", "power")
_INSIDE = frozenset((*_OPERANDS, *_OPERATORS, *OPENERS, *CLOSERS, ",", ";", "|"))
_ENDS = ("number", "infinity", "name", "power", *CLOSERS)
_WORDS = {"none": "none", "infeasible": "infeasible", "unbounded": "unbounded", "oo": "inf"}


class Value(NamedTuple):
    """One vector, or several in a list. A lone number is a vector of one.

    `brackets` are those around a single vector, and `is_plain` is False for worked arithmetic.
    """

    vectors: tuple[tuple[Written, ...], ...]
    brackets: str = ""
    is_plain: bool = True

    @property
    def numbers(self) -> tuple[Written, ...]:
        return tuple(number for vector in self.vectors for number in vector)


def end_of_value(tokens: Sequence[Token], start: int) -> int:
    """Where the numbers that begin at `start` end. That is `start` if none begin there."""
    end = position = start
    while position < len(tokens):
        token = tokens[position]
        if token.kind in OPENERS:
            last = closing(tokens, position)
            inside = tokens[position + 1 : last]
            if last is None or not inside or not all(map(_is_numeric, inside)):
                break
            end = position = last + 1
        elif token.kind in ("number", "infinity", "power") or (
            position == start and _is_numeric(token) and token.kind == "name"
        ):
            end = position = position + 1
        elif token.kind in (*_SIGNS, "frac") or (
            end == position > start and token.kind in (*_OPERATORS, ",", ";")
        ):
            position += 1
        else:
            break
    return end


def _is_numeric(token: Token) -> bool:
    return token.kind in _INSIDE or (token.kind == "name" and token.text.lower() in _WORDS)


def read_value(tokens: Sequence[Token]) -> Value:
    """The value that is all of the tokens. A vector may have a factor before it."""
    if total := _sum_of_vectors(tokens):
        return total
    start = opening(tokens)
    if (
        start
        and not any(t.kind in ",;" for t in tokens[:start])
        and len(split_at(tokens[start + 1 : -1], ",")) > 1
    ):
        prefix = list(tokens[: start - (tokens[start - 1].kind == "*" and start > 1)])
        factor = read_number(prefix).value if prefix[-1].kind != "-" else -1
        entries = read_value(tokens[start:]).numbers
        return Value((tuple(Written(factor * entry.value) for entry in entries),), "()", False)
    items = _items(tokens)
    inner = [_items(item[1:-1]) if _is_bracketed(item) else [item] for item in items]
    if len(items) == 1 and _is_bracketed(items[0]):
        if any(_is_bracketed(item) and len(_items(item[1:-1])) > 1 for item in inner[0]):
            return read_value(items[0][1:-1])
        numbers = tuple(map(read_number, inner[0]))
        return Value((numbers,), items[0][0].kind + items[0][-1].kind)
    if any(len(vector) > 1 for vector in inner):
        return Value(tuple(tuple(map(read_number, vector)) for vector in inner))
    is_plain = all(t.kind not in (*_SIGNS, "*", "(", "^") for item in items for t in item[1:])
    return Value((tuple(map(read_number, items)),), is_plain=is_plain)


def _sum_of_vectors(tokens: Sequence[Token]) -> Value | None:
    """3/8 (2, 0) + 5/8 (0, 2)."""
    terms = split_at(tokens, "+")
    if len(terms) < 2 or not all(term and term[-1].kind == ")" for term in terms):
        return None
    vectors = [read_value(term).numbers for term in terms]
    if len(vectors[0]) < 2 or any(len(vector) != len(vectors[0]) for vector in vectors):
        return None
    sums = (sum((entry.value for entry in column), ZERO) for column in zip(*vectors, strict=True))
    places = min((token.places for token in tokens if token.places is not None), default=None)
    return Value((tuple(Written(total, places) for total in sums),), "()", False)


def _is_bracketed(tokens: Sequence[Token]) -> bool:
    return len(tokens) > 2 and tokens[0].kind in OPENERS and closing(tokens, 0) == len(tokens) - 1


def _items(tokens: Sequence[Token]) -> list[list[Token]]:
    """Between commas, or else between spaces."""
    parts = [part for part in split_at(tokens, ",", ";", "|") if part]
    if len(parts) == 1 or any(token.kind == "|" for token in tokens):
        return [cell for part in parts for cell in split_cells(part)]
    if not parts:
        raise tokens[0].error("there is no number here")
    return parts


def split_cells(tokens: Sequence[Token], *, subtracts: bool = True) -> list[list[Token]]:
    """The entries of a row such as `1 -1/2 3 - 2M`.

    Without `subtracts`, a sign with a space on both sides begins an entry unless M is beside it.
    """
    cells: list[list[Token]] = []
    depth = 0
    for position, token in enumerate(tokens):
        ahead = tokens[position + 1 : position + 3]
        if not cells or (not depth and _begins_cell(cells[-1][-1], token, ahead, subtracts)):
            cells.append([])
        cells[-1].append(token)
        depth = max(0, depth + (token.kind in OPENERS) - (token.kind in CLOSERS))
    return cells


def _begins_cell(before: Token, token: Token, ahead: Sequence[Token], subtracts: bool) -> bool:
    gap = token.source.text[before.end : token.start]
    if "&" in gap or "\t" in gap:
        return True
    if not gap.strip("}") or before.kind not in (*_ENDS, "*"):
        return False
    if before.kind == "*":
        return before.source.text[before.start - 1] != " "  # A starred pivot.
    if token.kind not in _SIGNS:
        return token.kind not in ("{", "*", "/", "^")
    if not ahead or token.touches(ahead[0]) or len(gap) > 1:
        return True
    with_m = before.text == "M" or ahead[0].text == "M"
    with_m |= len(ahead) > 1 and ahead[1].text == "M" and ahead[0].touches(ahead[1])
    return not (subtracts or with_m or before.kind == ahead[0].kind == "name")


def read_number(tokens: Sequence[Token]) -> Written:
    """A number, an infinity or arithmetic on numbers. 2 1/2 and 2½ are 5/2."""
    if len(tokens) == 1 and tokens[0].kind == "number":
        return Written(tokens[0].value, tokens[0].places)
    if len(tokens) <= 2 and tokens[-1].text.lower() in _WORDS:
        word = Written(word=_WORDS[tokens[-1].text.lower()])
        return word.negated() if tokens[0].kind == "-" else word
    if mixed := _mixed_number(tokens):
        return mixed
    cursor = Cursor(tokens)
    sign = accept_infinity(cursor)
    number = Written(word="inf" if sign > 0 else "-inf") if sign else None
    number = number or Written.of(*parse_constant(cursor))
    cursor.expect("end", "the end of the number")
    return number


def _mixed_number(tokens: Sequence[Token]) -> Written | None:
    negative = tokens[0].kind == "-"
    rest = tokens[negative:]
    if len(rest) < 2 or rest[0].kind != "number" or rest[1].kind not in ("number", "frac"):
        return None
    cursor = Cursor(rest[1:])
    part = parse_constant(cursor)
    cursor.expect("end", "a comma")
    return mixed_number(
        Written(-rest[0].value if negative else rest[0].value, rest[0].places), Written(*part)
    )


def mixed_number(whole: Written, part: Written) -> Written | None:
    """The two as one number, if they are an integer and a proper fraction."""
    if whole.places is None is part.places and whole.value.denominator == 1 and 0 < part.value < 1:
        return Written(whole.value + (part.value if whole.value >= 0 else -part.value))
    return None


def small_integer(token: Token) -> int | None:
    """The token as an index."""
    is_index = token.kind == "number" and token.text.isdigit() and len(token.text) < 7
    return int(token.text) if is_index else None
