"""Names of variables: one spelling for each, and their order."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

_LETTER_AND_INDEX = re.compile(r"([^\W\d_])_([0-9]+'*)")
INDEXED = re.compile(r"\w_?(?:[ijk]|i_?j|i_?j_?k)")  # x_i, xij
_FAMILY = re.compile(r"([^0-9]*+)([0-9][0-9_]*+)")


def plain_name(name: str) -> str:
    """The one spelling of x1, x_1, x₁ and 𝑥1. Longer names, such as plant_1, keep their _."""
    if not name.isascii():
        name = unicodedata.normalize("NFKC", name.replace("′", "'").replace("’", "'"))
    match = _LETTER_AND_INDEX.fullmatch(name) if "_" in name else None
    return match[1] + match[2] if match else name


def stem_and_index(name: str) -> tuple[str, tuple[tuple[int, str], ...]]:
    """The family that a name belongs to, and a key that puts x2 before x10."""
    match = _FAMILY.fullmatch(name)
    if match is None:
        return name, ()
    numbers = (part.lstrip("0") for part in match[2].split("_"))
    return match[1].rstrip("_"), tuple((len(number), number) for number in numbers)


def in_natural_order(names: Iterable[str]) -> list[str]:
    """The names as they come, except that each family is sorted within the places it holds."""
    keyed = [(*stem_and_index(name), name) for name in names]
    families: dict[tuple[str, bool], list[str]] = defaultdict(list)
    for stem, index, name in sorted(keyed, reverse=True):
        families[stem, bool(index)].append(name)
    return [families[stem, bool(index)].pop() for stem, index, _ in keyed]
