"""Turns sympy expressions and relations into the fields of a Problem.

As in a typed problem, a variable whose sign is not stated is non-negative. A sign is stated by
`bounds`, by the symbol's assumptions, or by a relation `x >= a` with a <= 0 or `x <= 0`.
"""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

import sympy

from exactdecomp.model.building import bound_pair, named_rows
from exactdecomp.model.errors import InputError, unknown_name
from exactdecomp.model.linear import without_zeros
from exactdecomp.model.numbers import ONE, ZERO, to_fraction
from exactdecomp.model.parts import Row, Variable


def from_sympy(
    objective: Any, relations: Iterable[Any] | Mapping[str, Any], bounds: Mapping[Any, Any]
) -> dict[str, Any]:
    symbols: dict[str, Any] = {}
    costs, constant = _linear_terms(objective, "the objective", symbols)
    rows = [_row(name, relation, symbols) for name, relation in named_rows(relations)]
    stated = {str(symbol): bound_pair(pair, str(symbol)) for symbol, pair in bounds.items()}
    for name in stated.keys() - symbols.keys():
        raise unknown_name("variable", name, symbols)
    for name, symbol in symbols.items():
        if symbol.is_nonnegative or symbol.is_nonpositive:
            stated.setdefault(name, (ZERO, None) if symbol.is_nonnegative else (None, ZERO))
    kept = []
    for row in rows:
        name = next(iter(row.coefficients), "")
        if _states_a_sign(row) and name not in stated:
            stated[name] = (row.lower, row.upper)
        else:
            kept.append(row)
    names = sorted(symbols, key=lambda name: (name.rstrip("0123456789"), len(name), name))
    assumed = ", ".join(name for name in names if name not in stated)
    return {
        "objective": costs,
        "constant": constant,
        "variables": tuple(
            Variable(name, *stated.get(name, (ZERO, None)), bool(symbols[name].is_integer))
            for name in names
        ),
        "rows": tuple(row for row in kept if row.relation != "free"),
        "notes": (f"No sign was stated for {assumed}: assumed >= 0.",) if assumed else (),
    }


def _states_a_sign(row: Row) -> bool:
    if list(row.coefficients.values()) != [ONE]:
        return False
    return (row.relation == ">=" and row.rhs <= 0) or (row.relation == "<=" and row.rhs == 0)


def _row(name: str, relation: Any, symbols: dict[str, Any]) -> Row:
    # sympy decides some relations at once, such as x >= 0 for a non-negative symbol.
    if relation is sympy.true:
        return Row(name, {})
    if relation is sympy.false:
        return Row(name, {}, lower=ONE)
    if not isinstance(relation, sympy.Le | sympy.Ge | sympy.Eq):
        raise InputError(
            f"row {name}: {relation} is not a relation that a linear program can have",
            "Use <=, >= or sympy.Eq(left, right).",
        )
    if relation.lhs.is_number:
        relation = relation.reversed
    coefficients, constant = _linear_terms(relation.lhs - relation.rhs, f"row {name}", symbols)
    return Row.of(name, coefficients, relation.rel_op, -constant)


def _linear_terms(
    expression: Any, what: str, symbols: dict[str, Any]
) -> tuple[dict[str, Fraction], Fraction]:
    if not isinstance(expression, sympy.Expr):
        return {}, to_fraction(expression, what)
    # Floats become fractions before any arithmetic can round them.
    exact = {f: sympy.Rational(to_fraction(f, what)) for f in expression.atoms(sympy.Float)}
    coefficients: dict[str, Fraction] = {}
    constant = ZERO
    for term, factor in expression.xreplace(exact).expand().as_coefficients_dict().items():
        if term.is_Number:
            constant += to_fraction(term * factor, what)
        elif term.is_Symbol:
            if symbols.setdefault(term.name, term) != term:
                raise InputError(f"two different symbols are named {term}", "Rename one of them.")
            coefficients[term.name] = to_fraction(factor, what)
        else:
            raise InputError(
                f"{what}: the term {term} is not linear with a rational coefficient",
                "Write sums of rational multiples of symbols.",
            )
    return without_zeros(coefficients), constant
