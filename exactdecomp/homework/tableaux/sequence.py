"""Follows a simplex run: its tableaux, its pivots, and what is said of them along the way."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from exactdecomp.homework.claims import Verdict
from exactdecomp.homework.findings import Derived, Finding, Spot, show
from exactdecomp.homework.reading.statements import Basis, Grid, Pivot, Statement, Status
from exactdecomp.homework.tableaux.fitting import Fit, best_fit
from exactdecomp.homework.tableaux.layouts import column_named, looks_artificial
from exactdecomp.homework.tableaux.marking import (
    Marking,
    Place,
    carried_markings,
    vote_on_signs,
    with_true_rows,
)
from exactdecomp.homework.tableaux.moves import Fault, half_fault, leap_fault, pivot_fault
from exactdecomp.homework.tableaux.stands import Stand
from exactdecomp.homework.tableaux.systems import Column, System
from exactdecomp.homework.written import EXACT, ROUNDED

MAX_TABLEAU_CELLS = 5000


class SimplexRun:
    """`true` is where the run stands, and `own` the same with the student's numbers if they differ.

    `systems` are the ways to write the problem, the usual one first.
    """

    def __init__(self, systems: Sequence[System], statements: Sequence[Statement]) -> None:
        self.systems = systems
        self.fits = _fit_all([s for s in statements if isinstance(s, Grid)], systems)
        self.signs = vote_on_signs(list(self.fits.values())) if self.fits else {}
        self.pivots = [s for s in statements if isinstance(s, Pivot)]
        self.true: Stand | None = None
        self.own: Stand | None = None
        self.shown: tuple[Stand, Stand | None] | None = None  # Both, at the last tableau.
        self.last: Marking | None = None
        self.mistake: int | None = None  # The line of the mistake that the run carries.
        self.named: tuple[int | None, int | None] = (None, None)  # Half of a pivot.
        self.exchanged: tuple[str | int | None, ...] = ()
        self.line = 0

    def derived(self) -> list[Derived]:
        stand = self.own or self.true
        if stand is None or stand.system.key is not self.systems[0].key:
            return []
        origin = f"your {'tableau' if self.shown else 'pivot'} on line {self.line}"
        return [stand.derived(origin, self.line, is_mistaken=self.mistake is not None)]

    def tableau(self, grid: Grid) -> Finding:
        if grid not in self.fits:
            self.true = self.own = self.shown = self.last = None
            return Spot(grid.line, "tableau").unreadable(_shape_remark(grid, self.systems[0]))
        fit = self.fits[grid]
        truth, carried = self._markings(fit)
        fit = truth.fit
        true = None if fit.basis is None else Stand.of(fit.system, fit.layout, fit.names, fit.basis)
        is_between = self._is_between(truth)
        own = true and truth.own_stand(true, self.signs)
        true = true and own and replace(true, guide=own.guide)
        if is_between:
            finding = Spot(grid.line, "tableau").right(
                EXACT, "These equations are the problem's, not yet in canonical form."
            )
        else:
            finding = self._cells(truth, carried, true)
            if true and (fault := self._step_fault(true)):
                finding = self._illegal(truth, fault, true, finding)
            elif true and finding.passed:
                finding = self._standing(truth, true, finding)
            self.true, self.own = true, own if truth.wrong else None
            self.shown = true and (true, self.own)
        if finding.verdict == "wrong" or finding.passed:
            self.mistake = None if finding.passed else finding.line
        self.last, self.line, self.named = truth, grid.line, (None, None)
        return replace(finding, covers=_identity(fit.system, _basic(fit) or ()))

    def _markings(self, fit: Fit) -> tuple[Marking, Marking | None]:
        """Against the truth and, if that is nearer, against the student's previous numbers."""
        truth, last = Marking(fit, fit.expected(self.signs)), self.last
        if not truth.wrong or last is None or not (last.wrong or last.rounded):
            return truth, None
        options = carried_markings(last.fit, fit, self.signs)
        carried = min(options, key=lambda marking: len(marking.wrong), default=None)
        if carried is None or len(carried.wrong) >= len(truth.wrong):
            return truth, None
        if true_fit := with_true_rows(carried.fit):
            truth = Marking(true_fit, true_fit.expected(self.signs))
        return truth, carried

    def _is_between(self, truth: Marking) -> bool:
        """Whether the tableau is a true one on the way to canonical form, where that is allowed."""
        fit = truth.fit
        is_priced = all(expected.is_priced for expected in truth.expected.values())
        if (fit.basis is not None and is_priced and not truth.wrong) or fit.frame.stray_cells:
            return False
        fits = list(self.fits.values())
        position = list(self.fits).index(fit.frame.grid) if fit.frame.grid in self.fits else 0
        following = fits[position + 1] if position + 1 < len(fits) else None
        is_body_solved = fit.basis is not None and all(
            r not in fit.frame.body for r, _ in truth.wrong
        )
        if following is None:
            roles = {e.role for e in self.last.expected.values()} if self.last else set()
            is_allowed = "z" not in roles and not fit.frame.grid.is_final and not truth.wrong
        else:
            is_allowed = not is_body_solved or _basic(following) in (_basic(fit), None)
        return is_allowed and (not truth.wrong or truth.is_true_system())

    def _cells(self, truth: Marking, carried: Marking | None, true: Stand | None) -> Finding:
        grid = truth.fit.frame.grid
        spot = Spot(grid.line, "tableau")
        if (
            carried is None
            and not truth.wrong
            and not all(e.is_priced for e in truth.expected.values())
        ):
            priced = {
                r: [e for e in options if e.is_priced] for r, options in truth.fit.options.items()
            }
            truth.fit.options.update(priced)
            truth = Marking(truth.fit, truth.fit.expected(self.signs))
        new = [place for place in truth.wrong if carried is None or place in carried.wrong]
        marks: dict[Place, Verdict] = dict.fromkeys(truth.rounded, "rounded")
        marks |= {place: "wrong" if place in new else "follows" for place in truth.wrong}
        if new:
            finding = _wrong_cells(carried or truth, new, is_carried=carried is not None)
        elif truth.wrong and self.mistake is None:
            finding = _wrong_cells(truth, truth.wrong, is_carried=False)
            says = f"{finding.says} Rounding errors have built up: keep fractions."
            finding, marks = replace(finding, says=says), dict.fromkeys(truth.wrong, "wrong")
        elif truth.wrong:
            finding = spot.follows(f"your mistake on line {self.mistake}")
        elif extra := _other_cells(truth):
            return replace(extra[0], tableau=truth.marked(marks, extra[1]))
        elif true is None:
            says = "These equations are the problem's, but they are not solved for a basis."
            finding = spot.wrong(says) if self.last or grid.is_final else spot.right(EXACT, says)
        else:
            exactly = truth.corrections(truth.rounded, "is")
            says = f"This is the {'dictionary' if grid.is_dictionary else 'tableau'} of {true.describe()}."
            finding = spot.right(ROUNDED if truth.rounded else EXACT, says, exactly)
        return replace(finding, tableau=truth.marked(marks))

    def _step_fault(self, after: Stand) -> Fault | None:
        """Whether the basis can follow the one before, by the true numbers or the student's."""
        if self.true and self.true.basic == after.basic:
            return None
        if self.shown is None or self.shown[0].system is not after.system:
            return _first_fault(after, is_alone=len(self.fits) == 1)
        is_restart = all(column not in after.system.variables for column in after.basic)
        if is_restart and (len(after.basic - self.shown[0].basic) > 1 or self.shown[0].status):
            return None
        faults = [_fault_between(before, after) for before in self.shown if before]
        is_carried = (
            self.mistake is not None and self.shown[0].negative_rows and self.shown[0].improving
        )
        return None if None in faults or is_carried else faults[-1]

    def _illegal(self, truth: Marking, fault: Fault, true: Stand, cells: Finding) -> Finding:
        frame = truth.fit.frame
        if cells.verdict == "wrong" and len(truth.wrong) > len(frame.places):
            return cells  # Too far from any tableau to tell which pivot was meant.
        negative = [(frame.body[row], frame.places[-1]) for row in true.negative_rows]
        assert cells.tableau is not None
        more = truth.marked({}, negative).marks
        marks = (
            *more,
            *(m for m in cells.tableau.marks if replace(m, verdict="wrong") not in more),
        )
        also = f" {cells.says}" if cells.verdict == "wrong" else ""
        finding = Spot(frame.grid.line, "tableau").wrong(fault.says + also, fault.evidence)
        return replace(finding, tableau=replace(cells.tableau, marks=marks))

    def _standing(self, truth: Marking, true: Stand, finding: Finding) -> Finding:
        """A true tableau may still carry a failed ratio test, or be called final too soon."""
        grid = truth.fit.frame.grid
        spot = Spot(grid.line, "tableau")
        if self.mistake is not None and true.negative_rows and self.own is None:
            return replace(
                spot.follows(f"your wrong pivot on line {self.mistake}"), tableau=finding.tableau
            )
        is_phase_end = any(e.role == "w" for e in truth.expected.values()) and true.is_feasible
        if grid.is_final and not (true.status or is_phase_end):
            wrong = spot.wrong(
                f"The numbers are right, but this tableau is not final. It {true.objection}"
            )
            return replace(wrong, tableau=finding.tableau)
        if grid is list(self.fits)[-1]:
            remarks = {"optimal": "It is optimal.", None: "It is not final yet."}
            remark = remarks.get(true.status, f"It shows that the problem is {true.status}.")
            return replace(finding, evidence=f"{finding.evidence} {remark}".strip())
        return finding

    def _start(self) -> Stand | None:
        if self.true is None and self.last is None:
            names = (n for p in self.pivots for n in (p.entering, p.leaving) if isinstance(n, str))
            system = next(iter(self.fits.values())).system if self.fits else self.systems[0]
            self.true = first_stand(system, with_artificials=any(map(looks_artificial, names)))
        return self.own or self.true

    def pivot(self, statement: Pivot) -> Finding:
        spot, stand = Spot(statement.line, "pivot"), self._start()
        if stand is None or self.true is None:
            return spot.unreadable("There is no tableau to pivot in. Write it above this line.")
        column, leaving = (_place(stand, name) for name in (statement.entering, statement.leaving))
        row = statement.leaving - 1 if isinstance(statement.leaving, int) else None
        for name, place in (
            (statement.entering, column),
            (statement.leaving, leaving if row is None else row),
        ):
            if name is not None and (place is None or (row or 0) >= len(stand.rows)):
                known = ", ".join(stand.names[:20])
                return spot.unreadable(
                    f"The tableau has no row or column {name}. Its columns are {known}."
                )
        if row is None and leaving in stand.basis:
            row = stand.basis.index(leaving)
        if column in stand.basis or (row is None and leaving is not None):
            if self._was_last_exchange(stand, column, leaving):
                return spot.right(EXACT, "This is the pivot that was made.")
            is_in = column in stand.basis
            return spot.wrong(
                f"{statement.entering} cannot enter: it is basic already."
                if is_in
                else f"{statement.leaving} cannot leave: it is not basic."
            )
        return self._exchange(spot, stand, row, column)

    def _was_last_exchange(self, stand: Stand, column: int | None, leaving: int | None) -> bool:
        """A pivot may also be named below the tableau that it gave, or be named twice."""
        fits = [fit for fit in self.fits.values() if fit.frame.grid.line <= self.line]
        bases = [_basic(fit) or frozenset() for fit in fits[-2:]]
        return any(
            basic != stand.basic
            and (column is None or stand.layout[column] in stand.basic - basic)
            and (leaving is None or stand.layout[leaving] in basic - stand.basic)
            for basic in bases
        )

    def _exchange(self, spot: Spot, stand: Stand, row: int | None, column: int | None) -> Finding:
        assert self.true is not None
        row = self.named[0] if row is None else row
        column = self.named[1] if column is None else column
        stands = [self.true] if stand is self.true else [self.true, stand]
        if row is None or column is None:
            faults = [half_fault(other, row, column) for other in stands]
            self.named = row, column
        else:
            faults = [pivot_fault(other, row, column) for other in stands]
            self.named, self.line = (None, None), spot.line
            if all(other.rows[row][column] for other in stands):
                self.true, self.own = (
                    self.true.pivot(row, column),
                    self.own and stand.pivot(row, column),
                )
        if faults[0] is None and row is not None and column is not None:
            columns = (stand.layout[column], stand.layout[stand.basis[row]])
            covers = tuple(map(stand.system.default_name, columns))
            return replace(spot.right(EXACT, "This is a legal pivot."), covers=covers)
        if faults[0] is None:
            return Spot(spot.line, "other").right(EXACT, "This is a legal choice.")
        if self.mistake is not None and (
            faults[-1] is None or (stand.negative_rows and stand.improving)
        ):
            return spot.follows(f"your mistake on line {self.mistake}")
        self.mistake = spot.line
        return spot.wrong(*(faults[-1] or faults[0]))

    def basis(self, statement: Basis, *, is_on_the_way: bool) -> Finding:
        spot, stand = Spot(statement.line, "basis"), self.true or first_stand(self.systems[0])
        assert stand is not None
        places = [_place(stand, name) for name in statement.names]
        if None in places:
            return spot.unreadable(
                f"Not every name is a column. They are {', '.join(stand.names[:20])}."
            )
        named = (
            Stand.of(
                stand.system,
                stand.layout,
                stand.names,
                [k or 0 for k in places][: len(stand.rows) + 1],
            )
            if len(places) == len(stand.rows)
            else None
        )
        if named is None:
            return spot.wrong(
                f"This is no basis: that takes {len(stand.rows)} independent columns."
            )
        if (
            is_on_the_way
            and not statement.is_final
            and (named.basic == stand.basic or named.is_feasible)
        ):
            return spot.right(EXACT, "This is a basis that the method can pass through.")
        if named.is_optimal:
            return spot.right(EXACT, "This basis is optimal.")
        if self.mistake is not None and named.basic == stand.basic:
            return spot.follows(f"your mistake on line {self.mistake}")
        return spot.wrong(f"This basis is not optimal. It {named.objection}")

    def status(self, statement: Status) -> Finding | None:
        """On "optimal" or "infeasible" said of the tableau at hand. None leaves it to the problem."""
        spot, true = Spot(statement.line, "status"), self.true
        if true is None or statement.status not in ("optimal", "infeasible"):
            return None
        if statement.status == "infeasible":
            spot = Spot(statement.line, "other")
            return (
                None
                if true.is_feasible
                else spot.right(EXACT, "This basic solution is not feasible.")
            )
        if true.is_optimal:
            return spot.right(EXACT, "This tableau is optimal.")
        if (
            self.last
            and any(e.role == "w" for e in self.last.expected.values())
            and min(true.sums[:-1]) >= 0
        ):
            return Spot(statement.line, "other").right(EXACT, "The first phase ends here.")
        if self.mistake is not None and not (self.own or true).improving:
            return spot.follows(f"your mistake on line {self.mistake}")
        return spot.wrong(f"This tableau is not optimal. It {true.objection}")


