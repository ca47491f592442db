"""One line of an answer, outside any block, to its claims."""

from collections.abc import Sequence
from itertools import groupby

from exactdecomp.formats.textbook.keywords import mark_keywords
from exactdecomp.formats.textbook.tokens import Token
from exactdecomp.homework.reading import phrases
from exactdecomp.homework.reading.clauses import is_link
from exactdecomp.homework.reading.families import read_family
from exactdecomp.homework.reading.heads import has_topic
from exactdecomp.homework.reading.lines import closing, split_at, words_of
from exactdecomp.homework.reading.names import Names, symbol_of
from exactdecomp.homework.reading.numbers import end_of_value
from exactdecomp.homework.reading.ranges import is_about_range
from exactdecomp.homework.reading.relations import (
    has_inequality,
    read_formula,
    read_relation,
    split_label,
)
from exactdecomp.homework.reading.statements import Heading, Statement, Values
from exactdecomp.homework.reading.values import ValueReader

# Outside a loop, a line that begins so tries something out.
_SUPPOSING = ("if", "when", "suppose", "try", "setting")
_STAYING = ("is", "be", "lies", "lie", "stays", "stay", "vary", "can", "may", "must")


class SentenceReader:
    """Remembers a heading such as "Reduced costs:" until the list below it ends."""

    def __init__(self, names: Names) -> None:
        self.names = names
        self.values = ValueReader(names)
        self.given: set[str] = set()  # What the lines under the heading have been about.

    def end_paragraph(self) -> None:
        if self.given:
            self.set_heading(frozenset())

    def set_heading(self, words: frozenset[str]) -> None:
        self.values.heading, self.given = words, set()

    def read(self, tokens: Sequence[Token], *, is_title: bool = False) -> list[Statement]:
        """The line's claims and headings. Raises InputError if it cannot be read."""
        line = tokens[0].line
        if phrases.is_about_the_paper(tokens, self.names) or phrases.is_row_operation(tokens):
            return []
        problem = self.names.problem
        if tokens[0].text.lower() in _SUPPOSING and not (problem.coupling or problem.master):
            return []
        rest = phrases.after_iteration_heading(tokens, self.names)
        if rest is not None:
            self.set_heading(frozenset())
            return [Heading(line, "iteration"), *(self.read(rest, is_title=True) if rest else [])]
        found = self._claims(tokens)
        if found:
            self.given.update(s.topic if isinstance(s, Values) else "" for s in found)
            if self.given & {"estimate", "objective"} and self.given & {"x", "duals", "weights"}:
                self.end_paragraph()  # A master's solution is complete.
        else:
            phrases.refuse_unless_prose(tokens, is_title)
            self._note_heading(tokens)
        return [Heading(line, "final"), *found] if phrases.is_final_heading(tokens) else found

    def _note_heading(self, tokens: Sequence[Token]) -> None:
        words = frozenset(words_of(tokens))
        is_short = len(tokens) <= 5 and all(token.kind != "relation" for token in tokens)
        if tokens[-1].kind == ":" or is_short:
            says_topic = has_topic(words) or is_about_range(words) or words & {"master", "cuts"}
            self.set_heading(words if says_topic and is_short else frozenset())

    def _claims(self, tokens: Sequence[Token]) -> list[Statement]:
        names = self.names
        if (names.problem.coupling or names.problem.master) and (parts := _master_parts(tokens)):
            return [statement for part in parts for statement in self._claims(part)]
        tokens = _with_between_as_interval(tokens)
        single = phrases.read_pivot(tokens, names) or phrases.read_basis(tokens, names)
        found: list[Statement] = [single] if single else read_formula(tokens, names)
        found = found or read_family(tokens, names) or self._stretches(tokens)
        has_word = any(isinstance(s, Values) and s.numbers[0].word.isalpha() for s in found)
        is_of_a_point = not names.problem.master and phrases.rejects_a_point(tokens)
        return found if has_word or is_of_a_point else [*found, *phrases.read_statuses(tokens)]

    def _stretches(self, tokens: Sequence[Token]) -> list[Statement]:
        """The claims of a line on which values and inequalities may stand side by side."""
        if not has_inequality(tokens):
            return self.values.read(_with_point_as_argument(tokens))
        found: list[Statement] = []
        comma = tokens[0]._replace(kind=",", text=",")
        words = self.values.heading
        for are_inequalities, parts in groupby(split_at(tokens, ",", ";"), has_inequality):
            if not are_inequalities:
                joined = [token for part in parts for token in (*part, comma)][:-1]
                found += self.values.read(joined) if joined else []
                continue
            for part in parts:
                label, body = split_label(part, self.names)
                if any(token.text == "=" for token in label) and not has_inequality(label):
                    found += self.values.read(label)
                words |= {"cut", "cuts"}.intersection(words_of(label))
                claims = read_relation(label, body, self.names, words) if body else []
                found += claims or self._before_comparison(part)
        return found

    def _before_comparison(self, tokens: list[Token]) -> list[Statement]:
        """The claim in "x1 = 4 >= 0"."""
        relations = [k for k, token in enumerate(tokens) if token.kind == "relation"]
        end = next(k for k in relations if tokens[k].text != "=")
        equals = [k for k in relations if k < end]
        is_value = equals and end_of_value(tokens, equals[-1] + 1) == end
        return self.values.read(tokens[:end]) if is_value else []


