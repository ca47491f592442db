"""Claims in words: a status, a pivot, a basis, and the headings that divide an answer."""

import re
from collections.abc import Sequence
from typing import Literal

from exactdecomp.formats.textbook.tokens import Token
from exactdecomp.homework.reading.lines import split_at, vocabulary, words_of
from exactdecomp.homework.reading.names import Names, symbol_of
from exactdecomp.homework.reading.numbers import small_integer
from exactdecomp.homework.reading.statements import Basis, Pivot, Status
from exactdecomp.model.errors import InputError

_STATUSES: list[
    tuple[
        re.Pattern[str],
        Literal["optimal", "infeasible", "unbounded", "feasible", "unique", "multiple"],
    ]
] = [
    (re.compile(r"\bunbounded\b|\bno finite (optim|max|min)"), "unbounded"),
    (re.compile(r"\b(infeasible|unfeasible|no feasible|(region|set) is empty)\b"), "infeasible"),
    (re.compile(r"\b(problem|lp|model) is not feasible|\bhas no solution"), "infeasible"),
    (
        re.compile(r"\b(multiple|alternat\w+|infinitely many) (optim|solutions)|not unique"),
        "multiple",
    ),
    (re.compile(r"\bunique optim|\b(optimum|solution) is unique|^unique$"), "unique"),
    (re.compile(r"(^|status |\b(is|are|so|hence|thus|therefore|now) )optimal( stop)?$"), "optimal"),
    (
        re.compile(r"\b(is|are) (now )?optimal\b|(^| so | we )stop$|optim\w+ (is )?reached"),
        "optimal",
    ),
    (re.compile(r"^(status|(the )?(problem|lp) is) feasible$"), "feasible"),
]
_HYPOTHETICAL = vocabulary("if whether would unless until check suppose otherwise cannot can")
_NEGATED = re.compile(r"\b(not|isn't|neither|nor|never) (yet |an? )?(optimal|unbounded|infeasible)")
_OF_REGION = re.compile(
    r"\b(region|set|polyhedron) is unbounded|unbounded (feasible|region|ray|dir)"
)
_STEP_WORDS = vocabulary("tableau dictionary basis basic bfs origin point subproblem sub current")

_ENTERS = vocabulary("enter enters entering entered incoming")
_LEAVES = vocabulary(
    "leave leaves leaving left exit exits exiting departs departing outgoing replaces"
)
_SLACKS = vocabulary("slack surplus art sl")
_ITERATION = vocabulary("iteration iter itr it round step k")
_FINAL = vocabulary("final finally optimum answer answers conclusion result results solution")
_METADATA = vocabulary(
    "name names student id date course class section group email matriculation author title due "
    "instructor professor teacher semester page"
)
_EXERCISE = vocabulary(
    "homework hw assignment exercise problem question part task sheet quiz exam q"
)
_REJECTED_POINT = re.compile(
    r"(, [-0/ ]{1,12}[)\]]|= [-0/ ]{1,12}?) ?(is|are|:|->) (in|un)feasible"
)
_ROW_OPERATION = re.compile(r"(r|row)_?[0-9z]{1,3}'?|new|old|r|row")


def rejects_a_point(tokens: Sequence[Token]) -> bool:
    """Whether the line is like "(1, 1) is infeasible", which says nothing of the problem."""
    sentence = " ".join("0" if token.kind == "number" else token.text for token in tokens)
    is_of_problem = not {"problem", "lp", "status"}.isdisjoint(words_of(tokens))
    return not is_of_problem and _REJECTED_POINT.search(sentence) is not None


def read_statuses(tokens: Sequence[Token]) -> list[Status]:
    """One, or two in "the primal is unbounded and the dual is infeasible"."""
    marked = [
        t._replace(kind=",") if t.text in ("and", "so", "but", "while") else t for t in tokens
    ]
    parts = split_at(marked, ",", ";") if "dual" in words_of(tokens) else [list(tokens)]
    return [status for part in parts if part and (status := _read_status(part))]


