"""The shape that the three methods share: rounds that tighten two proven bounds until they meet.

    with loop:
        for _ in loop.rounds():
            ...solve the subproblems, offer bounds and points, add cuts, solve the master...
            loop.record(step)

A limit or Ctrl-C ends the `with` block early, and what was proven until then stands.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Self, TypeVar

from exactdecomp.decomposition.inputs import AnyProblem, linear_part, require_count
from exactdecomp.decomposition.structure import Structure
from exactdecomp.model.errors import InputError, LimitError, VerificationError
from exactdecomp.model.finite import FiniteProblem
from exactdecomp.model.linear import Vector, in_lowest_terms
from exactdecomp.model.numbers import ZERO
from exactdecomp.model.problem import Problem
from exactdecomp.proof.bounds import has_crossed_bounds
from exactdecomp.proof.certificate import Certificate, Leaf, Proof
from exactdecomp.proof.points import check_point
from exactdecomp.proof.result import Result, Status
from exactdecomp.proof.verifier import verify
from exactdecomp.solver.budget import STOPS, Budget, stop_reason


@dataclass(frozen=True, kw_only=True)
class Iteration:
    """Round `k`, from 1, and the best bounds on the optimum after it, in the user's sense."""

    k: int = 0
    lower: Fraction | None = None
    upper: Fraction | None = None


@dataclass(frozen=True, kw_only=True, repr=False)
class LoopResult(Result):
    """For a FiniteProblem, `finite` is that problem and `problem` is its lifted form."""

    structure: Structure
    finite: FiniteProblem | None = None


Progress = Callable[[Iteration], object]
AnyLoopResult = TypeVar("AnyLoopResult", bound=LoopResult)


class Loop:
    """A run: its limits, its rounds so far, and the best point and bound with their proofs."""

    def __init__(
        self,
        problem: AnyProblem,
        budget: Budget | None = None,
        *,
        iteration_limit: int | None = None,
        executor: Executor | None = None,
        progress: Progress | None = None,
    ) -> None:
        _check_options(iteration_limit, executor, progress)
        self.problem = linear_part(problem)
        self.finite = problem if isinstance(problem, FiniteProblem) else None
        self.is_lp = not self.finite and not self.problem.has_integers
        self.budget = budget or Budget()
        self.iteration_limit = iteration_limit
        self.executor = executor
        self.progress = progress
        self.iterations: list[Any] = []
        self.notes: list[str] = []
        self.stopped = False
        # A value and its evidence change together, so that Ctrl-C cannot separate them.
        self.best_point: tuple[Fraction, Vector] | None = None
        self.best_bound: tuple[Fraction, Proof] | None = None
        self.ray: Vector | None = None
        self.contradiction: Proof | None = () if has_crossed_bounds(self.problem) else None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, stop: BaseException | None, traceback: object) -> bool:
        if not isinstance(stop, STOPS):
            return False
        self.stopped = True
        self.notes.append(stop_reason(stop))
        return True

    def rounds(self) -> Iterator[int]:
        """Count the rounds, until the problem proves infeasible or unbounded or a limit is met."""
        while self.status not in ("infeasible", "unbounded"):
            self.budget.check()
            if len(self.iterations) == self.iteration_limit:
                raise LimitError(f"The iteration limit of {self.iteration_limit:,} was reached.")
            yield len(self.iterations) + 1

    def record(self, step: Iteration) -> None:
        """Keep a round's step, with the bounds as they now stand."""
        lower, upper = (self.bound, self.objective)[:: self.problem.sign]
        self.iterations.append(replace(step, k=len(self.iterations) + 1, lower=lower, upper=upper))
        if self.progress:
            self.progress(self.iterations[-1])

    def offer_point(self, x: Vector) -> None:
        """A feasible point. It replaces the best one unless it is worse."""
        value = self.problem.value_at(x)
        if self.objective is None or self.problem.sign * (value - self.objective) <= 0:
            self.best_point = value, {name: x[name] for name in self.problem.variable_names}

    def offer_bound(self, value: Fraction, proof: Proof) -> None:
        if self.bound is None or self.problem.sign * (value - self.bound) > 0:
            self.best_bound = value, proof

    def offer_ray(self, ray: Vector) -> None:
        """An improving ray. With any feasible point it makes the problem unbounded."""
        self.ray = in_lowest_terms({n: ray.get(n, ZERO) for n in self.problem.variable_names})

    def is_feasible(self, x: Vector) -> bool:
        return is_feasible(self.problem, x) and (self.finite is None or self.finite.holds(x))

    @property
    def objective(self) -> Fraction | None:
        return None if self.best_point is None else self.best_point[0]

    @property
    def bound(self) -> Fraction | None:
        return None if self.best_bound is None else self.best_bound[0]

    @property
    def status(self) -> Status:
        if self.contradiction is not None:
            return "infeasible"
        if self.best_point and self.ray is not None:
            return "unbounded"
        if self.best_point and self.bound == self.objective:
            return "optimal"
        return "limit" if self.stopped else "bound"

    def result(self, kind: type[AnyLoopResult], **more: Any) -> AnyLoopResult:
        """What has been proven, verified against the original problem."""
        result = kind(
            problem=self.problem,
            finite=self.finite,
            status=self.status,
            notes=tuple(self.notes),
            **{"iterations": tuple(self.iterations), **self._claims(), **more},
        )
        verify(self.finite or self.problem, result)
        return result

    def _claims(self) -> dict[str, Any]:
        if self.contradiction is not None:
            return {"certificate": Certificate(self.contradiction)}
        objective, x = self.best_point or (None, None)
        if self.status == "unbounded":
            return {"x": x, "certificate": Certificate(ray=self.ray)}
        bound, proof = self.best_bound or (None, ())
        if self.status != "optimal":
            return {
                "objective": objective,
                "x": x,
                "bound": bound,
                "certificate": Certificate(proof),
            }
        if not self.is_lp:
            return {"objective": objective, "x": x, "certificate": Certificate(proof)}
        (leaf,) = proof
        assert isinstance(leaf, Leaf)
        sign, names = self.problem.sign, self.problem.row_names
        duals = {name: -sign * leaf.weights.get(name, ZERO) for name in names}
        return {"objective": objective, "x": x, "duals": duals}


def is_feasible(problem: Problem, x: Vector) -> bool:
    try:
        check_point(problem, x)
    except VerificationError:
        return False
    return True


def _check_options(iteration_limit: object, executor: object, progress: object) -> None:
    if iteration_limit is not None:
        require_count("iteration_limit", iteration_limit)
    if executor is not None and not isinstance(executor, Executor):
        raise InputError(
            f"executor: {type(executor).__name__} is not a concurrent.futures.Executor",
            "For a Dask client, pass client.get_executor().",
        )
    if progress is not None and not callable(progress):
        raise InputError("progress: expected a function", "It is called with each iteration.")
