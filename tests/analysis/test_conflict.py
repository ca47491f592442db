import json
from dataclasses import replace
from fractions import Fraction as F

import pytest

from exactdecomp import parse, read, solve, verify
from exactdecomp.analysis.conflict import conflict
from tests.analysis.problems import lp_with_status, with_row
from tests.oracles import by_vertices


def without_one(problem):
    for row in problem.rows:
        yield with_row(problem, row.name, lower=None, upper=None)
    for variable in problem.variables:
        for side in ("lower", "upper"):
            if getattr(variable, side) is not None:
                freed = (
                    replace(v, **{side: None}) if v == variable else v for v in problem.variables
                )
                yield replace(problem, variables=tuple(freed))


@pytest.mark.parametrize("seed", range(30))
def test_a_conflict_is_part_of_the_problem_infeasible_and_minimal(seed):
    problem = lp_with_status(seed, "infeasible", most=3)
    result = conflict(problem)
    clash = result.subproblem
    pairs = [(row, problem.row(row.name)) for row in clash.rows]
    for part, whole in pairs + [(v, problem.variable(v.name)) for v in clash.variables]:
        assert part.lower in (None, whole.lower)
        assert part.upper in (None, whole.upper)
    verify(problem, json.loads(result.render("json")))
    status = by_vertices if clash.variables else lambda p: [solve(p).status]
    assert status(clash)[0] == "infeasible"
    assert all(status(rest)[0] == "optimal" for rest in without_one(clash))


def test_the_worked_example(examples):
    result = conflict(read(examples / "conflict.txt"))
    assert result.rows == {"hours": "upper", "order": "lower", "hotel": "lower"}
    assert result.bounds == {"stools": "lower"}
    assert "0 ≤ -6" in str(result).replace("<=", "≤")


def test_a_feasible_problem_has_no_conflict(cli):
    assert conflict(parse("max x; x - y <= 1")).rows is None
    run = cli("conflict", "-", stdin="max x; x + y <= 1")
    assert run.status == 0
    assert "do not conflict" in run.out


def test_crossed_bounds_are_the_whole_conflict():
    problem = parse("max x + y; x + y <= 4")
    crossed = replace(problem.variables[0], lower=F(3), upper=F(2))
    result = conflict(replace(problem, variables=(crossed, problem.variables[1])))
    assert (result.rows, result.bounds) == ({}, {"x": "both"})


def test_a_conflict_that_needs_integrality():
    problem = parse("max x + t; x + y + t <= 9; odd: 2x + 2y = 3; x, y, t binary")
    result = conflict(problem)
    assert (result.rows, result.minimal) == ({"odd": "both"}, True)
    assert result.subproblem.variable_names == ("x", "y")
    verify(problem, result)


def test_a_time_limit_gives_status_3(cli, examples):
    assert cli("conflict", examples / "conflict.txt", "--time-limit", "0").status == 3


@pytest.mark.parametrize("name", ["itest2", "itest6", "galenet", "bgprtr", "woodinfe"])
def test_real_models(shared, name):
    clash = conflict(read(shared / f"corpus/infeasible/{name}.mps.gz")).subproblem
    assert solve(clash).status == "infeasible"
    assert all(solve(rest).status == "optimal" for rest in without_one(clash))