def _fit_all(grids: Sequence[Grid], systems: Sequence[System]) -> dict[Grid, Fit]:
    fits: dict[Grid, Fit] = {}
    before: Fit | None = None
    known: dict[str, Column] = {}
    for grid in grids:
        is_small = len(grid.rows) * len(grid.rows[0].cells) <= MAX_TABLEAU_CELLS
        if is_small and (fit := best_fit(grid, systems, before, known)):
            known = known if before and before.system is fit.system else {}
            known.update(zip(fit.frame.header, fit.layout, strict=False))
            fits[grid] = before = fit
    return fits


def _identity(system: System, columns: Iterable[Column]) -> tuple[str, ...]:
    """The same names for the same columns, whatever the student calls them."""
    return tuple(sorted(map(system.default_name, columns)))


def _basic(fit: Fit) -> frozenset[Column] | None:
    return None if fit.basis is None else frozenset(fit.layout[k] for k in fit.basis)


def _place(stand: Stand, name: str | int | None) -> int | None:
    if isinstance(name, int):
        return name - 1 if 0 < name <= len(stand.layout) else None
    return None if name is None else column_named(stand.system, stand.layout, stand.names, name)


def first_stand(system: System, *, with_artificials: bool = False) -> Stand | None:
    """The basis of the slacks, with an artificial for each equality or for each row that needs one."""
    rows = [
        r
        for r in system.equations
        if r.relation == "=" or (with_artificials and system.is_unmet(r))
    ]
    artificials = tuple(Column("artificial", row.name) for row in rows)
    layout = system.variables + system.slacks + artificials
    basic = (Column("artificial" if row in rows else "slack", row.name) for row in system.equations)
    names = [system.default_name(column) for column in layout]
    return Stand.of(system, layout, names, [layout.index(column) for column in basic])


