"""Tables and formulas that stay short when the model is large."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TypeVar

from exactdecomp.model.linear import Vector, without_zeros
from exactdecomp.report import maths as m
from exactdecomp.report.document import Marked, Table, Text
from exactdecomp.report.figures import Series, SeriesPlot
from exactdecomp.report.options import Options

Item = TypeVar("Item")

MOST_ROWS = 24
MOST_TERMS = 10


def abridged(
    items: Sequence[Item], row: Callable[[Item], Sequence[Text]], options: Options
) -> list[Sequence[Text]]:
    """A table row for each item or, of many, for the first and last few, unless steps are asked."""
    if len(items) <= MOST_ROWS or options.steps or not options.abridge:
        return list(map(row, items))
    head, tail = items[: MOST_ROWS // 2], items[-MOST_ROWS // 4 :]
    gap = Marked(f"({len(items) - len(head) - len(tail):,} more)", "muted")
    return [*map(row, head), [m.formula("…"), gap], *map(row, tail)]


def point(values: Vector, options: Options) -> Text:
    """(2, 5/17) or, for a long vector, its first nonzero entries by name."""
    if len(values) <= MOST_TERMS or not options.abridge:
        return m.vector(values.values())
    nonzero = list(without_zeros(values).items())
    if not nonzero:
        return "all zero"
    if len(nonzero) <= MOST_TERMS // 2:
        return [m.assignments(dict(nonzero)), ", the rest zero"]
    return [m.assignments(dict(nonzero[:2])), f", … ({len(nonzero):,} nonzero)"]


def named_point(values: Vector, options: Options) -> Text:
    """(x1, x2) = (2, 5/17), or as `point` when it is long."""
    if 0 < len(values) <= MOST_TERMS:
        return m.equals(m.vector(values), m.vector(values.values()))
    return point(values, options) if options.abridge else m.assignments(values)


def expression(
    coefficients: Vector,
    options: Options,
    constant: Fraction | int = 0,
    *,
    constant_first: bool = False,
) -> m.Math:
    """As `maths.linear`, but a long sum ends in + …."""
    terms = list(without_zeros(coefficients).items())
    if len(terms) <= MOST_TERMS or not options.abridge:
        return m.linear(coefficients, constant, constant_first=constant_first)
    return m.formula(m.linear(dict(terms[:3]), constant, constant_first=True), "+", "…")


def iteration_table(
    header: Sequence[Text],
    rows: Sequence[Sequence[Text]],
    bounds: Sequence[tuple[Fraction | None, Fraction | None]],
    options: Options,
    caption: Text = None,
) -> Table:
    """The bounds table: the iteration's number k, the given columns, the best (lower, upper)."""

    def line(index: int) -> list[Text]:
        best = ("none" if bound is None else bound for bound in bounds[index])
        return [index + 1, *rows[index], *best]

    lines = abridged(range(len(rows)), line, options)
    # After the steps, the table would seem to belong to the last of them.
    caption = caption or (Marked("All iterations") if options.steps else None)
    return Table([m.name("k"), *header, "lower", "upper"], lines, caption)


def bounds_plot(
    bounds: Sequence[tuple[Fraction | None, Fraction | None]], optimum: Fraction | None = None
) -> SeriesPlot:
    """The best (lower, upper) by iteration."""
    lower = Series("best lower bound", [low for low, _ in bounds])
    upper = Series("best upper bound", [high for _, high in bounds])
    return SeriesPlot("objective", [upper, lower], level=optimum)
