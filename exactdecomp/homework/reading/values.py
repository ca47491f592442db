"""Claims that give something a value: `z = 10`, `(x1, x2) = (4, 6)`, `phi(0.2) = -7`."""

from collections.abc import Sequence
from dataclasses import replace

from exactdecomp.formats.source import quote
from exactdecomp.formats.textbook.tokens import Token
from exactdecomp.homework.reading.clauses import Clause, split_clauses
from exactdecomp.homework.reading.heads import (
    WORKING_WORDS,
    Head,
    describe,
    has_topic,
    is_expression,
    read_head,
    target_anywhere,
)
from exactdecomp.homework.reading.lines import opening, split_at, typed, vocabulary, words_of
from exactdecomp.homework.reading.names import Names
from exactdecomp.homework.reading.numbers import Value, mixed_number, read_value
from exactdecomp.homework.reading.ranges import (
    is_about_range,
    range_of_clause,
    with_interval_commas,
)
from exactdecomp.homework.reading.statements import Slip, Statement, Values
from exactdecomp.homework.written import OFF, Written
from exactdecomp.model.errors import InputError

SYNTAX = (
    "Write a claim as in z = 10, x = (4, 6) or duals = (3/5, 1/5, 0), or begin a remark with #."
)

# Words that hold for the rest of their line, as in "master: u = 5/29, q = -5".
_LASTING = vocabulary("master mp rmp subproblem initial current starting feasible incumbent")
_SETTINGS = vocabulary("m n δ delta ε epsilon t k")
_SCALARS = ("objective", "phi", "psi", "estimate", "lower", "upper", "dual_bound", "relaxation")


