"""Ranges: `range rhs c1 = [50, 100]`, `4 <= c1 <= 8`, `allowable increase of x1 = 2`."""

from collections.abc import Sequence
from typing import Literal

from exactdecomp.formats.textbook.tokens import Token
from exactdecomp.homework.reading.heads import target_anywhere
from exactdecomp.homework.reading.lines import vocabulary, words_of
from exactdecomp.homework.reading.names import Names, symbol_of
from exactdecomp.homework.reading.numbers import Value, small_integer
from exactdecomp.homework.reading.statements import Range, Statement
from exactdecomp.homework.written import Written
from exactdecomp.model.errors import InputError

Target = tuple[Literal["rhs", "cost"], str]

_RANGE_WORDS = vocabulary(
    "range ranges ranging interval allowable vary varies rhs_range cost_range"
)
_RHS_WORDS = vocabulary("rhs rhs_range right resource constraint row feasibility capacity")
_COST_WORDS = vocabulary("cost costs cost_range objective obj coefficient profit optimality")
_CHANGE_WORDS = vocabulary("change changes increase decrease")
_SYNTAX = "Write it as in range rhs c1 = [50, 100] or range cost x1 = [4, inf)."


def is_about_range(words: frozenset[str]) -> bool:
    return not _RANGE_WORDS.isdisjoint(words)


def with_interval_commas(tokens: Sequence[Token]) -> list[Token]:
    """Turns "from 50 to 100" and "between 50 and 100" into "in 50, 100"."""
    result = list(tokens)
    is_listed = any(token.text in (",", "to", "and", "<=") for token in tokens)
    joints = ("to", "and", "...") if is_listed else ("...", "-")
    for position, token in enumerate(tokens[1:-1], 1):
        before, after = tokens[position - 1], tokens[position + 1]
        if after.kind not in ("number", "infinity", "+", "-", "frac"):
            continue
        if token.text in ("from", "between"):
            result[position] = token._replace(kind="in")
        elif token.text in joints and before.kind in ("number", "infinity", "}"):
            result[position] = token._replace(kind=",")
    return result


def range_of_clause(
    head: list[Token], words: frozenset[str], value: Value, names: Names, earlier: list[Statement]
) -> Range | None:
    """None if nothing but an "in" suggests a range."""
    targets = find_targets(head, words, names)
    if not targets and earlier and isinstance(earlier[-1], Range):
        targets = earlier[-1].targets
    if not targets and not is_about_range(words):
        return None
    if not targets or not head:
        raise InputError("it is not said which right-hand side or cost this range is of", _SYNTAX)
    line, numbers = head[0].line, value.numbers
    own = words_of(head)
    if len(numbers) == 1 and ("increase" in own or "decrease" in own):
        size = numbers[0]._replace(value=abs(numbers[0].value), word=numbers[0].word and "inf")
        ends = (None, size) if "increase" in own else (size.negated(), None)
        return Range(line, targets, ends[0], ends[1], changes=True)
    if len(numbers) != 2:
        raise InputError("a range has two ends", _SYNTAX)
    low, high = numbers
    # Round brackets on both sides are only a pair; one of each is meant as half open.
    excluded = {"(]": (low,), "[)": (high,)}.get(value.brackets, ())
    return Range(line, targets, low, high, is_change(head, words), excluded)


def range_between(
    low: Written | None,
    middle: list[Token],
    high: Written | None,
    label: list[Token],
    names: Names,
    context: frozenset[str],
) -> Range | None:
    """The range in `label: low <= middle <= high`, if that is one. A missing end is infinite."""
    words = context.union(words_of([*label, *middle]))
    is_variable = len(middle) == 1 and names.variable(middle[0].text)
    if is_variable and not is_about_range(words):
        return None
    targets = find_targets([*label, *middle], words, names)
    if not targets:
        return None
    ends = low or Written(word="-inf"), high or Written(word="inf")
    return Range(middle[0].line, targets, *ends, is_change(middle, words))


def is_change(tokens: list[Token], words: frozenset[str]) -> bool:
    letters = (symbol_of(word).letter for word in words_of(tokens))
    return any(letter[0] in "δε" for letter in letters) or not words.isdisjoint(_CHANGE_WORDS)


def find_targets(tokens: list[Token], words: frozenset[str], names: Names) -> tuple[Target, ...]:
    """The right-hand sides and costs that the tokens may mean."""
    problem = names.problem
    tokens = [_without_delta(token, names) for token in tokens]
    row = target_anywhere(tokens, names.rows)
    variable = target_anywhere(tokens, names.variables)
    for token in tokens:
        letter, index = symbol_of(token.text).letter, symbol_of(token.text).index
        if token.kind == "name" and letter == "b" and not isinstance(row, str):
            row = index or row
        elif (
            token.kind == "name"
            and letter == "c"
            and index is not None
            and not isinstance(variable, str)
        ):
            variable = names.variables.find(f"x{index}") or index
        elif (index := small_integer(token)) and variable is None:
            variable = index
    rhs = _numbered(row, problem.row_names)
    cost = _numbered(variable, problem.variable_names)
    says_rhs, says_cost = (not words.isdisjoint(known) for known in (_RHS_WORDS, _COST_WORDS))
    is_variable_named = isinstance(target_anywhere(tokens, names.variables), str)
    found: list[Target] = []
    if rhs and (says_rhs or not (says_cost or is_variable_named)):
        found.append(("rhs", rhs))
    if cost and (says_cost or not says_rhs):
        found.append(("cost", cost))
    return tuple(found)


def _without_delta(token: Token, names: Names) -> Token:
    """Δb1 as b1, and c_x1 as x1."""
    if token.kind != "name" or names.variables.find(token.text) or names.rows.find(token.text):
        return token
    text = token.text.lstrip("Δδ_") or token.text
    return token._replace(text=text[2:] if text[:2] in ("c_", "b_") and text[2:] else text)


def _numbered(target: str | int | None, known: Sequence[str]) -> str | None:
    if isinstance(target, int):
        return known[target - 1] if 0 < target <= len(known) else None
    return target
