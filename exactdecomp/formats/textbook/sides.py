"""The sides of a relation, and the bound that a constant side puts on the other."""

from typing import NamedTuple

from exactdecomp.formats.textbook.domains import Domain
from exactdecomp.formats.textbook.expressions import Linear, accept_infinity, parse_expression
from exactdecomp.formats.textbook.tokens import Cursor, Token


class Side(NamedTuple):
    """One side of a relation. `infinite` is the sign of an infinity, or 0."""

    first: Token
    length: int
    expression: Linear
    infinite: int = 0

    @property
    def is_constant(self) -> bool:
        return not self.expression.coefficients

    @property
    def is_one_term(self) -> bool:
        """Whether this is just "M" or "4 hours"."""
        return self.is_name or (self.length == 2 and self.first.kind == "number")

    @property
    def is_name(self) -> bool:
        return self.length == 1 and self.first.kind == "name"


def parse_side(cursor: Cursor) -> Side:
    first, start = cursor.peek(), cursor.position
    infinite = accept_infinity(cursor)
    expression = Linear() if infinite else parse_expression(cursor)
    return Side(first, cursor.position - start, expression, infinite)


def parse_constant_side(cursor: Cursor) -> Side:
    side = parse_side(cursor)
    for token in side.expression.mentions.values():
        raise token.error(
            "a bound on a list of variables must be a number", "Write the rows one by one."
        )
    return side


def one_sided(relation: str, side: Side) -> Domain:
    """What `x relation side` says about x. With x <= 0, x is no longer assumed >= 0."""
    if side.infinite:
        if side.infinite != {"<=": 1, ">=": -1}.get(relation):
            raise side.first.error("no number lies beyond this infinity", "Check its sign.")
        return Domain(signed=relation == ">=")
    value = side.expression.constant
    if relation == "<=":
        return Domain(upper=value, signed=value == 0)
    return Domain(value, value if relation == "=" else None)
