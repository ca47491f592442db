"""The problem as we understood it."""

import re

from exactdecomp.model.problem import Problem
from exactdecomp.report import maths as m
from exactdecomp.report.document import Blocks, Paragraph, ProblemStatement, Section, counted
from exactdecomp.report.options import Options

_MOST_LINES = 30
_MOST_COEFFICIENTS = 200


def title(problem: Problem, fallback: str) -> str:
    """A report's heading: the problem's own title, if it has one."""
    return problem.title or fallback


def is_large(problem: Problem, options: Options) -> bool:
    """Whether to sum this problem up instead of writing out its rows and their sums."""
    size = max(len(problem.rows), len(problem.variables))
    return options.abridge and (size > _MOST_LINES or _coefficients(problem) > _MOST_COEFFICIENTS)


def problem_section(problem: Problem, options: Options, *more: Blocks) -> Section:
    """Under the heading "Problem", followed by any other blocks."""
    return Section("Problem", problem_blocks(problem, options), *more)


def problem_blocks(problem: Problem, options: Options) -> Blocks:
    """The problem, or a summary of a large one, and what its reader had to assume."""
    shown = _summary(problem) if is_large(problem, options) else ProblemStatement(problem)
    return [shown, *map(_note, problem.notes)]


def _note(text: str) -> Paragraph:
    """With its relation signs typeset."""
    pieces = re.split("(?<= )([<>]=)(?= )", text)
    return Paragraph([m.formula(p) if index % 2 else p for index, p in enumerate(pieces)])


def _coefficients(problem: Problem) -> int:
    return sum(len(row.coefficients) for row in problem.rows)


def _summary(problem: Problem) -> Paragraph:
    integers = sum(variable.integer for variable in problem.variables)
    return Paragraph(
        "Minimise" if problem.sense == "min" else "Maximise",
        f" over {counted(len(problem.variables), 'variable')}",
        f" ({integers:,} integer)" if integers else None,
        f" subject to {counted(len(problem.rows), 'row')}",
        f" with {counted(_coefficients(problem), 'coefficient')}.",
    )
