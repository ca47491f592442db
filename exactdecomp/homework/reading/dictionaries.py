"""Dictionaries such as `s1 = 14 - 2x1 - x2`, and tableaux written out as equations."""

from collections.abc import Sequence
from typing import NamedTuple

from exactdecomp.formats.textbook.expressions import Linear, parse_comparison
from exactdecomp.formats.textbook.names import in_natural_order
from exactdecomp.formats.textbook.tokens import Cursor
from exactdecomp.homework.reading.grids import RHS
from exactdecomp.homework.reading.lines import Line
from exactdecomp.homework.reading.names import Names
from exactdecomp.homework.reading.phrases import is_column
from exactdecomp.homework.reading.statements import Cell, Grid, GridRow
from exactdecomp.homework.written import Written
from exactdecomp.model.errors import InputError
from exactdecomp.model.numbers import ONE, ZERO

_OBJECTIVES = ("z", "w", "ζ", "zeta", "ξ", "f")


class Equation(NamedTuple):
    """`difference` is left minus right. `subject` is the left side, if that is a single name."""

    line: int
    subject: str
    difference: Linear
    objective: str | None


def read_equation(line: Line, names: Names) -> Equation | None:
    tokens = [token for token in line.tokens if token.kind not in ("such that", ",", ".")]
    if (
        tokens
        and tokens[0].text.lower()[:3] in ("max", "min")
        and not names.variable(tokens[0].text)
    ):
        tokens = tokens[1:]
    if sum(token.text == "=" for token in tokens) != 1:
        return None
    try:
        cursor = Cursor(tokens)
        left, _, right = parse_comparison(cursor)
        cursor.expect("end", "the end of the line")
    except InputError:
        return None
    is_solved = list(left.coefficients.values()) == [ONE] and not left.constant
    subject = next(iter(left.coefficients)) if is_solved else ""
    left.add(right, -ONE, tokens[0])
    others = [name for name, token in left.mentions.items() if not is_column(token, names)]
    known = (*_OBJECTIVES, names.problem.objective_name.lower())
    if len(others) > 1 or (others and others[0].lower().rstrip("'") not in known):
        return None
    objective = others[0] if others else None
    if not left.coefficients or (objective and abs(left.coefficients[objective]) != 1):
        return None
    return Equation(line.number, subject, left, objective)


def is_dictionary(equations: Sequence[Equation], names: Names) -> bool:
    """Whether equations without a heading are a dictionary, and not values or other working."""
    with_terms = [e for e in equations if len(e.difference.coefficients) > 1]
    mentioned = {
        name for e in with_terms for name in e.difference.coefficients if name != e.objective
    }
    has_slacks = any(names.variable(name) is None for name in mentioned)
    has_own = any(names.variable(name) for e in equations for name in e.difference.coefficients)
    is_whole = sum(not e.objective for e in equations) >= len(names.problem.rows)
    has_objective = any(equation.objective for equation in with_terms)
    return has_objective and is_whole and has_slacks and has_own and len(with_terms) > 1


def make_dictionary(equations: Sequence[Equation], is_final: bool) -> Grid:
    mentioned = (n for e in equations for n in e.difference.coefficients if n != e.objective)
    header = in_natural_order(dict.fromkeys(mentioned))
    rows = []
    for line, subject, difference, objective in equations:
        numbers = [
            Written.of(difference.coefficients.get(name, ZERO), difference.places.get(name))
            for name in header
        ]
        numbers.append(Written.of(-difference.constant, difference.constant_places))
        cells = tuple(Cell(str(number), number) for number in numbers)
        rows.append(GridRow(line, objective or subject, cells))
    is_solved = all(equation.subject for equation in equations)
    return Grid(equations[0].line, (*header, RHS), tuple(rows), is_final, is_solved)
