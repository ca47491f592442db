"""Dantzig-Wolfe's loop, which is also the cutting-plane method on the Lagrangian dual."""

from dataclasses import replace

from exactdecomp.decomposition.column_master import ColumnMaster
from exactdecomp.decomposition.loop import Loop
from exactdecomp.decomposition.relaxation import Prices
from exactdecomp.decomposition.repair import Repair, with_repair
from exactdecomp.solver.branch_and_bound import optimize
from exactdecomp.solver.engine import open_engine
from exactdecomp.solver.outcome import finished


def generate_columns(master: ColumnMaster, prices: Prices, repair: Repair | None = None) -> None:
    """Price, add columns and solve the master, until the best φ meets the master's value."""
    relaxation, loop = master.relaxation, master.relaxation.loop
    for _ in loop.rounds():
        evaluation = relaxation.evaluate(prices.u, phase=prices.phase)
        step = with_repair(loop, relaxation.visit(evaluation, phase=prices.phase), repair)
        if step.value is not None and prices.value is not None:
            step = replace(step, reduced_cost=step.value - prices.value)
        if loop.status == "infeasible" or _is_dual_optimum(loop, prices):
            loop.record(step)
            break
        columns = master.improving(evaluation)
        master.add(columns)
        next_prices = solve_master(master)
        loop.record(replace(step, columns=tuple(columns), master=next_prices))
        if next_prices is None or _is_dual_optimum(loop, next_prices):
            break
        prices = next_prices
    # Among equally good points, the answer is the one that the weights give.
    _offer_weights(master)


def solve_master(master: ColumnMaster) -> Prices | None:
    """Solve the master and hand what it proves to the loop. None if it is unbounded."""
    loop = master.relaxation.loop
    prices = master.solve()
    _offer_weights(master)
    if prices is None:
        assert master.outcome is not None and master.outcome.ray is not None
        loop.offer_ray(master.recover(master.outcome.ray))
        if loop.best_point is None:
            _find_integer_point(loop)
    return prices


def _is_dual_optimum(loop: Loop, prices: Prices) -> bool:
    return prices.phase == 2 and prices.value is not None and prices.value == loop.bound


def _offer_weights(master: ColumnMaster) -> None:
    loop = master.relaxation.loop
    if master.weights is not None:
        x = master.recover(master.weights)
        if loop.is_lp or loop.is_feasible(x):
            loop.offer_point(x)


def _find_integer_point(loop: Loop) -> None:
    """With an improving ray the problem is unbounded, unless it has no integer point at all."""
    outcome = finished(optimize(open_engine(replace(loop.problem, objective={})), loop.budget))
    if outcome.x is None:
        loop.contradiction = outcome.proof
    else:
        loop.offer_point(outcome.x)
