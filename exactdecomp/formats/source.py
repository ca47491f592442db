"""What the readers share: places in a text, and the numbers read from it."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from exactdecomp.model.errors import InputError, Location
from exactdecomp.model.limits import MAX_FILE_BYTES
from exactdecomp.model.numbers import parse_number


@dataclass(frozen=True)
class Source:
    """A text that begins on line `first_line` of `file`."""

    text: str
    file: str | None = None
    first_line: int = 1

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    def line_at(self, offset: int) -> int:
        return bisect_right(self._line_starts, offset) - 1 + self.first_line

    def location(self, offset: int) -> Location:
        start = self.text.rfind("\n", 0, offset) + 1
        end = self.text.find("\n", offset)
        line = self.first_line + self.text.count("\n", 0, offset)
        text = self.text[start:] if end < 0 else self.text[start:end]
        return Location(self.file, line, offset - start + 1, text)


class NumberCache(dict[str, Fraction]):
    """Maps a numeral to its value. Files repeat few numerals, so each is parsed once."""

    def __init__(self) -> None:
        super().__init__()
        # A short text such as "1e9999 2e9999 ..." must not grow past the limit on file size.
        self._bits_left = 3 * MAX_FILE_BYTES

    def __missing__(self, numeral: str) -> Fraction:
        value = self[numeral] = parse_number(numeral)
        self._bits_left -= value.numerator.bit_length() + value.denominator.bit_length()
        if self._bits_left < 0:
            raise InputError(
                f"written out, the numbers exceed the limit of {MAX_FILE_BYTES // 2**20} MiB",
                "Rescale the problem.",
            )
        return value


class UnsupportedError(InputError):
    """The file is in good form, but holds something that a linear problem cannot."""


def unsupported(feature: str) -> InputError:
    return UnsupportedError(
        f"{feature} are not supported",
        "Only linear rows with continuous, integer and binary variables can be solved.",
    )


def quote(text: str) -> str:
    """A user's word for a message, cut to a readable length."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def listing(names: Iterable[str]) -> str:
    """Names for a note: the first few, and how many more."""
    listed = list(names)
    more = f" and {len(listed) - 8:,} more" if len(listed) > 9 else ""
    return ", ".join(listed[:8] if more else listed) + more
