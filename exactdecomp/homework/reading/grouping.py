"""Which statements are entries of one vector."""

from collections.abc import Sequence

from exactdecomp.homework.reading.statements import (
    Grid,
    Pivot,
    Program,
    Statement,
    Values,
)

_VECTORS = ("x", "slacks", "duals", "reduced_costs", "ray", "farkas")


def grouped(statements: Sequence[Statement]) -> list[list[Statement]]:
    """Each statement alone, except that the entries of one vector go together, even if apart."""
    groups: list[list[Statement]] = []
    open_groups: dict[object, tuple[list[Statement], set[object]]] = {}
    for statement in statements:
        if isinstance(statement, Grid | Pivot | Program):
            open_groups.clear()
        if not isinstance(statement, Values) or statement.topic not in _VECTORS:
            groups.append([statement])
            continue
        is_point = statement.topic in ("x", "slacks")
        vector = "x" if is_point else statement.topic, statement.tags & {"current", "feasible"}
        whole = statement.topic, statement.symbol if is_point else "", None, None
        entry = *whole[:2], statement.name, statement.index
        group, seen = open_groups.get(vector, ([], set()))
        if not group or entry in seen or (not is_point and whole in (entry, *seen)):
            group, seen = open_groups[vector] = [], set()
            groups.append(group)
        group.append(statement)
        seen.add(entry)
    return groups
