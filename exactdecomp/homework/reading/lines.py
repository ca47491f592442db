"""Lines of an answer as tokens, without the bullets, numbering and emphasis around them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from exactdecomp.formats.textbook.names import plain_name
from exactdecomp.formats.textbook.numerals import tokenize
from exactdecomp.formats.textbook.tokens import Token
from exactdecomp.model.errors import InputError

# What a comma between two digits is. "usual" is a separator in brackets, else a decimal comma.
Commas = Literal["usual", "decimal", "thousands", "separator"]

OPENERS = ("(", "[", "{")
CLOSERS = (")", "]", "}")
BAR = "\u0304"

TIGHT_COMMA = re.compile(r"(?<=[0-9]),(?=[0-9])")
THOUSANDS = re.compile(r"(?<![\w.,])[1-9][0-9]{0,2}(?:,[0-9]{3})++(?![0-9]|,[0-9])")
_LONE_COMMA = re.compile(r"(?<![\w.])(?<![0-9],)([0-9]++),([0-9]++)(?![,.][0-9])")
_BRACKETED = re.compile(r"([(\[{][^()\[\]{};]*+[)\]}])")
_RULE = re.compile(r"[-=_+|:*~#,;\s─-╿—–]*+|sep=.")
_LEADER = re.compile(
    r"\s*+(?:[-*>]\s++(?=[^\W\d])(?!\S*+\s*+[-+])"
    r"|(?:\(?(?:[a-h]|[ivx]{1,4}|[0-9]{1,2}[a-h]?)\)|(?:[a-h]|[0-9]{1,2})\.)\s++(?=[^\W\d]|[\\$*]))"
)
_COLUMN_VECTOR = re.compile(r"(?<==)\s*+\\begin\{[pb]matrix\}(.{0,2000}?)\\end\{[pb]matrix\}")
_QUOTED_CELLS = re.compile(r'"[^"]*+"(?:[,;\t]"[^"]*+")++')
# Arrows and asides; vectors as Python prints them and physics writes them; French intervals.
_PASTED = [
    (re.compile(r"<(?:--?|==)(?=\s*+(?:[^\W\d]{3}|$))"), ", "),
    (re.compile(r"\((?:about|approx\.?|approximately|or)\s(?=-?[0-9])"), "(= "),
    (re.compile(r"'(\w+)'(?=:)"), r" \1 "),
    (re.compile(r"\b(?:np\.)?array(?=\()"), ""),
    (re.compile(r"(?<=[0-9])\.(?=\s*+[,\]])"), " "),
    (re.compile(r"(?<==)(\s*+)<([^<>=]++)>"), r"\1(\2)"),
    (re.compile(r"(?<=[=∈])(\s*+)\]"), r"\1("),
    (re.compile(r"(?<=[0-9∞f])\[\s*+$"), ")"),
]
_TRANSPOSE = re.compile(r"(?<=[)\]])(?:\^\{?(?:[Tt]|\\top|\\intercal)\}?|[ᵀ'′]|T\b)")
_PLAIN = str.maketrans(
    {**dict.fromkeys("│┃║¦╎┆", "|"), **dict.fromkeys("€£¥✓✔∴←↑↓", " "), "⟨": "(", "⟩": ")"}
)
_ACCENTS = ("\\bar", "\\overline", "\\hat", "\\tilde", "\\widetilde", "\\widehat")
_ALIASES = {
    **dict.fromkeys(("≈", "≃", "≅", "≐", "\\approx", "\\simeq", "\\sim"), ("relation", "=")),
    **dict.fromkeys(("∂", "\\partial"), ("name", "∂")),
    **dict.fromkeys(("\\implies", "\\therefore", "⟹"), ("->", "->")),
    **dict.fromkeys(("\\top", "⊤", "\\intercal"), ("name", "T")),
    "\\mid": ("|", "|"),
}


@dataclass(frozen=True)
class Line:
    """`text` is what the tokens were read from. A rule such as ---+--- has no tokens either."""

    number: int
    text: str
    tokens: Sequence[Token] = ()
    error: InputError | None = None

    @property
    def is_blank(self) -> bool:
        return not self.text.strip()


def split_lines(text: str, commas: Commas) -> Iterator[Line]:
    """The lines of an answer. LaTeX's \\\\ begins another line with the same number."""
    for number, typed in enumerate(text.split("\n"), 1):
        if "matrix" in typed:
            typed = _COLUMN_VECTOR.sub(lambda m: "(" + re.sub(r"\\\\|&", ", ", m[1]) + ")", typed)
        first, *rest = typed.split("\\\\")
        for part in (first, *filter(str.strip, rest)):
            yield read_line(number, _with_commas(_unadorned(part), commas))


