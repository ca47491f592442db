"""Tells the formats apart. The content counts for more than the file's extension."""

import re

from exactdecomp.model.problem import Problem

_FLAGS = re.IGNORECASE | re.MULTILINE
_MPS = re.compile(
    r"^[ \t]*+(?:ROWS[ \t]*+\n(?:[ \t]*+(?:\*.*+)?\n)*+[ \t]*+[NLGE]\s|ENDATA[ \t]*+$)", _FLAGS
)
# An LP file's comments start with a backslash, and so do LaTeX's commands.
_LP_START = re.compile(
    r"(?:\s++|(?P<comment>\\(?![a-z]++[{\[]|m[ai][xn]|left|[\[(]).*+))*+"
    r"m(?:ax|in)(?:imi[sz]e|imum)?(?=[\s\\])(?P<own_line>[ \t]*+(?:\n|\\[ *]))?",
    _FLAGS,
)
_LP_END = re.compile(r"^[ \t]*+end[ \t]*+(?:\\.*+)?$", _FLAGS)
_LP_SECTION = re.compile(
    r"^[ \t]*+(?:bounds?|generals?|binar(?:y|ies)|semi-continuous|sos)[ \t]*+$", _FLAGS
)
_BRACKETED = re.compile(r"(?<=\w)(?:\([^()]*+\)|\[[^\[\]]*+\]|\{[^{}]*+\})")
_TEXTBOOK_SYMBOL = re.compile(r"[,;(){}#$&₀-₉¼-¾]|^/|/[0-9.]")
_BARE_EXPONENT = re.compile(r"[0-9]([eE][0-9]++)[ \t]*+[-+<>=\n]")


def likely_formats(text: str, extension_format: str) -> list[str]:
    """The readers to try, in order."""
    if _MPS.search(text):
        return ["mps"]
    start = _LP_START.match(text)
    if start is None:
        return ["mps", "textbook"] if extension_format == "mps" else ["textbook"]
    named = extension_format == "lp"
    if start["comment"]:
        return ["lp"]
    signs = [named, start["own_line"], _LP_END.search(text)]
    if sum(map(bool, signs)) >= 2 or _LP_SECTION.search(text):
        return ["lp", "textbook"]
    return ["textbook", "lp"] if named else ["textbook"]


def names_like_notation(problem: Problem, text: str) -> list[str]:
    """What the LP reader may have mistaken: "x1,x2", "/2x" and "(a" are legal names there."""
    exponents = {match[1] for match in _BARE_EXPONENT.finditer(text)}
    return [
        name
        for name in problem.variable_names
        if name in exponents or _TEXTBOOK_SYMBOL.search(_BRACKETED.sub("", name))
    ]


def has_labels_throughout(problem: Problem, text: str) -> bool:
    """Whether every row has a name, as in an LP file that a program wrote."""
    return text.count(":") > len(problem.rows)
