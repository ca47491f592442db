"""One line of an answer, outside any block, to its claims."""

from collections.abc import Sequence
from itertools import groupby

from exactdecomp.formats.textbook.tokens import Token
from exactdecomp.homework.reading import phrases
from exactdecomp.homework.reading.heads import has_topic
from exactdecomp.homework.reading.lines import closing, split_at, words_of
from exactdecomp.homework.reading.names import Names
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


class SentenceReader:
    """Remembers a heading such as "Reduced costs:" until the list below it ends."""

    def __init__(self, names: Names) -> None:
        self.names = names
        self.values = ValueReader(names)
        self.is_heading_used = False

    def end_paragraph(self) -> None:
        if self.is_heading_used:
            self.set_heading(frozenset())

    def set_heading(self, words: frozenset[str]) -> None:
        self.values.heading, self.is_heading_used = words, False

    def read(self, tokens: Sequence[Token], *, is_title: bool = False) -> list[Statement]:
        """The line's claims and headings. Raises InputError if it cannot be read."""
        line = tokens[0].line
        if phrases.is_about_the_paper(tokens, self.names) or phrases.is_row_operation(tokens):
            return []
        rest = phrases.after_iteration_heading(tokens, self.names)
        if rest is not None:
            self.set_heading(frozenset())
            return [Heading(line, "iteration"), *(self.read(rest, is_title=True) if rest else [])]
        found = self._claims(tokens)
        if found:
            self.is_heading_used = True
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
        single = phrases.read_pivot(tokens, names) or phrases.read_basis(tokens, names)
        found: list[Statement] = [single] if single else read_formula(tokens, names)
        found = found or self._stretches(tokens)
        has_word = any(isinstance(s, Values) and s.numbers[0].word.isalpha() for s in found)
        status = None if has_word else phrases.read_status(tokens)
        return [*found, status] if status else found

    def _stretches(self, tokens: Sequence[Token]) -> list[Statement]:
        """The claims of a line on which values and inequalities may stand side by side."""
        if not has_inequality(tokens):
            return self.values.read(_with_ray_named(tokens))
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
                found += read_relation(label, body, self.names, words) if body else []
        return found


def _with_ray_named(tokens: Sequence[Token]) -> Sequence[Token]:
    """Turns `x = (1, 0) + t(1, 1)` into `x = (1, 0), ray = (1, 1)`."""
    for position in range(1, len(tokens) - 3):
        close, plus, letter = tokens[position - 1 : position + 2]
        if (close.kind, plus.kind, letter.kind) == (")", "+", "name"):
            start = position + 2 + (tokens[position + 2].kind == "*")
            if tokens[start].kind == "(" and end_of_value(tokens, start) - 1 == closing(
                tokens, start
            ):
                comma, name = plus._replace(kind=",", text=","), letter._replace(text="ray")
                link = plus._replace(kind="relation", text="=")
                return [*tokens[:position], comma, name, link, *tokens[start:]]
    return tokens
