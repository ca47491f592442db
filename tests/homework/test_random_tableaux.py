"""No false verdict either way, on simplex runs with random legal pivots and conventions."""

import random
from dataclasses import dataclass, replace
from fractions import Fraction

import pytest

from exactdecomp.homework.checker import check
from tests.homework import student

SEEDS = range(40)


@dataclass
class Style:
    objective_first: bool
    sign: int
    z_column: bool
    header: bool
    labels: bool
    shuffles: bool
    big_m: bool
    both_rows: bool
    drops_artificials: bool
    names_pivots: bool

    @classmethod
    def random(cls, rng):
        first, *flags = (rng.random() < 0.5 for _ in range(9))
        return cls(first, rng.choice([1, -1]), *flags)


def cells_of(rng, table, style):
    """The header, and each row as [label, (number, factor of M), ...]."""
    is_dropping = style.drops_artificials and table.phase == 2 and not style.big_m
    kept = [
        k for k in range(len(table.names)) if not is_dropping or k in table.proper + table.basis
    ]
    zeros = [0] * len(table.z)

    def row(label, numbers, factors=zeros, sign=1, z=0):
        cells = [(sign * numbers[k], sign * factors[k]) for k in [*kept, -1]]
        return [label, *[(z, 0)] * style.z_column, *cells]

    body = [row(table.names[k], r) for k, r in zip(table.basis, table.rows, strict=True)]
    if style.shuffles:
        rng.shuffle(body)
    objectives = [row("z", table.z, (style.big_m and table.w) or zeros, style.sign, 1)]
    if table.phase == 1 and not style.big_m:
        objectives = objectives * style.both_rows + [row("w", table.w, zeros, style.sign, 1)]
    header = ["z"] * style.z_column + [table.names[k] for k in kept] + ["rhs"]
    return header, objectives + body if style.objective_first else body + objectives


def write(rng, grids, tables, style, places=None):
    """The answer, and the line of each tableau's first row."""

    def text(number, factor):
        if factor:
            return f"{number}{'+' if factor > 0 else '-'}{abs(factor)}M"
        is_rounded = places and Fraction(number).denominator != 1
        return student.decimal(rng, number, places) if is_rounded else str(number)

    lines, starts = [], []
    for (header, rows), before, table in zip(grids, [None, *tables], tables, strict=False):
        if style.names_pivots and before and before.basis != table.basis:
            (entering,), (leaving,) = (
                set(a.basis) - set(b.basis) for a, b in [(table, before), (before, table)]
            )
            lines.append(f"{table.names[entering]} enters, {table.names[leaving]} leaves")
        lines += ["tableau:", *[" ".join(header)] * style.header]
        starts.append(len(lines) + 1)
        lines += [
            " ".join([label] * style.labels + [text(*c) for c in cells]) for label, *cells in rows
        ]
    return "\n".join(lines), starts


def random_run(rng):
    is_dual = rng.random() < 0.25
    lp = student.random_lp(rng, ("<=", ">=", ">=")) if is_dual else student.random_lp(rng)
    if is_dual:
        lp.c = [lp.sign * abs(cost) for cost in lp.c]
    first = student.first_table(lp, artificials=not is_dual)
    return lp, *student.simplex(rng, first, student.dual_step if is_dual else student.primal_step)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_right_run_passes(seed):
    rng = random.Random(seed)
    lp, tables, status = random_run(rng)
    style, places = Style.random(rng), rng.choice([None, None, 3])
    answer, _ = write(rng, [cells_of(rng, t, style) for t in tables], tables, style, places)
    answer += f"\nstatus: {status}"
    if status == "optimal":
        x = [tables[-1].value(f"x{j + 1}") for j in range(len(lp.c))]
        answer += f"\nz = {student.dot(lp.c, x)}\nx = {student.vector(x)}"
    result = check(lp.problem(), answer)
    assert result.passed, result
    assert sum(claim.kind == "tableau" for claim in result.claims) == len(tables)
    assert places or result.verdict == "correct"


