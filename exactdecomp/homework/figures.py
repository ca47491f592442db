"""Single numbers outside a run: the optimum, bounds on it, and the objective at some point."""

from collections.abc import Sequence
from dataclasses import replace

from exactdecomp.homework.examiner import Examiner
from exactdecomp.homework.final.outcomes import judge_objective
from exactdecomp.homework.findings import Derived, Finding, Spot, show
from exactdecomp.homework.loops.bounds import judge_true_bound
from exactdecomp.homework.reading.statements import Topic, Values
from exactdecomp.homework.written import OFF
from exactdecomp.model.errors import InputError
from exactdecomp.model.problem import Problem

_SWAPPED: dict[Topic, Topic] = {"lower": "upper", "upper": "lower"}


def judge_figure(
    examiner: Examiner, statement: Values, derived: Sequence[Derived], *, may_be_negated: bool
) -> Finding:
    """`may_be_negated` if the student has been minimising the negative of the objective."""
    finding = _judge(examiner, statement, derived)
    if finding.passed or not may_be_negated:
        return finding
    topic = _SWAPPED.get(statement.topic, statement.topic)
    negated = replace(statement, topic=topic, numbers=(statement.numbers[0].negated(),))
    other = _judge(examiner, negated, ())
    says = f"{other.says[:-1]}, for the negated objective."
    return replace(other, says=says) if other.passed else finding


def _judge(examiner: Examiner, statement: Values, derived: Sequence[Derived]) -> Finding:
    key, line, topic, number = examiner.key, statement.line, statement.topic, statement.numbers[0]
    if topic in _SWAPPED:
        return judge_true_bound(key, line, number, is_lower=topic == "lower")
    if topic == "objective" and statement.at:
        return _evaluation(key.problem, statement)
    if topic == "objective" and not ("dual" in statement.tags and key.problem.has_integers):
        return judge_objective(key, line, number, derived)
    if topic == "relaxation" or (topic in ("objective", "dual_bound") and not key.problem.coupling):
        return replace(judge_objective(key.relaxed, line, number, derived), kind="bound")
    if topic in ("objective", "dual_bound", "gap"):
        return _of_the_dual(examiner, statement, derived)
    raise InputError("this belongs to a loop", "Name its split with --coupling or --master.")


def _evaluation(problem: Problem, statement: Values) -> Finding:
    """z(4, 6) = 10."""
    spot, at = Spot(statement.line, "trial"), [number.value for number in statement.at or ()]
    if len(at) != len(problem.variables):
        raise InputError(f"a point has {len(problem.variables)} numbers")
    value = problem.value_at(dict(zip(problem.variable_names, at, strict=True)))
    if (fit := statement.numbers[0].fit(value)) == OFF:
        return spot.wrong("This is not the objective at that point.", f"It is {show(value)}.")
    return spot.right(fit, "This is the objective at that point.", f"it is {show(value)}")


def _of_the_dual(examiner: Examiner, statement: Values, derived: Sequence[Derived]) -> Finding:
    """The best Lagrangian bound, or the gap to it. With no row relaxed, that is the LP's."""
    key, number = examiner.key, statement.numbers[0]
    value = examiner.lagrangian.best[1] if key.problem.coupling else key.relaxed.result.objective
    spot, noun = Spot(statement.line, "dual_bound"), "the Lagrangian dual's optimum"
    if statement.topic == "gap":
        spot, noun, derived = Spot(statement.line, "bound"), "the duality gap", ()
        optimum = key.result.objective
        value = None if value is None or optimum is None else abs(optimum - value)
    if value is None:
        return spot.wrong(f"This is not {noun}.", "That is not finite.")
    if (fit := number.fit(value)) != OFF:
        return spot.right(fit, f"This is {noun}.", f"it is {show(value)}")
    finding = spot.wrong(f"This is not {noun}.", f"It is {show(value)}.")
    sources = (s for s in derived if s.objective is not None and number.fit(s.objective) != OFF)
    return next((source.explain(finding) for source in sources), finding)
