"""Follows the rounds of one loop, keeping the student's own cuts, points and bounds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import groupby, product

from exactdecomp.homework.claims import Kind
from exactdecomp.homework.final.duals import DualJudge, judge_farkas
from exactdecomp.homework.final.outcomes import fit_of_value, judge_status, near_miss
from exactdecomp.homework.final.points import PointJudge, first_violation, judge_ray
from exactdecomp.homework.final.vectors import misshapen
from exactdecomp.homework.findings import Derived, Finding, Spot, faults, show, show_point
from exactdecomp.homework.key import Key
from exactdecomp.homework.loops.bounds import Bounds
from exactdecomp.homework.loops.columns import ColumnWork, Point, is_in_weights
from exactdecomp.homework.loops.cuts import Convention, Cut, Setting, is_tight, judge_cut, typed_cut
from exactdecomp.homework.loops.dual_function import judge_envelope, judge_subgradient
from exactdecomp.homework.loops.masters import (
    ESTIMATE,
    judge_master,
    master_reading,
    masters_of,
    point_slots,
)
from exactdecomp.homework.loops.methods import Benders, Lagrangian, Method
from exactdecomp.homework.loops.rounds import Round
from exactdecomp.homework.reading.names import Names, symbol_of
from exactdecomp.homework.reading.statements import Envelope, Inequality, Statement, Status, Values
from exactdecomp.homework.written import EXACT, OFF, Written, fit_all
from exactdecomp.model.errors import InputError
from exactdecomp.model.linear import Vector

_NO_POINT = "It is not said at which point this is. Give that first, as in u = 1/5 or y = 2."


def follow_rounds(method: Method, names: Names, rounds: Sequence[Round]) -> "LoopRun":
    """The run in the convention that leaves the fewest claims wrong."""
    best: LoopRun | None = None
    for convention in _conventions(method, rounds):
        run = LoopRun(method, names, convention)
        for number, one in enumerate(rounds, 1):
            run.follow(one, is_last=number == len(rounds))
        if best is None or faults(run.findings) < faults(best.findings):
            best = run
        if not faults(best.findings):
            break
    assert best is not None
    return best


def _conventions(method: Method, rounds: Sequence[Round]) -> Iterator[Convention]:
    """Only those that the answer gives some reason to try."""
    statements = [s for one in rounds for s in (*one.trial, *one.statements)]
    values = [s for s in statements if isinstance(s, Values)]
    letters = {s.symbol for s in values if s.topic == "estimate"}
    letters |= {
        symbol_of(n).letter for s in statements if isinstance(s, Inequality) for n in s.terms
    }
    points = [n for s in values for n in (s.at or (s.numbers if s.topic == "duals" else ()))]
    is_max, is_lagrangian = method.problem.sense == "max", isinstance(method, Lagrangian)
    has_slopes = any(s.topic in ("subgradient", "subdifferential") for s in values)
    has_equality = any(variable.lower is None for variable in method.domain.variables)
    choices = (
        (1, -1) if is_max else (1,),
        (False, True)[: 1 + (is_lagrangian and (has_equality or any(n.value < 0 for n in points)))],
        (1, -1) if is_max and has_slopes else (1,),
        (False, True)[: 1 + (not is_lagrangian and not letters.isdisjoint("θηαzwv"))],
        (False, True)[: 1 + any(n.places is not None for n in points)],
    )
    for value, prices, slope, swaps, snaps in product(*choices):
        if value > 0 or slope > 0:
            yield Convention(int(value), bool(prices), int(slope), bool(swaps), bool(snaps))


@dataclass
class Visit:
    """What one round has said of its point. `solution` is a wrong x̄, u or ray, from `origin`."""

    point: Vector | None
    is_stated: bool
    solution: Vector | None = None
    origin: str = ""
    wrong_x: tuple[Vector, str] | None = None
    has_cut: bool = False
    cut_statements: list[Inequality] = field(default_factory=list)


class LoopRun:
    """`cuts` are the student's, and `mended` the same with each wrong one put right.

    `returned` are statements that turned out to be final claims.
    """

    def __init__(self, method: Method, names: Names, convention: Convention) -> None:
        self.method = method
        self.names = names
        self.convention = convention
        self.findings: list[Finding] = []
        self.derived: list[Derived] = []
        self.returned: list[Statement] = []
        self.cuts: list[Cut] = []
        self.mended: list[Cut] = []
        self.bounds = Bounds(method, convention)
        self.proposal: Vector | None = None  # The latest master's point.
        self.listed: list[list[Point]] = []
        self.found: list[Point] = []
        self.visit = Visit(None, False)

    @property
    def mistake(self) -> int | None:
        return next((finding.line for finding in self.findings if finding.verdict == "wrong"), None)

    def follow(self, one: Round, *, is_last: bool) -> None:
        self._begin(one)
        last: list[Values] = []
        for role, members in groupby(one.statements, self._role):
            group = list(members)
            values = [s for s in group if isinstance(s, Values)]
            try:
                if role == "last":
                    last += values
                elif role in ("x", "duals", "ray"):
                    self._solution(role, values, one)
                elif role == "master":
                    self._master(values)
                elif role == "single":
                    for statement in group:
                        self._single(statement, one)
            except InputError as error:
                self.findings.append(Spot(group[0].line, "other").unreadable(error.cause))
        self._note_value()
        self._columns(one, is_last)
        self.findings += [self.bounds.judge(statement, self.mistake) for statement in last]
        self.bounds.end_round()
        if is_last and one.statements:
            self.derived += self.bounds.derived(one.statements[-1].line, self.mistake)

    def _role(self, statement: Statement) -> str:
        method = self.method
        if isinstance(statement, Inequality) and isinstance(method, Lagrangian):
            return "columns" if is_in_weights(statement, method) else "single"
        if not isinstance(statement, Values):
            return "single"
        topic = statement.topic
        if topic == "weights":
            return "columns"
        if topic in ("lower", "upper", "gap", "reduced_costs") or (
            topic == "objective" and "master" not in statement.tags
        ):
            return "last"
        if topic == "estimate" or (
            "master" in statement.tags and topic in ("x", "duals", "objective")
        ):
            return "master"
        if "feasible" in statement.tags or (
            topic == "points" and not (statement.is_entry and self.visit.is_stated)
        ):
            return "single"
        return {
            "x": "x",
            "slacks": "x",
            "points": "x",
            "duals": "duals",
            "ray": "ray",
            "farkas": "ray",
        }.get(topic, "single")

    def _begin(self, one: Round) -> None:
        """Settle the round's point: the one stated, else the argument of φ, else the master's."""
        values = [s for s in one.statements if isinstance(s, Values)]
        at = next((s for s in values if s.at and s.topic != "points"), None)
        stated = one.trial or (
            [replace(at, numbers=at.at, name=None, index=None, symbol="")] if at and at.at else []
        )
        self.visit = Visit(self.proposal if not stated else None, bool(one.trial) or one.is_headed)
        self.visit.cut_statements = [s for s in one.statements if isinstance(s, Inequality)]
        if not stated:
            if one.evaluations and self.proposal is None and not self.findings:
                self.visit.point = self._optimal_point(one)
            return
        slots = [point_slots(s, self.method, self.names, self.convention) for s in stated]
        written = {
            slot.name: number if slot.form.coefficients[slot.name] > 0 else number.negated()
            for statement, own in zip(stated, slots, strict=True)
            for slot, number in zip(own or (), statement.numbers, strict=False)
        }
        if len(written) < len(self.method.names) or any(n.word for n in written.values()):
            if not one.is_context:
                what = "relaxed row" if isinstance(self.method, Lagrangian) else "master variable"
                self.findings.append(
                    misshapen(
                        replace(stated[0], name=None, index=None), "trial", what, self.method.names
                    )
                )
            return
        self.visit.point = self._meant(written)
        violation = first_violation(self.method.domain.relaxation(), self.visit.point)
        for statement in stated:
            spot = Spot(statement.line, "trial")
            if violation and not one.is_context:
                self.findings.append(spot.wrong(f"This point cannot be tried: {violation}."))
            elif one.trial and not one.is_context:
                self.findings.append(self._covering(spot.right(EXACT, "This point can be tried.")))

    def _optimal_point(self, one: Round) -> Vector | None:
        """For φ(u*) or ψ(y*) without a value of u* or y*."""
        if not all("final" in statement.tags for statement in one.evaluations):
            return None
        method = self.method
        return method.best[2] if isinstance(method, Lagrangian) else method.key.result.x

    def _meant(self, written: dict[str, Written]) -> Vector:
        method = self.method
        if self.convention.snaps:
            optimum = method.best[2] if isinstance(method, Lagrangian) else method.key.result.x
            for known in filter(None, (self.proposal, optimum)):
                if fit_all(written.values(), (known[name] for name in written)) != OFF:
                    return {name: known[name] for name in method.names}
        return {name: written[name].value for name in method.names}

    def _covering(self, finding: Finding) -> Finding:
        point = self.visit.point or {}
        return replace(
            finding, covers=tuple(show(point[n]) for n in self.method.names if n in point)
        )

    def _subproblem(self) -> Key:
        if self.visit.point is None:
            raise InputError(_NO_POINT)
        return self.method.subproblem(self.visit.point)

    def _single(self, statement: Statement, one: Round) -> None:
        method = self.method
        if isinstance(statement, Inequality):
            self._cut(statement)
        elif isinstance(statement, Status):
            self._status(statement)
        elif isinstance(statement, Envelope) and isinstance(method, Lagrangian):
            self.findings.append(judge_envelope(method, statement, self.convention))
        elif not isinstance(statement, Values):
            return
        elif statement.topic in ("phi", "psi"):
            self.findings.append(self._covering(self._value(statement)))
        elif statement.topic == "points" and isinstance(method, Lagrangian):
            self._list_point(method, statement)
        elif "feasible" in statement.tags:
            judge = PointJudge(method.key, self.names, "trial")
            self.findings += (findings := judge.judge([statement], optimal=False))
            if judge.point is not None and not faults(findings):
                self.bounds.offer("primal", method.problem.value_at(judge.point))
        elif isinstance(method, Lagrangian):
            self.findings.append(self._covering(self._subgradient(method, statement)))

    def _value(self, statement: Values) -> Finding:
        kind: Kind = "phi" if statement.topic == "phi" else "psi"
        spot, method, subproblem = Spot(statement.line, kind), self.method, self._subproblem()
        if len(statement.numbers) != 1:
            return spot.unreadable(f"The value of {method.symbol} is one number.")
        point, sign = self.visit.point or {}, self.convention.value
        base = (
            method.base.at(point)
            if self.convention.is_recourse(statement.symbol.replace("q", "θ"), method)
            else Fraction()
        )
        typed = statement.numbers[0] if sign > 0 else statement.numbers[0].negated()
        value = subproblem.result.objective
        fit = fit_of_value(subproblem, typed) if value is None else typed.fit(value - base)
        name = f"{method.symbol} at {self._shown(point)}"
        says = f"This is {name}{', for the negated objective' * (sign < 0)}."
        if value is None:
            evidence = f"The subproblem is {subproblem.result.status}."
            return (
                spot.wrong(f"This is not {name}.", evidence)
                if fit == OFF
                else spot.right(fit, says, evidence=evidence)
            )
        if fit != OFF:
            return spot.right(fit, says, f"it is {show(sign * (value - base))}")
        evidence = (
            f"It is {show(sign * (value - base))}, at {show_point(subproblem.result.x or {})}."
        )
        if not typed.word:
            self.bounds.offer_own(self.bounds.function_side, typed.value + base)
        if (own := self.visit.wrong_x) and typed.fit(
            subproblem.problem.value_at(own[0]) - base
        ) != OFF:
            return spot.follows(own[1], evidence)
        return spot.wrong(
            f"This is not {name}.",
            f"{evidence} {self._value_mistake(typed, value, subproblem)}".strip(),
        )

    def _value_mistake(self, typed: Written, value: Fraction, subproblem: Key) -> str:
        constant = subproblem.problem.constant
        if constant and typed.fit(value - constant) != OFF:
            source = (
                "the multipliers times the right-hand sides"
                if isinstance(self.method, Lagrangian)
                else "the master's own cost"
            )
            return f"The constant {show(constant)} was dropped, which is {source}."
        opposite = subproblem.opposite
        if (
            typed.fit(-value) == OFF
            and opposite.result.objective is not None
            and typed.fit(opposite.result.objective) != OFF
        ):
            return f"Yours is the subproblem's {opposite.problem.sense}imum."
        return near_miss(typed, value)

    def _shown(self, point: Vector) -> str:
        return show_point(
            {n: point[n] * self.convention.factor(self.method, n) for n in self.method.names}
        )

    def _subgradient(self, method: Lagrangian, statement: Values) -> Finding:
        self._subproblem()
        finding = judge_subgradient(method, statement, self.visit.point or {}, self.convention)
        if finding.verdict == "wrong" and (own := self.visit.wrong_x):
            g = [self.convention.slope * form.at(own[0]) for form in method.g.values()]
            g = g[statement.index - 1 : statement.index] if statement.index else g
            if len(g) == len(statement.numbers) and fit_all(statement.numbers, g) != OFF:
                return Spot(finding.line, finding.kind).follows(own[1], finding.evidence)
        return finding

    def _solution(self, role: str, statements: list[Values], one: Round) -> None:
        """x̄, or the subproblem's duals or ray. A tie may give several."""
        is_doubtful = statements[0] in one.doubtful
        if is_doubtful and self.visit.point is None:
            self.returned += statements
            return
        subproblem = self._subproblem()
        statements = [
            replace(s, topic="x", index=None) if s.topic == "points" else s for s in statements
        ]
        is_whole = (
            role == "x"
            and not any(s.is_entry for s in statements)
            and len({s.symbol for s in statements}) == 1
        )
        for group in [[s] for s in statements] if is_whole else [statements]:
            findings, meant = self._judge_solution(role, subproblem, group)
            if is_doubtful and faults(findings):
                self.returned += group
                continue
            self.findings += [
                self._covering(replace(f, kind="subproblem", complete=True)) for f in findings
            ]
            if meant is not None:
                self._keep_solution(role, meant, group[0].line, is_wrong=bool(faults(findings)))

    def _judge_solution(
        self, role: str, subproblem: Key, group: list[Values]
    ) -> tuple[list[Finding], Vector | None]:
        if role == "x":
            judge = PointJudge(subproblem, self.names)
            return judge.judge(group, optimal=subproblem.result.status != "unbounded"), judge.point
        if isinstance(self.method, Lagrangian):
            return judge_ray(subproblem, self.names, group), None
        if role == "ray" or subproblem.result.status == "infeasible":
            return judge_farkas(subproblem, group)
        duals = DualJudge(subproblem)
        return duals.judge(group), duals.prices

    def _keep_solution(self, role: str, meant: Vector, line: int, *, is_wrong: bool) -> None:
        method, visit = self.method, self.visit
        origin = f"your wrong {'solution' if role == 'x' else 'duals'} on line {line}"
        if is_wrong and role == "x":
            visit.wrong_x = meant, origin
        if is_wrong and (role != "x" or isinstance(method, Lagrangian)):
            visit.solution, visit.origin = meant, origin
        if isinstance(method, Lagrangian):
            self.found += [Point(meant)] * (Point(meant) not in self.found)
            if method.key.feasible.holds(meant):
                self.bounds.offer("primal", method.problem.value_at(meant))
            if not visit.cut_statements:
                self._add_cut(Cut(method.forms.at(meant)), is_wrong=is_wrong)

    def _list_point(self, method: Lagrangian, statement: Values) -> None:
        spot, values = Spot(statement.line, "other"), [n.value for n in statement.numbers]
        groups = [
            (0, method.problem.variable_names),
            *((k + 1, b.variables) for k, b in enumerate(method.blocks)),
        ]
        points = [
            Point(dict(zip(names, values, strict=True)), k)
            for k, names in groups
            if len(names) == len(values)
        ]
        points = points[:1] if points and not points[0].block else points
        if not points:
            self.findings.append(
                misshapen(replace(statement, index=None), "other", "variable", groups[0][1])
            )
            return
        inside = [point for point in points if first_violation(method.inner, point.x) is None]
        self.listed.append(inside or points)
        if inside:
            self.findings.append(
                spot.right(EXACT, f"The point {show_point(inside[0].x)} lies in X.")
            )
        else:
            self.findings.append(
                spot.wrong(f"This point is not in X: {first_violation(method.inner, points[0].x)}.")
            )

    def _cut(self, statement: Inequality) -> None:
        visit, method = self.visit, self.method
        typed = typed_cut(statement, method, self.convention)
        is_old = any(str(typed.cut) == str(cut) for cut in self.cuts)
        is_new_here = (
            visit.point is not None and not visit.has_cut and not self._has_tight_cut(statement)
        )
        is_demanded = (
            visit.is_stated and is_new_here and not (is_old and len(visit.cut_statements) > 1)
        )
        point = (
            visit.point
            if (is_new_here and visit.point is not self.proposal)
            or (visit.is_stated and is_new_here)
            else None
        )
        finding, cut = judge_cut(typed, Setting(point, is_demanded, visit.solution, visit.origin))
        if is_old and finding.verdict == "wrong" and cut not in self.mended:
            finding = Spot(finding.line, "cut").follows(
                f"your mistake on line {self.mistake}", finding.evidence
            )
        self.findings.append(finding)
        if not is_old:
            self._add_cut(cut, is_wrong=not finding.passed)

    def _has_tight_cut(self, but: Inequality) -> bool:
        """Whether another cut of this round is the point's own, so that this one need not be."""
        point = self.visit.point or {}
        cuts = [
            (s, typed_cut(s, self.method, self.convention).cut)
            for s in self.visit.cut_statements
            if self._role(s) == "single"
        ]
        own = next(cut for statement, cut in cuts if statement is but)
        others = [cut for statement, cut in cuts if statement is not but and cut.block == own.block]
        return not is_tight(own, self.method, point) and any(
            is_tight(cut, self.method, point) for cut in others
        )

    def _add_cut(self, cut: Cut, *, is_wrong: bool) -> None:
        self.cuts.append(cut)
        point = self.visit.point
        if not is_wrong:
            self.mended.append(cut)
        elif point is not None and (true := self.method.true_cut(point)):
            self.mended.append(Cut(true))

    def _note_value(self) -> None:
        """The point's true value is a bound, whether or not the student stated it."""
        point, method = self.visit.point, self.method
        if (point is not None and self.visit.point is not self.proposal) or (
            point is not None and self.visit.is_stated
        ):
            if (
                first_violation(method.domain, point) is None
                and (value := method.value(point)) is not None
            ):
                self.bounds.offer(self.bounds.function_side, value)

    def _master(self, statements: list[Values]) -> None:
        method = self.method
        reading = master_reading(statements, method, self.names, self.convention)
        shares = [s.index for s in statements if s.topic == "estimate" and s.index]
        if reading is None or (
            shares and (max(shares) > len(method.blocks) or not any(c.block for c in self.cuts))
        ):
            raise InputError(
                f"The master's solution has a value for q and for {', '.join(method.names[:12])}."
            )
        self._supply_cut()
        attempts = []
        for cuts in [self.mended] if self.cuts == self.mended else [self.mended, self.cuts]:
            for master in masters_of(method, cuts):
                findings, point = judge_master(master, reading)
                attempts.append((findings, point, master, cuts))
                if not faults(findings):
                    break
            if not faults(attempts[-1][0]):
                break
        own = next(attempt for attempt in attempts if attempt[3] is attempts[-1][3])
        findings, point, master, cuts = own if faults(attempts[-1][0]) else attempts[-1]
        value = master.result.objective
        if cuts is not self.mended and point is not None:
            origin = f"your cuts, and the mistake on line {self.mistake}"
            findings = [Spot(f.line, f.kind).follows(origin) for f in findings]
        if value is not None:
            (self.bounds.offer if cuts is self.mended else self.bounds.offer_own)(
                self.bounds.master_side, value
            )
        typed = master.feasible.stated_point(reading.conditions())
        if point is None and typed is not None:
            self.bounds.offer_own(self.bounds.master_side, typed[ESTIMATE])
        self.findings += findings
        chosen = point or typed
        self.proposal = chosen and {name: chosen[name] for name in method.names}
        if not self.visit.cut_statements or self.visit.point is None:
            self.visit.point = self.visit.point or self.proposal

    def _supply_cut(self) -> None:
        """Where the student wrote down no cut, the master has that of the point evaluated."""
        point, method = self.visit.point, self.method
        if point is None and not self.cuts:
            raise InputError(
                "The master has no cuts yet. Write them first, as in cut: q <= -10 + 29u."
            )
        is_unsaid = point is not None and not self.visit.cut_statements
        if (
            is_unsaid
            and point is not None
            and not any(is_tight(cut, method, point) for cut in self.cuts)
        ):
            if (
                self.visit.wrong_x is None
                and point is not self.proposal
                and (true := method.true_cut(point))
            ):
                self._add_cut(Cut(true), is_wrong=False)

    def _status(self, statement: Status) -> None:
        method = self.method
        if statement.status == "optimal" and statement.about != "master":
            self._note_value()
            self.findings.append(self.bounds.judge_stop(statement.line, self.mistake))
            return
        if statement.about == "master":
            keys = list(masters_of(method, self.cuts))
        elif self.visit.point is None:
            self.returned.append(statement)
            return
        else:
            keys = [self._subproblem()]
        findings = [judge_status(key, statement) for key in keys]
        finding = next((f for f in findings if f.passed), findings[0])
        if statement.about == "either" and (
            not finding.passed or method.key.result.status == statement.status
        ):
            self.returned.append(statement)
            return
        kind: Kind = (
            "master"
            if statement.about == "master"
            else "psi"
            if isinstance(method, Benders)
            else "phi"
        )
        self.findings.append(
            self._covering(
                replace(finding, kind=kind, evidence="" if finding.passed else finding.evidence)
            )
        )

    def _columns(self, one: Round, is_last: bool) -> None:
        statements = [s for s in one.statements if self._role(s) == "columns"]
        if not statements or not isinstance(self.method, Lagrangian):
            return
        rows = [s for s in statements if isinstance(s, Inequality)]
        weights = [s for s in statements if isinstance(s, Values)]
        is_restricted = not is_last or one.is_headed or any("master" in s.tags for s in weights)
        findings, derived = ColumnWork(
            self.method, rows, weights, self.listed, self.found, is_restricted
        ).judge()
        self.findings += findings
        self.derived += [replace(source, prices=None) for source in derived]
