"""Cuts a line such as "the maximum is 10 at x = (4, 6)" into heads and their values."""

from collections.abc import Sequence
from typing import NamedTuple

from exactdecomp.formats.textbook.tokens import Token
from exactdecomp.homework.reading.heads import NUMBERED
from exactdecomp.homework.reading.lines import OPENERS, closing, split_at, vocabulary, words_of
from exactdecomp.homework.reading.names import Names
from exactdecomp.homework.reading.numbers import end_of_value

_LINKS = vocabulary("= : is are was be equals of at in")
_HEDGES = vocabulary("about approximately approx roughly exactly equal to then now also still")
_GAPS = (["units", "of"], ["unit", "of"], ["for"])
_OPERATORS = ("+", "-", "*", "/", "^", "_")


class Clause(NamedTuple):
    """`values` has several members for a chain such as -112/17 = -6.588. `link` may be empty.

    `sequel` holds the next few words, as in "is not optimal".
    """

    head: list[Token]
    link: str
    values: list[list[Token]]
    sequel: Sequence[str] = ()


def is_link(token: Token) -> bool:
    return token.kind == "in" or token.text.lower() in _LINKS


def split_clauses(tokens: Sequence[Token], names: Names) -> tuple[list[Clause], list[Token]]:
    """The clauses, and what is left after the last value."""
    tokens = _with_names_first(_unwrapped(tokens), names)
    clauses: list[Clause] = []
    start = position = 0
    while position < len(tokens):
        end = _before_next_equation(tokens, position, end_of_value(tokens, position))
        head, link = _without_link(tokens[start:position]) if end > position else ([], "")
        if end > position and _is_value(tokens, position, end, head, link, names):
            if link == "=" and not head and clauses:
                clauses[-1].values.append(tokens[position:end])
            elif clauses and [token.text for token in head] == ["or"]:
                clauses.append(clauses[-1]._replace(values=[tokens[position:end]]))
            else:
                sequel = [token.text for token in tokens[end : end + 3]]
                clauses.append(Clause(head, link, [tokens[position:end]], sequel))
            start = end
        elif end == position and tokens[position].kind in OPENERS:
            end = (closing(tokens, position) or len(tokens)) + 1
        position = max(end, position + 1)
    return clauses, tokens[start:]


def _before_next_equation(tokens: list[Token], start: int, end: int) -> int:
    """In "= 14, 8 - 6 = 2" the numbers after the comma begin something new."""
    if start == end or end == len(tokens) or tokens[end].kind != "relation":
        return end
    first = split_at(tokens[start:end], ",", ";")[0]
    return start + len(first)


def _unwrapped(tokens: Sequence[Token]) -> list[Token]:
    """Without the brackets of an aside such as (x1 = 4), and without words such as "about"."""
    dropped: set[int] = set()
    opened: list[int] = []
    for position, token in enumerate(tokens):
        before = tokens[position - 1]
        if token.kind in OPENERS:
            is_argument = position and before.kind == "name" and before.touches(token)
            opened.append(-1 if is_argument else position)
        elif token.kind in (")", "]", "}") and opened:
            if opened.pop() in dropped:
                dropped.add(position)
        elif token.text in ("=", ":") and opened and opened[-1] >= 0:
            dropped.add(opened[-1])
        elif token.text in _HEDGES and position and (is_link(before) or position - 1 in dropped):
            dropped.add(position)
    return [token for position, token in enumerate(tokens) if position not in dropped]


def _with_names_first(tokens: list[Token], names: Names) -> list[Token]:
    """Turns "make 4 chairs", "4 units of x1" and "10 for z" into chairs = 4, and so on."""
    if any(token.kind in ("relation", "+") for token in tokens) or "reduced" in words_of(tokens):
        return tokens
    result: list[Token] = []
    position = 0
    while position < len(tokens):
        end = end_of_value(tokens, position)
        words = [token.text for token in tokens[end : end + 3]]
        gap = next((len(gap) for gap in _GAPS if words[: len(gap)] == gap), 0)
        name = tokens[end + gap] if end + gap < len(tokens) else None
        is_free = position == 0 or not (is_link(result[-1]) or result[-1].text.lower() in NUMBERED)
        is_word = (
            name is not None and names.variables.find(name.text) and (gap or len(name.text) > 2)
        )
        if name and end > position and is_free and (is_word or (gap and name.text in "zZ")):
            link, comma = (
                name._replace(kind="relation", text="="),
                name._replace(kind=",", text=","),
            )
            result += [name, link, *tokens[position:end], comma]
            position = end + gap + 1
        else:
            result += tokens[position : max(end, position + 1)]
            position = max(end, position + 1)
    return result


def _without_link(tokens: list[Token]) -> tuple[list[Token], str]:
    links = []
    while tokens and is_link(tokens[-1]):
        token = tokens.pop()
        links.append("in" if token.kind == "in" else token.text.lower())
    first = next((i for i, t in enumerate(tokens) if t.kind not in (",", ";", ".", "->")), None)
    return ([] if first is None else tokens[first:]), links[0] if links else ""


def _is_value(
    tokens: list[Token], start: int, end: int, head: list[Token], link: str, names: Names
) -> bool:
    """Whether the numbers stand alone, and are not an index, an argument or a coefficient."""
    after = tokens[end : end + 2]
    if after and after[0].kind in _OPERATORS and (after[0].kind != "-" or _subtracts(after, names)):
        return False
    if after and after[0].kind == "name" and not is_link(after[0]):
        begins_clause = len(after) > 1 and (is_link(after[1]) or after[1].kind in ("*", "^"))
        is_variable = names.variables.find(after[0].text) and not begins_clause
        if tokens[end - 1].touches(after[0]) or is_variable:
            return False
    if link or not head:
        return bool(link) or tokens[start].kind != "name"
    before, first = head[-1], tokens[start]
    if before.kind != "name" or before.touches(first) or first.kind == "name":
        return False
    labels = ("=", ":", "is") if first.kind == "number" else ("=", ":")
    is_index = first.kind == "number" and before.text.lower() in NUMBERED
    is_index |= bool(after) and after[0].text in labels
    return not is_index and first.kind != "+" and all(token.text != "=" for token in head)


def _subtracts(tokens: list[Token], names: Names) -> bool:
    """Whether a minus is arithmetic, and not a dash before a remark."""
    if len(tokens) < 2 or tokens[1].kind != "name":
        return True
    return len(tokens[1].text) < 4 or names.variables.find(tokens[1].text) is not None
