"""Whether a change of basis is one that some simplex method allows, and if not, why not.

No rule of choice is demanded: any improving column may enter, and any tied row may leave.
"""

from typing import NamedTuple

from exactdecomp.homework.findings import show
from exactdecomp.homework.tableaux.stands import Stand, first_stand


class Fault(NamedTuple):
    says: str
    evidence: str = ""


def pivot_fault(stand: Stand, row: int, column: int) -> Fault | None:
    if not stand.rows[row][column]:
        return Fault(f"The pivot for {_exchange(stand, row, column)} is zero.")
    if stand.is_artificial(row) and not stand.rows[row][-1]:
        return None  # Driving out an artificial moves nothing.
    after = stand.pivot(row, column)
    if not stand.negative_rows:
        fault = _entering_fault(stand, column) or _ratio_fault(stand, row, column)
        is_dual_step = stand.is_artificial(row) and all(map(_is_dual_feasible, (stand, after)))
        is_start = stand.is_artificial(row) and not after.negative_rows
        return None if is_dual_step or is_start else fault
    if stand.layout[column].is_artificial and len(after.negative_rows) < len(stand.negative_rows):
        return _shared_fault(stand, after, row, column)
    if not stand.improving:
        return _dual_fault(stand, after, row, column)
    return _first_phase_fault(stand, after, row, column)


def _is_dual_feasible(stand: Stand) -> bool:
    costs = zip(stand.layout, stand.guide or stand.costs, strict=False)
    return all(cost >= 0 or column.is_artificial for column, cost in costs)


def _exchange(stand: Stand, row: int, column: int) -> str:
    return f"{stand.names[column]} entering and {stand.basic_name(row)} leaving"


def _gain(stand: Stand, column: int) -> int:
    """1 if the column improves the objective that is being worked on, -1 if it worsens it."""
    if stand.guide is not None and not _is_dual_feasible(stand):
        cost = stand.guide[column]
    elif stand.positive_artificials or stand.sums[column] < 0:
        cost = stand.sums[column] or stand.costs[column]
    else:
        cost = stand.costs[column]
    return 1 if cost < 0 or (cost and stand.layout[column].kind == "free") else -bool(cost)


def _entering_fault(stand: Stand, column: int) -> Fault | None:
    name, gain = stand.names[column], _gain(stand, column)
    better = [
        n
        for k, n in enumerate(stand.names)
        if _gain(stand, k) > 0 and not stand.layout[k].is_artificial
    ]
    if gain > 0 or (not gain and not better):
        return None
    evidence = f"{' or '.join(better[:3])} can enter." if better else "No column improves it."
    if stand.positive_artificials and stand.sums[column] > 0:
        return Fault(f"{name} should not enter: it makes the artificials larger.", evidence)
    if not gain:
        return Fault(f"{name} should not enter: its reduced cost is zero.", evidence)
    sense = stand.system.key.problem.sense
    other = "max" if sense == "min" else "min"
    says = f"{name} should not enter: it makes the objective worse."
    return Fault(f"{says} That is the rule for a {other}, and this is a {sense}.", evidence)


def _least_rows(stand: Stand, column: int) -> list[int]:
    way = -1 if stand.layout[column].kind == "free" and stand.costs[column] > 0 else 1
    ratios = {
        k: row[-1] / (way * row[column])
        for k, row in enumerate(stand.rows)
        if way * row[column] > 0 and stand.is_limited(k)
    }
    return [k for k, ratio in ratios.items() if ratio == min(ratios.values())]


def _ratio_fault(stand: Stand, row: int, column: int) -> Fault | None:
    least = _least_rows(stand, column)
    if row in least:
        return None
    says = f"The ratio test fails for {_exchange(stand, row, column)}."
    if not least:
        return Fault(f"{says} Only a positive entry can be a pivot.", "This column has none.")
    evidence = f"The least ratio is {stand.ratio(least[0], column)}"
    if stand.rows[row][column] < 0:
        return Fault(f"{says} Only a positive entry can be a pivot.", f"{evidence}.")
    return Fault(
        f"{says} It makes a right-hand side negative.",
        f"{evidence}, not {stand.ratio(row, column)}.",
    )


def _shared_fault(stand: Stand, after: Stand, row: int, column: int) -> Fault | None:
    if not after.negative_rows or stand.layout[column].kind != "shared":
        return None
    worst = min(stand.negative_rows, key=lambda k: stand.rows[k][-1])
    says = f"With {_exchange(stand, row, column)}, a right-hand side stays negative."
    return Fault(says, f"The most negative row must leave, which is {stand.basic_name(worst)}.")


