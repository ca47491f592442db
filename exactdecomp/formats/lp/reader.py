"""Reads the CPLEX LP format, with the variations that other solvers and modelling tools write."""

import re
from collections.abc import Callable
from fractions import Fraction

from exactdecomp.formats.columns import (
    Column,
    finish_columns,
    note,
    note_huge_sides,
    wrong_infinity,
)
from exactdecomp.formats.lp.tokens import SECTIONS, Token, tokenize
from exactdecomp.formats.source import NumberCache, Source, quote, unsupported
from exactdecomp.model.errors import InputError
from exactdecomp.model.linear import without_zeros
from exactdecomp.model.numbers import ONE, ZERO
from exactdecomp.model.parts import Row, fresh_name
from exactdecomp.model.problem import Problem

_UNSUPPORTED = {
    "semi_continuous": "semi-continuous variables",
    "sos": "special ordered sets (SOS)",
    "user_cuts": "user cuts",
    "general_constraints": "general constraints",
    "piecewise": "piecewise-linear terms",
}
_FLIPPED = {"<=": ">=", ">=": "<=", "=": "="}
_TITLE = re.compile(r"^\\(?:\* (?:Problem: )?(?!Source )(.*) \*\\| ?Problem name: ?(.*))$", re.M)
_CONSTANT_COMMENT = re.compile(r"^\\\* constant term = (\S++) \*\\", re.MULTILINE)

# A finite number, or the sign of an infinity.
_Value = Fraction | int


