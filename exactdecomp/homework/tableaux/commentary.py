"""What is said between the tableaux of a run, or in place of them: pivots, a basis, "optimal"."""

from collections.abc import Sequence
from dataclasses import replace

from exactdecomp.homework.findings import Finding, Spot, show, show_names
from exactdecomp.homework.reading.statements import Basis, Pivot, Status, Values
from exactdecomp.homework.tableaux.layouts import column_named, looks_artificial
from exactdecomp.homework.tableaux.moves import half_fault, pivot_fault
from exactdecomp.homework.tableaux.sequence import SimplexRun
from exactdecomp.homework.tableaux.stands import Stand, first_stand
from exactdecomp.homework.written import EXACT, OFF
from exactdecomp.model.errors import InputError


class Commentary:
    """`pivots` are all that the answer names. Its entering and leaving may stand on two lines."""

    def __init__(self, run: SimplexRun, pivots: Sequence[Pivot]) -> None:
        self.run = run
        named = (name for p in pivots for name in (p.entering, p.leaving) if isinstance(name, str))
        self.has_artificials = any(map(looks_artificial, named))
        self.half: tuple[int | None, int | None] = (None, None)
        self.half_since = 0

    def _stands(self) -> list[Stand]:
        """Before any tableau, the run is at the basis of the slacks."""
        run = self.run
        if not run.stands:
            system = next((fit.system for fit in run.fits.values()), run.systems[0])
            start = first_stand(system, with_artificials=self.has_artificials)
            if start is None:
                raise InputError("There is no tableau for this. Write it above this line.")
            run.stands = [start]
        return run.stands

    def pivot(self, statement: Pivot) -> Finding:
        spot, stand = Spot(statement.line, "pivot"), self._stands()[0]
        entering, leaving = statement.entering, statement.leaving
        column = None if entering is None else _column(stand, entering)
        if isinstance(leaving, int) and not 0 < leaving <= len(stand.rows):
            raise InputError(f"There is no row {leaving}: the tableau has {len(stand.rows)}.")
        basic = None
        if leaving is not None:
            basic = (
                stand.basis[leaving - 1] if isinstance(leaving, int) else _column(stand, leaving)
            )
        if column not in stand.basis and basic in (None, *stand.basis):
            return self._exchange(spot, None if basic is None else stand.basis.index(basic), column)
        if self._was_last_exchange(stand, column, basic):
            return Spot(spot.line, "other").right(EXACT, "This is the pivot that was made.")
        if column in stand.basis:
            return spot.wrong(f"{entering} cannot enter: it is basic already.")
        return spot.wrong(f"{leaving} cannot leave: it is not basic.")

    def _was_last_exchange(self, stand: Stand, column: int | None, basic: int | None) -> bool:
        """A pivot may also be named below the tableau that it gave, or be named twice."""
        fits = [fit for grid, fit in self.run.fits.items() if grid.line <= self.run.line]
        return any(
            (column is None or stand.layout[column] in stand.basic - before)
            and (basic is None or stand.layout[basic] in before - stand.basic)
            for before in (fit.basic or stand.basic for fit in fits[-2:])
        )

    def _exchange(self, spot: Spot, row: int | None, column: int | None) -> Finding:
        run, stands, is_astray = self.run, self.run.stands, self.run.is_astray
        earlier = self.half if self.half_since > run.line else (None, None)
        was_wrong = earlier != (None, None) and run.mistake == self.half_since
        row = earlier[0] if row is None else row
        column = earlier[1] if column is None else column
        if row is None or column is None:
            faults = [half_fault(stand, row, column) for stand in stands]
            right = Spot(spot.line, "other").right(EXACT, "This is a legal choice.")
            self.half, self.half_since = (row, column), spot.line
        else:
            faults = [pivot_fault(stand, row, column) for stand in stands]
            exchanged = (stands[0].layout[k] for k in (column, stands[0].basis[row]))
            covers = tuple(map(stands[0].system.default_name, exchanged))
            right = replace(spot.right(EXACT, "This is a legal pivot."), covers=covers)
            run.line, self.half = spot.line, (None, None)
            if all(stand.rows[row][column] for stand in stands):
                run.stands = [stand.pivot(row, column) for stand in stands]
        if faults[0] is None:
            return right
        if faults[-1] is None or is_astray or was_wrong:
            return spot.follows(f"your mistake on line {run.mistake}")
        run.mistake = run.illegal = spot.line
        return spot.wrong(*faults[-1])

    def _reached(self) -> Stand:
        stand = self.run.stands[0] if self.run.stands else first_stand(self.run.systems[0])
        assert stand is not None
        return stand

    def stand_of(self, statement: Basis) -> Stand | None:
        """None if the columns are no basis."""
        stand = self._reached()
        columns = [_column(stand, name) for name in statement.names]
        return Stand.of(stand.system, stand.layout, stand.names, columns)

    def basis(self, statement: Basis, *, is_on_the_way: bool) -> Finding:
        run, spot = self.run, Spot(statement.line, "basis")
        stand, named = self._reached(), self.stand_of(statement)
        if named is None:
            return spot.wrong(
                f"This is no basis: that takes {len(stand.rows)} independent columns."
            )
        is_reached = named.basic == stand.basic
        is_on_the_way = statement.when == "current" or (is_on_the_way and statement.when != "final")
        if is_on_the_way and (is_reached or named.is_feasible):
            return Spot(spot.line, "other").right(EXACT, "The method can pass through this basis.")
        if named.is_optimal:
            return spot.right(EXACT, "This basis is optimal.")
        if run.mistake is not None and is_reached:
            return spot.follows(f"your mistake on line {run.mistake}")
        return spot.wrong(f"This basis is not optimal. It {named.objection}")

    def phase_value(self, statement: Values) -> Finding | None:
        """On w below a tableau of the first phase, where it is the sum of the artificials."""
        run, spot = self.run, Spot(statement.line, "other")
        if statement.symbol != "w" or "w" not in run.roles or not run.stands:
            return None
        number = statement.numbers[0]
        totals = [abs(stand.sums[-1]) for stand in run.stands]
        if statement.topic != "objective":
            fits = [EXACT if total else OFF for total in totals]  # As in w > 0.
        else:
            fits = [min(number.fit(total), number.fit(-total)) for total in totals]
        if fits[0] != OFF:
            return spot.right(fits[0], "This agrees with the first phase's objective.")
        if fits[-1] != OFF:
            return spot.follows(f"your mistake on line {run.mistake}")
        evidence = f"The artificials add up to {show(totals[0])}."
        return spot.wrong("This is not the first phase's objective.", evidence)

    def status(self, statement: Status) -> Finding | None:
        """On "optimal" or "infeasible" said of a tableau. None leaves it to the problem."""
        run, spot, aside = self.run, Spot(statement.line, "status"), Spot(statement.line, "other")
        if not run.stands or statement.status not in ("optimal", "infeasible"):
            return None
        true = run.stands[0]
        if statement.status == "infeasible":
            says = "This basic solution is not feasible."
            return None if true.is_feasible else aside.right(EXACT, says)
        if true.is_optimal and not run.is_fictitious:
            return spot.right(EXACT, "This tableau is optimal.")
        if "w" in run.roles and min(true.sums[:-1]) >= 0:
            return aside.right(EXACT, "The first phase ends here.")
        if run.mistake is not None and not run.stands[-1].improving:
            return spot.follows(f"your mistake on line {run.mistake}")
        return spot.wrong(f"This tableau is not optimal. It {true.objection}")


def _column(stand: Stand, name: str | int) -> int:
    if isinstance(name, int):
        place = name - 1 if 0 < name <= len(stand.layout) else None
    else:
        place = column_named(stand.system, stand.layout, stand.names, name)
    if place is None:
        raise InputError(f"The tableau has no column {name}, only {show_names(stand.names)}.")
    return place
