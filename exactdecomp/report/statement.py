"""Lays a problem out as a textbook does."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from exactdecomp.model.problem import Problem
from exactdecomp.report import maths as m
from exactdecomp.report.document import Marked, Table, Text


def objective(problem: Problem) -> m.Math:
    """z = −3x1 − 2x2."""
    return m.equals(problem.objective_name, m.linear(problem.objective, problem.constant))


def domains(problem: Problem) -> list[m.Math]:
    """The bounds, shared by the variables that have the same ones, then the integer variables."""
    alike: dict[tuple[Fraction | None, Fraction | None], list[str]] = defaultdict(list)
    kinds: dict[str, list[str]] = defaultdict(list)
    for variable in problem.variables:
        if not variable.is_binary:
            alike[variable.lower, variable.upper].append(variable.name)
        if variable.integer:
            kinds[" binary" if variable.is_binary else " integer"].append(variable.name)
    return [
        *(_domain(m.joined(names), *ends) for ends, names in alike.items()),
        *(m.formula(m.joined(names), m.words(kind)) for kind, names in kinds.items()),
    ]


def _domain(names: m.Math, lower: Fraction | None, upper: Fraction | None) -> m.Math:
    # A bare x ≤ 2, x ≥ 2 or x = 2 would be read as a row, with x ≥ 0.
    if lower is not None and upper is not None:
        return m.relation(lower, "<=", names, "<=", upper)
    if lower is not None and lower > 0:
        return m.relation(lower, "<=", names, "<", m.INFINITY)
    if lower is None and upper:
        return m.relation(m.MINUS_INFINITY, "<", names, "<=", upper)
    return m.between(lower, names, upper)


def statement_table(problem: Problem) -> Table:
    """One line for the objective, each row and each group of variables."""
    conditions: list[Sequence[Text]] = [
        *((m.inequality(row), Marked(f"({row.name})", "muted")) for row in problem.rows),
        *([domain, None] for domain in domains(problem)),
    ]
    lines = [["s.t." if index == 0 else None, *line] for index, line in enumerate(conditions)]
    return Table([], [[problem.sense, objective(problem), None], *lines], align="lll")