class ValueReader:
    """`heading` holds the words of a line such as "Shadow prices:", for the lines below it."""

    def __init__(self, names: Names) -> None:
        self.names = names
        self.heading: frozenset[str] = frozenset()
        self.dual_names: Sequence[str] = ()  # The variables of a dual that the answer has written.

    def _describe(self, head: Head, line: int, count: int) -> Values | None:
        found = describe(head, self.names, line, count)
        name = head.tokens[-1].text if head.tokens else ""
        is_own = name in self.dual_names and count == 1 and not is_expression(head.tokens)
        if (
            is_own
            and not self.names.variable(name)
            and (found is None or found.topic != "duals" or not found.is_entry)
        ):
            return Values(line, "duals", (), name=name)
        return found

    def read(self, tokens: Sequence[Token]) -> list[Statement]:
        """The claims among the tokens. There are none in a remark or in symbolic working."""
        if is_about_range(self.heading.union(words_of(tokens))):
            tokens = with_interval_commas(tokens)
        clauses, rest = split_clauses(tokens, self.names)
        found: list[Statement] = []
        topic_words, lasting = self.heading, self.heading & _LASTING
        for clause in clauses:
            words = frozenset(words_of(clause.head))
            lasting |= words & _LASTING
            inherits = not has_topic(words) and self._is_bare(clause.head)
            context = lasting | topic_words if inherits else lasting
            if clause.sequel[:1] == ["is"]:
                if not {"not", "infeasible"}.isdisjoint(clause.sequel):
                    continue
                context |= {"feasible", "optimal"}.intersection(clause.sequel)
            found += self._claims(clause, context, found)
            if is_about_range(words) or (has_topic(words) and _is_plural(clause.head)):
                topic_words = words.difference(words_of(clause.head[-1:]))
        self._refuse_unfinished(rest)
        return found

    def _is_bare(self, head: list[Token]) -> bool:
        """Whether a head only picks an entry, so that the words before it say of what."""
        if not head or not {"increase", "decrease"}.isdisjoint(words_of(head)):
            return True
        lookups = (self.names.variables, self.names.rows)
        return any(target_anywhere(head, lookup) is not None for lookup in lookups)

    def _claims(
        self, clause: Clause, context: frozenset[str], earlier: list[Statement]
    ) -> list[Statement]:
        line = clause.values[0][0].line
        words = context.union(words_of(clause.head))
        if "ratio" in words or "ratios" in words:
            return []
        chain = [read_value(tokens) for tokens in clause.values]
        value = _most_exact(chain)
        if value is None and clause.link != "=" and len(clause.values[0]) == 1:
            raise clause.values[0][0].error("it is not said what this number stands for", SYNTAX)
        if value is None:
            first, last = (typed(tokens) for tokens in (clause.values[0], clause.values[-1]))
            return [Slip(line, f"The two sides differ: {quote(first)} is not {quote(last)}.")]
        is_range = is_about_range(words) or clause.link == "in"
        if is_range and (found := range_of_clause(clause.head, words, value, self.names, earlier)):
            return [found]
        if not clause.head and not context:
            is_point = len(value.vectors) == 1 < len(value.numbers) and value.brackets == "()"
            return [Values(line, "x", value.numbers)] if is_point else self._lone(clause, earlier)
        statements = self._described(clause, context, value, line)
        if not statements and self._should_be_a_claim(clause, words, value):
            raise clause.head[-1].error(f"{quote(typed(clause.head))} is not known here", SYNTAX)
        if any(isinstance(s, Values) and s.topic == "points" for s in earlier):
            statements = [_as_listed(statement) for statement in statements]
        return [self._with_target(s, clause.head, earlier) for s in statements]

    def _lone(self, clause: Clause, earlier: list[Statement]) -> list[Statement]:
        if len(clause.values) > 1 or earlier or clause.link:
            return []  # Arithmetic that holds.
        raise clause.values[0][0].error("it is not said what this number is", SYNTAX)

    def _should_be_a_claim(self, clause: Clause, words: frozenset[str], value: Value) -> bool:
        head = clause.head
        if not head or clause.link not in ("=", ":") or not words.isdisjoint(WORKING_WORDS):
            return False
        if value.numbers[0].word in ("infeasible", "unbounded", "none"):
            return False
        if clause.link == ":" and len(clause.values) > 1:
            return False  # Arithmetic under a label.
        is_setting = head[-1].text.lower() in _SETTINGS
        return not (is_setting or is_expression(head) or head[-1].kind == "number")

    def _described(
        self, clause: Clause, context: frozenset[str], value: Value, line: int
    ) -> list[Values]:
        parts = [part for part in _split_at_equals(clause.head) if part] or [[]]
        if listed := self._listed(parts[-1], context, value, line):
            return listed
        found = []
        for part in parts:
            negates = len(part) == 2 and part[0].kind == "-"
            head = read_head(part[negates:], self.names, context)
            for statement in self._of_head(head, value, line):
                numbers = tuple(n.negated() if negates else n for n in statement.numbers)
                found.append(replace(statement, numbers=numbers))
        # x1 = x2 = 0 gives both, whereas in v* = z = 10 or ξ = g(x) = 29 the first name is enough.
        are_parts = all(statement.is_entry or statement.topic == "points" for statement in found)
        return found if are_parts else _first_named(found)

    def _of_head(self, head: Head, value: Value, line: int) -> list[Values]:
        numbers = value.numbers
        if single := _as_one_number(value):
            statement = self._describe(head, line, 1)
            if statement and (statement.is_entry or statement.topic in _SCALARS):
                numbers = (single,)
        statement = self._describe(head, line, len(numbers))
        if statement is None:
            return []
        if numbers[0].word in ("infeasible", "unbounded") and statement.topic not in ("phi", "psi"):
            return []
        if statement.topic == "points" and not statement.is_entry:
            return [replace(statement, numbers=vector) for vector in value.vectors]
        return [replace(statement, numbers=numbers)]

    def _listed(
        self, tokens: list[Token], context: frozenset[str], value: Value, line: int
    ) -> list[Values]:
        """The claims of (x1, x2) = (4, 6), of y, q = 10, -20, or of s1, s2 = 0."""
        context = context.union(word for word in words_of(tokens) if len(word) > 3)
        start = opening(tokens)
        if start is not None and not (start and tokens[start - 1].touches(tokens[start])):
            tokens = tokens[start + 1 : -1]
        items = split_at(split_at(tokens, ":")[-1], ",", ";")
        numbers = value.numbers
        if len(numbers) == 1 and all(len(words_of(item)) == 1 for item in items):
            numbers *= len(items)
        if len(items) != len(numbers) or len(items) < 2 or not all(items):
            return []
        heads = [read_head(item, self.names, context) for item in items]
        found = [self._describe(head, line, 1) for head in heads]
        listed = [replace(s, numbers=(n,)) for s, n in zip(found, numbers, strict=True) if s]
        return listed if len(listed) == len(items) else []

    def _with_target(
        self, statement: Values, head: list[Token], earlier: list[Statement]
    ) -> Values:
        """Finds the entry meant in "row 2: shadow price = 1" or "x1 = 0, reduced cost = 2"."""
        is_vector = statement.topic in ("duals", "slacks", "reduced_costs")
        if not is_vector or statement.is_entry or len(statement.numbers) > 1:
            return statement
        of_variable = statement.topic == "reduced_costs"
        target = target_anywhere(head, self.names.variables if of_variable else self.names.rows)
        if isinstance(target, int):
            return replace(statement, index=target)
        before = earlier[-1] if earlier else None
        if target is None and isinstance(before, Values) and before.is_entry:
            alike = ("x",) if of_variable else ("duals", "slacks")
            if before.topic in alike:
                return replace(statement, name=before.name, index=before.index)
        return replace(statement, name=target)

    def _refuse_unfinished(self, tokens: list[Token]) -> None:
        """Raise if what follows the last value sets out to be a claim."""
        head, *sides = _split_at_equals(tokens)
        if not sides:
            return
        right = sides[-1]
        words = words_of(right)
        is_prose = len(words) > 1 and len(words) + 2 > len(right)
        is_working = any(self.names.variable(t.text) or t.text == "t" for t in right) and not any(
            token.kind == "," for token in right[:3]
        )
        if is_prose or is_working or {"infeasible", "unbounded", "optimal"}.intersection(words):
            return
        subject = describe(read_head(head, self.names, frozenset()), self.names, 0, 1)
        if subject is None and words:
            return
        if not right:
            raise InputError("a value is missing after =", SYNTAX)
        raise right[0].error(f"{quote(typed(right))} is not a number or a vector", SYNTAX)