def _read_status(tokens: Sequence[Token]) -> Status | None:
    words = words_of(tokens)
    sentence = " ".join(words)
    if not _HYPOTHETICAL.isdisjoint(words) or _NEGATED.search(sentence) or tokens[-1].kind == "?":
        return None
    sentence = _OF_REGION.sub("", sentence)
    if tokens[-1].text.lower() == "stop":
        sentence = "stop"
    for pattern, status in _STATUSES:
        if match := pattern.search(sentence):
            before = sentence[: match.end()].split()
            subjects = [w for w in before if w in ("dual", "primal", "problem", "lp", *_STEP_WORDS)]
            if (
                "dual" in subjects[-2:]
                and "primal" not in subjects[-1:]
                and "simplex" not in before
            ):
                return Status(tokens[0].line, status, "dual")
            if "master" in before:
                return Status(tokens[0].line, status, "master")
            if "status" in before or (subjects and subjects[-1] not in _STEP_WORDS):
                return Status(tokens[0].line, status, "problem")
            return Status(tokens[0].line, status, "step" if subjects else "either")
    return None


def read_pivot(tokens: Sequence[Token], names: Names) -> Pivot | None:
    """Reads "x1 enters, s2 leaves", "entering: x1", "x1 replaces s2" or "pivot (2, 1)"."""
    words = [token.text.lower() for token in tokens]
    if {"no", "not", "cannot", "if"}.intersection(words) and "unbounded" not in words:
        return None
    is_terse = len(words) <= 6 and "in" in words and "out" in words
    enters = [i for i, w in enumerate(words) if w in _ENTERS or (is_terse and w == "in")]
    leaves = [i for i, w in enumerate(words) if w in _LEAVES or (is_terse and w == "out")]
    columns = [i for i, token in enumerate(tokens) if is_column(token, names)]
    if "replaces" in words and len(columns) == 2:
        return Pivot(tokens[0].line, *(tokens[i].text for i in columns))
    if columns and (enters or leaves):
        entering = _beside(tokens, enters, columns)
        leaving = _beside(tokens, leaves, [i for i in columns if tokens[i].text != entering])
        return Pivot(tokens[0].line, entering, leaving) if entering or leaving else None
    return _read_position(tokens, words, columns) if "pivot" in words[:2] else None


def _beside(tokens: Sequence[Token], verbs: list[int], columns: list[int]) -> str | None:
    """The column that the first of the verbs is about: before "enters", but after "enter"."""
    if not verbs:
        return None
    verb = verbs[0]
    breaks = [i for i, t in enumerate(tokens) if t.text in (",", ";", ".", "and", "because", "so")]
    start = max((i for i in breaks if i < verb), default=-1)
    end = min((i for i in breaks if i > verb), default=len(tokens))
    before = [i for i in columns if start < i < verb][-1:]
    after = [i for i in columns if verb < i < end][:1]
    follows_subject = tokens[verb].text.lower().endswith(("s", "ed", "left", "in", "out"))
    is_labelled = verb + 1 < len(tokens) and tokens[verb + 1].text in (":", "=")
    chosen = before + after if follows_subject and not is_labelled else after + before
    return tokens[chosen[0]].text if chosen else None


def _read_position(tokens: Sequence[Token], words: list[str], columns: list[int]) -> Pivot | None:
    line = tokens[0].line
    found: dict[str, str | int] = {}
    for position, word in enumerate(words):
        following = [
            t for t in tokens[position + 1 : position + 3] if t.text not in (":", "=", "is")
        ]
        if word in ("row", "column", "col") and following:
            token = following[0]
            is_named = tokens.index(token) in columns
            if place := (token.text if is_named else small_integer(token)):
                found[word[:3]] = place
    if found:
        return Pivot(line, found.get("col"), found.get("row"))
    if len(columns) == 2:
        return Pivot(line, *(tokens[i].text for i in columns))
    if [token.kind for token in tokens[-5:]] == ["(", "number", ",", "number", ")"]:
        return Pivot(line, small_integer(tokens[-2]), small_integer(tokens[-4]))
    return None


def is_column(token: Token, names: Names) -> bool:
    """Whether a name could head a tableau's column."""
    if token.kind != "name":
        return False
    stem = token.text.rstrip("'⁺⁻")
    symbol = symbol_of(stem)
    is_numbered = symbol.index is not None and (len(symbol.letter) == 1 or symbol.letter in _SLACKS)
    return is_numbered or names.variable(stem) is not None


