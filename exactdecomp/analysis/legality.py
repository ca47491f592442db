"""Which pivots the simplex methods allow, and what would go wrong with the others."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from exactdecomp.model.errors import InputError
from exactdecomp.model.numbers import ZERO
from exactdecomp.model.numbers import format_number as show
from exactdecomp.solver.basis_changes import find_column, variable_columns
from exactdecomp.solver.standard_form import StandardForm
from exactdecomp.solver.tableau import right_hand_side

_NO_START = "Call start_phase_one(), or pivot(enter=..., leave=...) to pivot freely."


def can_run_primal(lp: StandardForm) -> bool:
    """Whether the basis is feasible, for the problem or for its first phase."""
    tableau = lp.tableau
    if tableau.auxiliary is None:
        return not tableau.infeasible_rows()
    return all(right_hand_side(line) >= 0 for line in tableau.rows)


def first_choices(lp: StandardForm) -> list[int]:
    """The columns that may enter or, if only the dual simplex can run, leave."""
    tableau = lp.tableau
    if can_run_primal(lp):
        return _improving(lp)
    return [] if _improving(lp) else [tableau.basis[row] for row in tableau.infeasible_rows()]


def ratios(lp: StandardForm, column: int) -> dict[int, Fraction]:
    """The primal ratio test for a non-basic column, or the dual one for a basic column."""
    tableau = lp.tableau
    if column in tableau.basis:
        sign = 1 if _value(lp, column) > 0 else -1
        entries = tableau.entries(tableau.rows[tableau.basis.index(column)])
        return {
            other: abs(_cost(lp, other) / entry)
            for other, entry in sorted(entries.items())
            if sign * entry > 0 and other not in tableau.artificial
        }
    found = {}
    for basic in tableau.basis:
        entry = _entry(lp, basic, column)
        # Once phase 1 is over, an artificial that is still basic may not move either way.
        if entry > 0 or (entry and basic in tableau.artificial and tableau.auxiliary is None):
            found[basic] = _value(lp, basic) / entry
    return found


def winners(ratios: Mapping[int, Fraction]) -> list[int]:
    least = min(ratios.values(), default=None)
    return [column for column, ratio in ratios.items() if ratio == least]


def nonbasic_column(lp: StandardForm, name: str) -> int:
    column = find_column(lp, name)
    halves = variable_columns(lp, name)
    if len(halves) == 2:
        raise InputError(f"{name} is free, and has two columns", f"Name {_listed(lp, halves)}.")
    if column in lp.tableau.basis:
        raise InputError(f"{name} cannot enter: it is already basic", "Choose a non-basic column.")
    return column


def basic_column(lp: StandardForm, name: str) -> int:
    for column in (find_column(lp, name), *variable_columns(lp, name)):
        if column in lp.tableau.basis:
            return column
    basis = _listed(lp, lp.tableau.basis)
    raise InputError(f"{name} cannot leave: it is not basic", f"Choose {basis}." if basis else "")


def check_primal_entering(lp: StandardForm, column: int) -> None:
    refused = f"{_name(lp, column)} cannot enter"
    _refuse_artificial(lp, column)
    if not can_run_primal(lp):
        basic = lp.tableau.basis[lp.tableau.infeasible_rows()[0]]
        raise InputError(
            f"{refused}: the primal simplex needs a feasible basis, but {_name(lp, basic)} = "
            f"{show(_value(lp, basic))}" + " is an artificial" * (basic in lp.tableau.artificial),
            _NO_START if _improving(lp) else "For a dual pivot, call leave first.",
        )
    # At an optimum, a column without a reduced cost leads to another optimal basis.
    if column not in _improving(lp) and (_cost(lp, column) or _improving(lp)):
        where = "" if lp.tableau.auxiliary is None else " in phase 1"
        effect = "make the objective worse" if _cost(lp, column) else "not improve the objective"
        raise InputError(
            f"{refused}: its reduced cost{where} is {show(lp.sign * _cost(lp, column))}, "
            f"so it would {effect}",
            f"Choose {_listed(lp, _improving(lp))}."
            if _improving(lp)
            else "No column improves it.",
        )


def check_primal_leaving(lp: StandardForm, entering: int, leaving: int) -> None:
    test, refused = ratios(lp, entering), f"{_name(lp, leaving)} cannot leave"
    if leaving in winners(test):
        return
    name = _name(lp, entering)
    remedy = f"Choose {_listed(lp, winners(test))}."
    if not test:
        outcome = (
            "the problem is unbounded" if _cost(lp, entering) else "it follows a ray of optima"
        )
        remedy = f"No row limits {name}: {outcome}."
    if leaving not in test:
        entry = show(_entry(lp, leaving, entering))
        raise InputError(f"{refused}: its entry under {name} is {entry}, not positive", remedy)
    first = winners(test)[0]
    after = _value(lp, first) - test[leaving] * _entry(lp, first, entering)
    raise InputError(
        f"{refused}: its ratio {show(test[leaving])} is not the least, {show(test[first])}, "
        f"so {_name(lp, first)} would become {show(after)}",
        remedy,
    )


def check_dual_leaving(lp: StandardForm, column: int) -> None:
    refused = f"{_name(lp, column)} cannot leave"
    if can_run_primal(lp):
        raise InputError(
            f"{refused} yet: the basis is feasible, so the primal simplex applies",
            "Call enter first.",
        )
    if improving := _improving(lp):
        raise InputError(
            f"{refused}: the dual simplex needs optimal reduced costs, but that of "
            f"{_name(lp, improving[0])} is {show(lp.sign * _cost(lp, improving[0]))}",
            _NO_START,
        )
    if column not in first_choices(lp):
        raise InputError(
            f"{refused}: its value {show(_value(lp, column))} is not negative",
            f"Choose {_listed(lp, first_choices(lp))}.",
        )


def check_dual_entering(lp: StandardForm, leaving: int, entering: int) -> None:
    _refuse_artificial(lp, entering)
    test, refused = ratios(lp, leaving), f"{_name(lp, entering)} cannot enter"
    if entering in winners(test):
        return
    name = _name(lp, leaving)
    remedy = f"Choose {_listed(lp, winners(test))}."
    if not test:
        remedy = f"No column can bring {name} to zero: the problem is infeasible."
    if entering not in test:
        wanted = "negative" if _value(lp, leaving) < 0 else "positive"
        entry = show(_entry(lp, leaving, entering))
        raise InputError(f"{refused}: its entry in row {name} is {entry}, not {wanted}", remedy)
    first = winners(test)[0]
    after = _cost(lp, first) - test[entering] * abs(_entry(lp, leaving, first))
    raise InputError(
        f"{refused}: its ratio {show(test[entering])} is not the least, {show(test[first])}, "
        f"so the reduced cost of {_name(lp, first)} would become {show(lp.sign * after)}",
        remedy,
    )


def check_nonzero(lp: StandardForm, entering: int, leaving: int) -> None:
    if not _entry(lp, leaving, entering):
        raise InputError(
            f"{_name(lp, entering)} cannot replace {_name(lp, leaving)}: the pivot is zero",
            "Choose a nonzero entry.",
        )


def _refuse_artificial(lp: StandardForm, column: int) -> None:
    if column in lp.tableau.artificial:
        raise InputError(
            f"{_name(lp, column)} cannot enter: an artificial must stay at zero once it has left",
            "Choose a variable or a slack.",
        )


def _improving(lp: StandardForm) -> list[int]:
    tableau = lp.tableau
    positions = tableau.improving_positions(tableau.auxiliary or tableau.costs)
    return sorted(tableau.nonbasic[position] for position in positions)


def _cost(lp: StandardForm, column: int) -> Fraction:
    """For minimising the objective at hand."""
    return lp.tableau.entries(lp.tableau.auxiliary or lp.tableau.costs).get(column, ZERO)


def _value(lp: StandardForm, basic: int) -> Fraction:
    return right_hand_side(lp.tableau.rows[lp.tableau.basis.index(basic)])


def _entry(lp: StandardForm, basic: int, column: int) -> Fraction:
    return lp.tableau.equation(lp.tableau.basis.index(basic)).get(column, ZERO)


def _name(lp: StandardForm, column: int) -> str:
    return lp.columns[column].name


def _listed(lp: StandardForm, columns: Iterable[int]) -> str:
    return " or ".join(_name(lp, column) for column in columns)
