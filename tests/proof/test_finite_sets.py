"""Claims about min y² over y in {0, 1, 2, 3} with y² + y >= 5, whose optimum is 4."""

import pytest
import sympy

from exactdecomp import FiniteProblem, VerificationError, verify

y = sympy.Symbol("y")
PROBLEM = FiniteProblem(y, range(4), y**2, [y**2 + y >= 5])
BARE = {"weights": {}}


def claims(**more):
    return {"format_version": 1, "status": "bound", **more}


@pytest.mark.parametrize(
    "true",
    [
        claims(bound="4", certificate={"proof": [BARE]}),
        claims(bound="4", certificate={"proof": [BARE, BARE]}),
        claims(dual_bound="4"),
        # y² + (5 - y² - y) is least at y = 3.
        claims(dual_bound="2", multipliers={"c1": "1"}),
    ],
)
def test_true_claims_are_accepted(true):
    assert verify(PROBLEM, true).result.status == "bound"


@pytest.mark.parametrize(
    ("false", "message"),
    [
        (claims(bound="5", certificate={"proof": [BARE]}), "at y = 2 .* by 4 only"),
        (claims(bound="4", certificate={"proof": [BARE] * 3}), "one for each point"),
        (claims(bound="4", certificate={"proof": [{"branch": "y", "at": "1"}]}), "no branches"),
        (claims(dual_bound="1", multipliers={"c1": "1"}), "do not give the dual bound 1"),
        (claims(duals={"c1": "1"}), "not a linear program"),
    ],
)
def test_false_claims_are_refused(false, message):
    with pytest.raises(VerificationError, match=message):
        verify(PROBLEM, false)


def test_an_empty_set_has_no_dual_bound():
    with pytest.raises(VerificationError, match="do not give the dual bound"):
        verify(FiniteProblem(y, [0], y, [y >= 1]), claims(dual_bound="0"))
