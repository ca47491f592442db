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
    "constraint constraints restrictions conditions bounds where with "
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
_FIRST_WORDS = {phrase[0] for phrase in _PHRASES}
_MAY_PRECEDE_A_SIGN = ("such that", "sense", "and", "or", "in")
DIRECTIVES = ("coupling", "master", "variables")


def is_reserved(name: str) -> bool:
    """Whether a name could be taken for a word of the notation."""
    return name.lower() in _FIRST_WORDS or name.lower() in (*DIRECTIVES, "slb", "sub")


def mark_keywords(tokens: Sequence[Token]) -> list[Token]:
    """The tokens with keywords marked. A word that is added or multiplied is a variable."""
    if not tokens:
        return []
    return list(_mark(Cursor(tokens), set(_operands(Cursor(tokens)))))


def _operands(cursor: Cursor) -> Iterator[str]:
    while not cursor.at("end"):
        token = cursor.peek()
        if token.kind == "name" and token.bare.lower() in _FIRST_WORDS and _is_operand(cursor):
            yield token.text
        cursor.take()


def _is_operand(cursor: Cursor) -> bool:
    earlier, before, token, after = (cursor.peek(ahead) for ahead in range(-2, 2))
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


def _mark(cursor: Cursor, operands: set[str]) -> Iterator[Token]:
    has_sense = False
    while not cursor.at("end"):
        token = cursor.peek()
        word = token.bare.lower() if token.kind == "name" else ""
        opens = not has_sense and _PHRASES.get((word,), ("",))[0] == "sense"
        if word in DIRECTIVES and cursor.peek(1).kind == ":":
            cursor.position += 2
            token = token._replace(kind="directive", text=word)
        elif word in _FIRST_WORDS and (opens or token.text not in operands):
            token = _take_phrase(cursor)
        else:
            cursor.take()
        has_sense |= token.kind == "sense"
        yield token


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
