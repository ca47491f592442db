"""The words of an LP file."""

import re
from collections.abc import Iterator
from typing import NamedTuple

SECTIONS = {
    "max": r"max(?:imi[sz]e|imum)?",
    "min": r"min(?:imi[sz]e|imum)?",
    "rows": r"subject[ \t]++to|such[ \t]++that|s\.t\.?|st\.?|lazy[ \t]++constraints",
    "bounds": r"bounds?",
    "integer": r"gen(?:erals?)?(?![ \t]++cons)|int(?:egers?)?",
    "binary": r"bin(?:ary|aries)?",
    "end": r"end",
    "semi_continuous": r"semi-continuous|semis?",
    "sos": r"sos[12]?",
    "user_cuts": r"user[ \t]++cuts",
    "general_constraints": r"gen(?:eral)?[ \t]++constr(?:aint)?s?|gencons",
    "piecewise": r"pwl(?:obj)?",
}
_FIRST = r"""(?:[^\W\d]|[!"\#$%&()/,;?@`'{}|~])"""
_LATER = r"""[\w!"\#$%&()/,.;?@`'{}|~]"""
_HEADERS = "|".join(f"(?P<{kind}>{spelling})" for kind, spelling in SECTIONS.items())
_TOKEN = re.compile(
    rf"""
      ^[ \t]*+(?i:{_HEADERS})(?!{_LATER}|\[|[ \t]*+(?:[<>=]|:[ \t]*+\S|(?i:free)\b))(?:[ \t]*+:)?
    | [^\S\n]*+(?:
        (?P<name> {_FIRST}(?:{_LATER}++|\[(?:{_LATER}|-)*+\])*+ )
      | (?P<number> (?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)? )
      | (?P<arrow> <?-> )
      | (?P<sign> [+-] )
      | (?P<relation> [<>]=? | =[<>=]? )
      | (?P<newline> (?:\\.*+)?(?:\n|\Z) )
      | (?P<symbol> . ))
    """,
    re.VERBOSE | re.MULTILINE,
)


class Token(NamedTuple):
    """`kind` is a key of SECTIONS, or name, number, arrow, sign, relation, symbol or "eof"."""

    kind: str
    text: str
    start: int
    begins_line: bool


def tokenize(text: str) -> Iterator[Token]:
    """The tokens, and then "eof" for ever."""
    begins_line = True
    for match in _TOKEN.finditer(text):
        kind = match.lastgroup or ""
        if kind != "newline":
            yield Token(kind, match[kind], match.start(kind), begins_line)
        begins_line = kind == "newline" or kind in SECTIONS
    end = Token("eof", "", len(text.rstrip()), True)
    while True:
        yield end