@pytest.mark.parametrize("seed", SEEDS)
def test_one_wrong_cell_is_found_and_nothing_else(seed):
    rng = random.Random(seed)
    lp, tables, _ = random_run(rng)
    style = Style.random(rng)
    grids = [cells_of(rng, table, style) for table in tables]
    which = rng.randrange(len(grids))
    rows = grids[which][1]
    row, column = rng.randrange(len(rows)), rng.randrange(1, len(rows[0]))
    number, factor = rows[row][column]
    rows[row][column] = number + rng.choice([3, -5, Fraction(1, 7)]), factor
    if sum(cell != (0, 0) for cell in rows[row][1:]) == 1 and number:
        pytest.skip("the row is a multiple of the right one")
    answer, starts = write(rng, grids, tables, style)
    result = check(lp.problem(), answer)
    failed = [claim for claim in result.claims if not claim.passed]
    assert [(c.line, c.verdict) for c in failed] == [(starts[which] + row, "wrong")], result
    assert [(mark.row, mark.column) for mark in failed[0].tableau.marks] == [(row, column)]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_carried_mistake_is_wrong_only_once(seed):
    rng = random.Random(seed)
    lp = student.random_lp(rng, ("<=",))
    tables, _ = student.simplex(rng, student.first_table(lp))
    which = rng.randrange(len(tables))
    table = tables[which]
    rows = [list(row) for row in (*table.rows, table.z)]
    column = rng.choice([k for k in range(len(table.z)) if k not in table.basis])
    rng.choice(rows)[column] += rng.choice([1, 2, Fraction(1, 2)])
    later, status = student.simplex(rng, replace(table, rows=rows[:-1], z=rows[-1]))
    tables, style = tables[:which] + later, Style.random(rng)
    answer, starts = write(rng, [cells_of(rng, t, style) for t in tables], tables, style)
    if status == "optimal":
        answer += f"\nz = {-lp.sign * tables[-1].z[-1]}"
    result = check(lp.problem(), answer)
    wrong = [claim for claim in result.claims if claim.verdict in ("wrong", "unreadable")]
    assert len(wrong) == 1, result
    assert 0 <= wrong[0].line - starts[which] <= len(lp.rows)


# At 171 and 240 one column is a multiple of another; at 315 no row has a label.
@pytest.mark.parametrize("seed", [*SEEDS[:12], 171, 240, 315])
def test_a_mistake_carried_through_two_phases_is_wrong_only_once(seed):
    rng = random.Random(seed)
    lp = student.random_lp(rng, ("<=", ">=", "="))
    tables, _ = student.simplex(rng, student.first_table(lp))
    which = rng.randrange(len(tables))
    table = tables[which]
    rows = [list(row) for row in (*table.rows, table.z)]
    column = rng.choice([k for k in [*table.proper, len(table.z) - 1] if k not in table.basis])
    style = Style.random(rng)
    shows_z = table.phase == 2 or style.big_m or style.both_rows
    rng.choice(rows if shows_z else rows[:-1])[column] += rng.choice([1, 2, Fraction(1, 2)])
    later, status = student.simplex(rng, replace(table, rows=rows[:-1], z=rows[-1]))
    tables = tables[:which] + later
    answer, starts = write(rng, [cells_of(rng, t, style) for t in tables], tables, style)
    if status == "optimal":
        answer += f"\nz = {-lp.sign * tables[-1].z[-1]}"
    result = check(lp.problem(), answer)
    (wrong,) = (claim for claim in result.claims if claim.verdict in ("wrong", "unreadable"))
    assert 0 <= wrong.line - starts[which] <= len(lp.rows) + 1


@pytest.mark.parametrize("seed", SEEDS)
def test_a_pivot_is_legal_exactly_when_the_ratio_test_allows_it(seed):
    rng = random.Random(seed)
    lp = student.random_lp(rng, ("<=",))
    tables, _ = student.simplex(rng, student.first_table(lp))
    tables = tables[: rng.randint(1, len(tables))]
    table = tables[-1]
    columns = [k for k in table.proper if k not in table.basis and table.z[k]]
    pivots = [(r, k) for k in columns for r, row in enumerate(table.rows) if row[k]]
    if not pivots:
        pytest.skip("there is nothing to pivot on")
    r, k = rng.choice(pivots)
    tables.append(table.pivot(r, k))
    is_legal = table.z[k] < 0 < table.rows[r][k] and all(row[-1] >= 0 for row in tables[-1].rows)
    style = Style.random(rng)
    answer, _ = write(rng, [cells_of(rng, t, style) for t in tables], tables, style)
    result = check(lp.problem(), answer)
    assert sum(claim.verdict == "wrong" for claim in result.claims) == (not is_legal), result


@pytest.mark.parametrize("seed", SEEDS[:15])
def test_dictionaries_pass_and_a_wrong_term_is_located(seed):
    rng = random.Random(seed)
    lp = student.random_lp(rng, ("<=",))
    tables, _ = student.simplex(rng, student.first_table(lp))
    lines = []
    for table in tables:
        lines.append("dictionary:")
        for k, row in zip(table.basis, table.rows, strict=True):
            terms = [-a * (j != k) for j, a in enumerate(row[:-1])]
            lines.append(f"{table.names[k]} = {student.linear(terms, table.names, row[-1])}")
        costs = [lp.sign * cost for cost in table.z]
        lines.append(f"z = {student.linear(costs[:-1], table.names, -costs[-1])}")
    assert check(lp.problem(), "\n".join(lines)).verdict == "correct"
    line = rng.choice([k for k, text in enumerate(lines) if "=" in text])
    lines[line] += " + 2"
    result = check(lp.problem(), "\n".join(lines))
    assert [claim.line for claim in result.claims if not claim.passed] == [line + 1], result
