"""Hands each statement of an answer to its judge, with the work that came before it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from exactdecomp.homework.final.duals import DualJudge, judge_farkas, judge_reduced_costs
from exactdecomp.homework.final.outcomes import judge_objective, judge_status
from exactdecomp.homework.final.points import PointJudge, judge_ray
from exactdecomp.homework.final.ranges import RangeJudge
from exactdecomp.homework.final.vectors import Slot
from exactdecomp.homework.findings import Derived, Finding, Spot, faults, show
from exactdecomp.homework.key import Key
from exactdecomp.homework.loops.bounds import judge_true_bound
from exactdecomp.homework.loops.cuts import Convention, judge_inequality
from exactdecomp.homework.loops.dual_function import judge_multipliers
from exactdecomp.homework.loops.masters import point_slots
from exactdecomp.homework.loops.methods import Benders, Lagrangian, Method
from exactdecomp.homework.loops.rounds import Loop, Round, split_rounds
from exactdecomp.homework.loops.run import follow_rounds
from exactdecomp.homework.reading.names import Names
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
from exactdecomp.homework.regions import Clock
from exactdecomp.homework.tableaux.commentary import Commentary
from exactdecomp.homework.tableaux.sequence import SimplexRun
from exactdecomp.homework.tableaux.systems import System, systems_of
from exactdecomp.homework.written import OFF, Written
from exactdecomp.homework.written_dual import judge_program
from exactdecomp.model.dual import dual
from exactdecomp.model.errors import InputError
from exactdecomp.model.numbers import ZERO
from exactdecomp.model.problem import Problem

# Entries of one of these are judged together, even if other claims stand between them.
_VECTORS = {
    "x": "x",
    "slacks": "x",
    "duals": "duals",
    "reduced_costs": "reduced_costs",
    "ray": "ray",
    "farkas": "farkas",
}


class Examiner:
    """All that is kept from one answer to the next."""

    def __init__(self, problem: Problem) -> None:
        self.clock = Clock()
        self.key = Key(problem, self.clock)
        self.names = Names(problem)
        self.ranges = RangeJudge(self.key)

    @cached_property
    def systems(self) -> list[System]:
        """A tableau may also be one of the dual."""
        relaxed = self.key.relaxed
        return [
            *systems_of(relaxed),
            *systems_of(Key(dual(relaxed.problem), self.clock, "the dual")),
        ]

    @cached_property
    def lagrangian(self) -> Lagrangian:
        if not self.key.problem.coupling:
            raise InputError(
                "It is not said which rows are relaxed. Add --coupling, or coupling: to the problem."
            )
        return Lagrangian(self.key)

    @cached_property
    def benders(self) -> Benders:
        if not self.key.problem.master:
            raise InputError(
                "It is not said which variables are the master's. Add --master, or master: to the problem."
            )
        return Benders(self.key)

    def method(self, loop: Loop) -> Method:
        return self.lagrangian if loop == "lagrange" else self.benders

    def judge(self, statements: Sequence[Statement]) -> list[Finding]:
        rounds, final = split_rounds(statements, self.names)
        paper = _Paper(self)
        for loop in ("lagrange", "benders"):
            if own := [one for one in rounds if one.loop == loop and (one.statements or one.trial)]:
                final += paper.follow_loop(own)
        paper.judge(sorted(final, key=lambda statement: statement.line))
        return sorted(_with_ranges_joined(paper.findings), key=lambda finding: finding.line)


class _Paper:
    """One answer being judged. `derived` holds what its mistaken or unfinished work leads to."""

    def __init__(self, examiner: Examiner) -> None:
        self.examiner = examiner
        self.key = examiner.key
        self.names = examiner.names
        self.findings: list[Finding] = []
        self.derived: list[Derived] = []
        self.run: SimplexRun | None = None
        self.commentary: Commentary | None = None
        self.own_duals: Sequence[Slot] = ()
        self.dual_way = 1
        self.dual_name = ""
        self.statements: Sequence[Statement] = ()
        self.last_step = 0  # The line of the last tableau or pivot.
        self.is_negated = False  # Whether a loop is written for the negative of a max.

    def follow_loop(self, rounds: Sequence[Round]) -> list[Statement]:
        """Judge the rounds, and return those of their statements that are final claims after all."""
        try:
            method = self.examiner.method(rounds[0].loop)
        except InputError as error:
            says = (
                error.cause if not error.remedy else f"{error.cause.capitalize()}. {error.remedy}"
            )
            lines = {s.line for one in rounds for s in one.statements if s not in one.doubtful}
            self.findings += [Spot(line, "other").unreadable(says) for line in sorted(lines)]
            return [statement for one in rounds for statement in one.doubtful]
        run = follow_rounds(method, self.names, rounds)
        self.findings += run.findings
        self.derived += run.derived
        self.is_negated |= run.convention.value < 0
        return run.returned

    def judge(self, statements: Sequence[Statement]) -> None:
        self.statements = statements
        steps = [s for s in statements if isinstance(s, Grid | Pivot)]
        self.last_step = max((step.line for step in steps), default=0)
        if steps or any(isinstance(s, Basis) for s in statements):
            grids = [s for s in steps if isinstance(s, Grid)]
            self.run = SimplexRun(self.examiner.systems, grids)
            self.commentary = Commentary(self.run, [s for s in steps if isinstance(s, Pivot)])
        for group in _grouped(statements):
            first = group[0]
            try:
                if isinstance(first, Values):
                    self.findings += self._values([s for s in group if isinstance(s, Values)])
                else:
                    self.findings += self._other(first)
            except InputError as error:
                self.findings.append(Spot(first.line, "other").unreadable(error.cause))

    def _sources(self) -> list[Derived]:
        return [*self.derived, *(self.run.derived() if self.run else ())]

    def _other(self, statement: Statement) -> list[Finding]:
        match statement, self.commentary:
            case Unreadable(line, reason), _:
                return [Spot(line, "other").unreadable(reason)]
            case Slip(line, reason), _:
                return [Spot(line, "other").wrong(reason)]
            case Status() as status, _:
                return [self._status(status)]
            case Range() as interval, _:
                return [self.examiner.ranges.judge(interval, self._sources())]
            case Inequality() as inequality, _:
                return [judge_inequality(self.key, inequality)]
            case Program() as program, _:
                return self._program(program)
            case Grid() as grid, Commentary() as commentary:
                return [commentary.run.judge(grid)]
            case Pivot() as pivot, Commentary() as commentary:
                return [commentary.pivot(pivot)]
            case Basis() as basis, Commentary() as commentary:
                return [commentary.basis(basis, is_on_the_way=basis.line < self.last_step)]
        return []

    def _status(self, statement: Status) -> Finding:
        if statement.about == "dual":
            key = Key(self.key.relaxed.dual, self.key.clock, "the dual")
            return replace(judge_status(key, statement), kind="other")
        is_on_the_way = statement.line < self.last_step or statement.status == "optimal"
        is_of_step = statement.about == "step" or (statement.about == "either" and is_on_the_way)
        if self.commentary and is_of_step and (finding := self.commentary.status(statement)):
            return finding
        finding = judge_status(self.key, statement, self._sources())
        return replace(finding, kind="other") if statement.status == "feasible" else finding

    def _program(self, program: Program) -> list[Finding]:
        findings, self.own_duals, self.dual_way = judge_program(self.key, program)
        self.dual_name = program.problem.objective_name.lower()
        if faults(findings):
            result, line = self.key.clock.solve(program.problem.relaxation()), findings[0].line
            prices = None
            if result.x and self.own_duals:
                prices = dict.fromkeys(self.key.relaxed.explicit.row_names, ZERO)
                for slot in self.own_duals:
                    prices |= {
                        n: f * result.x[slot.name] for n, f in slot.form.coefficients.items()
                    }
            value = result.objective and self.dual_way * result.objective
            self.derived.append(
                Derived(
                    f"your dual, and its mistake on line {line}",
                    line,
                    objective=value,
                    prices=prices,
                )
            )
        return findings

    def _values(self, group: list[Values]) -> list[Finding]:
        first, key = group[0], self.key
        family = _VECTORS.get(first.topic)
        if family is None and len(first.numbers) != 1:
            raise InputError(f"One number is expected here, not {len(first.numbers)}.")
        if (
            first.topic == "reduced_costs"
            and first.symbol == "r"
            and key.result.status == "unbounded"
        ):
            family = "ray"
        if family == "x":
            return self._point(group)
        if family == "duals":
            return self._duals(group)
        if family == "reduced_costs":
            return self._on_the_way(judge_reduced_costs(key, group, self._sources()), group)
        if family == "ray" and key.result.status != "infeasible":
            return judge_ray(key, self.names, group)
        if family is not None:
            return judge_farkas(key, group)[0]
        return self._on_the_way([self._number(first, first.numbers[0])], group)

    def _is_on_the_way(self, statement: Values) -> bool:
        """Whether a value is read from a tableau before the last, or is called initial or current."""
        is_between = (
            self.run is not None and bool(self.run.stands) and statement.line < self.last_step
        )
        return "final" not in statement.tags and (is_between or "current" in statement.tags)

    def _on_the_way(self, findings: list[Finding], group: list[Values]) -> list[Finding]:
        """Reading a tableau that is not the last is no mistake."""
        if not self._is_on_the_way(group[0]):
            return findings
        return [
            Finding(f.line, "trial", "correct", "This is read correctly from the work so far.")
            if f.is_read_off
            else f
            for f in findings
        ]

    def _point(self, group: list[Values]) -> list[Finding]:
        key, first = self.key, group[0]
        earlier = [
            s for s in self.statements if isinstance(s, Values) and 0 <= first.line - s.line <= 1
        ]
        is_tried = "feasible" in first.tags or (
            "current" in first.tags and not (self.run and self.run.stands)
        )
        is_start = key.result.status == "unbounded" and any(
            (isinstance(s, Status) and s.status == "unbounded")
            or (isinstance(s, Values) and s.topic == "ray")
            for s in self.statements
        )
        is_optimal = not is_start and not (is_tried and "final" not in first.tags)
        judge = PointJudge(key, self.names, "x" if is_optimal else "trial")
        findings = self._on_the_way(judge.judge(group, self._sources(), optimal=is_optimal), group)
        if faults(findings) and any(s.topic == "relaxation" for s in earlier):
            return PointJudge(key.relaxed, self.names, "other").judge(group)
        if judge.point is not None:
            value, line = key.problem.value_at(judge.point), first.line
            if any(finding.kind == "x" and not finding.passed for finding in findings):
                self.derived.append(
                    Derived(
                        f"your wrong point on line {line}", line, objective=value, x=judge.point
                    )
                )
            elif not is_optimal:
                self.derived.append(
                    Derived(f"your point on line {line}", line, "is not optimal.", objective=value)
                )
        return findings

    def _duals(self, group: list[Values]) -> list[Finding]:
        key, examiner = self.key, self.examiner
        problem = key.problem
        if key.result.status == "infeasible" and not faults(farkas := judge_farkas(key, group)[0]):
            return farkas
        if problem.has_integers and problem.coupling:
            slots = [point_slots(s, examiner.lagrangian, self.names, Convention()) for s in group]
            if all(slots):
                return judge_multipliers(
                    examiner.lagrangian, group, [k for own in slots for k in own or ()]
                )
        if problem.has_integers and problem.master and key.result.x is not None:
            findings = DualJudge(examiner.benders.subproblem(key.result.x)).judge(group)
            if not faults(findings):
                return findings
        judge = DualJudge(key)
        findings = self._on_the_way(judge.judge(group, self._sources(), self.own_duals), group)
        if judge.prices is not None and faults(findings):
            line, value = group[0].line, key.relaxed.dual.value_at(judge.prices)
            self.derived.append(
                Derived(
                    f"your wrong duals on line {line}", line, objective=value, prices=judge.prices
                )
            )
        return findings

    def _number(self, statement: Values, number: Written) -> Finding:
        key, line, topic = self.key, statement.line, statement.topic
        if topic in ("lower", "upper"):
            return judge_true_bound(key, line, number, is_lower=topic == "lower")
        if topic == "objective" and statement.at:
            return self._evaluation(statement, number)
        is_of_dual = "dual" in statement.tags or (
            bool(self.dual_name) and statement.symbol == self.dual_name
        )
        if topic == "objective" and not (is_of_dual and key.problem.has_integers):
            is_negated = (
                is_of_dual and self.dual_way < 0 and number.fit(key.result.objective or ZERO) == OFF
            )
            return judge_objective(
                key, line, number.negated() if is_negated else number, self._sources()
            )
        if topic == "relaxation" or (
            topic in ("objective", "dual_bound") and not key.problem.coupling
        ):
            return replace(judge_objective(key.relaxed, line, number, ()), kind="bound")
        if topic in ("objective", "dual_bound", "gap"):
            return self._dual_bound(statement, number)
        raise InputError("This belongs to a Lagrangian or Benders run. Add --coupling or --master.")

    def _evaluation(self, statement: Values, number: Written) -> Finding:
        """z(4, 6) = 10."""
        spot, problem, at = Spot(statement.line, "trial"), self.key.problem, statement.at or ()
        if len(at) != len(problem.variables):
            return spot.unreadable(f"A point has {len(problem.variables)} numbers.")
        value = problem.value_at(
            dict(zip(problem.variable_names, (n.value for n in at), strict=True))
        )
        if (fit := number.fit(value)) == OFF:
            return spot.wrong("This is not the objective at that point.", f"It is {show(value)}.")
        return spot.right(fit, "This is the objective at that point.", f"it is {show(value)}")

    def _dual_bound(self, statement: Values, number: Written) -> Finding:
        key, is_gap = self.key, statement.topic == "gap"
        bound = (
            self.examiner.lagrangian.best[1]
            if key.problem.coupling
            else key.relaxed.result.objective
        )
        spot, noun = Spot(statement.line, "dual_bound"), "the Lagrangian dual's optimum"
        values = [] if bound is None else [bound, -bound][: 1 + self.is_negated]
        if is_gap:
            optimum, noun = key.result.objective, "the duality gap"
            spot = Spot(statement.line, "bound")
            values = [] if bound is None or optimum is None else [abs(optimum - bound)]
        for value in values:
            if (fit := number.fit(value)) != OFF:
                return spot.right(fit, f"This is {noun}.", f"it is {show(value)}")
        finding = spot.wrong(
            f"This is not {noun}.", f"It is {show(values[0])}." if values else "That is not finite."
        )
        sources = (
            s for s in self.derived if s.objective is not None and number.fit(s.objective) != OFF
        )
        return next((source.explain(finding) for source in sources if not is_gap), finding)


def _with_ranges_joined(findings: list[Finding]) -> list[Finding]:
    """An allowable increase and an allowable decrease make a whole range."""
    halves = [f for f in findings if f.kind in ("rhs_range", "cost_range") and not f.complete]
    ends = {(f.kind, f.covers, f.says) for f in halves}
    counts = Counter((kind, covers) for kind, covers, _ in ends)
    return [replace(f, complete=True) if counts[f.kind, f.covers] > 1 else f for f in findings]


def _grouped(statements: Sequence[Statement]) -> list[list[Statement]]:
    """Each statement alone, except that the entries of one vector go together."""
    groups: list[list[Statement]] = []
    open_groups: dict[str, tuple[list[Statement], set[object]]] = {}
    for statement in statements:
        family = _VECTORS.get(statement.topic) if isinstance(statement, Values) else None
        if isinstance(statement, Grid | Pivot | Program):
            open_groups.clear()
        if family is None or not isinstance(statement, Values):
            groups.append([statement])
            continue
        mood = f"{family} {sorted(statement.tags & {'current', 'feasible'})}"
        entry = (
            statement.topic,
            statement.symbol if family == "x" else "",
            statement.name,
            statement.index,
        )
        whole = (*entry[:2], None, None)
        group, seen = open_groups.get(mood, ([], set()))
        if not group or entry in seen or (family != "x" and (whole in seen or entry == whole)):
            group, seen = open_groups[mood] = [], set()
            groups.append(group)
        group.append(statement)
        seen.add(entry)
    return groups
