"""Hands each statement of an answer to its judge, with the work that came before it."""

from collections.abc import Sequence
from dataclasses import replace

from exactdecomp.homework.examiner import Examiner
from exactdecomp.homework.figures import judge_figure
from exactdecomp.homework.final.agreement import Agreement, Stated
from exactdecomp.homework.final.duals import (
    DualJudge,
    judge_farkas,
    judge_reduced_costs,
    reduced_cost_readings,
)
from exactdecomp.homework.final.inequalities import judge_inequality
from exactdecomp.homework.final.outcomes import judge_status
from exactdecomp.homework.final.points import PointJudge, judge_ray
from exactdecomp.homework.findings import Derived, Finding, Spot, faults, refusal
from exactdecomp.homework.loops.dual_function import judge_multipliers
from exactdecomp.homework.loops.masters import point_slots
from exactdecomp.homework.loops.rounds import Round, split_rounds
from exactdecomp.homework.loops.run import follow_rounds
from exactdecomp.homework.loops.typed_cuts import Convention
from exactdecomp.homework.reading.grouping import grouped
from exactdecomp.homework.reading.statements import (
    Basis,
    Grid,
    Inequality,
    Pivot,
    Program,
    Range,
    Slip,
    Statement,
    Status,
    Unreadable,
    Values,
)
from exactdecomp.homework.tableaux.commentary import Commentary
from exactdecomp.homework.tableaux.sequence import SimplexRun
from exactdecomp.homework.written import EXACT
from exactdecomp.homework.written_dual import DualVerdict, judge_program
from exactdecomp.model.errors import InputError

# How far back a wrong claim is traced.
_MOST_SOURCES = 50


def judge_answer(examiner: Examiner, statements: Sequence[Statement]) -> list[Finding]:
    """The findings in the order of the answer's lines."""
    rounds, final = split_rounds(statements, examiner.names)
    paper = _Paper(examiner)
    for loop in ("lagrange", "benders"):
        if own := [one for one in rounds if one.loop == loop and (one.statements or one.trial)]:
            final += paper.follow_loop(own)
    paper.judge(sorted(final, key=lambda statement: statement.line))
    findings = sorted(paper.findings, key=lambda finding: finding.line)
    return _with_doubts(findings)


def _with_doubts(findings: list[Finding]) -> list[Finding]:
    """A master or a pivot may look wrong only because a line above it could not be read."""
    unread = next((finding.line for finding in findings if finding.verdict == "unreadable"), None)
    says = f"This cannot be judged until line {unread} can be read."
    return [
        Spot(f.line, f.kind).unreadable(says)
        if unread and f.line > unread and f.verdict == "wrong" and f.kind in ("master", "pivot")
        else f
        for f in findings
    ]


