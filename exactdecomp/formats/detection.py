"""Tells the formats apart. The content counts for more than the file's extension."""

import re

from exactdecomp.model.problem import Problem

_FLAGS = re.IGNORECASE | re.MULTILINE
_MPS = re.compile(
    r"^[ \t]*+(?:ROWS[ \t]*+\n(?:[ \t]*+(?:\*.*+)?\n)*+[ \t]*+[NLGE]\s|ENDATA[ \t]*+$)", _FLAGS
)
# An LP file's comments start with a backslash, and so do LaTeX's commands.
_LP_START = re.compile(
    r"(?:\s++|(?P<comment>\\(?!begin|m[ai][xn]|text|documentclass|[\[(]).*+))*+"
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


def is_misread_textbook(problem: Problem, text: str) -> bool:
    """Whether the LP reader took notation for names: "x1,x2", "/2x" and "(a" are legal ones."""
    names = set(problem.variable_names)
    if any(_TEXTBOOK_SYMBOL.search(_BRACKETED.sub("", name)) for name in names):
        return True
    return any(match[1] in names for match in _BARE_EXPONENT.finditer(text))
