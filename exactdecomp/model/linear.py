"""Plain functions on sparse vectors: mappings from names to fractions, where absent means zero."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from exactdecomp.model.numbers import ZERO

Vector = Mapping[str, Fraction]


def dot(coefficients: Vector, point: Vector) -> Fraction:
    """The sum of coefficient times value."""
    # Summing over a running denominator reduces once, not once per term.
    top, bottom = 0, 1
    for name, coefficient in coefficients.items():
        value = point.get(name)
        if value:
            term_top = coefficient.numerator * value.numerator
            term_bottom = coefficient.denominator * value.denominator
            factor, remainder = divmod(bottom, term_bottom)
            if remainder:
                total = Fraction(top, bottom) + Fraction(term_top, term_bottom)
                top, bottom = total.as_integer_ratio()
            else:
                top += term_top * factor
    return Fraction(top, bottom)


def combine(terms: Iterable[tuple[Fraction | int, Vector]]) -> dict[str, Fraction]:
    """The sum of weight times vector, without its zero entries."""
    total: dict[str, Fraction] = {}
    for weight, vector in terms:
        if weight:
            for name, value in vector.items():
                total[name] = total.get(name, ZERO) + weight * value
    return without_zeros(total)


def scale(vector: Vector, factor: Fraction | int) -> dict[str, Fraction]:
    """Every entry times the factor, zero entries kept."""
    return dict(vector) if factor == 1 else {name: factor * v for name, v in vector.items()}


def without_zeros(vector: Vector) -> dict[str, Fraction]:
    """The entries that are not zero."""
    return {name: value for name, value in vector.items() if value}