def _fault_between(before: Stand, after: Stand) -> Fault | None:
    entered, left = after.basic - before.basic, before.basic - after.basic
    if not entered or not entered <= set(before.layout):
        return None
    if len(entered) > 1:
        return leap_fault(before, after)
    row = before.basis.index(before.layout.index(*left))
    return pivot_fault(before, row, before.layout.index(*entered))


def _first_fault(stand: Stand, *, is_alone: bool) -> Fault | None:
    """The first tableau shown may be that of any basis, unless it cannot come from a feasible start."""
    start = first_stand(stand.system)
    if start is None or not start.is_feasible or not stand.negative_rows:
        return None
    is_next = len(stand.basic - start.basic) == 1
    return _fault_between(start, stand) if stand.improving or (is_next and is_alone) else None


def _wrong_cells(marking: Marking, places: list[Place], *, is_carried: bool) -> Finding:
    first, frame = places[0], marking.fit.frame
    where, count = marking.where(first), len(places)
    says = f"The first wrong entry is {'' if frame.grid.is_dictionary else 'in '}{where}"
    says = f"{says}: {marking.shown(first, typed=True)}."
    says = (
        says.replace("The first wrong", "The wrong")
        if count == 1
        else f"{says} {count} entries are wrong in all."
    )
    start = "from your previous numbers, " if is_carried else ""
    right = f"it should be {marking.shown(first)}" if count == 1 else marking.corrections(places)
    evidence = start + right
    evidence = f"{evidence[:1].upper()}{evidence[1:]}."
    cells, expected = frame.cells(first[0]), marking.expected[first[0]]
    if all(row == first[0] and cells[k].number.value == -expected.numbers[k] for row, k in places):
        evidence += " Only the sign is wrong: one convention has to hold throughout."
    return Spot(frame.grid.rows[first[0]].line, "tableau").wrong(says, evidence)


