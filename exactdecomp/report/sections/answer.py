"""What a solver found."""

from exactdecomp.model.linear import Vector, without_zeros
from exactdecomp.proof.result import Result
from exactdecomp.report import maths as m
from exactdecomp.report.document import (
    Blocks,
    Marked,
    Paragraph,
    Section,
    Table,
    Text,
    counted,
    listing,
)
from exactdecomp.report.options import Options
from exactdecomp.report.sections.tables import MOST_ROWS, MOST_TERMS, abridged, named_point


def answer_section(result: Result, options: Options, *more: Blocks) -> Section:
    """The status, the objective, the point and the shadow prices, then any other blocks."""
    found = "Solution" if result.status == "optimal" else "Best point found"
    return Section(
        "Answer",
        Paragraph(_verdict(result)),
        None
        if result.status == "unbounded"
        else named_values(found, "variable", result.x, options),
        named_values("Shadow prices", "row", result.duals, options),
        *more,
        map(Paragraph, result.notes),
    )


def named_values(label: str, kind: str, values: Vector | None, options: Options) -> Blocks:
    """A few values on one line; many in a table, which leaves out the zeros of very many."""
    if not values:
        return None
    if len(values) <= MOST_TERMS:
        if kind == "row":  # (c1, c2) = … would look like costs.
            label = label.removesuffix("s") if len(values) == 1 else label
            return Paragraph(f"{label} of ", listing(values), ": ", m.vector(values.values()))
        return Paragraph(f"{label}: ", named_point(values, options))
    shown = without_zeros(values) if len(values) > MOST_ROWS and options.abridge else values
    if not shown:
        return Paragraph(f"{label}: all zero")
    zeros = len(values) - len(shown)
    return Table(
        [kind, "value"],
        abridged(list(shown.items()), lambda item: [m.name(item[0]), item[1]], options),
        f"{label} (and {counted(zeros, kind)} at zero)" if zeros else label,
    )


def result_table(result: Result) -> Table:
    """Everything that the answer says, a line for each value: the CSV of a solver's result."""
    name = result.problem.objective_name
    rows: list[list[Text]] = [["status", None, result.status]]
    for kind, value in (("objective", result.objective), ("bound", result.bound)):
        rows += [] if value is None else [[kind, name, value]]
    for kind, values in (("x", result.x), ("dual", result.duals), ("ray", result.certificate.ray)):
        rows += [[kind, *item] for item in (values or {}).items()]
    return Table(["kind", "name", "value"], rows)


def _verdict(result: Result) -> Text:
    problem = result.problem
    name, sense = problem.objective_name, problem.sense
    if result.status == "optimal" and result.objective is not None:
        return [Marked("Optimal:"), " ", m.equals(name, result.objective)]
    if result.status == "infeasible":
        return [Marked("Infeasible:"), " no point satisfies all the constraints."]
    if result.status == "unbounded":
        way = "small" if sense == "min" else "large"
        return [Marked("Unbounded:"), " ", m.name(name), f" can be made as {way} as one likes."]
    head = Marked("Stopped at a limit:" if result.status == "limit" else "Bound:")
    if result.bound is None and result.objective is None:
        return [head, " nothing is proven about the optimum yet."]
    low, high = (result.bound, result.objective)[:: problem.sign]
    middle = m.star(name)
    known = m.relation(low, "<=", middle, "<=", high) if low is not None and low == high else None
    return [head, " the optimum satisfies ", known or m.between(low, middle, high)]
