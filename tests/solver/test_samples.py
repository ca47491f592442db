import json
from fractions import Fraction

import pytest

from exactdecomp import read, solve, verify


def assert_proven(path, expected):
    problem = read(path)
    saved = json.loads(solve(problem).render("json"))
    assert saved["status"] == expected["status"], path.name
    if expected["objective"] is not None:
        assert Fraction(saved["objective"]) == Fraction(expected["objective"]), path.name
    verify(problem, saved)


def test_every_case(shared):
    cases = json.loads((shared / "cases/expected.json").read_text())
    assert cases
    for case in cases:
        assert_proven(shared / "cases" / case["file"], case)


@pytest.mark.parametrize("name", ["afiro", "sc50a", "sc50b", "kb2", "adlittle", "blend", "sc105"])
def test_small_netlib(shared, name):
    file = f"netlib/{name}.mps.gz"
    expected = json.loads((shared / "corpus/expected.json").read_text())[file]
    assert_proven(shared / "corpus" / file, expected)
