"""The words of a problem, in their many spellings, turned into tokens of a few kinds."""

from collections.abc import Iterator, Sequence

from exactdecomp.formats.textbook.tokens import Cursor, Token

# (kind, meaning): spellings, with _ between the words of a phrase.
_VOCABULARY = {
    ("sense", "max"): "max maximize maximise maximum maximizar maximiser maximiere maximieren "
    "maximera maksimer massimizza maximaliseer",
    ("sense", "min"): "min minimize minimise minimum minimizar minimiser minimiere minimieren "
    "minimera minimer minimizza minimaliseer",
    ("such that", "s.t."): "st subject_to subjected_to subj_to subjectto such_that so_that "
    "constraint constraints restrictions conditions bounds where when with "
    "given_that under_the given_the då när "
    "sujeto_a sujeito_a sous sous_contraintes sous_les_contraintes nebenbedingungen "
    "unter_den_nebenbedingungen bivillkor",
    ("and", "and"): "and och und et",
    ("or", "or"): "or",
    ("in", "in"): "in",
    ("for", "for"): "for forall",
    ("all", "all"): "all both each every",
    ("others", "others"): "other others remaining rest",
    ("stop", "end"): "end",
    ("filler", ""): "the following are is be must an variable variables vars decision valued "
    "in_sign number numbers",
    ("domain", "integer"): "integer integers int integral gin general generals whole heltal "
    "ganzzahlig entier entiers entero enteros enteras",
    ("domain", "binary"): "binary binaries bin boolean binär binära binaire binaires binaria",
    ("domain", "free"): "free urs unrestricted unconstrained unbounded fri fria frei libre libres",
    ("domain", "real"): "real reals continuous",
    ("domain", "nonnegative"): "nonnegative non-negative non_negative nonneg",
    ("domain", "nonpositive"): "nonpositive non-positive non_positive",
}
_PHRASES = {
    tuple(phrase.split("_")): meaning
    for meaning, phrases in _VOCABULARY.items()
    for phrase in phrases.split()
}
_MAY_PRECEDE_A_SIGN = ("such that", "sense", "and", "or", "in")
DIRECTIVES = ("coupling", "master", "variables")
_RESERVED = {*(phrase[0] for phrase in _PHRASES), *DIRECTIVES, "slb", "sub"}


def is_reserved(name: str) -> bool:
    """Whether a name could be taken for a word of the notation."""
    return name.lower() in _RESERVED


def mark_keywords(tokens: Sequence[Token]) -> list[Token]:
    """The tokens with keywords marked. A word that is added or multiplied is a variable."""
    words = [
        index
        for index, token in enumerate(tokens)
        if token.kind == "name" and is_reserved(token.text) and not token.is_quoted
    ]
    if not words:
        return list(tokens)
    cursor = Cursor(tokens)
    operands = {tokens[index].text for index in words if _is_operand(cursor, index)}
    return list(_mark(cursor, words, operands))


def _is_operand(cursor: Cursor, index: int) -> bool:
    earlier, before, token, after = (cursor.peek(index + step) for step in range(-2, 2))
    kind = _PHRASES.get((token.text.lower(),), ("such that",))[0]
    if before.kind == "-" and earlier.touches(before) and len(earlier.text) > 2:
        return not earlier.text.isalpha()  # mixed-integer
    if before.kind in ("+", "-") or (before.kind, earlier.kind) == ("*", "number"):
        return earlier.kind != "newline" or before.touches(token) or after.kind != "name"
    if before.kind == "number" and before.touches(token):
        return before.text + token.text != "1st"
    if after.kind in ("+", "-", "*", "/"):
        return kind not in _MAY_PRECEDE_A_SIGN or (before.kind, earlier.kind) == ("number", "+")
    if after.kind == "relation":
        describes = kind in ("domain", "all", "sense") or token.text.lower().startswith("var")
        return before.kind == "number" or not describes
    return False


def _mark(cursor: Cursor, words: Sequence[int], operands: set[str]) -> Iterator[Token]:
    has_sense = False
    for index in words:
        if index < cursor.position:  # Inside the phrase before.
            continue
        yield from cursor.tokens[cursor.position : index]
        cursor.position = index
        token = cursor.peek()
        word = token.text.lower()
        opens = not has_sense and _PHRASES.get((word,), ("",))[0] == "sense"
        if word in DIRECTIVES and cursor.peek(1).kind == ":":
            cursor.position += 2
            yield token._replace(kind="directive", text=word)
        elif opens or token.text not in operands:
            has_sense |= opens
            yield _take_phrase(cursor)
    yield from cursor.tokens[cursor.position :]


def _take_phrase(cursor: Cursor) -> Token:
    token = cursor.peek()
    for length in (3, 2, 1):
        words = tuple(cursor.peek(ahead).bare.lower() for ahead in range(length))
        numbered = words == ("constraint",) and cursor.peek(2).kind == ":"  # A row's label.
        if words in _PHRASES and not numbered:
            cursor.position += length
            kind, meaning = _PHRASES[words]
            return token._replace(kind=kind, text=meaning, end=cursor.peek(-1).end)
    return cursor.take()