def _dual_fault(stand: Stand, after: Stand, row: int, column: int) -> Fault | None:
    entries = stand.rows[row]
    is_unmet = row in stand.negative_rows or row in stand.positive_artificials
    if not is_unmet:
        name = stand.basic_name(stand.negative_rows[0])
        says = f"{stand.basic_name(row)} should not leave: its right-hand side is not negative."
        return Fault(says, f"In the dual simplex method a negative row leaves, such as {name}.")
    if entries[column] * entries[-1] > 0 and not after.improving:
        return None
    ratios = {
        k: stand.costs[k] / abs(entry)
        for k, entry in enumerate(entries[:-1])
        if entry * entries[-1] > 0 and k not in stand.basis and not stand.layout[k].is_artificial
    }
    says = f"The dual ratio test fails for {_exchange(stand, row, column)}."
    if entries[column] * entries[-1] < 0:
        says += " Only a negative entry can be a pivot."
    else:
        says += " It gives a reduced cost the wrong sign."
    if not ratios:
        return Fault(says, "This row has none, which shows that the problem is infeasible.")
    best = min(ratios, key=ratios.__getitem__)
    return Fault(says, f"The least ratio is {show(ratios[best])} for {stand.names[best]}.")


def _first_phase_fault(stand: Stand, after: Stand, row: int, column: int) -> Fault | None:
    """With neither side feasible, a pivot must work on a negative row, or reach a feasible side."""
    on_negative = row in stand.negative_rows and stand.rows[row][column] < 0
    relieves = any(stand.rows[k][column] < 0 for k in stand.negative_rows)
    adds_none = set(after.negative_rows) <= set(stand.negative_rows)
    if (
        on_negative
        or stand.is_artificial(row)
        or (relieves and adds_none)
        or not after.negative_rows
    ):
        return None
    name = stand.basic_name(stand.negative_rows[0])
    return Fault(
        f"Phase 1 was skipped: {name} is negative, and this pivot does not mend that.",
        "The primal simplex method needs a feasible start.",
    )


def half_fault(stand: Stand, row: int | None, column: int | None) -> Fault | None:
    """For a pivot of which only one side is named: the least fault of any way to complete it."""
    if column is not None and not stand.negative_rows:
        fault = _entering_fault(stand, column)
        if fault is None or not stand.positive_artificials:
            return fault
    pairs = [
        (r, k)
        for r in (range(len(stand.rows)) if row is None else [row])
        for k in (range(len(stand.layout)) if column is None else [column])
        if k not in stand.basis and stand.rows[r][k]
    ]
    faults = [pivot_fault(stand, *pair) for pair in pairs]
    if None in faults or (row in stand.negative_rows and column is None):
        return None
    name = stand.names[column] if column is not None else stand.basic_name(row or 0)
    verb = "enter" if column is not None else "leave"
    return Fault(f"No legal pivot lets {name} {verb} here.")


def _leap_fault(before: Stand, after: Stand) -> Fault | None:
    """Over several pivots, what was feasible stays so, and the objective is no worse."""
    if not before.negative_rows and not before.positive_artificials:
        if after.negative_rows:
            return Fault("A ratio test failed on the way here: a right-hand side is negative.")
        if after.costs[-1] < before.costs[-1] and not after.positive_artificials:
            return Fault("The objective is worse than in the tableau before.")
    elif not before.improving and after.improving and after.negative_rows:
        return Fault("A dual ratio test failed on the way here: a reduced cost has the wrong sign.")
    return None


def fault_between(before: Stand, after: Stand) -> Fault | None:
    entered, left = list(after.basic - before.basic), list(before.basic - after.basic)
    if not entered or not set(entered) <= set(before.layout):
        return None
    if len(entered) > 1:
        return _leap_fault(before, after)
    row = before.basis.index(before.layout.index(left[0]))
    return pivot_fault(before, row, before.layout.index(entered[0]))


def first_fault(stand: Stand, *, is_alone: bool) -> Fault | None:
    """The first tableau shown may be that of any basis that a feasible start can lead to.

    One that is only dual feasible may be a restart after a change, unless it is all that is shown
    and is one failed ratio test away from the start.
    """
    start = first_stand(stand.system)
    if start is None or not start.is_feasible or not stand.negative_rows:
        return None
    is_next = len(stand.basic - start.basic) == 1
    return fault_between(start, stand) if stand.improving or (is_next and is_alone) else None
