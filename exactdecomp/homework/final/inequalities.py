"""Cuts outside any loop."""

from dataclasses import replace

from exactdecomp.homework.findings import Finding, Spot, show_point
from exactdecomp.homework.key import Key
from exactdecomp.homework.loops.methods import greatest
from exactdecomp.homework.reading.statements import Inequality
from exactdecomp.homework.regions import Form
from exactdecomp.homework.written import EXACT


def judge_inequality(key: Key, statement: Inequality) -> Finding:
    """A cut in the problem's own variables, such as Gomory's: it must keep every feasible point."""
    spot = Spot(statement.line, "cut")
    form = Form({n: term.value for n, term in statement.terms.items()}, -statement.rhs.value)
    sides = [form.times(way) for way in {"<=": (1,), ">=": (-1,)}.get(statement.relation, (1, -1))]
    for side in sides:
        excess = greatest(key, side, key.problem.variable_names)
        if not excess.is_valid:
            return spot.wrong(
                "This cut is not valid.", f"It cuts off {show_point(excess.point or {})}."
            )
    finding = spot.right(EXACT, "This cut is valid.", evidence="It cuts off no feasible point.")
    # One that the LP relaxation already implies cuts nothing off.
    slack = (greatest(key.relaxed, side, ()).is_valid for side in sides)
    return replace(finding, complete=not all(slack))
