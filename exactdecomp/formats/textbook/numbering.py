"""Takes off a line what only numbers or describes it: "(1)", "a)", a bullet, "(labour hours)"."""

import re
from collections.abc import Collection, Sequence
from itertools import pairwise

from exactdecomp.formats.source import quote
from exactdecomp.formats.textbook.layout import Line, has_relation, nesting_change
from exactdecomp.formats.textbook.names import plain_name
from exactdecomp.formats.textbook.tokens import CLOSERS, Cursor, Token

_ENUMERATOR = re.compile(r"[a-hA-H]|[ivx]{1,4}|[IVX]{1,4}")
_EQUATION_NUMBER = re.compile(r"[0-9]++(?:\.[0-9]++)*+[a-z]?'?")
_OPERAND_ENDS = ("number", "name", "infinity", "domain", "filler", ")", "]", "}", ",", ".", "...")
_LONGEST_REMARK = 30
_USE_HASH = "Start a remark with #, and put * before a factor."


def names_outside_brackets(lines: Sequence[Line]) -> set[str]:
    """These are surely not words of a remark."""
    names = set()
    for line in lines:
        depth = 0
        for token, following in pairwise([*line, line[-1]]):
            depth = max(0, depth + nesting_change(token))
            is_label = following.kind in (")", ".") and token is line[0]
            if token.kind == "name" and depth == 0 and not is_label:
                names.add(token.text)
    return names


def without_numbering(line: Line, variables: Collection[str]) -> Line:
    """The line without its numbers and remarks. A name such as "WOOD)" becomes a label."""
    line = _with_bracketed_indices(line)
    first = 0
    while first < len(line) and line[first].kind in ("such that", "filler", ":"):
        first += 1
    line = line[:first] + _without_leading_number(_without_bullet(line[first:]), variables)
    kept: Line = []
    for index, token in enumerate(line, 1):
        kept.append(token)
        if token.kind in (")", "]") and (index == len(line) or line[index].kind in (";", ",", ".")):
            for _ in range(2):  # A remark and a number may both be there.
                del kept[len(kept) - _length_of_remark(kept[-_LONGEST_REMARK:], variables) :]
    return kept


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


def _without_bullet(line: Line) -> Line:
    """A brace that is never closed stands before a system of rows."""
    if line and line[0].kind == "{" and sum(map(nesting_change, line)) == 1:
        return line[1:]
    return line[1:] if line and line[0].kind == "*" and has_relation(line) else line


def _without_leading_number(line: Line, variables: Collection[str]) -> Line:
    if not line:
        return line
    cursor = Cursor(line)
    opener, label = cursor.accept("(", "["), cursor.accept("number", "name")
    if label is None:
        return line
    letter = cursor.peek()
    if opener and label.touches(letter) and letter.kind == "name" and len(letter.text) == 1:
        if letter.text in variables:
            return line
        cursor.take()  # (2a)
    closer = cursor.accept(CLOSERS[opener.kind]) if opener else cursor.accept(")", ".", ":")
    if closer is None or (opener and cursor.at("*", "/", "relation")):
        return line
    cursor.accept(":")
    rest = line[cursor.position :]
    if label.kind == "name":
        return _with_name_as_label(line, label, closer, rest, variables)
    if opener and cursor.at("name") and _has_bracketed_coefficient(rest):
        return line
    if (
        rest
        and closer.touches(rest[0])
        and (opener or closer.kind == ".")
        and not cursor.at("sense")
    ):
        raise line[0].error(
            f"{quote(label.typed)} could number the row or be a coefficient",
            "Put a space after a row's number, and write a coefficient bare.",
        )
    return rest


def _with_name_as_label(
    line: Line, label: Token, closer: Token, rest: Line, variables: Collection[str]
) -> Line:
    if closer.kind == ":":
        return line
    if line[0] is not label and label.text in variables and rest and rest[0].kind in ("+", "-"):
        raise label.error(
            f"{quote(label.typed)} could number the row or be the variable",
            "Write a label with a colon, and a variable without brackets.",
        )
    if _ENUMERATOR.fullmatch(label.text):
        return rest
    return line if closer.kind == "." else [label, closer._replace(kind=":", text=":"), *rest]


def _has_bracketed_coefficient(tokens: Line) -> bool:
    kinds = " ".join(token.kind for token in tokens)
    return "( number ) name" in kinds or "( - number ) name" in kinds


def _length_of_remark(tail: Line, variables: Collection[str]) -> int:
    """How many of these last tokens are an equation number or a remark in brackets."""
    opened = max((i for i, token in enumerate(tail) if token.kind in ("(", "[")), default=0)
    if opened == 0 or tail[-1].kind != CLOSERS[tail[opened].kind]:
        return 0
    start = opened
    while start > 1 and tail[start - 1].kind in ("...", ".", "-", "->", ","):
        start -= 1
    before, leader, inside = tail[start - 1], tail[start:opened], tail[opened + 1 : -1]
    if before.kind not in _OPERAND_ENDS or not inside:
        return 0
    is_attached = before.touches(tail[opened])
    if (is_attached and before.kind != "number") or not _is_remark(inside, variables):
        return 0
    if [token.kind for token in leader] == ["-"] or (is_attached and inside[0].kind == "number"):
        raise tail[opened].error("this could be the row's number or a factor or term", _USE_HASH)
    return 0 if is_attached else len(tail) - start


def _is_remark(inside: Line, variables: Collection[str]) -> bool:
    typed = inside[0].source.text[inside[0].start : inside[-1].end]
    words = [token for token in inside if token.typed[:1].isalpha() or token.kind == "name"]
    kinds = {token.kind for token in inside}
    if kinds & {"relation", "+", "*", ")", "]", "frac", "infinity"} or kinds <= {
        "domain",
        "filler",
        "all",
    }:
        return False
    known = [token for token in words if token.text in variables]
    if _EQUATION_NUMBER.fullmatch(typed) or not words:
        return not known and bool(_EQUATION_NUMBER.fullmatch(typed))
    if known and "domain" in kinds:
        raise inside[0].error("this could be a remark or a declaration", "Drop the brackets.")
    is_phrase = any(a in words and b.kind not in ("-", "/") for a, b in pairwise(inside))
    if is_phrase or (not known and (len(inside) == 1 or any(len(w.text) > 3 for w in words))):
        return True
    if len(inside) == 1 or (known and any(len(w.text) > 3 for w in words if w not in known)):
        raise inside[0].error(f"{quote(typed)} could be a remark or a factor", _USE_HASH)
    return False
