"""What the slack columns are called: s1, s2, ..., or as a course likes, w1, ... or x3, ..."""

from collections.abc import Container, Iterable
from itertools import count

from exactdecomp.model.errors import InputError
from exactdecomp.model.parts import fresh_name

_LONGEST_INDEX = 9


class SlackNames:
    """A letter and the equation's number. If the variables use that letter, it counts on."""

    def __init__(self, letter: str, variables: Iterable[str]) -> None:
        if not (isinstance(letter, str) and letter.isalpha()):
            raise InputError(
                f"slacks: {letter!r} is not a letter",
                "Give w for w1, w2, ..., or the variables' own letter to count on from them.",
            )
        self.letter = letter
        indices = (name[len(letter) :] for name in variables if name.startswith(letter))
        used = [int(i) for i in indices if i.isdecimal() and len(i) <= _LONGEST_INDEX]
        self.first = max(used) + 1 if used else None

    def next_name(self, equation: int, taken: Container[str]) -> str:
        if self.first is None:
            return fresh_name(f"{self.letter}{equation}", taken)
        names = (f"{self.letter}{number}" for number in count(self.first))
        return next(name for name in names if name not in taken)