def _master_parts(tokens: Sequence[Token]) -> list[Sequence[Token]]:
    """The objective and the rows of a master that is written on one line."""
    objective, *rest = split_at(mark_keywords(tokens), "such that")
    if len(rest) != 1 or not rest[0] or all(token.kind != "sense" for token in objective):
        return []
    rows = split_at([token for token in tokens if token.start >= rest[0][0].start], ",", ";")
    head = [token for token in tokens if token.start <= objective[-1].start]
    return [head, *(row for row in rows if any(token.kind == "relation" for token in row))]


def _with_between_as_interval(tokens: Sequence[Token]) -> Sequence[Token]:
    """Turns "b1 is between 50 and 100" into "b1 in [50, 100]"."""
    start = next((k for k, token in enumerate(tokens) if token.text == "between"), 0)
    middle = end_of_value(tokens, start + 1)
    end = end_of_value(tokens, middle + 1)
    if not (0 < start < middle - 1 < end - 2 and tokens[middle].text == "and"):
        return tokens
    head = list(tokens[:start])
    while head[1:] and head[-1].text in _STAYING:
        head.pop()
    link, opener, comma, closer = (
        tokens[at]._replace(kind=kind, text=kind)
        for at, kind in ((start, "in"), (start, "["), (middle, ","), (end - 1, "]"))
    )
    low, high = tokens[start + 1 : middle], tokens[middle + 1 : end]
    return [*head, link, opener, *low, comma, *high, closer, *tokens[end:]]


def _with_point_as_argument(tokens: Sequence[Token]) -> Sequence[Token]:
    """Turns "phi at u = 2" into "phi(2)", and "0 in ∂φ(1)" into "subgradient(1) = 0"."""
    end = end_of_value(tokens, 0)
    if end and [token.text for token in tokens[end : end + 2]] == ["in", "∂"]:
        start = next((k for k in range(end, len(tokens)) if tokens[k].kind == "("), len(tokens))
        last = (closing(tokens, start) if start < len(tokens) else None) or start - 1
        name = tokens[start - 1]._replace(kind="name", text="subgradient")
        link = name._replace(kind="relation", text="=")
        rest = [link._replace(kind=",", text=","), *tokens[end + 1 :]] if tokens[last + 1 :] else []
        return [name, *tokens[start : last + 1], link, *tokens[:end], *rest]
    for position, token in enumerate(tokens[1:-4], 1):
        function = symbol_of(tokens[position - 1].text).letter
        if token.text == "at" and function in ("φ", "ψ", "subgradient", "subdifferential"):
            start = position + (3 if tokens[position + 2].text == "=" else 1)
            end = end_of_value(tokens, start)
            if start < end < len(tokens) and is_link(tokens[end]):
                opener = token._replace(kind="(", text="(", start=tokens[position - 1].end)
                closer = token._replace(kind=")", text=")")
                return [*tokens[:position], opener, *tokens[start:end], closer, *tokens[end:]]
    return tokens
