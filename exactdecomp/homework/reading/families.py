"""Rays written as a family of points: `x = (1, 0) + t(1, 1)`, `x = (1 + t, t)`, `x1 = 1 + t`."""

from collections.abc import Sequence

from exactdecomp.formats.textbook.expressions import parse_expression
from exactdecomp.formats.textbook.tokens import Cursor, Token
from exactdecomp.homework.reading.lines import closing, split_at
from exactdecomp.homework.reading.names import Names
from exactdecomp.homework.reading.numbers import end_of_value, read_value
from exactdecomp.homework.reading.statements import Statement, Values
from exactdecomp.homework.written import Written
from exactdecomp.model.numbers import ZERO

_PARAMETERS = ("t", "θ", "α", "theta", "alpha")
Parts = tuple[tuple[Written, ...], tuple[Written, ...]]


def read_family(tokens: Sequence[Token], names: Names) -> list[Statement]:
    """The start and the direction, each with the symbol "t". Nothing if the line has no family."""
    if all(token.text not in _PARAMETERS or names.variable(token.text) for token in tokens):
        return []
    found: list[Statement] = []
    has_parameter = False
    for clause in split_at(tokens, ",", ";", ":"):
        ends = (k for k, token in enumerate(clause) if token.text in ("for", "with", "where", "."))
        *left, right = split_at(clause[: next(ends, None)], "relation")
        words = [t.text for t in left[0] if t.kind == "name" and t.text != "t"] if left else []
        subject = words[-1] if words else ""
        name = names.variable(subject)
        if not right or not (name or subject == "x") or not (parts := _parts(right)):
            continue
        has_parameter |= any(token.text in _PARAMETERS for token in right)
        name = name if len(parts[0]) == 1 else None
        found.append(Values(right[0].line, "x", parts[0], "t", name))
        found.append(Values(right[0].line, "ray", parts[1], "t", name))
    return found if has_parameter else []


def _parts(tokens: list[Token]) -> Parts | None:
    end = closing(tokens, 0) if tokens[0].kind == "(" else None
    if end is not None and len(split_at(tokens[1:end], ",")) > 1 and end + 3 < len(tokens):
        start = end + 3 + (tokens[end + 3].kind == "*")
        is_sum = tokens[end + 1].kind == "+" and tokens[end + 2].text in _PARAMETERS
        if not is_sum or start == len(tokens) or end_of_value(tokens, start) < len(tokens):
            return None
        return read_value(tokens[: end + 1]).numbers, read_value(tokens[start:]).numbers
    entries = split_at(tokens[1:-1], ",") if end == len(tokens) - 1 else [tokens]
    starts, slopes = [], []
    for entry in entries:
        if not entry or any(t.kind == "name" and t.text not in _PARAMETERS for t in entry):
            return None
        cursor = Cursor(entry)
        expression = parse_expression(cursor)
        cursor.expect("end", "+, - or a comma")
        starts.append(Written.of(expression.constant, expression.constant_places))
        places = min(expression.places.values(), default=None)
        slopes.append(Written.of(sum(expression.coefficients.values(), ZERO), places))
    return tuple(starts), tuple(slopes)