def read_basis(tokens: Sequence[Token], names: Names) -> Basis | None:
    """Reads "basis = {x1, x2, s3}"."""
    linked = [
        token._replace(kind=":") if token.text in ("=", "is", "are") else token for token in tokens
    ]
    *head, listed = split_at(linked, ":")
    words = {word for part in head for word in words_of(part)}
    members = [token for token in listed if token.kind not in "()[]{},;." and token.text != "and"]
    if words.isdisjoint(("basis", "basic", "bv")) or "non" in words or not members:
        return None
    if not all(is_column(token, names) for token in members):
        return None
    listing = tokens[0].line, tuple(token.text for token in members)
    if words & {"optimal", "final"}:
        return Basis(*listing, "final")
    return Basis(*listing, "current" if words & {"initial", "starting", "current"} else "unsaid")


def after_iteration_heading(tokens: Sequence[Token], names: Names) -> Sequence[Token] | None:
    """What follows "iteration 2" or "k = 2", or None if the line does not begin so."""
    tokens = tokens[next((i for i, t in enumerate(tokens) if t.kind not in "-=*"), 0) :]
    word = tokens[0].text.lower()
    if names.variables.find(tokens[0].text) or len(tokens) < 2:
        return None
    if word in ("first", "second", "third", "fourth", "next") and tokens[1].text == "iteration":
        length = 2
    elif word in _ITERATION:
        length = next((i + 1 for i, token in enumerate(tokens[:4]) if token.kind == "number"), 0)
    else:
        return None
    while 0 < length < len(tokens) and tokens[length].kind in (":", ",", ".", ")", ";", "-"):
        length += 1
    return tokens[length:] if length else None


def is_final_heading(tokens: Sequence[Token]) -> bool:
    """Whether the line begins with words such as "Final answer:"."""
    words = words_of(split_at(tokens, ":")[0])
    is_label = any(token.kind == ":" for token in tokens) or len(words) == len(tokens)
    is_of_a_step = not {"master", "subproblem", "sub", "initial", "current"}.isdisjoint(words)
    return is_label and len(words) <= 3 and not _FINAL.isdisjoint(words) and not is_of_a_step


def is_about_the_paper(tokens: Sequence[Token], names: Names) -> bool:
    """Whether the line is a name, a date or a title such as "Homework 3"."""
    if names.variables.find(tokens[0].text):
        return False
    if tokens[0].text.lower() in _METADATA:
        return True
    letters = [symbol_of(word).letter for word in words_of(tokens)]
    has_claim = any(token.kind in ("relation", "(", "in") for token in tokens)
    numbered = any(token.kind == "number" for token in tokens)
    is_title = numbered and not _EXERCISE.isdisjoint(letters) and "is" not in letters
    return is_title and not has_claim and not any(t.kind == ":" for t in tokens[:-1])


def is_row_operation(tokens: Sequence[Token]) -> bool:
    """Whether the line is like R2 = R2 - 2R1."""
    words = words_of(tokens)
    return (
        len(words) > 1
        and all(map(_ROW_OPERATION.fullmatch, words))
        and len(set(words)) < len(words)
    )


def refuse_unless_prose(tokens: Sequence[Token], is_title: bool) -> None:
    """Raise for a line that claims nothing and does not read as a remark either."""
    words = words_of(tokens)
    if not _NUMBER_WORDS.isdisjoint(words[-1:]) and {"is", "equals"}.intersection(words[-3:]):
        raise InputError("a number in words is not read", "Write it in digits.")
    is_working = any(token.kind in ("relation", "in", "+", "/") for token in tokens)
    is_greeting = tokens[0].text.istitle() and all(t.kind != "number" for t in tokens)
    is_heading = tokens[-1].kind == ":" or is_title or is_greeting
    if is_working or (words and (is_heading or not _PROSE.isdisjoint(words))):
        return
    raise InputError("this is not understood as a claim", "If it is a remark, begin it with #.")


_NUMBER_WORDS = vocabulary("one two three four five six seven eight nine ten eleven twelve twenty")
_PROSE = (
    _FINAL
    | _EXERCISE
    | _STEP_WORDS
    | _ITERATION
    | vocabulary(
        "the a an is are we i so and of to in by for with from this that all no not let then "
        "thus since use using see done end phase simplex method dual primal optimal feasible "
        "pivot ratio ratios "
        "slack slacks standard form sensitivity analysis check proof qed degenerate binding free "
        "master cut cuts max min subject integer thanks constraints variables bounds table"
    )
)
