from decimal import Decimal
from fractions import Fraction as F

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from exactdecomp import InputError
from exactdecomp.model.numbers import format_decimal, format_number, parse_number, to_fraction


@pytest.mark.parametrize(
    ("given_value", "exact"),
    [
        (0.1, F(1, 10)),
        (1e-7, F(1, 10**7)),
        (1e22, F(10**22)),
        (np.float32(0.1), F(1, 10)),
        (np.float64(0.3), F(3, 10)),
        (np.int64(2**62), F(2**62)),
        (Decimal("1.25"), F(5, 4)),
        (sympy.Rational(-5, 17), F(-5, 17)),
        (sympy.Float(0.1), F(1, 10)),
        ("−5/17", F(-5, 17)),
        (" .5e1 ", F(5)),
        ("2.", F(2)),
    ],
)
def test_numbers_are_exact_from_their_digits(given_value, exact):
    value = to_fraction(given_value)
    assert value == exact
    assert type(value.numerator) is int


@pytest.mark.parametrize(
    "bad",
    [
        "",
        ".",
        "1/0",
        "1/2/3",
        "1_0",
        "x",
        "1e",
        "1e999999999",
        float("nan"),
        float("inf"),
        None,
        1j,
    ],
)
def test_what_is_no_exact_number_is_refused(bad):
    with pytest.raises(InputError):
        to_fraction(bad)


def test_irrational_numbers_are_refused():
    with pytest.raises(InputError, match="sqrt"):
        to_fraction(sympy.sqrt(2))


@given(st.fractions())
def test_numbers_print_as_python_prints_them(value):
    assert format_number(value) == str(value)
    assert parse_number(str(value)) == value


def test_numbers_beyond_pythons_digit_limit_print_and_load():
    text = "-1" + "0" * 11_999 + "7/3"
    value = F(-(10**12_000) - 7, 3)
    assert format_number(value) == text
    assert parse_number(text) == value


@pytest.mark.parametrize(
    ("value", "places", "text"),
    [
        (F(-112, 17), 3, "-6.588"),
        (F(2, 17), 3, "0.118"),
        (F(-1, 10**6), 2, "0.00"),
        (F(7, 3), 0, "2"),
    ],
)
def test_decimals(value, places, text):
    assert format_decimal(value, places) == text