def read_line(number: int, text: str) -> Line:
    if _RULE.fullmatch(text):
        return Line(number, text)
    try:
        tokens = tokenize(text, first_line=number, commas="separator")
    except InputError as error:
        return Line(number, text, error=error)
    return Line(number, text, list(_simplified(tokens)))


def _unadorned(text: str) -> str:
    text = _TRANSPOSE.sub(" ", text.translate(_PLAIN))
    if _QUOTED_CELLS.fullmatch(text):
        text = text.replace('"', " ")
    for pattern, plain in _PASTED:
        text = pattern.sub(plain, text)
    if text.count("**") > 1:
        text = text.replace("**", "  ")
    if leader := _LEADER.match(text):
        text = " " * leader.end() + text[leader.end() :]
    if "=>" in text and (text.count("=") > 1 or not re.search(r"=>\s*+-?[0-9.]", text)):
        text = re.sub("=?=>", "->", text)
    return re.sub(r"(?<=\s)~(?=\s*+-?[0-9.])", "=", text) if "=" not in text else text


def _with_commas(text: str, commas: Commas) -> str:
    if commas == "separator" or not TIGHT_COMMA.search(text := text.replace("{,}", ",")):
        return text
    if commas == "thousands":
        return THOUSANDS.sub(lambda number: number[0].replace(",", "'"), text)
    parts = [text] if commas == "decimal" else _BRACKETED.split(text)
    # In (2, 0,294) the commas that part the entries have a space after them.
    return "".join(
        _LONE_COMMA.sub(r"\1.\2", part) if position % 2 == 0 or ", " in part else part
        for position, part in enumerate(parts)
    )


def _simplified(tokens: Sequence[Token]) -> Iterator[Token]:
    """With one token for \\bar{x}, and without the dots of 0.333..."""
    position = 0
    while position < len(tokens):
        token, ahead = tokens[position], tokens[position + 1 : position + 4]
        before = tokens[position - 1] if position else token
        kinds = [following.kind for following in ahead]
        position += 1
        if token.kind in _ACCENTS and (kinds[:1] == ["name"] or kinds == ["{", "name", "}"]):
            length = 1 if kinds[0] == "name" else 3
            letter, index = re.split(r"(?=[0-9]|$)", ahead[length // 2].text, maxsplit=1)
            position += length
            text = plain_name(letter + BAR + index)
            yield token._replace(kind="name", text=text, end=ahead[length - 1].end)
        elif token.kind in _ALIASES:
            kind, text = _ALIASES[token.kind]
            yield token._replace(kind=kind, text=text)
        elif token.kind != "..." or before.places is None or kinds[:1] == ["number"]:
            yield token


def typed(tokens: Sequence[Token]) -> str:
    """The stretch of the line that the tokens cover."""
    return tokens[0].source.text[tokens[0].start : tokens[-1].end] if tokens else ""


def split_at(tokens: Sequence[Token], *kinds: str) -> list[list[Token]]:
    """The stretches between the tokens of these kinds that stand outside all brackets."""
    parts: list[list[Token]] = [[]]
    depth = 0
    for token in tokens:
        depth += (token.kind in OPENERS) - (token.kind in CLOSERS)
        if depth <= 0 and token.kind in kinds:
            parts.append([])
        else:
            parts[-1].append(token)
    return parts


def closing(tokens: Sequence[Token], start: int) -> int | None:
    """Where the bracket at `start` closes. Any bracket will do, as in [50, inf)."""
    depth = 0
    for position in range(start, len(tokens)):
        depth += (tokens[position].kind in OPENERS) - (tokens[position].kind in CLOSERS)
        if not depth:
            return position
    return None


def opening(tokens: Sequence[Token]) -> int | None:
    """Where the bracket opens that the last token closes, if it is one."""
    depth = 0
    for position in reversed(range(len(tokens))):
        depth += (tokens[position].kind in CLOSERS) - (tokens[position].kind in OPENERS)
        if depth <= 0:
            return position if tokens[-1].kind in CLOSERS else None
    return None


def words_of(tokens: Sequence[Token]) -> list[str]:
    return [token.text.lower() for token in tokens if token.kind == "name"]


def vocabulary(text: str) -> frozenset[str]:
    """The words of a text, for tables of spellings."""
    return frozenset(text.split())
