"""Reads what follows the objective: rows, and declarations about variables."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from exactdecomp.formats.source import quote
from exactdecomp.formats.textbook.domains import WORDS, Domain, parse_set, parse_whole_range
from exactdecomp.formats.textbook.expressions import (
    RELATIONS,
    Linear,
    accept_infinity,
    parse_constant,
    parse_expression,
)
from exactdecomp.formats.textbook.layout import Line
from exactdecomp.formats.textbook.tokens import Cursor, Token
from exactdecomp.model.numbers import ONE

_SEPARATORS = (",", ";", ".", "and")
_FLIPPED = {"<=": ">=", ">=": "<=", "=": "="}
_ONE_PER_LINE = "Put each row on its own line. A remark starts with #."


@dataclass
class Subjects:
    """The variables that a declaration is about: names, "..." between them, or "all"."""

    tokens: list[Token]
    indices: dict[str, tuple[int, int | None]] = field(default_factory=dict)


class Declaration(NamedTuple):
    subjects: Subjects
    domain: Domain


class DraftRow(NamedTuple):
    """lower <= expression <= upper, the expression's constant aside.

    A row such as x_i <= 4 has `subjects`: it turns out to be bounds if x_i names a family.
    """

    label: Token | None
    expression: Linear
    lower: Fraction | None
    upper: Fraction | None
    subjects: Subjects | None = None


class _Side(NamedTuple):
    """One side of a relation. `infinite` is the sign of an infinity, or 0."""

    first: Token
    length: int
    expression: Linear
    infinite: int = 0

    @property
    def is_constant(self) -> bool:
        return not self.expression.coefficients

    @property
    def is_name(self) -> bool:
        return self.length == 1 and self.first.kind == "name"


class Statements:
    """Collects what the statements say, in order."""

    def __init__(self) -> None:
        self.rows: list[DraftRow] = []
        self.declarations: list[Declaration] = []
        self.directives: dict[str, list[Token]] = {}
        self.mentions: dict[str, Token] = {}
        self.has_strict_relation = False
        self._after_end = False
        self._on_this_line: list[Subjects] = []
        self._since_last_row: list[Subjects] = []

    def read(self, statement: Line) -> None:
        cursor = Cursor(statement)
        self._on_this_line = []
        while True:
            cursor.skip(*_SEPARATORS, "such that", "filler", ":")
            if cursor.at("end"):
                return
            self._read_clause(cursor)
            if not cursor.at("end", "domain", "for", "(", "filler", "such that", *_SEPARATORS):
                raise cursor.unexpected("the end of the row", _ONE_PER_LINE)

    def _read_clause(self, cursor: Cursor) -> None:
        if cursor.accept("stop"):
            self._after_end = True
        elif cursor.at("sense"):
            raise cursor.peek().error("this is a second objective", "Keep one problem in a file.")
        elif cursor.at("directive"):
            self._read_directive(cursor)
        elif self._on_this_line and _at_quantifier(cursor, self._on_this_line[-1]):
            self._read_quantifier(cursor)
        elif cursor.at("domain") or (cursor.at("(") and cursor.peek(1).kind == "domain"):
            self._read_domain_first(cursor)
        elif self._after_end and cursor.peek().text.upper() in ("SLB", "SUB"):
            self._read_lindo_bound(cursor)
        else:
            label = _take_label(cursor)
            subjects = _take_subjects(cursor)
            if subjects is None:
                self._read_chain(cursor, label)
            else:
                self._read_predicate(cursor, self._note_subjects(subjects))

    def _read_directive(self, cursor: Cursor) -> None:
        keyword = cursor.take()
        start = cursor.position
        names = []
        while token := cursor.accept("name", "number", "..."):
            names.append(token)
            cursor.skip(",", "and")
        if keyword.text == "variables" and not cursor.at("end", ";", "."):
            cursor.position = start  # A heading, as in "Variables: x, y >= 0".
        elif not names:
            raise cursor.unexpected(f"names after {keyword.text}:", "Separate them with commas.")
        else:
            self.directives.setdefault(keyword.text, []).extend(names)

    def _read_quantifier(self, cursor: Cursor) -> None:
        """Read "for all j" or "j = 1, ..., 3", which narrows the families on this line."""
        bracket = cursor.accept("(")
        cursor.skip("for", "all")
        indices = [cursor.expect("name", "an index such as i")]
        while cursor.at(",", "and") and _is_index(cursor.peek(1), self._on_this_line[-1]):
            cursor.take()
            indices.append(cursor.take())
        for index in indices:
            if not _is_index(index, self._on_this_line[-1]):
                raise index.error(
                    f"no variable before this has the index {quote(index.typed)}",
                    "Write the rows out one by one.",
                )
        if cursor.peek().text in ("=", "in"):
            cursor.take()
            brace = cursor.accept("{")
            ends = parse_whole_range(cursor, indices[0])
            if ends[1] is None:
                cursor.accept("name")
            if brace:
                cursor.expect("}", "}")
            for subjects in self._on_this_line[-10:]:
                for index in indices:
                    subjects.indices.setdefault(index.text, ends)
        if bracket:
            cursor.expect(")", ")")

    def _read_domain_first(self, cursor: Cursor) -> None:
        """Read "int x, y", or a bare "integer" that is about the variables before it."""
        attached = cursor.position > 0 and cursor.peek(-1).kind not in (*_SEPARATORS, "such that")
        bracket = cursor.accept("(")
        word = cursor.peek()
        domains = _take_domain_words(cursor)
        if bracket:
            cursor.expect(")", ")")
        cursor.accept(":")
        if self._after_end and word.typed.lower() == "int":
            domains = [WORDS["binary"]]  # LINDO's INT, unlike its GIN, means 0 or 1.
        if cursor.at("name", "number") and not (attached and self._on_this_line):
            names = [cursor.take()]
            while cursor.at("name", "...") or (
                cursor.at(",", "and")
                and cursor.peek(1).kind in ("name", "...")
                and cursor.peek(2).kind not in ("relation", "domain", "in")
            ):
                cursor.accept(",", "and")
                names.append(cursor.take())
            subjects = self._note_subjects(Subjects(names))
        else:
            subjects = self._earlier_subjects(word, attached)
        self.declarations.extend(Declaration(subjects, domain) for domain in domains)
        if cursor.at("relation"):
            self._read_predicate(cursor, subjects)

    def _earlier_subjects(self, word: Token, attached: bool) -> Subjects:
        earlier = self._on_this_line or self._since_last_row
        if not earlier or (len(earlier) > 1 and not (attached and self._on_this_line)):
            raise word.error(
                f"it is not clear which variables are {word.text}",
                f"Name them, as in: x1, x2 {word.text}",
            )
        return earlier[-1]

    def _read_lindo_bound(self, cursor: Cursor) -> None:
        is_lower = cursor.take().text.upper() == "SLB"
        subjects = self._note_subjects(Subjects([cursor.expect("name", "a variable")]))
        value = parse_constant(cursor).value
        domain = Domain(lower=value) if is_lower else Domain(upper=value)
        self.declarations.append(Declaration(subjects, domain))

    def _read_predicate(self, cursor: Cursor, subjects: Subjects) -> None:
        """Read what follows a list of variables: ">= 0", "are integer" or "∈ {0, 1}"."""
        cursor.skip("filler", "all", ":")
        if cursor.accept("in"):
            domains = [parse_set(cursor)]
        elif cursor.at("domain"):
            domains = _take_domain_words(cursor)
        elif _accept_zero_or_one(cursor):
            domains = [WORDS["binary"]]
        else:
            relation = self._take_relation(cursor)
            domains = [_one_sided(relation, _parse_constant_side(cursor))]
        self.declarations.extend(Declaration(subjects, domain) for domain in domains)
        if cursor.at("relation") and cursor.peek(-1).kind in ("domain", "filler"):
            self._read_bound_after_words(cursor, subjects)

    def _read_bound_after_words(self, cursor: Cursor, subjects: Subjects) -> None:
        domain = _one_sided(self._take_relation(cursor), _parse_constant_side(cursor))
        self.declarations.append(Declaration(subjects, domain))

    def _take_relation(self, cursor: Cursor) -> str:
        token = cursor.expect(
            "relation", "<=, >= or =", "Complete the row. A remark starts with #."
        )
        self.has_strict_relation |= token.text in ("<", ">")
        return RELATIONS[token.text]

    def _note_subjects(self, subjects: Subjects) -> Subjects:
        for token in subjects.tokens:
            if token.kind == "name":
                self.mentions.setdefault(token.text, token)
        self._on_this_line.append(subjects)
        self._since_last_row.append(subjects)
        return subjects

    def _read_chain(self, cursor: Cursor, label: Token | None) -> None:
        """Read expressions with relations between them."""
        sides = [_parse_side(cursor)]
        relations = [self._take_relation(cursor)]
        if sides[0].is_constant and (subjects := _take_bounded_list(cursor, relations[0])):
            self._read_bounded_list(cursor, sides[0], relations[0], subjects)
            return
        sides.append(_parse_side(cursor))
        while cursor.at("relation"):
            relations.append(self._take_relation(cursor))
            sides.append(_parse_side(cursor))
        if len(set(relations)) > 1 and len(sides) > 2:
            raise sides[1].first.error("the relations around this point both ways", _ONE_PER_LINE)
        if len(sides) == 3 and sides[0].is_constant and sides[2].is_constant:
            self._add_two_sided(label, sides, relations[0])
            return
        for side in sides[1:-1]:
            if not side.is_name:
                raise side.first.error("two rows seem to run together here", _ONE_PER_LINE)
        if label and len(sides) > 2:
            raise label.error("this label is on more than one row", "Write the rows one by one.")
        for left, right in pairwise(sides):
            self._add_comparison(label, left, relations[0], right)

    def _read_bounded_list(
        self, cursor: Cursor, bound: _Side, relation: str, subjects: Subjects
    ) -> None:
        """Finish "0 <= x1, x2 <= 2", or "0 <= x1, x2"."""
        self._note_subjects(subjects)
        self.declarations.append(Declaration(subjects, _one_sided(_FLIPPED[relation], bound)))
        if cursor.at("relation"):
            self._take_relation(cursor)
            other = _parse_constant_side(cursor)
            if (
                other.expression.constant == bound.expression.constant
                and not other.infinite + bound.infinite
                and not other.infinite
            ):
                raise other.first.error(
                    "this could fix all of these variables, or give each its own sign",
                    "Put each bound on its own line.",
                )
            self.declarations.append(Declaration(subjects, _one_sided(relation, other)))

    def _add_two_sided(self, label: Token | None, sides: list[_Side], relation: str) -> None:
        left, middle, right = sides
        if relation == "=" or middle.infinite:
            raise middle.first.error("two rows seem to run together here", _ONE_PER_LINE)
        ends = [_one_sided(_FLIPPED[relation], left), _one_sided(relation, right)]
        low, high = ends if relation == "<=" else ends[::-1]
        if middle.is_name and label is None:
            subjects = self._note_subjects(Subjects([middle.first]))
            self.declarations.append(
                Declaration(subjects, Domain(low.lower, high.upper, signed=True))
            )
        else:
            self._add_row(label, middle, middle.expression, low.lower, high.upper)

    def _add_comparison(
        self, label: Token | None, left: _Side, relation: str, right: _Side
    ) -> None:
        if left.infinite or (left.is_constant and not right.is_constant):
            left, relation, right = right, _FLIPPED[relation], left
        if left.infinite:
            raise left.first.error("this compares two infinities", "Remove the row.")
        domain = _one_sided(relation, right)
        if left.is_name and right.is_constant and label is None:
            subjects = self._note_subjects(Subjects([left.first]))
            value = right.expression.constant
            if (
                (relation == ">=" and value <= 0)
                or (relation == "<=" and value == 0)
                or right.infinite
            ):
                self.declarations.append(Declaration(subjects, domain))
            else:
                self.rows.append(
                    DraftRow(None, left.expression, domain.lower, domain.upper, subjects)
                )
            return
        expression = left.expression
        if not right.is_constant:
            expression = Linear()
            expression.add(left.expression, ONE, left.first)
            expression.add(replace(right.expression, constant=Fraction()), -ONE, right.first)
        self._add_row(label, left, expression, domain.lower, domain.upper)

    def _add_row(
        self,
        label: Token | None,
        side: _Side,
        expression: Linear,
        lower: Fraction | None,
        upper: Fraction | None,
    ) -> None:
        if not expression.coefficients and label is None:
            raise side.first.error("this row has no variables", "Add them, or remove the row.")
        for name, token in expression.mentions.items():
            self.mentions.setdefault(name, token)
        lower, upper = (
            None if end is None else end - expression.constant for end in (lower, upper)
        )
        self.rows.append(DraftRow(label, expression, lower, upper))
        self._on_this_line, self._since_last_row = [], []


def _take_label(cursor: Cursor) -> Token | None:
    """Take "labour:", "Machine hours:" or "Constraint 1:", if that is next."""
    start, first = cursor.position, cursor.peek()
    if not cursor.at("name", "number"):
        return None
    cursor.skip("name", "number", "filler", "for", "in", "all", "sense", "such that", "others")
    last = cursor.peek(-1)
    if not cursor.accept(":") or cursor.at("domain"):
        cursor.position = start
        return None
    if first.kind == "number" and first is last:
        return None
    if first.is_quoted:
        return first
    typed = first.source.text[first.start : last.end]
    words = [
        token.text if token.kind == "name" else token.typed
        for token in cursor.tokens[start : cursor.position - 1]
    ]
    return first._replace(
        text=typed if typed.isidentifier() and typed.isascii() else "_".join(words)
    )


def _take_names(cursor: Cursor) -> list[Token]:
    """Take "x1, x2 and x3" or "x1, ..., x4"."""
    names = [cursor.take()]
    while True:
        start = cursor.position
        cursor.skip(",", "and")
        separated = cursor.position > start or names[-1].kind == "..."
        if not (cursor.at("...") or (separated and cursor.at("name"))):
            cursor.position = start
            return names
        names.append(cursor.take())


def _take_subjects(cursor: Cursor) -> Subjects | None:
    """Take the variables of a declaration. One name before a relation begins a row instead."""
    start = cursor.position
    if everything := cursor.accept("all", "others"):
        everything = cursor.accept("others") or everything
        cursor.skip("filler")
        if not cursor.at("name"):
            return Subjects([everything])
    elif cursor.peek(-1).kind == "filler" and cursor.position and cursor.at("relation"):
        return Subjects([cursor.peek(-1)._replace(kind="all")])  # "variables >= 0"
    bracket = cursor.accept("(")
    if cursor.at("name"):
        names = _take_names(cursor)
        closed = not bracket or cursor.accept(")")
        described = cursor.at("domain", "in", "filler", "all", ":") or cursor.peek(2).kind == "or"
        if closed and (len(names) > 1 or described or everything):
            return Subjects(names)
    cursor.position = start
    return None


def _take_bounded_list(cursor: Cursor, relation: str) -> Subjects | None:
    """After "0 <=", take "x1, x2" unless x2 begins a statement of its own."""
    start = cursor.position
    if cursor.at("name") and relation != "=":
        names = _take_names(cursor)
        if len(names) > 1 and cursor.at("domain", "in", "filler"):
            raise names[-1].error(
                "it is not clear whether the bound before this is about it too",
                "Put each statement on its own line.",
            )
        same_way = cursor.at("relation") and RELATIONS[cursor.peek().text] == relation
        if len(names) > 1 and (same_way or cursor.at("end", *_SEPARATORS)):
            return Subjects(names)
    cursor.position = start
    return None


def _take_domain_words(cursor: Cursor) -> list[Domain]:
    domains = []
    while word := cursor.accept("domain"):
        domains.append(WORDS[word.text])
        cursor.skip("filler")
    return domains


def _accept_zero_or_one(cursor: Cursor) -> bool:
    equals = cursor.peek().text == "="
    if [cursor.peek(equals + ahead).text for ahead in range(3)] != ["0", "or", "1"]:
        return False
    cursor.position += equals + 3
    return True


def _at_quantifier(cursor: Cursor, subjects: Subjects) -> bool:
    first = int(cursor.at("("))
    if cursor.peek(first).kind == "for":
        return True
    first += cursor.peek(first).kind == "all"
    after = cursor.peek(first + 1).text
    return _is_index(cursor.peek(first), subjects) and (after in ("=", "in", ",", ""))


def _is_index(token: Token, subjects: Subjects) -> bool:
    """Whether the token is the i of an x_i among the subjects."""
    if token.kind != "name" or token.text not in ("i", "j", "k", "t"):
        return False
    return any(token.text in name.text[1:] for name in subjects.tokens[-10:] if name.kind == "name")


def _parse_side(cursor: Cursor) -> _Side:
    first, start = cursor.peek(), cursor.position
    infinite = accept_infinity(cursor)
    expression = Linear() if infinite else parse_expression(cursor)
    return _Side(first, cursor.position - start, expression, infinite)


def _parse_constant_side(cursor: Cursor) -> _Side:
    side = _parse_side(cursor)
    for token in side.expression.mentions.values():
        raise token.error(
            "a bound on a list of variables must be a number", "Write the rows one by one."
        )
    return side


def _one_sided(relation: str, side: _Side) -> Domain:
    """What `x relation side` says about x. With x <= 0, x is no longer assumed >= 0."""
    if side.infinite:
        if side.infinite != {"<=": 1, ">=": -1}.get(relation):
            raise side.first.error("no number lies beyond this infinity", "Check its sign.")
        return Domain(signed=relation == ">=")
    value = side.expression.constant
    if relation == "<=":
        return Domain(upper=value, signed=value == 0)
    return Domain(value, value if relation == "=" else None)
