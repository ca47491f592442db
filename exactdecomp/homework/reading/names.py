"""The names that an answer may use: the problem's own, however they are spelt, and the letters."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from exactdecomp.formats.textbook.names import plain_name
from exactdecomp.formats.textbook.tokens import Token
from exactdecomp.model.problem import Problem

_GREEK = {
    "alpha": "α",
    "delta": "δ",
    "epsilon": "ε",
    "eta": "η",
    "theta": "θ",
    "lambda": "λ",
    "lamda": "λ",
    "lam": "λ",
    "mu": "μ",
    "pi": "π",
    "phi": "φ",
    "ϕ": "φ",
    "psi": "ψ",
    "ksi": "ξ",
    "xi": "ξ",
}
_SYMBOL = re.compile(r"(.+?)(_?(?:bar|hat|tilde))?_?([0-9]{1,6})?")
_ACCENTS = dict.fromkeys(map(ord, "\u0302\u0303\u0304\u0305"))
_LONGEST_NAME = 12


@dataclass(frozen=True, slots=True)
class Symbol:
    """λ̄2 or lambda_bar2 is the letter λ, barred, with index 2."""

    letter: str
    index: int | None
    is_barred: bool


@lru_cache(4096)
def symbol_of(name: str) -> Symbol:
    decomposed = unicodedata.normalize("NFD", name)
    plain = decomposed.translate(_ACCENTS)
    match = _SYMBOL.fullmatch(plain.lower())
    if match is None:
        return Symbol(plain, None, False)
    index = None if match[3] is None else int(match[3])
    return Symbol(_GREEK.get(match[1], match[1]), index, plain != decomposed or bool(match[2]))


class Lookup:
    """Finds a name from its spelling, ignoring case and punctuation where no two names clash."""

    def __init__(self, names: Iterable[str]) -> None:
        self._exact = {name: name for name in names}
        self._loose: dict[str, str | None] = {}
        for name in self._exact:
            for key in {_squashed(name), _squashed(name).casefold()}:
                self._loose[key] = None if key in self._loose else name

    def find(self, spelling: str) -> str | None:
        if spelling in self._exact:
            return spelling
        key = _squashed(spelling)
        return self._loose.get(key) or self._loose.get(key.casefold())

    def at_end(self, tokens: Sequence[Token]) -> tuple[str, int] | None:
        """The name that the tokens end with, and where it starts: x(1,2) is several tokens."""
        for start in range(max(0, len(tokens) - _LONGEST_NAME), len(tokens)):
            first = tokens[start]
            if first.kind == "name" and (
                start == len(tokens) - 1 or first.touches(tokens[start + 1])
            ):
                spelling = first.source.text[first.start : tokens[-1].end]
                joined = "".join(token.text for token in tokens[start:])
                if sum(map(joined.count, "([{")) != sum(map(joined.count, ")]}")):
                    continue
                if name := self._exact.get(spelling) or self.find(joined):
                    return name, start
        return None


@lru_cache(4096)
def _squashed(name: str) -> str:
    plain = re.sub(r"[_()\[\]{},\s]", "", plain_name(name))
    letters = plain.rstrip("0123456789")
    return _GREEK.get(letters, letters) + plain[len(letters) :]


class Names:
    """A problem's names, and the letters that they leave free for other things."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.variables = Lookup(problem.variable_names)
        self.rows = Lookup(problem.row_names)
        self.families: dict[str, list[str]] = {}
        for name in problem.variable_names:
            letter = symbol_of(re.sub(r"(?<=.)[_(\[0-9].*", "", name)).letter
            self.families.setdefault(letter, []).append(name)

    def variable(self, spelling: str) -> str | None:
        """The variable meant, which may wear a bar."""
        if name := self.variables.find(spelling):
            return name
        symbol = symbol_of(spelling)
        plain = symbol.letter + ("" if symbol.index is None else str(symbol.index))
        return self.variables.find(plain) if symbol.is_barred else None
