"""The stages of the textbook reader that answer files use."""

from fractions import Fraction as F

import pytest

from exactdecomp import InputError
from exactdecomp.formats.textbook.expressions import parse_comparison, parse_constant
from exactdecomp.formats.textbook.numerals import tokenize
from exactdecomp.formats.textbook.tokens import Cursor


@pytest.mark.parametrize(
    ("text", "value", "places"),
    [
        ("-5/17", F(-5, 17), None),
        (r"-\frac{5}{17}", F(-5, 17), None),
        (r"\tfrac12", F(1, 2), None),
        ("−6,588", F(-6588, 1000), 3),
        ("2.50", F(5, 2), 2),
        ("0.0", 0, 1),
        ("1.5e-2", F(3, 200), 3),
        ("10⁻²", F(1, 100), None),
    ],
)
def test_numbers_know_their_places(text, value, places):
    assert parse_constant(Cursor(tokenize(text, commas="decimal"))) == (value, places)


def test_each_coefficient_knows_its_places():
    left, relation, right = parse_comparison(Cursor(tokenize("θ ≥ -3/17·y + 0.25λ1 − 5.5")))
    assert (left.coefficients, relation) == ({"θ": 1}, ">=")
    assert (right.coefficients, right.constant) == ({"y": F(-3, 17), "λ1": F(1, 4)}, F(-11, 2))
    assert (right.places, right.constant_places) == ({"λ1": 2}, 1)


@pytest.mark.parametrize(
    ("commas", "values"),
    [("decimal", [F(6588, 1000)]), ("thousands", [6588]), ("separator", [6, 588])],
)
def test_the_caller_may_say_what_a_comma_is(commas, values):
    assert [t.value for t in tokenize("(6,588)", commas=commas) if t.kind == "number"] == values


def test_places_are_true_after_latex():
    with pytest.raises(InputError) as caught:
        parse_constant(Cursor(tokenize(r"$\dfrac{1}{2} \cdot y$", file="a", first_line=9)))
    assert str(caught.value.location) == "a, line 9, column 21"