def parse_lp(text: str, *, file: str | None = None) -> Problem:
    """The problem in an LP text."""
    reader = _Reader(Source(text, file))
    try:
        return reader.read()
    except InputError as error:
        raise error if error.location.line else reader.place(error, reader.token) from None


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.stream = tokenize(source.text)
        self.token, self.following = next(self.stream), next(self.stream)
        self.numbers = NumberCache(source)
        self.columns: dict[str, Column] = {}
        self.binaries: list[Column] = []
        self.labels: set[str] = set()
        self.rows: list[Row] = []
        self.notes: list[str] = []

    def take(self) -> Token:
        taken, self.token, self.following = self.token, self.following, next(self.stream)
        return taken

    def place(self, error: InputError, token: Token) -> InputError:
        return error.at(self.source.location(token.start))

    def unexpected(self, wanted: str, remedy: str = "") -> InputError:
        if self.token.text in ("[", "^"):
            return unsupported("quadratic terms")
        if self.token.kind == "arrow":
            return unsupported("indicator rows")
        found = "the end of the file" if self.token.kind == "eof" else quote(self.token.text)
        return InputError(f"expected {wanted}, found {found}", remedy)

    def at_section_end(self) -> bool:
        """Whether a header is next. An indented word that is already a variable is not one."""
        token = self.token
        if token.kind in SECTIONS and token.text in self.columns:
            return self.source.text[token.start - 1] == "\n"
        return token.kind in SECTIONS or token.kind == "eof"

    def read(self) -> Problem:
        if self.token.kind not in ("max", "min"):
            raise self.unexpected("Maximize or Minimize", "A comment starts with a backslash.")
        maximize = self.take().kind == "max"
        if self.token.text.lower() == "multi" and self.following.text == "-":
            raise unsupported("multiple objectives")
        label = self.read_label()
        objective, constant = ({}, ZERO) if self.at_section_end() else self.read_sum()
        if not self.at_section_end():
            raise self.unexpected("+, - or Subject To")
        self.read_sections()
        if not self.columns:
            raise InputError("the problem has no variables", "Add some.")
        rows = self.named_rows()
        self.finish_bounds(rows)
        variables = finish_columns(self.columns, self.notes)
        title = _TITLE.search(self.source.text[:500])
        return Problem(
            sense="max" if maximize else "min",
            objective=without_zeros(objective),
            constant=constant,
            variables=variables,
            rows=rows,
            title=(title[1] or title[2] or "").strip() if title else "",
            objective_name=label or "z",
            notes=tuple(self.notes),
        )

    def read_sections(self) -> None:
        readers: dict[str, Callable[[], object]] = {
            "rows": self.read_row,
            "bounds": self.read_bound,
            "integer": self.read_integer,
            "binary": lambda: self.binaries.append(self.read_integer()),
        }
        while self.token.kind not in ("end", "eof"):
            header = self.take()
            if header.kind in ("max", "min"):
                raise self.place(unsupported("multiple objectives"), header)
            while not self.at_section_end():
                if header.kind in _UNSUPPORTED:
                    raise self.place(unsupported(_UNSUPPORTED[header.kind]), header)
                readers[header.kind]()
        if self.take().kind == "eof":
            self.notes.append("The file has no End line: check that it was not cut short.")
        elif self.token.kind != "eof":
            raise self.unexpected("nothing after End", "Move it up, or make it a comment.")

    def read_label(self) -> str:
        if self.following.text != ":" or self.token.kind not in ("name", "number"):
            return ""
        label = self.take()
        self.take()
        return label.text

    def read_sign(self) -> bool:
        """Whether the signs ahead come to a minus."""
        negative = False
        while self.token.kind == "sign":
            negative ^= self.take().text == "-"
        return negative

    def read_number(self, negative: bool) -> Fraction:
        value = self.numbers["-" + self.token.text if negative else self.token.text]
        self.take()
        return value

    def read_sum(self, negative: bool = False) -> tuple[dict[str, Fraction], Fraction]:
        """Terms and a constant. `negative` is a sign that was already taken."""
        terms: dict[str, Fraction] = {}
        constant = ZERO
        while True:
            negative ^= self.read_sign()
            has_number = self.token.kind == "number"
            value = self.read_number(negative) if has_number else -ONE if negative else ONE
            if has_number and self.token.text == "*":
                self.take()
                has_number = False
            if has_number and (self.token.kind != "name" or self.following.text == ":"):
                constant = constant + value
            else:
                name = self.read_name()
                terms[name] = terms[name] + value if name in terms else value
            if self.token.kind != "sign":
                return terms, constant
            negative = False

    def read_name(self) -> str:
        if self.token.kind != "name" and not (
            self.token.kind in SECTIONS and not self.at_section_end()
        ):
            raise self.unexpected("a variable")
        name = self.take().text
        if name not in self.columns:
            self.columns[name] = Column()
        return name

    def read_relation(self) -> str:
        if self.token.kind != "relation":
            raise self.unexpected("<=, >= or =", "Terms are joined by + or -.")
        text = self.take().text
        return "<=" if "<" in text else ">=" if ">" in text else "="

    def at_infinity(self) -> bool:
        return self.token.text.lower() in ("inf", "infinity")

    def read_value(self, negative: bool = False) -> _Value:
        negative ^= self.read_sign()
        if self.at_infinity():
            self.take()
            return -1 if negative else 1
        if self.token.kind != "number":
            raise self.unexpected("a number", "In an LP file, variables go on the left.")
        return self.read_number(negative)

    def read_row(self) -> None:
        if not self.token.begins_line and self.following.text != ":":
            raise self.unexpected("a new line", "In an LP file, a row ends with one number.")
        first, label = self.token, self.read_label()
        if label in self.labels:
            raise self.place(InputError(f"two rows are named {quote(label)}", "Rename one."), first)
        if label:
            self.labels.add(label)
        ends, negative = Column(lower=None), self.read_sign()
        terms: dict[str, Fraction] = {}
        constant = ZERO
        if (
            self.token.kind == "number" or self.at_infinity()
        ) and self.following.kind == "relation":
            value = self.read_value(negative)
            relation, negative = self.read_relation(), self.read_sign()
            if self.token.kind == "number" and self.following.begins_line:  # "0 <= 5", an empty row
                _restrict(ends, relation, self.read_value(negative))
                self.add_row(label, terms, ends, _finite(value))
                return
            _restrict(ends, _FLIPPED[relation], value)
        if self.token.kind != "relation":
            terms, constant = self.read_sum(negative)
        if self.token.kind == "relation" or not (ends.has_lower or ends.has_upper):
            self.read_second_end(ends)
        self.add_row(label, terms, ends, constant)

    def read_second_end(self, ends: Column) -> None:
        token, relation = self.token, self.read_relation()
        if (ends.has_lower and relation != "<=") or (ends.has_upper and relation != ">="):
            cause = "the two relations must both be <= or both be >="
            raise self.place(InputError(cause, "Write two rows."), token)
        _restrict(ends, relation, self.read_value())
        if self.token.kind == "arrow":
            raise unsupported("indicator rows")

    def add_row(
        self, label: str, terms: dict[str, Fraction], ends: Column, constant: Fraction
    ) -> None:
        lower, upper = (
            end if end is None or not constant else end - constant
            for end in (ends.lower, ends.upper)
        )
        self.rows.append(Row(label, without_zeros(terms), lower, upper))

    def read_bound(self) -> None:
        ends = Column()
        if self.token.kind in ("sign", "number") or self.at_infinity():
            value = self.read_value()
            _restrict(ends, _FLIPPED[self.read_relation()], value)
        column = self.columns[self.read_name()]
        if not (ends.has_lower or ends.has_upper) and self.token.text.lower() == "free":
            self.take()
            ends.set_lower(None)
            ends.set_upper(None)
        elif self.token.kind == "relation" or not (ends.has_lower or ends.has_upper):
            self.read_second_end(ends)
        if ends.has_lower:
            column.set_lower(ends.lower)
        if ends.has_upper:
            column.set_upper(ends.upper)
        if not self.token.begins_line:
            raise self.unexpected("a new line", "In an LP file, each bound has its own line.")

    def read_integer(self) -> Column:
        column = self.columns[self.read_name()]
        column.integer = True
        return column

    def named_rows(self) -> tuple[Row, ...]:
        return tuple(
            row
            if row.name
            else Row(fresh_name(f"c{number}", self.labels), row.coefficients, row.lower, row.upper)
            for number, row in enumerate(self.rows, 1)
        )

    def finish_bounds(self, rows: tuple[Row, ...]) -> None:
        for column in self.binaries:
            column.set_lower(ZERO if column.lower is None else max(ZERO, column.lower))
            column.set_upper(ONE if column.upper is None else min(ONE, column.upper))
        # The default lower bound surprises where something else says that x may be negative.
        doubtful = [name for name, column in self.columns.items() if (column.upper or 0) < 0]
        for row in self.rows:
            if (
                not row.name
                and list(row.coefficients.values()) == [1]
                and (row.rhs < 0 or row.upper == 0)
            ):
                doubtful.extend(row.coefficients)
        kept = [name for name in dict.fromkeys(doubtful) if not self.columns[name].has_lower]
        note(self.notes, "The lower bound is still 0 for {}: change it under Bounds.", kept)
        note_huge_sides(rows, self.notes)
        if comment := _CONSTANT_COMMENT.search(self.source.text):
            self.notes.append(
                f"The objective's constant {comment[1]} is in a comment, so it is left out."
            )


def _finite(value: _Value) -> Fraction:
    if isinstance(value, int):
        raise wrong_infinity()
    return value


def _restrict(ends: Column, relation: str, value: _Value) -> None:
    """Record `... relation value`."""
    if isinstance(value, int) and value != {"<=": 1, ">=": -1}.get(relation):
        raise wrong_infinity()
    end = None if isinstance(value, int) else value
    if relation != "<=":
        ends.set_lower(end)
    if relation != ">=":
        ends.set_upper(end)
