import json
from fractions import Fraction as F

import pytest

from exactdecomp import InputError, parse, read, verify
from exactdecomp.analysis.pivoting import Tableau
from exactdecomp.analysis.sensitivity import sensitivity
from tests.analysis.problems import TINY, answer, lp_with_status, with_cost, with_rhs


def probes(span, now):
    """(value, whether it is in the range) at and just past each end."""
    for end, way in zip(span, (-1, 1), strict=True):
        if end is None:
            yield now + way * 1000, True
        else:
            yield end, True
            yield end + way * TINY, False


@pytest.mark.parametrize("seed", range(40))
def test_the_basis_holds_at_the_ends_of_each_range_and_fails_just_past(seed):
    problem = lp_with_status(seed, "optimal", plain=True)
    result = sensitivity(problem)
    for name, span in result.cost_ranges.items():
        for value, inside in probes(span, problem.objective.get(name, 0)):
            assert Tableau(with_cost(problem, name, value), basis=result.basis).is_optimal == inside
    for name, span in result.rhs_ranges.items():
        for value, inside in probes(span, result.rhs[name]):
            changed = with_rhs(problem, name, result.rhs[name], value)
            assert Tableau(changed, basis=result.basis).is_optimal == inside


@pytest.mark.parametrize("seed", range(60))
def test_ranges_and_prices_agree_with_fresh_solves_for_every_kind_of_row_and_bound(seed):
    problem = lp_with_status(seed, "optimal")
    result = sensitivity(problem)
    for name, span in result.cost_ranges.items():
        for value, inside in probes(span, problem.objective.get(name, 0)):
            changed = with_cost(problem, name, value)
            if inside or not result.degenerate:
                assert (answer(changed) == ("optimal", changed.value_at(result.x))) == inside
    for name, now in result.rhs.items():
        for value, inside in probes(result.rhs_ranges[name], now):
            predicted = ("optimal", result.objective + result.duals[name] * (value - now))
            if inside or (result.unique and not result.degenerate):
                assert (answer(with_rhs(problem, name, now, value)) == predicted) == inside
        for step, prices in ((-TINY, result.left_prices), (TINY, result.right_prices)):
            _, objective = answer(with_rhs(problem, name, now, now + step))
            slope = None if objective is None else (objective - result.objective) / step
            assert prices[name] == slope


def test_a_basic_free_variable_may_change_sign_within_a_range():
    result = sensitivity(parse("max x; x + y <= 4; x - y <= 2; x, y free"))
    assert result.x == {"x": 3, "y": 1}
    assert result.rhs_ranges == {"c1": (None, None), "c2": (None, None)}


def test_the_cost_of_a_fixed_variable_has_no_limit():
    result = sensitivity(parse("max x + y; x + y <= 4; 1 <= y <= 1"))
    assert result.cost_ranges == {"x": (0, None), "y": (None, None)}
    assert (result.degenerate, result.unique) == (False, True)


def test_a_redundant_equality_cannot_move_alone():
    result = sensitivity(parse("min x + 2y; x + y = 2; 2x + 2y = 4"))
    assert result.rhs_ranges == {"c1": (2, 2), "c2": (4, 4)}
    assert result.left_prices == result.right_prices == {"c1": None, "c2": None}
    assert not result.degenerate


def test_a_degenerate_optimum_gets_both_prices_and_a_warning():
    result = sensitivity(parse("max x + y; a: x <= 1; b: y <= 1; both: x + y <= 2"))
    assert result.left_prices == {"a": 1, "b": 1, "both": 1}
    assert result.right_prices == {"a": 0, "b": 0, "both": 0}
    text = " ".join(str(result).split())
    assert "degenerate" in text
    assert "The ranges belong to the basis" in text


def test_the_json_has_ranges_as_values_and_verifies(cli, examples):
    data = json.loads(cli("sensitivity", examples / "s5.txt", "--format", "json").out)
    assert data["rhs_ranges"]["c1"] == ["50", "100"]
    assert data["cost_ranges"]["x1"] == ["4", "8"]
    verify(read(examples / "s5.txt"), data)


@pytest.mark.parametrize(
    ("text", "status"), [("max x; x + y <= -1", "infeasible"), ("max x; x - y <= 1", "unbounded")]
)
def test_without_an_optimum_there_is_a_proof_and_no_range(text, status):
    result = sensitivity(parse(text))
    assert (result.status, result.rhs_ranges) == (status, None)
    assert "no ranges" in str(result)
    verify(parse(text), json.loads(result.render("json")))


def test_an_integer_problem_is_refused_unless_relaxed(cli):
    text = "max x; 2x + y <= 3; x integer"
    with pytest.raises(InputError, match="x is an integer variable"):
        sensitivity(parse(text))
    assert cli("sensitivity", "-", stdin=text).status == 2
    assert "LP relaxation" in cli("sensitivity", "-", "--relax", stdin=text).out
    assert sensitivity(parse(text).relaxation()).objective == F(3, 2)


def test_afiro(shared):
    problem = read(shared / "corpus/netlib/afiro.mps.gz")
    result = sensitivity(problem)
    assert result.objective == F(-406659, 875)
    for name, now in result.rhs.items():
        for end in (end for end in result.rhs_ranges[name] if end is not None):
            expected = result.objective + result.duals[name] * (end - now)
            assert answer(with_rhs(problem, name, now, end)) == ("optimal", expected)


def test_a_limit_after_the_solve_keeps_the_optimum(cli):
    run = cli("sensitivity", "-", "--time-limit", "0", stdin="min x + y; x + y <= 4")
    assert run.status == 3
    assert "Optimal: z = 0" in run.out
    assert "not finished" in run.out
