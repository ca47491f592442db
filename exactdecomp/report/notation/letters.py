"""How names are typeset, and what to do with characters that an output cannot show."""

import re
import unicodedata
from dataclasses import dataclass

from exactdecomp.report import maths as m

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
GREEK = dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", _GREEK_NAMES.split(), strict=True))
ACCENTS = {"\u0304": "bar", "\u0303": "tilde", "\u0302": "hat"}

_ASCII = {
    **GREEK,
    **ACCENTS,
    **dict(zip("−–—·×′‘’“”…", [*"---*x'''\"\"", "..."], strict=True)),
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "≈": "~",
    "→": "->",
    "←": "<-",
    "⇒": "=>",
    "⇔": "<=>",
    "∈": "in",
    "∉": "not in",
    "⊆": "subset of",
    "∪": "or",
    "∩": "and",
    "∅": "{}",
    "±": "+/-",
    "∞": "inf",
    "∂": "d",
    "∑": "sum",
    "√": "sqrt",
    "✓": "ok",
    "✗": "X",
    "↑": "^",
    "⌊": "floor(",
    "⌋": ")",
    "⌈": "ceil(",
    "⌉": ")",
    "ᵀ": "^T",
    "⁻": "^-",
    "⁺": "^+",
    "¹": "1",
    "├": "|",
    "└": "`",
    "─": "-",
    "│": "|",
    "•": "*",
}
_ABOVE = {"⁺": m.Symbol("+"), "⁻": m.Symbol("−"), "'": m.Symbol("′"), "′": m.Symbol("′")}
_LETTER = re.compile(
    f"([A-Za-z{''.join(GREEK)}])([{''.join(ACCENTS)}]?)(?:([0-9]+)|_([A-Za-z0-9]{{1,8}}))?([⁺⁻'′]?)"
)


@dataclass(frozen=True)
class Letter:
    """A name such as x, x̄, λ2, x1⁺ or v_LP, which is set in italics with its index below."""

    letter: str
    accent: str
    index: str
    above: m.Symbol | None


def as_letter(name: str) -> Letter | None:
    """The parts of a one-letter name; None for a name that is set as a word."""
    match = _LETTER.fullmatch(unicodedata.normalize("NFD", name))
    return match and Letter(match[1], match[2], match[3] or match[4] or "", _ABOVE.get(match[5]))


def is_word(math: m.Math) -> bool:
    """Whether this is a name that needs a space between it and its coefficient."""
    if isinstance(math, m.Scripted):
        return is_word(math.base)
    return isinstance(math, m.Name) and as_letter(math.text) is None


def needs_space(before: m.Math, part: m.Math) -> bool:
    """Whether two typeset neighbours would run together."""
    return is_word(part) and not isinstance(before, m.Symbol | m.Words)


def printable(text: str) -> str:
    """On one line, with control characters made visible so that they cannot act."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c.isspace() else ascii(c)[1:-1] for c in text)


def encodable(text: str, encoding: str) -> str:
    """With what the encoding lacks spelled out: φ as phi, and an unknown character as an escape."""
    if _encodes(text, encoding):
        return text
    return "".join(c if _encodes(c, encoding) else _spelled(c) for c in text)


def _encodes(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True


def _spelled(character: str) -> str:
    parts = character if character in _ASCII else unicodedata.normalize("NFD", character)
    if all(part.isascii() or part in _ASCII for part in parts):
        return "".join(_ASCII.get(part, part) for part in parts)
    return ascii(character)[1:-1]
