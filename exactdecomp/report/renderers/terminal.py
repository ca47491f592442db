"""Lines of text for a terminal: colour, visible width and wrapping."""

import re
import unicodedata

from exactdecomp.report import maths as m
from exactdecomp.report.document import Mark, Text
from exactdecomp.report.notation.letters import encodable
from exactdecomp.report.notation.plain import plain_content
from exactdecomp.report.options import Options
from exactdecomp.report.spans import Span, spans

# Holds a short formula together until its line is wrapped. `printable` removes any of the user's.
_GLUE = "\N{NO-BREAK SPACE}"
_SHORT_FORMULA = 32
_ESCAPE = re.compile("\x1b\\[[0-9;]*m")
_COLOURS: dict[Mark, str] = {
    "strong": "1",
    "muted": "2",
    "pivot": "1;36",
    "correct": "32",
    "rounded": "32",
    "follows": "33",
    "wrong": "1;31",
    "unreadable": "35",
}
_FLAGS: dict[Mark | None, str] = {"pivot": "[{}]", "wrong": ">>{}<<", "follows": "~{}~"}


def inline(text: Text, options: Options, *, in_table: bool = False) -> str:
    """One unwrapped line."""
    return "".join(_span(span, options) for span in spans(text, options, in_table=in_table))


def _span(span: Span, options: Options) -> str:
    text = encodable(plain_content(span.content), options.encoding)
    if isinstance(span.content, m.Math):
        text = _FLAGS.get(span.mark, "{}").format(text)
    if not isinstance(span.content, str):
        breakable = r" (?=[-+=<>≈] |[<>]= )|(?<=[,;]) " if len(text) > _SHORT_FORMULA else "$^"
        text = " ".join(piece.replace(" ", _GLUE) for piece in re.split(breakable, text))
    if options.colour and span.mark:
        # Word by word, so that no colour runs on past the end of a wrapped line.
        return re.sub("[^ ]+", f"\x1b[{_COLOURS[span.mark]}m\\g<0>\x1b[0m", text)
    return text


def visible_width(text: str) -> int:
    """In terminal cells."""
    text = _ESCAPE.sub("", text)
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1
        for c in text
    )


def wrap(text: str, width: int, first: str = "", others: str = "") -> list[str]:
    """Lines of at most this width, behind their prefixes. Words and numbers are never cut."""
    words = text.split(" ")
    lines, used = [first + words[0]], visible_width(first + words[0])
    for word in words[1:]:
        used += 1 + visible_width(word)
        if used <= width:
            lines[-1] += " " + word
        else:
            lines.append(others + word)
            used = visible_width(lines[-1])
    return [line.replace(_GLUE, " ").rstrip() for line in lines]