def _other_cells(truth: Marking) -> tuple[Finding, list[Place]] | None:
    """A mistake in the column of z or among the labels, and its cells."""
    frame = truth.fit.frame
    if stray := frame.stray_cells:
        spot = Spot(frame.grid.rows[stray[0][0]].line, "tableau")
        return spot.wrong(
            "The column of z is wrong.", "It is 1 in the objective row, else 0."
        ), stray
    if labels := truth.wrong_labels():
        row, name = labels[0]
        line, label, _ = frame.grid.rows[row]
        says = (
            f"Row {frame.body.index(row) + 1} is labelled {label}, which is not its basic variable."
        )
        return Spot(line, "tableau").wrong(says, f"That is {name}."), [(k, -1) for k, _ in labels]
    return None


def _shape_remark(grid: Grid, system: System) -> str:
    rows, columns = len(grid.rows), len(grid.rows[0].cells)
    if rows * columns > MAX_TABLEAU_CELLS:
        return f"This tableau has more than the limit of {MAX_TABLEAU_CELLS:,} cells."
    names = ", ".join(map(system.default_name, (system.variables + system.slacks)[:20]))
    return (
        f"A tableau of {rows} rows and {columns} columns, with these names, does not fit the problem. "
        if grid.header
        else f"A tableau of {rows} rows and {columns} columns does not fit the problem. "
    ) + (
        f"It takes {show(len(system.equations))} rows and the objective row, "
        f"with columns for {names}, any artificials, and the right-hand side."
    )
