"""Follows a simplex run from tableau to tableau."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from exactdecomp.homework.findings import Derived, Finding, Spot
from exactdecomp.homework.reading.grids import as_accounts
from exactdecomp.homework.reading.statements import Grid
from exactdecomp.homework.tableaux.cells import is_too_large, judge_cells, misfit, with_fault
from exactdecomp.homework.tableaux.fitting import Fit, best_fit
from exactdecomp.homework.tableaux.marking import (
    Marking,
    carried_markings,
    vote_on_signs,
    with_true_rows,
)
from exactdecomp.homework.tableaux.moves import Fault, fault_between, first_fault
from exactdecomp.homework.tableaux.stands import Stand
from exactdecomp.homework.tableaux.systems import Column, System
from exactdecomp.homework.written import EXACT
from exactdecomp.model.numbers import ZERO


class SimplexRun:
    """`systems` are the ways to write the problem, the usual one first.

    Attributes:
        stands: where the run is: by the true numbers and then, if they differ, by the student's.
        shown: the same at the last tableau, before any pivot that was only named.
        mistake: the line of the mistake that the run carries.
        illegal: that of the last illegal pivot.
        line: that of the last tableau or pivot.
        is_fictitious: its columns are no basis, so that `stands` has only the student's numbers.
    """

    def __init__(self, systems: Sequence[System], grids: Sequence[Grid]) -> None:
        self.systems = systems
        self.fits = _fit_all(grids, systems)
        self.signs = vote_on_signs(list(self.fits.values()))
        self.stands: list[Stand] = []
        self.shown: list[Stand] = []
        self.last: Marking | None = None
        self.mistake: int | None = None
        self.illegal: int | None = None
        self.line = 0
        self.is_fictitious = False

    @property
    def roles(self) -> set[str]:
        """The kinds of objective row in the last tableau."""
        return {row.role for row in self.last.expected.values()} if self.last else set()

    @property
    def is_astray(self) -> bool:
        """Whether a mistake has left the run where neither simplex method can go on."""
        stand = self.stands[-1] if self.stands else None
        return bool(self.mistake and stand and stand.negative_rows and stand.improving)

    def derived(self) -> list[Derived]:
        if not self.stands or self.stands[0].system.key is not self.systems[0].key:
            return []
        origin = f"your {'tableau' if self.stands is self.shown else 'pivot'} on line {self.line}"
        return [self.stands[-1].derived(origin, self.line, is_mistaken=self.mistake is not None)]

    def judge(self, grid: Grid) -> Finding:
        if grid not in self.fits:
            self.stands, self.shown, self.last = [], [], None
            return misfit(grid, self.systems[0])
        truth, carried = self._markings(self.fits[grid])
        if self._is_between(grid, truth):
            says = "These are the problem's equations, not yet in canonical form."
            finding = Spot(grid.line, "other").right(EXACT, says)
            finding = replace(finding, tableau=truth.marked({}))
        else:
            if not truth.wrong:
                truth = Marking(truth.fit, truth.fit.expected(self.signs, priced=True))
            finding = self._step(grid, truth, judge_cells(truth, carried, self.mistake))
        if finding.verdict != "follows":
            self.mistake = None if finding.passed else finding.line
        self.last, self.line = truth, grid.line
        return finding

    def _markings(self, fit: Fit) -> tuple[Marking, Marking | None]:
        """Against the truth and, if that is nearer, against the student's previous numbers."""
        truth, last = Marking(fit, fit.expected(self.signs)), self.last
        if not truth.wrong or last is None or not (last.wrong or last.rounded):
            return truth, None
        options = carried_markings(last, fit, self.signs)
        carried = min(options, key=lambda marking: marking.doubts, default=None)
        if carried is None:
            return truth, None
        # Wrong numbers can lead to columns that are no basis, and so have no true tableau.
        beside = Marking(carried.fit, truth.expected)
        if true_fit := with_true_rows(carried.fit):
            roles = {row: expected.role for row, expected in carried.expected.items()}
            beside = Marking(true_fit, true_fit.expected(self.signs, roles=roles))
        unexplained = set(carried.wrong).intersection(beside.wrong)
        return (beside, carried) if len(unexplained) < len(truth.wrong) else (truth, None)

    def _is_between(self, grid: Grid, truth: Marking) -> bool:
        """Whether the tableau is a true one on the way to canonical form, where that is allowed."""
        fit = truth.fit
        is_priced = all(expected.is_priced for expected in truth.expected.values())
        if (fit.basis is not None and is_priced and not truth.wrong) or fit.frame.stray_cells:
            return False
        later = list(self.fits.values())[list(self.fits).index(grid) + 1 :]
        if later:
            is_solved = fit.basis and all(row not in fit.frame.body for row, _ in truth.wrong)
            is_allowed = not is_solved or later[0].basic in (fit.basic, None)
        else:
            is_allowed = "z" not in self.roles and not grid.is_final and not truth.wrong
        return is_allowed and (not truth.wrong or truth.is_true_system())

    def _step(self, grid: Grid, truth: Marking, finding: Finding) -> Finding:
        """Move on to the tableau, and add to the verdict on its cells that on its basis."""
        fit = truth.fit
        true = fit.basis and Stand.of(fit.system, fit.layout, fit.names, fit.basis)
        self.is_fictitious = bool(fit.basis) and not true
        if not true:
            zeros = (ZERO,) * (len(fit.layout) + 1)
            blank = Stand(fit.system, fit.layout, fit.names, fit.basis or (), (), zeros, zeros)
            self.stands = self.shown = [truth.own_stand(blank, self.signs)] if fit.basis else []
            return finding
        own = truth.own_stand(true, self.signs)
        true = replace(true, guide=own.guide)
        if fault := self._fault(true):
            finding = with_fault(finding, truth, fault, true)
            self.illegal = finding.line
        elif finding.passed:
            finding = replace(self._standing(grid, truth, true, finding), tableau=finding.tableau)
        self.stands = self.shown = [true, own] if truth.wrong else [true]
        covers = _identity(fit.system, true.basic)
        return replace(finding, covers=covers, complete=bool(fit.frame.objectives))

    def _fault(self, after: Stand) -> Fault | None:
        """Whether the basis can follow the one before, by the true numbers or the student's."""
        if self.stands and self.stands[0].basic == after.basic:
            return None
        if not self.shown or self.shown[0].system is not after.system:
            return first_fault(after, is_alone=len(self.fits) == 1)
        before = self.shown[0]
        is_start = after.basic.isdisjoint(after.system.variables)
        if self.is_astray or (is_start and len(after.basic - before.basic) > 1):
            return None
        faults = [fault_between(stand, after) for stand in self.shown]
        return None if None in faults else faults[-1]

    def _standing(self, grid: Grid, truth: Marking, true: Stand, finding: Finding) -> Finding:
        """A true tableau may still carry a failed ratio test, or be called final too soon."""
        spot = Spot(grid.line, "tableau")
        if self.mistake and self.mistake == self.illegal and true.negative_rows:
            return spot.follows(f"your wrong pivot on line {self.mistake}")
        is_phase_end = true.is_feasible and any(e.role == "w" for e in truth.expected.values())
        if grid.is_final and not (true.status or is_phase_end):
            return spot.wrong(f"The numbers are right, but not final: this {true.objection}")
        if grid is not list(self.fits)[-1]:
            return finding
        remarks = {"optimal": "It is optimal.", None: "It is not final yet."}
        remark = remarks.get(true.status, f"It shows that {true.system.key.noun} is {true.status}.")
        return replace(finding, evidence=f"{finding.evidence} {remark}".strip())


def _fit_all(grids: Sequence[Grid], systems: Sequence[System]) -> dict[Grid, Fit]:
    fits: dict[Grid, Fit] = {}
    before: Fit | None = None
    known: dict[str, Column] = {}
    for grid in grids:
        readings = () if is_too_large(grid) else filter(None, (grid, as_accounts(grid)))
        if options := [f for g in readings if (f := best_fit(g, systems, before, known))]:
            fit = min(options, key=lambda option: option.distance)
            known = known if before and before.system is fit.system else {}
            known.update(zip(fit.frame.header, fit.layout, strict=False))
            fits[grid] = before = fit
    return fits


def _identity(system: System, columns: Iterable[Column]) -> tuple[str, ...]:
    """The same names for the same columns, whatever the student calls them."""
    return tuple(sorted(map(system.default_name, columns)))
