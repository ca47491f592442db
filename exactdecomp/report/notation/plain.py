"""Mathematics as one would type it, so that it can be pasted into a problem or an answer."""

import re
from itertools import pairwise

from exactdecomp.model.numbers import format_number
from exactdecomp.report import maths as m
from exactdecomp.report.document import Code, Text
from exactdecomp.report.notation.letters import is_word, printable
from exactdecomp.report.spans import bare_spans

_TYPED = {"≤": "<=", "≥": ">=", "−": "-"}
_EXPONENT = re.compile("[eE][0-9]*")


def plain(math: m.Math) -> str:
    """On one line."""
    match math:
        case m.Number(value):
            return format_number(value)
        case m.Name(text) | m.Words(text) | m.Digits(text) | m.Symbol(text):
            return _TYPED.get(text, text) if isinstance(math, m.Symbol) else printable(text)
        case m.Fenced(opening, inner, closing):
            return opening + plain(inner) + closing
        case m.Quotient(top, bottom):
            return f"{_grouped(top, product=True)}/{_grouped(bottom)}"
        case m.Scripted():
            return _scripted(math)
        case m.Matrix(rows, cases=True):
            return "{" + "; ".join(" for ".join(map(plain, row)) for row in rows) + "}"
        case m.Matrix(rows):
            return "[" + "; ".join(", ".join(map(plain, row)) for row in rows) + "]"
    parts = m.atoms(math)
    gaps = ["", *(" " if _apart(left, right) else "" for left, right in pairwise(parts))]
    return "".join(gap + plain(part) for gap, part in zip(gaps, parts, strict=False))


def plain_text(text: Text) -> str:
    """Text without its marks."""
    return "".join(plain_content(span.content) for span in bare_spans(text))


def plain_content(content: str | m.Math | Code) -> str:
    """The content of one span."""
    if isinstance(content, m.Math):
        return plain(content)
    return printable(content if isinstance(content, str) else content.text)


def is_infix(math: m.Math) -> bool:
    """Whether this is a relation or an operation, where a long formula may be broken."""
    return isinstance(math, m.Symbol) and (math.text in m.RELATIONS or math.text in m.OPERATIONS)


def _apart(left: m.Math, right: m.Math) -> bool:
    if is_infix(left) or is_infix(right):
        return True
    if isinstance(left, m.Symbol):
        return left.text in m.PUNCTUATION and right != m.SPACE
    if isinstance(right, m.Symbol | m.Words) or isinstance(left, m.Words):
        return False
    if isinstance(left, m.Number):
        # 3/2y would read as 3/(2y), and 2e1 as twenty.
        is_exponent = isinstance(right, m.Name) and _EXPONENT.fullmatch(right.text) is not None
        return left.value.denominator > 1 or is_word(right) or is_exponent
    return not isinstance(right, m.Fenced)


def _grouped(math: m.Math, *, product: bool = False) -> str:
    """In parentheses unless it is one thing or, where that is safe, a product."""
    parts = m.atoms(math)
    loose = any(
        is_infix(part) or (isinstance(part, m.Number) and part.value.denominator > 1)
        for part in parts
    )
    return f"({plain(math)})" if loose or (len(parts) > 1 and not product) else plain(math)


def _scripted(math: m.Scripted) -> str:
    text = plain(math.base)
    if math.below is not None:
        joins = isinstance(math.below, m.Number) and text[-1:].isalpha()
        text += ("" if joins else "_") + _grouped(math.below)
    if math.above is not None:
        text += ("" if isinstance(math.above, m.Symbol) else "^") + _grouped(math.above)
    return text
