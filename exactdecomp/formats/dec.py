"""GCG's .dec format, which sorts a problem's rows into blocks and a master."""

from collections.abc import Iterator
from dataclasses import dataclass

from exactdecomp.formats.files import FilePath, display_name, read_text
from exactdecomp.formats.source import quote
from exactdecomp.model.errors import InputError, Location, unknown_name
from exactdecomp.model.problem import Problem

_WITH_NUMBER = (
    "NBLOCKS",
    "PRESOLVED",
    "CONSDEFAULTMASTER",
    "BLOCK",
    "BLOCKCONSS",
    "BLOCKCONS",
    "BLOCKVARS",
    "BLOCKVAR",
)
_WITHOUT_NUMBER = (
    "MASTERCONSS",
    "MASTERCONS",
    "MASTERVARS",
    "MASTERVAR",
    "STATICVARS",
    "STATICVAR",
    "LINKINGVARS",
    "LINKINGVAR",
)


@dataclass(frozen=True)
class Decomposition:
    """Row names: of each block in the file's order, and of the master in the problem's order."""

    blocks: tuple[tuple[str, ...], ...]
    master_rows: tuple[str, ...]


def read_dec(path: FilePath, problem: Problem) -> Decomposition:
    """The decomposition in a .dec file. Rows that it does not list belong to the master.

    Every name must exist, no row may be listed twice, and no two blocks may share a variable.
    Sections that list variables are checked for their names only: the rows decide the blocks.
    """
    return parse_dec(read_text(path), problem, file=display_name(path))


def parse_dec(text: str, problem: Problem, *, file: str | None = None) -> Decomposition:
    """Like `read_dec`, from a string."""
    reader = _Reader(problem)
    words = _words(text, file, reader.rows)
    for word, place in words:
        try:
            keyword = "" if word in reader.rows and reader.section else word.upper()
            if keyword in _WITH_NUMBER:
                reader.begin(keyword, _count(keyword, next(words, ("", place))[0]), place)
            elif keyword in _WITHOUT_NUMBER:
                reader.section = keyword
            else:
                reader.add(word, place)
        except InputError as error:
            raise error.at(place) from None
    return reader.finish(file)


def _words(text: str, file: str | None, rows: set[str]) -> Iterator[tuple[str, Location]]:
    for number, line in enumerate(text.split("\n"), 1):
        content = line.partition("\\")[0].strip()
        column = 0
        # A row's name from a fixed MPS file may hold spaces.
        for word in [content] if content in rows else content.split():
            column = line.index(word, column) + len(word)
            yield word, Location(file, number, column - len(word) + 1, line)


def _count(keyword: str, word: str) -> int:
    if not (word.isascii() and word.isdigit() and len(word) < 10):
        raise InputError(f"expected a whole number after {keyword}", f"Write, say, {keyword} 1.")
    return int(word)


class _Reader:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.rows = set(problem.row_names)
        self.section = ""
        self.block = 0
        self.blocks: dict[int, list[str]] = {}
        self.declared: tuple[int, Location] | None = None
        self.listed: dict[str, int | None] = {}
        self.owners: dict[str, tuple[int, str]] = {}

    def begin(self, keyword: str, number: int, place: Location) -> None:
        self.section = keyword if keyword.startswith("BLOCK") else ""
        if keyword == "NBLOCKS":
            self.declared = number, place
        elif keyword == "PRESOLVED" and number:
            raise InputError(
                "this decomposition is of a presolved problem", "Write one for the original."
            )
        elif self.section:
            self.block = number
            self.blocks.setdefault(number, [])

    def add(self, name: str, place: Location) -> None:
        if not self.section:
            raise InputError(f"expected NBLOCKS, BLOCK or MASTERCONSS, found {quote(name)}")
        if "VAR" in self.section:
            self.problem.variable(name)
            return
        if name not in self.rows:
            raise unknown_name("row", name, self.problem.row_names)
        if name in self.listed:
            cause = f"row {name} is already listed on line {self.listed[name]}"
            raise InputError(cause, "List each row once.")
        self.listed[name] = place.line
        if self.section.startswith("BLOCK"):
            self.blocks[self.block].append(name)
            self.claim_variables(name)

    def claim_variables(self, row: str) -> None:
        claim = self.block, row
        for variable in self.problem.row(row).coefficients:
            block, other = self.owners.setdefault(variable, claim)
            if block != self.block:
                raise InputError(
                    f"variable {variable} is in row {other} of block {block} "
                    f"and in row {row} of block {self.block}",
                    "Move one of the rows to MASTERCONSS, or merge the blocks.",
                )

    def finish(self, file: str | None) -> Decomposition:
        if self.declared and self.declared[0] != len(self.blocks):
            cause = f"NBLOCKS is {self.declared[0]}, but the file lists {len(self.blocks)}"
            raise InputError(cause, "Correct the number, or add the blocks.", self.declared[1])
        blocks = tuple(tuple(rows) for rows in self.blocks.values() if rows)
        if not blocks:
            raise InputError("no block has a row", "List rows under BLOCK 1.", Location(file))
        in_blocks = {name for block in blocks for name in block}
        master = tuple(name for name in self.problem.row_names if name not in in_blocks)
        return Decomposition(blocks, master)