def _as_listed(statement: Values) -> Values:
    """The ray of "points: (1, 0), ray (2, 1)" continues the list."""
    is_ray = statement.topic == "ray"
    return replace(statement, topic="points", symbol="rays") if is_ray else statement


def _is_plural(head: list[Token]) -> bool:
    return any(token.text in (":", "are") for token in head)


def _split_at_equals(tokens: Sequence[Token]) -> list[list[Token]]:
    return split_at([t._replace(kind="=") if t.text == "=" else t for t in tokens], "=")


def _first_named(found: list[Values]) -> list[Values]:
    """The first, with the argument of any other: in LB = φ(1) = -8 both are claimed."""
    return found[:1] + [s for s in found[1:] if s.topic in ("phi", "psi") and s.at]


def _as_one_number(value: Value) -> Written | None:
    """2 1/2, or a fraction with its decimal beside it."""
    if len(value.numbers) != 2 or value.brackets:
        return None
    first, second = value.numbers
    is_decimal_of_first = second.places is not None and second.fit(first.value) != OFF
    return first if is_decimal_of_first else mixed_number(first, second)


def _most_exact(chain: list[Value]) -> Value | None:
    """The member of a = b = c that is claimed, or None if they disagree."""
    best = chain[-1]
    for value in reversed(chain[:-1]):
        if len(value.numbers) != len(best.numbers):
            continue
        is_exact = all(number.places is None for number in value.numbers)
        pairs = list(zip(value.numbers, best.numbers, strict=True))
        if all(a == b or b.fit(a.value) != OFF for a, b in pairs):
            best = value if is_exact and value.is_plain else best
        elif (is_exact or value.is_plain) and any(a.fit(b.value) == OFF for a, b in pairs):
            return None
    return best
