"""Spellings from lecture slides and typeset notes."""

import pytest

from exactdecomp import InputError, Problem, parse

CLEAN = Problem.from_matrices([3, 5], [[1, 2], [3, -1]], [4, 18], sense="max")


@pytest.mark.parametrize(
    "text",
    [
        "max{3x1 + 5x2 : x1 + 2x2 <= 4, 3x1 - x2 <= 18, x >= 0}",
        "z = max {3x1 + 5x2 | x1 + 2x2 <= 4,\n 3x1 - x2 <= 18}.",
        r"\max \{ 3x_1 + 5x_2 \mid x_1 + 2x_2 \le 4, 3x_1 - x_2 \le 18 \}",
        "𝑚𝑎𝑥 𝑧 = 3𝑥₁ + 5𝑥₂\n𝑠.𝑡. 𝑥₁ + 2𝑥₂ ≤ 4\n3𝐱₁ − 𝐱₂ ≤ 18",
        "v* = max 3x1 + 5x2\nwhen x1 + 2x2 <= 4\n3x1 - x2 <= 18",
        r"max 3x_1+5x_2 \\ x_1+2x_2 \le 4 \\ 3x_1-x_2 \le 18 \\ \multicolumn{3}{r}{x_1,x_2} \ge 0",
    ],
)
def test_whole_problems(text):
    assert parse(text) == CLEAN


def test_a_term_after_a_set_builder_is_not_taken_into_its_last_row():
    with pytest.raises(InputError, match="column 18"):
        parse("max {x : x <= 4} + 1")


@pytest.mark.parametrize(
    ("statement", "lower", "integer"),
    [("y u.r.s.", None, False), ("y ≷ 0", None, False), ("y integer-valued", 0, True)],
)
def test_declarations(statement, lower, integer):
    y = parse(f"min x + y\nx + y >= -3\nx >= 0, {statement}").variable("y")
    assert (y.lower, y.integer) == (lower, integer)


@pytest.mark.parametrize("lower", ["-3/2", "-(3/2)", r"-\frac{3}{2}", "1 - 5/2", "-1.5"])
@pytest.mark.parametrize(("terms", "costs"), [("0 y + x", {"x": 1}), ("3    x", {"x": 3})])
def test_a_ranged_row_is_not_split_after_its_first_coefficient(lower, terms, costs):
    (row,) = parse(f"max x + y\nr: {lower} <= {terms} <= 1").rows
    assert (row.lower, row.coefficients, row.upper) == (-1.5, costs, 1)