class _Paper:
    """One answer being judged. `derived` holds what its mistaken or unfinished work leads to."""

    def __init__(self, examiner: Examiner) -> None:
        self.examiner = examiner
        self.key = examiner.key
        self.findings: list[Finding] = []
        self.derived: list[Derived] = []
        self.simplex: Commentary | None = None
        self.own_dual = DualVerdict([])
        self.last_step = 0  # The line of the last tableau or pivot.
        self.relaxation_lines: set[int] = set()
        self.calls_it_unbounded = False
        self.says_unbounded = False  # In so many words, or by giving a ray.
        self.is_negated = False  # Whether a loop is written for the negative of a max.
        self.agreement = Agreement(self.key, examiner.ranges)

    def follow_loop(self, rounds: Sequence[Round]) -> list[Statement]:
        """Judge the rounds, and return their statements that are final claims after all."""
        examiner = self.examiner
        try:
            method = examiner.lagrangian if rounds[0].loop == "lagrange" else examiner.benders
        except InputError as error:
            lines = {s.line for one in rounds for s in one.statements if s not in one.doubtful}
            self.findings += [refusal(error, line) for line in sorted(lines)]
            return [statement for one in rounds for statement in one.doubtful]
        run = follow_rounds(method, examiner.names, rounds)
        self.findings += run.findings
        self.derived += run.derived
        self.is_negated |= run.convention.value < 0
        return run.returned

    def judge(self, statements: Sequence[Statement]) -> None:
        grids = [s for s in statements if isinstance(s, Grid)]
        pivots = [s for s in statements if isinstance(s, Pivot)]
        values = [s for s in statements if isinstance(s, Values)]
        self.last_step = max((step.line for step in (*grids, *pivots)), default=0)
        self.relaxation_lines = {
            s.line + k for s in values if s.topic == "relaxation" for k in (0, 1)
        }
        self.calls_it_unbounded = any(
            isinstance(s, Status) and s.status == "unbounded" and s.about != "dual"
            for s in statements
        )
        self.says_unbounded = self.calls_it_unbounded or any(
            s.topic == "ray" and (s.symbol != "t" or self.key.result.status == "unbounded")
            for s in values
        )
        if self.last_step or any(isinstance(s, Basis) for s in statements):
            self.simplex = Commentary(SimplexRun(self.examiner.systems, grids), pivots)
        for group in grouped(statements):
            self.key.clock.budget.check()
            entries = [statement for statement in group if isinstance(statement, Values)]
            try:
                found = self._values(entries) if entries else self._other(group[0])
            except InputError as error:
                found = [refusal(error, group[0].line)]
            self.findings += found
        says_several = any(isinstance(s, Status) and s.status == "multiple" for s in statements)
        self.findings = self.agreement.revised(self.findings, says_several=says_several)

    def _sources(self) -> list[Derived]:
        return [
            *self.derived[-_MOST_SOURCES:],
            *(self.simplex.run.derived() if self.simplex else ()),
        ]

    def _other(self, statement: Statement) -> list[Finding]:
        match statement, self.simplex:
            case Unreadable(line, error), _:
                return [refusal(error, line)]
            case Slip(line, reason), _:
                return [Spot(line, "other").wrong(reason)]
            case Status() as status, _:
                return [self._status(status)]
            case Range() as interval, _:
                finding = self.examiner.ranges.judge(interval, self._sources())
                return [self.agreement.with_other_end(interval, finding)]
            case Inequality() as inequality, _:
                return [judge_inequality(self.key, inequality)]
            case Program() as program, _:
                self.own_dual = judge_program(self.key, program)
                self.derived += self.own_dual.derived
                return self.own_dual.findings
            case Grid() as grid, Commentary() as simplex:
                return [simplex.run.judge(grid)]
            case Pivot() as pivot, Commentary() as simplex:
                return [simplex.pivot(pivot)]
            case Basis() as basis, Commentary() as simplex:
                return [self._basis(basis, simplex)]
        return []

    def _basis(self, statement: Basis, simplex: Commentary) -> Finding:
        finding = simplex.basis(statement, is_on_the_way=statement.line < self.last_step)
        named = simplex.stand_of(statement)
        if finding.kind == "basis" and named and named.system.key is self.key:
            self.agreement.note_basis(finding, named.x)
        return finding

    def _status(self, statement: Status) -> Finding:
        if statement.about == "dual":
            return replace(judge_status(self.examiner.dual_key, statement), kind="other")
        is_on_the_way = statement.line < self.last_step or statement.status == "optimal"
        is_of_step = statement.about == "step" or (statement.about == "either" and is_on_the_way)
        if self.simplex and is_of_step and (finding := self.simplex.status(statement)):
            return finding
        finding = judge_status(self.key, statement, self._sources())
        return replace(finding, kind="other") if statement.status == "feasible" else finding

    def _values(self, group: list[Values]) -> list[Finding]:
        first, key, topic = group[0], self.key, group[0].topic
        if first.symbol == "t" and topic in ("x", "ray") and not self.says_unbounded:
            raise InputError("a family of points is read only as a ray", "Give one of the points.")
        if topic == "reduced_costs" and first.symbol == "r" and self.says_unbounded:
            topic = "ray"
        if topic == "ray" and (key.result.status != "infeasible" or self.calls_it_unbounded):
            return judge_ray(key, self.examiner.names, group)
        if topic in ("ray", "farkas"):
            return judge_farkas(key, group)[0]
        if topic in ("x", "slacks"):
            findings = self._point(group)
        elif topic == "duals":
            findings = self._duals(group)
        elif topic == "reduced_costs":
            findings = judge_reduced_costs(key, group, self._sources())
            readings = [r.conditions() for r in reduced_cost_readings(key.relaxed, group)]
            self.agreement.dual.append(Stated("reduced costs", findings, readings))
        else:
            findings = [self._figure(first)]
        if not self._is_on_the_way(first):
            return findings
        says = "This is read correctly from the work so far."
        return [Spot(f.line, "trial").right(EXACT, says) if f.is_read_off else f for f in findings]

    @property
    def _is_in_a_run(self) -> bool:
        return self.simplex is not None and bool(self.simplex.run.stands)

    def _is_on_the_way(self, statement: Values) -> bool:
        """Whether a value is read from a tableau before the last, or is called current."""
        is_between = self._is_in_a_run and statement.line < self.last_step
        return "final" not in statement.tags and (is_between or "current" in statement.tags)

    def _point(self, group: list[Values]) -> list[Finding]:
        key, names, tags, line = self.key, self.examiner.names, group[0].tags, group[0].line
        is_tried = "feasible" in tags or ("current" in tags and not self._is_in_a_run)
        starts_a_ray = self.says_unbounded and key.result.status == "unbounded"
        is_optimal = not starts_a_ray and ("final" in tags or not is_tried)
        judge = PointJudge(key, names, "x" if is_optimal else "trial")
        findings = judge.judge(group, self._sources(), optimal=is_optimal)
        if faults(findings) and line in self.relaxation_lines:
            return PointJudge(key.relaxed, names, "other").judge(group)
        if is_optimal:
            self.agreement.primal.append(Stated("point", findings, judge.readings))
        is_wrong = any(f.kind == "x" and not f.passed and not f.is_read_off for f in findings)
        if judge.point is not None and (is_wrong or not is_optimal):
            origin = f"your {'wrong ' * is_wrong}point on line {line}"
            objection, value = (
                "" if is_wrong else "is not optimal.",
                key.problem.value_at(judge.point),
            )
            self.derived.append(Derived(origin, line, objection, objective=value, x=judge.point))
        return findings

    def _duals(self, group: list[Values]) -> list[Finding]:
        key, line = self.key, group[0].line
        special = self._special_duals(group)
        is_relaxed = key.problem.has_integers and bool(key.problem.coupling)
        if special and (not faults(special) or (is_relaxed and key.result.status != "infeasible")):
            return special
        judge = DualJudge(key)
        findings = judge.judge(group, self._sources(), self.own_dual.slots)
        if special and not judge.readings:
            return special
        self.agreement.dual.append(Stated("duals", findings, judge.readings))
        if judge.prices is not None and any(not f.passed and not f.is_read_off for f in findings):
            origin, value = (
                f"your wrong duals on line {line}",
                key.relaxed.dual.value_at(judge.prices),
            )
            self.derived.append(Derived(origin, line, objective=value, prices=judge.prices))
        return findings

    def _special_duals(self, group: list[Values]) -> list[Finding]:
        """A Farkas vector; with integers, the best multipliers or the last subproblem's duals."""
        key, examiner, problem = self.key, self.examiner, self.key.problem
        findings: list[Finding] = []
        if key.result.status == "infeasible":
            findings = judge_farkas(key, group)[0]
        elif problem.has_integers and problem.coupling:
            slots = [
                point_slots(s, examiner.lagrangian, examiner.names, Convention()) for s in group
            ]
            if all(slots):
                flat = [slot for own in slots for slot in own or ()]
                return judge_multipliers(examiner.lagrangian, group, flat)
        elif problem.has_integers and problem.master and key.result.x is not None:
            findings = DualJudge(examiner.benders.subproblem(key.result.x)).judge(group)
        return findings

    def _figure(self, statement: Values) -> Finding:
        if len(statement.numbers) != 1:
            raise InputError(f"one number is expected here, not {len(statement.numbers)}")
        if self.simplex and (finding := self.simplex.phase_value(statement)):
            return finding
        if self.own_dual.name and statement.symbol == self.own_dual.name:
            statement = replace(statement, tags=statement.tags | {"dual"})
        is_negated = self.is_negated or ("dual" in statement.tags and self.own_dual.way < 0)
        return judge_figure(self.examiner, statement, self._sources(), may_be_negated=is_negated)
