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
    "constraint constraints restrictions conditions bounds where with given under då när "
    "sujeto_a sujeito_a sous sous_contraintes sous_les_contraintes nebenbedingungen "
    "unter_den_nebenbedingungen bivillkor",
    ("and", "and"): "and och und et",
    ("or", "or"): "or",
    ("in", "in"): "in",
    ("for", "for"): "for forall",
    ("all", "all"): "all both each every",
    ("others", "others"): "other others remaining rest",
    ("stop", "end"): "end",
    ("filler", ""): "the following to are is be must an variable variables vars decision valued "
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
DIRECTIVES = ("coupling", "master", "variables")


def is_reserved(name: str) -> bool:
    """Whether a name could be taken for a word of the notation."""
    return name.lower() in _FIRST_WORDS or name.lower() in (*DIRECTIVES, "slb", "sub")


def mark_keywords(tokens: Sequence[Token]) -> list[Token]:
    """The tokens with keywords marked. A word that is added or multiplied is a variable."""
    return list(_mark(Cursor(tokens), _operands(Cursor(tokens))))


def _operands(cursor: Cursor) -> set[str]:
    names = set()
    while not cursor.at("end"):
        before, token = cursor.peek(-1), cursor.take()
        glued = before.kind == "number" and before.touches(token)
        if token.kind == "name" and (glued or before.kind in ("+", "-", "*")):
            names.add(token.text)
    return names


def _mark(cursor: Cursor, operands: set[str]) -> Iterator[Token]:
    while not cursor.at("end"):
        token = cursor.peek()
        word = token.text.lower()
        is_word = token.kind == "name" and not token.is_quoted
        if is_word and word in DIRECTIVES and cursor.peek(1).kind == ":":
            cursor.position += 2
            yield token._replace(kind="directive", text=word)
        elif (
            is_word
            and word in _FIRST_WORDS
            and (word[:3] in ("max", "min") or token.text not in operands)
        ):
            yield _take_phrase(cursor, operands)
        else:
            yield cursor.take()


def _take_phrase(cursor: Cursor, operands: set[str]) -> Token:
    token = cursor.peek()
    for length in (3, 2, 1):
        words = tuple(cursor.peek(ahead).text.lower() for ahead in range(length))
        if words in _PHRASES:
            kind, meaning = _PHRASES[words]
            if (
                kind == "sense"
                and token.text in operands
                and cursor.peek(-1).kind in ("+", "-", "*", "number")
            ):
                break
            cursor.position += length
            return token._replace(kind=kind, text=meaning, end=cursor.peek(-1).end)
    return cursor.take()
