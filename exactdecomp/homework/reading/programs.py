"""A problem written inside an answer: the dual, or the problem itself copied out."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise

from exactdecomp.formats.textbook.keywords import mark_keywords
from exactdecomp.formats.textbook.reader import parse_textbook
from exactdecomp.formats.textbook.tokens import Token
from exactdecomp.homework.reading.heads import is_expression
from exactdecomp.homework.reading.lines import Line, split_at, vocabulary, words_of
from exactdecomp.homework.reading.names import Names, symbol_of
from exactdecomp.homework.reading.statements import Program
from exactdecomp.model.errors import InputError
from exactdecomp.model.problem import Problem

_HEADING_WORDS = vocabulary("the dual problem lp program is d of this my its linear")
# Finding the line of each row reads the block once for each line.
_MOST_LINES_TRACED = 60


def after_dual_heading(line: Line) -> int | None:
    """Where the text after "dual:" begins, or None if the line does not begin with that."""
    label, *rest = split_at(line.tokens, ":")
    words = words_of(label)
    if "dual" not in words or not _HEADING_WORDS.issuperset(words) or len(rest) > 2:
        return None
    if any(token.kind not in ("name", "(", ")") for token in label):
        return None
    return line.tokens[len(label)].end if rest else len(line.text)


def objective_names(line: Line) -> list[str] | None:
    """The names in `max 3x + 2y`, or None if the line is no objective, as `max z = 10` is not."""
    tokens = mark_keywords(line.tokens) if line.tokens else []
    start = next((i for i, token in enumerate(tokens[:5]) if token.kind == "sense"), None)
    if start is None or (start and tokens[start - 1].text not in (":", "=", ")")):
        return None
    stated = split_at(tokens[start + 1 :], "such that", ";", ",")[0]
    expression = split_at(stated, "relation", ":")[-1]
    if not expression or any(a.kind == b.kind == "name" for a, b in pairwise(expression)):
        return None
    is_sum = is_expression(expression[-2:]) or is_expression(expression) or len(expression) == 1
    has_terms = any(t.kind in "+-" for t in expression[1:]) and words_of(expression)
    names = [token.text for token in expression if token.kind == "name"]
    return names if names and (is_sum or has_terms) else None


def begins_program(line: Line) -> bool:
    """Whether the line is meant as an objective, even a mistyped one, and not as `max z = 10`."""
    has_sense = any(word[:3] in ("max", "min") for word in words_of(line.tokens[:3]))
    is_value = [token.kind for token in line.tokens[-2:]] == ["relation", "number"]
    return objective_names(line) is not None or (has_sense and not is_value)


def is_master(mentioned: list[str], names: Names) -> bool:
    """Whether an objective is a master's, whose rows are judged one by one."""
    letters = {symbol_of(name).letter for name in mentioned if not names.variable(name)}
    problem = names.problem
    return bool(problem.coupling or problem.master) and bool(letters & {"λ", "q", "θ", "η"})


def end_of_program(lines: Sequence[Line], start: int) -> int:
    """The index after the last line that belongs to the problem whose objective is at `start`."""
    end = start + 1
    for index in range(start + 1, len(lines)):
        line = lines[index]
        if line.error:
            end = index + 1
        elif line.tokens:
            belongs = _belongs(mark_keywords(line.tokens), follows_directly=index == end)
            if belongs is False or (objective_names(line) and index > start):
                break
            end = index + 1 if belongs else end
    return end


def _belongs(tokens: list[Token], follows_directly: bool) -> bool | None:
    """None for `y1 = 2`, which is a row only if more rows follow."""
    kinds = [token.kind for token in tokens]
    label = words_of(split_at(tokens, ":")[0]) if ":" in kinds else []
    is_prose = sum(len(word) > 3 and word.isalpha() for word in words_of(tokens)) > 2
    if is_prose or not {"cut", "range", "tableau", "status", "dual", "primal"}.isdisjoint(
        label or words_of(tokens[:1])
    ):
        return False
    if "such that" in kinds[:1] or "domain" in kinds or "in" in kinds:
        return "unbounded" not in (token.typed.lower() for token in tokens)
    if any(token.kind == "relation" and token.text != "=" for token in tokens):
        return True
    if "relation" not in kinds:
        return follows_directly and kinds[0] in "+-" and "name" in kinds
    left = tokens[: kinds.index("relation")]
    if words_of(left) and any(token.kind in ("+", "-", "number") for token in left):
        return True
    is_entry = len(left) == 1 and symbol_of(left[0].text).index is not None
    return None if is_entry and follows_directly and "," not in kinds else False


def read_program(first: int, texts: Sequence[str]) -> Program:
    """`texts` are the lines from number `first` on, as typed, with any heading blanked."""
    problem = _parse(texts, first)
    places: dict[str, int] = {}
    before: Problem | None = None
    for count in range(1, min(len(texts), _MOST_LINES_TRACED) + 1):
        with suppress(InputError):
            so_far = _parse(texts[:count], first)
            _note_news(before, so_far, first + count - 1, places)
            before = so_far
    return Program(first, problem, places.get("objective", first), places)


def _parse(texts: Sequence[str], first_line: int) -> Problem:
    return parse_textbook("\n".join(texts), first_line=first_line)


def _note_news(before: Problem | None, now: Problem, line: int, places: dict[str, int]) -> None:
    places.setdefault("objective", line)
    for name in now.row_names:
        places.setdefault(f"row {name}", line)
    assumed = [note for note in now.notes if note.startswith("No sign")]
    for variable in now.variables:
        is_new = before is None or variable not in before.variables
        is_stated = not any(f" {variable.name}{end}" in note for note in assumed for end in ",:")
        if is_stated and (is_new or f"sign {variable.name}" not in places):
            places[f"sign {variable.name}"] = line
