"""Exact numbers in and out.

Python refuses to convert integers of more than 4,300 digits to or from text. Exact optima can be
longer, so all conversion goes through this module, which leaves the interpreter's setting alone.
"""

import math
import operator
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Rational
from typing import Any

from exactdecomp.model.errors import InputError
from exactdecomp.model.limits import MAX_DIGITS, MAX_EXPONENT

ZERO = Fraction(0)
ONE = Fraction(1)

# Below the lowest value that sys.set_int_max_str_digits accepts.
_SAFE_DIGITS = 600
_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*+)\.?([0-9]*+)(?:[eE]([+-]?)([0-9]++))?")
_REMEDY = "Write an integer, a decimal or a fraction, such as 3, -0.25 or 5/17."

# Matrices repeat a few small integers, and making a Fraction costs more than finding one.
whole_fraction = lru_cache(4096)(Fraction)


def parse_number(text: str) -> Fraction:
    """The exact value of "3", "-0.25", "1e-3" or "5/17"."""
    top, slash, bottom = text.replace("−", "-").partition("/")
    value = _parse_decimal(top.strip(), text)
    if not slash:
        return value
    divisor = _parse_decimal(bottom.strip(), text)
    if not divisor:
        raise InputError(f"{shorten(text)!r} divides by zero", _REMEDY)
    return value / divisor


def _parse_decimal(text: str, whole_text: str) -> Fraction:
    match = _DECIMAL.fullmatch(text)
    if match is None:
        raise InputError(f"{shorten(whole_text)!r} is not a number", _REMEDY)
    sign, whole, decimals, exponent_sign, exponent_digits = match.groups("")
    if len(whole) + len(decimals) > MAX_DIGITS:
        raise InputError(f"a number has more than {MAX_DIGITS:,} digits", "Use a shorter number.")
    exponent_digits = exponent_digits.lstrip("0") or "0"
    if len(exponent_digits) > _SAFE_DIGITS or int(exponent_digits) > MAX_EXPONENT:
        raise InputError(
            f"the exponent of {shorten(text)} is beyond the limit of ±{MAX_EXPONENT:,}",
            "Rescale the problem.",
        )
    exponent = int(exponent_sign + exponent_digits) - len(decimals)
    digits = _parse_digits(whole + decimals) * (-1 if sign == "-" else 1)
    return Fraction(digits * 10**exponent) if exponent >= 0 else Fraction(digits, 10**-exponent)


def _parse_digits(digits: str) -> int:
    if len(digits) <= _SAFE_DIGITS:
        return int(digits)
    half = len(digits) // 2
    return _parse_digits(digits[:-half]) * int(10**half) + _parse_digits(digits[-half:])


def shorten(text: str) -> str:
    """A user's text, cut to a length that fits a message."""
    return text if len(text) <= 40 else text[:37] + "..."


def to_fraction(value: Any, what: str = "a number") -> Fraction:
    """The exact value of a Python, NumPy or sympy number. The float 0.1 means 1/10."""
    if type(value) is Fraction:
        return value
    if isinstance(value, int):
        return whole_fraction(value)
    if isinstance(value, Rational):
        return Fraction(operator.index(value.numerator), operator.index(value.denominator))
    if isinstance(value, str | float | Decimal) or hasattr(value, "__float__"):
        try:
            return parse_number(str(value))
        except InputError as error:
            raise InputError(f"{what}: {error.cause}", error.remedy) from None
    raise InputError(f"{what}: {shorten(repr(value))} is not a number", _REMEDY)


def to_bound(value: Any, what: str, *, upper: bool) -> Fraction | None:
    """Like `to_fraction`, but None and the infinity on that side both mean no bound."""
    if value is None or value == (math.inf if upper else -math.inf):
        return None
    return to_fraction(value, what)


def format_integer(value: int) -> str:
    """The decimal digits of an integer of any length."""
    if value.bit_length() <= 3 * _SAFE_DIGITS:
        return str(value)
    if value < 0:
        return "-" + format_integer(-value)
    half = value.bit_length() * 3 // 20
    high, low = divmod(value, 10**half)
    return format_integer(high) + format_integer(low).zfill(half)


def format_number(value: Fraction | int) -> str:
    """A number as JSON and messages show it: "3" or "-112/17"."""
    top = format_integer(value.numerator)
    return top if value.denominator == 1 else f"{top}/{format_integer(value.denominator)}"


def format_decimal(value: Fraction, places: int) -> str:
    """A number rounded to so many decimal places, for display only."""
    scaled = round(value * 10**places)
    digits = format_integer(abs(scaled)).zfill(places + 1)
    sign = "-" if scaled < 0 else ""
    return f"{sign}{digits[:-places]}.{digits[-places:]}" if places else sign + digits


def over_common_denominator(values: Iterable[Fraction | int]) -> tuple[list[int], int]:
    """The numerators of the values over their least common denominator, and that denominator."""
    ratios = [value.as_integer_ratio() for value in values]
    common = math.lcm(*{bottom for _, bottom in ratios})
    if common == 1:
        return [top for top, _ in ratios], 1
    return [top * (common // bottom) for top, bottom in ratios], common
