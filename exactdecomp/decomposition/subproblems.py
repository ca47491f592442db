"""Solves the blocks, here or through an Executor, and keeps a growing master quick."""

from concurrent.futures import Executor

from exactdecomp.solver.branch_and_bound import optimize
from exactdecomp.solver.budget import Budget
from exactdecomp.solver.engine import Engine, fits_tableau, open_engine
from exactdecomp.solver.outcome import Outcome, finished
from exactdecomp.solver.simplex import Simplex

# A master's size is looked at once in so many new rows or columns.
REFIT_EVERY = 16


def solve_blocks(engines: list[Engine], budget: Budget, executor: Executor | None) -> list[Outcome]:
    """Each engine's outcome. Raises LimitError if one was stopped.

    An engine travels to its worker and comes back with its new basis, which replaces it in the
    list. So the pivots, and every tie, are the same wherever it is solved.
    """
    if executor is None:
        return [finished(optimize(engine, budget)) for engine in engines]
    futures = [executor.submit(_solve, engine, budget) for engine in engines]
    try:
        solved = [future.result() for future in futures]
    except BaseException:
        for future in futures:
            future.cancel()
        raise
    engines[:] = [engine for engine, _ in solved]
    return [finished(outcome) for _, outcome in solved]


def refitted(engine: Engine) -> Engine:
    """A master's engine or, once it has outgrown the tableau, a new one that suits its size."""
    if isinstance(engine, Simplex) and not fits_tableau(problem := engine.problem):
        return open_engine(problem)
    return engine


def _solve(engine: Engine, budget: Budget) -> tuple[Engine, Outcome]:
    # A copy, since an executor that retries or caches tasks expects their arguments to stay put.
    engine = engine.copy()
    return engine, optimize(engine, budget)
