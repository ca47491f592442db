"""Applies the declarations to the variables, and says what had to be assumed."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from exactdecomp.formats.source import listing, quote
from exactdecomp.formats.textbook.domains import Domain
from exactdecomp.formats.textbook.names import stem_and_index
from exactdecomp.formats.textbook.statements import Declaration
from exactdecomp.formats.textbook.subjects import Subjects
from exactdecomp.formats.textbook.tokens import Token
from exactdecomp.model.limits import MAX_ENUMERATION
from exactdecomp.model.numbers import ZERO
from exactdecomp.model.parts import Variable

_INDEXED = re.compile(r"(.+?)_?([ijktn](?:_?[ijkt]){0,2})")
_LETTERED = re.compile(r"([a-zα-ω]|[A-Z](?=_))(?:_.+|[A-Z].*)")  # x_A, xA
_CYRILLIC_AND_GREEK_TWINS = str.maketrans("хуасерохνο", "xyacepoxvo")


class Families:
    """Finds the variables meant by x, x_i and "x1, ..., x4", among those that are used."""

    def __init__(self, used: Collection[str]) -> None:
        self.used = used
        self._members: dict[str, list[str]] = defaultdict(list)
        for name in used:
            stem, index = stem_and_index(name)
            if index:
                self._members[stem].append(name)
            elif lettered := _LETTERED.fullmatch(name):
                self._members[lettered[1]].append(name)
        self._budget = MAX_ENUMERATION + 20 * len(used)

    def is_family(self, token: Token) -> bool:
        return self._stem_and_letters(token) is not None

    def _stem_and_letters(self, token: Token) -> tuple[str, str] | None:
        if token.text in self.used or token.is_quoted:
            return None
        if token.text in self._members:
            return token.text, ""
        match = _INDEXED.fullmatch(token.text)
        return (
            (match[1], match[2].replace("_", "")) if match and match[1] in self._members else None
        )

    def expand(self, subjects: Subjects) -> list[str]:
        """The names that the subjects stand for."""
        tokens, names = subjects.tokens, []
        for position, token in enumerate(tokens):
            if token.kind == "...":
                names += self._between(tokens[max(0, position - 1) : position + 2], token)
            elif token.kind == "number":
                names += self._first(token)
            elif (family := self._stem_and_letters(token)) is None:
                names.append(token.text)
            elif position == 0 or tokens[position - 1].kind != "...":
                names += self._indexed(token, *family, subjects.indices)
        return names

    def charge(self, names: Collection[str], token: Token) -> Collection[str]:
        """Count the names against the limit that keeps reading linear."""
        self._budget -= len(names)
        if self._budget < 0:
            raise token.error("too many statements are about whole families", "Remove repeats.")
        return names

    def _first(self, count: Token) -> list[str]:
        """LINDO's "GIN 3" is about the first three variables."""
        if count.value.denominator != 1 or not 0 < count.value <= len(self.used):
            raise count.error(f"expected a variable, found {quote(count.typed)}", "Name them.")
        return list(self.charge(self.used, count))[: int(count.value)]

    def _between(self, around: Sequence[Token], dots: Token) -> list[str]:
        stem, low = stem_and_index(around[0].text)
        last_stem, high = stem_and_index(around[-1].text)
        open_ended = around[-1] is dots or re.fullmatch(rf"{re.escape(stem)}_?[nmkN]", last_stem)
        if not low or not (open_ended or (last_stem == stem and low < high)):
            raise dots.error("it is not clear what the dots stand for", "List the variables.")
        members = self.charge(self._members.get(stem, []), dots)
        indices = ((name, stem_and_index(name)[1]) for name in members)
        return [name for name, index in indices if low < index and (open_ended or index < high)]

    def _indexed(
        self, token: Token, stem: str, letters: str, ranges: dict[str, tuple[int, int | None]]
    ) -> list[str]:
        members = list(self.charge(self._members[stem], token))
        if not ranges.keys() & set(letters):
            return members
        chosen = []
        for name in members:
            parts = re.findall("[0-9]+", name)
            parts = list(parts[0]) if len(parts) == 1 < len(letters) else parts
            if len(parts) != len(letters) or max(map(len, parts)) > 18:
                raise token.error(f"the indices do not fit {quote(name)}", "List the variables.")
            ends = (ranges.get(letter, (0, None)) for letter in letters)
            if all(
                low <= int(part) and (high is None or int(part) <= high)
                for part, (low, high) in zip(parts, ends, strict=True)
            ):
                chosen.append(name)
        return chosen


@dataclass
class _Known:
    """All that has been said about one variable."""

    lower: Fraction | None = None
    upper: Fraction | None = None
    integer: bool = False
    signed: bool = False
    free: bool = False

    @property
    def has_sign(self) -> bool:
        return self.signed or self.lower is not None

    def add(self, domain: Domain) -> None:
        if domain.lower is not None:
            self.lower = domain.lower if self.lower is None else max(self.lower, domain.lower)
        if domain.upper is not None:
            self.upper = domain.upper if self.upper is None else min(self.upper, domain.upper)
        self.integer |= domain.integer
        self.signed |= domain.signed
        self.free |= domain.free


def declare(
    names: Sequence[str], declarations: Sequence[Declaration], families: Families, in_rows: set[str]
) -> tuple[tuple[Variable, ...], list[str]]:
    """The variables with their bounds, and notes on what was assumed."""
    known = {name: _Known() for name in names}
    named: set[str] = set()
    sweeping = []
    for subjects, domain in declarations:
        first = subjects.tokens[0]
        if first.kind in ("all", "others"):
            sweeping.append((first, domain))
            continue
        for name in families.expand(subjects):
            named.add(name)
            known[name].add(domain)
            if known[name].free and ZERO in (known[name].lower, known[name].upper):
                raise first.error(
                    f"{quote(name)} is said both to be free and to have a sign",
                    "Remove one of the two statements.",
                )
    for token, domain in sweeping:
        gives_sign = not domain.integer and ZERO in (domain.lower, domain.upper)
        for name in families.charge(names, token):
            # "x free" and "x <= 0" are exceptions to "all variables >= 0".
            facts = known[name]
            differs = facts.signed or (facts.lower or 0) < 0
            if name not in named or not (token.kind == "others" or (gives_sign and differs)):
                facts.add(domain)
    variables = tuple(
        Variable(name, facts.lower if facts.has_sign else ZERO, facts.upper, facts.integer)
        for name, facts in known.items()
    )
    return variables, _notes(known, in_rows.union(families.used))


def _notes(known: dict[str, _Known], used: Collection[str]) -> list[str]:
    notes = []
    if assumed := [name for name, facts in known.items() if not facts.has_sign]:
        notes.append(f"No sign was stated for {listing(assumed)}: assumed >= 0.")
    if unused := [name for name in known if name not in used]:
        notes.append(f"Not in the objective or in any row: {listing(unused)}.")
    if twins := _lookalikes(known):
        notes.append(
            f"Names that differ only by case or alphabet are different variables: {listing(twins)}."
        )
    return notes


def _lookalikes(names: Iterable[str]) -> list[str]:
    groups = defaultdict(list)
    for name in names:
        groups[name.casefold().translate(_CYRILLIC_AND_GREEK_TWINS)].append(name)
    return [" and ".join(group) for group in groups.values() if len(group) > 1]
