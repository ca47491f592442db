"""Turns operator expressions and matrices into the fields of a Problem."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from exactdecomp.model.errors import InputError
from exactdecomp.model.expression import Constraint, Expression, merge_variables
from exactdecomp.model.linear import without_zeros
from exactdecomp.model.numbers import to_bound, to_fraction, whole_fraction
from exactdecomp.model.parts import Row, Variable


def named_rows(rows: Iterable[Any] | Mapping[str, Any]) -> list[tuple[str, Any]]:
    """Each row with its name: its key, or c1, c2, ... by position."""
    if isinstance(rows, Mapping):
        return [(str(name), row) for name, row in rows.items()]
    listed = rows if isinstance(rows, Iterable) else [rows]
    return [(f"c{number}", row) for number, row in enumerate(listed, 1)]


def from_operators(objective: Any, rows: Iterable[Any] | Mapping[str, Any]) -> dict[str, Any]:
    """Problem fields from expressions, with the variables in order of first use."""
    goal = Expression.of(objective)
    variables = dict(goal.variables)
    built = []
    for name, constraint in named_rows(rows):
        if not isinstance(constraint, Constraint):
            raise InputError(
                f"row {name}: {constraint!r} is not a constraint",
                "Compare an expression in variables with <=, >= or ==.",
            )
        merge_variables(variables, constraint.expression.variables)
        built.append(constraint.as_row(name))
    return {
        "objective": without_zeros(goal.coefficients),
        "constant": goal.constant,
        "variables": tuple(variables.values()),
        "rows": tuple(built),
    }


def objective_constant(constant: Any) -> Fraction:
    return to_fraction(constant, "constant")


def matrix_columns(
    c: Any, bounds: Any, integer: Any, names: Iterable[str] | None
) -> tuple[tuple[Variable, ...], dict[str, Fraction]]:
    """The variables x1, x2, ... and the objective."""
    costs = as_vector(c, "c")
    count = len(costs)
    labels = _labels(names, "x", count, "names")
    pairs = as_list((0, None) if bounds is None else bounds, "bounds")
    if len(pairs) == 2 and not any(map(_is_sequence, pairs)):
        pairs = [pairs]
    flags = _one_each(integer, count, "integer")
    if len(pairs) == 1 and labels:
        limits = [bound_pair(pairs[0], labels[0])] * count
    else:
        limits = list(map(bound_pair, _one_each(pairs, count, "bounds"), labels))
    variables = tuple(
        Variable(name, lower, upper, bool(flag))
        for name, (lower, upper), flag in zip(labels, limits, flags, strict=True)
    )
    return variables, without_zeros(dict(zip(labels, costs, strict=True)))


def matrix_rows(
    variables: Sequence[Variable],
    matrix: Any,
    rhs: Any,
    relations: str | Iterable[str],
    names: Iterable[str] | None,
    *,
    suffix: str = "",
) -> tuple[Row, ...]:
    """The rows c1, c2, ... of `matrix x relations rhs`. Errors say A and b, plus `suffix`."""
    lines = as_list(matrix, f"A{suffix}")
    count = len(lines)
    sides = _sized(as_vector(rhs, f"b{suffix}"), count, f"b{suffix}")
    labels = _labels(names, "c", count, "row_names")
    columns = [variable.name for variable in variables]
    rows = []
    for i, relation in enumerate(_one_each(relations, count, "relations")):
        what = f"A{suffix}[{i}]"
        entries = _sized(as_vector(lines[i], what), len(columns), what)
        coefficients = {name: value for name, value in zip(columns, entries, strict=True) if value}
        rows.append(Row.of(labels[i], coefficients, relation, sides[i]))
    return tuple(rows)


def bound_pair(pair: Any, name: str) -> tuple[Fraction | None, Fraction | None]:
    lower, upper = _sized(as_list(pair, f"bounds of {name}"), 2, f"bounds of {name}")
    return (
        to_bound(lower, f"the lower bound of {name}", upper=False),
        to_bound(upper, f"the upper bound of {name}", upper=True),
    )


def as_list(values: Any, what: str) -> list[Any]:
    """A list from a sequence, a NumPy array, a SciPy sparse matrix or a sympy matrix."""
    if hasattr(values, "toarray"):
        values = values.toarray()
    if hasattr(values, "tolist") and not hasattr(values, "dtype"):
        values = values.tolist()
    elif hasattr(values, "A1"):  # A numpy.matrix never yields rows of one dimension.
        values = values.A
    if not _is_sequence(values):
        raise InputError(f"{what}: {values!r} is not a sequence", "Give a list or an array.")
    return list(values)


def as_vector(values: Any, what: str) -> list[Fraction]:
    """Exact numbers from a lone number, a sequence, or a matrix of one row or one column."""
    if type(values) is list and set(map(type, values)) == {int}:
        return list(map(whole_fraction, values))
    is_array = _is_sequence(values) or (hasattr(values, "is_Matrix") and values.is_Matrix)
    entries = as_list(values, what) if is_array else [values]
    if entries and _is_sequence(entries[0]):
        lines = [as_list(entry, what) for entry in entries]
        if len(lines) == 1 or all(len(line) == 1 for line in lines):
            entries = [entry for line in lines for entry in line]
    return [to_fraction(entry, what) for entry in entries]


def _is_sequence(value: Any) -> bool:
    return (
        hasattr(value, "__iter__") and not isinstance(value, str) and getattr(value, "ndim", 1) > 0
    )


def _labels(names: Iterable[str] | None, prefix: str, count: int, what: str) -> list[str]:
    if names is None:
        return [f"{prefix}{number}" for number in range(1, count + 1)]
    return _sized([str(name) for name in as_list(names, what)], count, what)


def _one_each(values: Any, count: int, what: str) -> list[Any]:
    listed = list(values) if _is_sequence(values) else [values]
    return listed * count if len(listed) == 1 else _sized(listed, count, what)


def _sized(values: list[Any], count: int, what: str) -> list[Any]:
    if len(values) != count:
        raise InputError(f"{what} has {len(values)} entries", f"Give it {count}.")
    return values
