"""What a statement is about: a row's label, or variables such as "x1, ..., x4" and "x_j for all j".

Each `take_` function leaves the cursor where it was if what it looks for is not next.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from exactdecomp.formats.source import quote
from exactdecomp.formats.textbook.domains import at_set_after_equals, parse_whole_range
from exactdecomp.formats.textbook.expressions import RELATIONS
from exactdecomp.formats.textbook.tokens import Cursor, Token

SEPARATORS = (",", ";", ".", "and")
# What stands before a colon to head several statements, and so names no row.
HEADING = re.compile(
    r"non[-_ ]?neg.*|signs?|.*\b(?:constraints|restrictions|conditions|bounds)", re.I
)

_LABEL_WORDS = (
    "name",
    "number",
    "filler",
    "for",
    "in",
    "all",
    "sense",
    "such that",
    "others",
    "stop",
    "domain",
)
_LONGEST_LABEL = 12


@dataclass
class Subjects:
    """The variables that a declaration is about: names, "..." between them, or "all"."""

    tokens: list[Token]
    indices: dict[str, tuple[int, int | None]] = field(default_factory=dict)


def take_label(cursor: Cursor) -> Token | None:
    """Take "labour:", "Machine hours:" or "Constraint 1:". A heading is taken but is no label."""
    words: list[Token] = []
    while len(words) < _LONGEST_LABEL and (word := cursor.peek(len(words))).kind != ":":
        is_hyphen = word.kind == "-" and words and words[-1].touches(word)
        if word.kind not in _LABEL_WORDS and not is_hyphen:
            return None
        words.append(word)
    if (
        not words
        or cursor.peek(len(words)).kind != ":"
        or cursor.peek(len(words) + 1).kind == "domain"
    ):
        return None
    first, typed = words[0], words[0].source.text[words[0].start : words[-1].end]
    if len(words) == 1 and first.kind in ("domain", "sense"):
        return None
    cursor.position += len(words) + 1
    if first.is_quoted and len(words) == 1:
        return first
    if typed.isdigit() or HEADING.fullmatch(typed):
        return None
    if typed.isascii() and typed.isidentifier():
        return first._replace(text=typed)
    spelled = (
        word.text if word.kind == "name" else word.typed for word in words if word.kind != "-"
    )
    return first._replace(text="_".join(spelled))


def take_names_after_word(cursor: Cursor) -> Subjects:
    """Take the variables of "int x, y" or "GIN x y", but not one that begins another statement."""
    names = [cursor.take()]
    while True:
        separated = cursor.at(",", "and")
        described = separated and cursor.peek(2).kind in (
            "relation",
            "domain",
            "in",
            "filler",
            "+",
            "-",
        )
        if cursor.peek(separated).kind not in ("name", "...") or described:
            return Subjects(names)
        cursor.position += separated
        names.append(cursor.take())


def _take_names(cursor: Cursor) -> list[Token]:
    """Take "x1, x2 and x3" or "x1, ..., x4"."""
    names = [cursor.take()]
    while True:
        start = cursor.position
        cursor.skip(",", "and")
        separated = cursor.position > start or names[-1].kind == "..."
        if not (cursor.at("...") or (separated and cursor.at("name"))):
            cursor.position = start
            return names
        names.append(cursor.take())


def take_subjects(cursor: Cursor) -> Subjects | None:
    """Take the variables of a declaration. One name before a relation begins a row instead."""
    start = cursor.position
    if everything := cursor.accept("all", "others"):
        everything = cursor.accept("others") or everything
        cursor.skip("filler")
        if not cursor.at("name"):
            return Subjects([everything])
    elif cursor.peek(-1).kind == "filler" and cursor.position and cursor.at("relation"):
        return Subjects([cursor.peek(-1)._replace(kind="all")])  # "variables >= 0"
    bracket = cursor.accept("(")
    if cursor.at("name"):
        names = _take_names(cursor)
        closed = not bracket or cursor.accept(")")
        described = cursor.at("domain", "in", "filler", "all", ":") or at_set_after_equals(cursor)
        if closed and (len(names) > 1 or described or everything):
            return Subjects(names)
    cursor.position = start
    return None


def take_bounded_list(cursor: Cursor, relation: str) -> Subjects | None:
    """After "0 <=", take "x1, x2" unless x2 begins a statement of its own."""
    start = cursor.position
    if cursor.at("name") and relation != "=":
        names = _take_names(cursor)
        if len(names) > 1 and cursor.at("domain", "in", "filler"):
            raise names[-1].error(
                "it is not clear whether the bound before this is about it too",
                "Put each statement on its own line.",
            )
        same_way = cursor.at("relation") and RELATIONS[cursor.peek().bare] == relation
        if len(names) > 1 and (same_way or cursor.at("end", *SEPARATORS)):
            return Subjects(names)
    cursor.position = start
    return None


def read_quantifier(cursor: Cursor, on_this_line: Sequence[Subjects]) -> None:
    """Read "for all j" or "j = 1, ..., 3", which narrows the families before it on the line."""
    bracket = cursor.accept("(")
    cursor.skip("for", "all")
    indices = [cursor.expect("name", "an index such as i")]
    if not _is_index(indices[0], on_this_line[-1]):
        raise indices[0].error(
            f"no variable before this has the index {quote(indices[0].typed)}",
            "Write the rows out one by one.",
        )
    while cursor.at(",", "and") and _is_index(cursor.peek(1), on_this_line[-1]):
        cursor.take()
        indices.append(cursor.take())
    if cursor.peek().bare in ("=", "in"):
        cursor.take()
        brace = cursor.accept("{")
        ends = parse_whole_range(cursor, indices[0])
        if ends[1] is None:
            cursor.accept("name")
        if brace:
            cursor.expect("}", "}")
        for index in {token.text for token in indices}:
            for subjects in reversed(on_this_line):
                if index in subjects.indices:
                    break
                subjects.indices[index] = ends
    if bracket:
        cursor.expect(")", ")")


def at_quantifier(cursor: Cursor, subjects: Subjects) -> bool:
    first = int(cursor.at("("))
    if cursor.peek(first).kind == "for":
        return True
    first += cursor.peek(first).kind == "all"
    after = cursor.peek(first + 1).bare
    return _is_index(cursor.peek(first), subjects) and (after in ("=", "in", ",", ""))


def _is_index(token: Token, subjects: Subjects) -> bool:
    """Whether the token is the i of an x_i among the subjects."""
    if token.kind != "name" or token.bare not in ("i", "j", "k", "t"):
        return False
    return any(token.text in name.text[1:] for name in subjects.tokens[-10:] if name.kind == "name")
