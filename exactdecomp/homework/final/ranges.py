"""Ranges of right-hand sides and costs.

At a degenerate or repeated optimum the range depends on the basis. That of any optimal basis is
right, and so is the whole stretch on which a shadow price, or an optimal point, stays as it is.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import chain

from exactdecomp.analysis.basis import Basis
from exactdecomp.analysis.common import finished
from exactdecomp.analysis.pieces import Family
from exactdecomp.analysis.sensitivity import Range as Interval
from exactdecomp.analysis.sensitivity import SensitivityResult, sensitivity_at
from exactdecomp.analysis.sweeps import open_sweep
from exactdecomp.homework.findings import Derived, Finding, Spot, show
from exactdecomp.homework.key import Key
from exactdecomp.homework.reading.statements import Range
from exactdecomp.homework.regions import Form, with_rows
from exactdecomp.homework.written import EXACT, OFF, Written
from exactdecomp.model.errors import LimitError
from exactdecomp.model.numbers import ONE, ZERO
from exactdecomp.model.parts import Row, Variable, fresh_name
from exactdecomp.model.problem import Problem
from exactdecomp.solver.simplex import Simplex

MAX_OPTIMAL_BASES = 2000


class RangeJudge:
    """Keeps the analysis of one optimal basis, and looks at others only when needed."""

    def __init__(self, key: Key) -> None:
        self.key = key.relaxed

    def judge(self, statement: Range, derived: Sequence[Derived]) -> Finding:
        findings = [self._judge(statement, *target, derived) for target in statement.targets]
        return next((finding for finding in findings if finding.passed), findings[-1])

    def _judge(self, statement: Range, what: str, name: str, derived: Sequence[Derived]) -> Finding:
        spot = Spot(statement.line, "rhs_range" if what == "rhs" else "cost_range")
        subject = f"the {'right-hand side' if what == 'rhs' else 'cost'} of {name}"
        if self.key.result.status != "optimal":
            evidence = f"There is no optimal basis: {self.key.noun} is {self.key.result.status}."
            return spot.wrong(f"This is not the range of {subject}.", evidence)
        first = self._analysis
        present = ((first.rhs if what == "rhs" else self.key.problem.objective) or {}).get(
            name, ZERO
        )
        origin = present if statement.changes else ZERO
        usual = ((first.rhs_ranges if what == "rhs" else first.cost_ranges) or {})[name]
        # Every basis's range holds the present value.
        is_searched = (first.degenerate or not first.unique) and _holds(statement, present - origin)
        tried = []
        for interval in chain([usual], self._intervals(what, name, present) if is_searched else ()):
            tried.append((_fits(statement, interval, origin), interval))
            if OFF not in tried[-1][0]:
                break
        fits, interval = min(tried, key=lambda attempt: attempt[0].count(OFF))
        shown = _show_interval(interval, origin)
        if OFF in fits:
            finding = spot.wrong(*_blame(statement, subject, fits, interval, present))
            for source in derived:
                own = source.ranges.get((what, name))
                if (
                    own
                    and source.line < statement.line
                    and OFF not in _fits(statement, own, origin)
                ):
                    finding = source.explain(finding)
        elif ends := [end for end in statement.excluded if not end.word]:
            says = (
                f"The end {ends[0]} belongs to the range: there the basis is degenerate, not lost."
            )
            finding = spot.wrong(says, f"The range is {shown}.")
        else:
            end = "lower" if statement.low else "upper"
            part = (
                "the range" if statement.low and statement.high else f"the {end} end of the range"
            )
            finding = spot.right(max(fits), f"This is {part} of {subject}.", f"it is {shown}")
        return replace(finding, covers=(name,), complete=bool(statement.low and statement.high))

    def _intervals(self, what: str, name: str, present: Fraction) -> Iterator[Interval]:
        key, unit = self.key, {name: ONE}
        if what == "cost":
            family, stretched = Family(key.problem, costs=unit), key.dual
        else:
            row, stretched = key.problem.row(name), key.problem
            lower, upper = (unit if side == present else {} for side in (row.lower, row.upper))
            family = Family(key.problem, lower=lower, upper=upper)
        has_stretch = stretched.row(name).relation not in ("range", "free")
        slopes: set[Fraction] = set()
        for basis in self._optimal_bases():
            piece = open_sweep(family, basis).piece()
            low, high = (None if end is None else present + end for end in (piece.low, piece.high))
            yield low, high
            if has_stretch and piece.slope is not None and piece.slope not in slopes:
                slopes.add(piece.slope)
                yield self._linear_stretch(stretched, name, piece.slope)

    def _linear_stretch(self, problem: Problem, name: str, slope: Fraction) -> Interval:
        """The right-hand sides at which the optimum lies on the line through it with this slope."""
        row, change = problem.row(name), fresh_name("change", problem.variable_names)
        moved = Row(name, {**row.coefficients, change: -ONE}, row.lower, row.upper)
        family = replace(
            problem,
            variables=(*problem.variables, Variable(change, None)),
            rows=tuple(moved if other is row else other for other in problem.rows),
        )
        value = self.key.result.objective
        line = Form({**problem.objective, change: -slope}, problem.constant)
        family = with_rows(family, [line.row("line", value, value)])
        ends = (
            replace(family, sense=s, objective={change: ONE}, constant=row.rhs)
            for s in ("min", "max")
        )
        low, high = (self.key.clock.solve(end).objective for end in ends)
        return low, high

    @cached_property
    def _analysis(self) -> SensitivityResult:
        return sensitivity_at(self.key.result, self._first_basis, self.key.clock.budget)

    @cached_property
    def _first_basis(self) -> Basis:
        lp = Simplex(self.key.problem)
        finished(lp.solve(self.key.clock.budget))
        return Basis(lp)

    def _optimal_bases(self) -> Iterator[Basis]:
        """Pivots that keep a basis optimal lead from any one to all the others."""
        waiting = deque([self._first_basis])
        seen = {frozenset(self._first_basis.tableau.basis)}
        while waiting:
            yield (basis := waiting.popleft())
            for neighbour in _optimal_neighbours(basis, seen):
                self.key.clock.budget.check()
                waiting.append(neighbour)
            if len(seen) > MAX_OPTIMAL_BASES:
                raise LimitError(f"The problem has more than {MAX_OPTIMAL_BASES:,} optimal bases.")


def _optimal_neighbours(basis: Basis, seen: set[frozenset[int]]) -> Iterator[Basis]:
    tableau = basis.tableau
    values = tableau.values()
    for position in basis.movable_positions():
        for row in basis.limited_rows():
            is_level = not tableau.costs[position] or tableau.basis[row] not in values
            after = frozenset(tableau.basis) ^ {tableau.basis[row], tableau.nonbasic[position]}
            if not (is_level and tableau.rows[row][position]) or after in seen:
                continue
            twin = basis.copy()
            twin.tableau.pivot(row, position)
            is_feasible = set(twin.tableau.infeasible_rows()).isdisjoint(twin.limited_rows())
            if is_feasible and all(twin.tableau.costs[k] >= 0 for k in twin.movable_positions()):
                seen.add(after)
                yield twin


def _holds(statement: Range, value: Fraction) -> bool:
    low, high = statement.low, statement.high
    is_above = low is None or bool(low.word) or low.window.low <= value
    return is_above and (high is None or bool(high.word) or value <= high.window.high)


def _fits(statement: Range, interval: Interval, origin: Fraction) -> list[int]:
    def fit(written: Written | None, end: Fraction | None, infinity: str) -> int:
        if written is None:
            return EXACT
        if end is None:
            # Spreadsheets print 1E+30 for infinity.
            return (
                EXACT if written.word in (infinity, "none") or abs(written.value) == 10**30 else OFF
            )
        return written.fit(end - origin)

    return [fit(statement.low, interval[0], "-inf"), fit(statement.high, interval[1], "inf")]


def _blame(
    statement: Range, subject: str, fits: list[int], interval: Interval, present: Fraction
) -> tuple[str, str]:
    ends = [end for end, fit in zip(("lower", "upper"), fits, strict=True) if fit == OFF]
    start = f"The {ends[0]} end is not" if len(ends) == 1 else "Neither end is"
    evidence = f"The basis stays optimal on {_show_interval(interval, ZERO)}"
    if statement.changes:
        evidence += f", which is a change in {_show_interval(interval, present)}."
    elif OFF not in _fits(statement, interval, present):
        evidence += f". Yours are the changes: add the present value {show(present)} to each."
    else:
        evidence += "."
    return f"{start} right for the range of {subject}.", evidence


def _show_interval(interval: Interval, origin: Fraction) -> str:
    low, high = interval
    start = "(-inf" if low is None else f"[{show(low - origin)}"
    return f"{start}, " + ("inf)" if high is None else f"{show(high - origin)}]")
