"""A whole answer to its statements. A line that cannot be read spoils only itself."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

from exactdecomp.homework.reading import dictionaries, grids, programs, tables
from exactdecomp.homework.reading.lines import (
    Commas,
    Line,
    read_line,
    split_lines,
    vocabulary,
    words_of,
)
from exactdecomp.homework.reading.names import Names
from exactdecomp.homework.reading.relations import has_inequality
from exactdecomp.homework.reading.sentences import SentenceReader
from exactdecomp.homework.reading.statements import Heading, Statement, Unreadable, Values
from exactdecomp.model.errors import InputError, Location

_TABLEAU_WORDS = vocabulary("tableau tableaux tableu tablau dictionary table")


@dataclass
class Answer:
    """`remarks` are the lines that claim nothing that can be judged."""

    statements: list[Statement] = field(default_factory=list)
    remarks: list[int] = field(default_factory=list)


def read_answer(text: str, names: Names, commas: Commas = "usual") -> Answer:
    return _Reader(text, names, commas).run()


class _Reader:
    def __init__(self, text: str, names: Names, commas: Commas) -> None:
        self.typed = text.split("\n")
        self.lines = list(split_lines(text, commas))
        self.names = names
        self.sentences = SentenceReader(names)
        self.answer = Answer()
        self.position = 0
        self.announced: Line | None = None  # A heading that promises a tableau.
        self.no_dictionary_before = 0

    def run(self) -> Answer:
        while self.position < len(self.lines):
            start, line = self.position, self.lines[self.position]
            try:
                self.answer.statements += self.read_next(line)
            except InputError as error:
                self.answer.statements.append(Unreadable(line.number, error))
            self.position = max(self.position, start + 1)
        self.require_no_promise()
        _mark_corner_points(self.answer.statements)
        return self.answer

    def read_next(self, line: Line) -> list[Statement]:
        if line.error:
            raise line.error
        if not line.tokens:
            if line.is_blank:
                self.sentences.end_paragraph()
            return []
        for read_block in (
            self.table,
            self.tableau,
            self.dictionary,
            self.headed_dual,
            self.program,
        ):
            if (found := read_block(line)) is not None:
                self.sentences.set_heading(frozenset())
                return found
        if self.announces_tableau(line):
            return []
        found = self.sentences.read(line.tokens, is_title=not self.answer.statements)
        if not found and line.tokens[-1].kind != ":":
            self.answer.remarks.append(line.number)
        return found

    def announces_tableau(self, line: Line) -> bool:
        """Notes a heading such as "Final tableau:", and keeps any numbers after it for the next."""
        colon = next((i for i, token in enumerate(line.tokens) if token.kind == ":"), None)
        words = words_of(line.tokens[:colon])
        if (
            _TABLEAU_WORDS.isdisjoint(words)
            or ("is" in words[:-1])
            or (colon is None and len(words) > 3)
        ):
            return False
        self.require_no_promise()
        self.announced = line
        rest = line.tokens[colon + 1 :] if colon is not None else []
        if rest:
            self.lines.insert(self.position + 1, replace(line, tokens=rest))
        return True

    def require_no_promise(self) -> None:
        line, self.announced = self.announced, None
        if line and words_of(line.tokens) == ["tableau"]:
            error = InputError("no tableau follows", "Write its rows of numbers below this line.")
            self.answer.statements.append(Unreadable(line.number, error))

    def take_announcement(self) -> bool:
        """Whether the heading called the tableau final."""
        line, self.announced = self.announced, None
        words = words_of(line.tokens) if line else []
        return not {"final", "optimal"}.isdisjoint(words) and "not" not in words

    def next_filled(self, position: int) -> int:
        """The first line from there that has tokens or is blank; rules and comments are passed."""
        lines = self.lines
        while position < len(lines) and not (
            lines[position].tokens or lines[position].is_blank or lines[position].error
        ):
            position += 1
        return position

    def tableau(self, line: Line) -> list[Statement] | None:
        header = grids.read_header(line, self.names) if len(line.tokens) > 1 else None
        is_expected = bool(header or self.announced)
        rows, end = self.rows_from(self.position + bool(header), is_expected)
        if rows and not header and len(rows) == 1 and end < len(self.lines):
            # The costs c_j may stand above the header.
            header = grids.read_header(self.lines[end], self.names)
            if header and "j" in rows[0].label.lower():
                self.position = end
                return []
            header = None
        if len(rows) < (1 if is_expected else 2):
            return None
        self.position = end
        if header and len(rows) == 1 and len(header) - 1 == len(rows[0].cells):
            # One row under the names of the variables is a table of their values.
            cells = zip(header, rows[0].cells, strict=False)
            sentence = ", ".join(f"{name} = {cell.text}" for name, cell in cells)
            return self.sentences.read(read_line(rows[0].line, sentence).tokens)
        self.refuse_spoilt_row(rows[-1])
        parts, is_final = grids.split_run(rows, self.names), self.take_announcement()
        return [grids.make_grid(header, part, is_final and part is parts[-1]) for part in parts]

    def refuse_spoilt_row(self, above: grids.Row) -> None:
        """A tableau with a mistyped row is not judged without it."""
        for line in self.lines[self.position : self.position + 1]:
            is_next = not self.lines[self.position - 1].is_blank
            if is_next and grids.is_spoilt_row(line, above):
                self.position, self.announced = self.run_of_rows(self.position + 1, True)[1], None
                cause = "an entry in this row of the tableau is not a number"
                raise InputError(cause, "Write it as in -2/5 or 0.4.", Location(line=line.number))

    def rows_from(self, position: int, is_expected: bool) -> tuple[list[grids.Row], int]:
        """The rows of one tableau. Blank lines may part a single row from the rest."""
        rows: list[grids.Row] = []
        while True:
            run, end = self.run_of_rows(position, is_expected or bool(rows))
            is_short = len(rows) <= len(self.names.problem.rows) or len(run) == 1
            if not run or (rows and not (is_short and 1 in (len(rows), len(run)))):
                return rows, min(position, len(self.lines))
            rows += run
            position = end
            while position < len(self.lines) and self.lines[position].is_blank:
                position += 1

    def run_of_rows(self, position: int, is_expected: bool) -> tuple[list[grids.Row], int]:
        rows: list[grids.Row] = []
        while (position := self.next_filled(position)) < len(self.lines):
            line = self.lines[position]
            found = grids.rows_in(line, self.names, is_expected=is_expected or bool(rows))
            if not found:
                break
            rows += found
            position += 1
        return rows, position

    def dictionary(self, line: Line) -> list[Statement] | None:
        if self.position < self.no_dictionary_before:
            return None
        is_announced = self.announced is not None
        if not is_announced and sum(token.kind == "name" for token in line.tokens) < 2:
            return None
        equations: list[dictionaries.Equation] = []
        position = end = self.position
        while (position := self.next_filled(position)) < len(self.lines):
            equation = dictionaries.read_equation(self.lines[position], self.names)
            if equation is None or _is_repeat(equation, equations):
                break
            equations.append(equation)
            end = position = position + 1
        has_terms = any(len(e.difference.coefficients) > 1 for e in equations)
        if len(equations) < 2 or not (
            (is_announced and has_terms) or dictionaries.is_dictionary(equations, self.names)
        ):
            self.no_dictionary_before = end
            return None
        self.position = end
        return [dictionaries.make_dictionary(equations, self.take_announcement())]

    def table(self, line: Line) -> list[Statement] | None:
        columns = tables.read_columns(line)
        if columns is None:
            return None
        found: list[Statement] = []
        position = self.position + 1
        while (position := self.next_filled(position)) < len(self.lines):
            row = self.lines[position]
            if not tables.is_table_row(row):
                break
            found += [Heading(row.number, "iteration"), *self.table_row(columns, row)]
            position += 1
        if not found:
            return None
        self.position, self.announced = position, None
        return [*found, Heading(found[-1].line, "final")]

    def table_row(self, columns: list[tables.Column], row: Line) -> list[Statement]:
        found: list[Statement] = []
        try:
            for sentence in tables.sentences_of_row(columns, row):
                cell = read_line(row.number, sentence)
                if cell.error:
                    raise cell.error
                found += SentenceReader(self.names).read(cell.tokens) if cell.tokens else []
        except InputError as error:
            found.append(Unreadable(row.number, error))
        return found

    def headed_dual(self, line: Line) -> list[Statement] | None:
        """A problem after "dual:", on that line or below it."""
        offset = programs.after_dual_heading(line)
        if offset is None:
            return None
        start, first = self.position, read_line(line.number, " " * offset + line.text[offset:])
        if not first.tokens:
            start = next(
                (k for k in range(start + 1, len(self.lines)) if self.lines[k].tokens), start
            )
            first = self.lines[start]
        return self.dual(start, first) if programs.begins_program(first) else None

    def program(self, line: Line) -> list[Statement] | None:
        """A problem without a heading is the dual, unless it is in the problem's own variables."""
        mentioned = programs.objective_names(line)
        if mentioned is None or programs.is_master(mentioned, self.names):
            return None
        end = programs.end_of_program(self.lines, self.position)
        is_whole = end > self.position + 1 or has_inequality(line.tokens)
        if is_whole and not any(map(self.names.variable, mentioned)):
            return self.dual(self.position, line)
        self.answer.remarks += [
            part.number for part in self.lines[self.position : end] if part.tokens
        ]
        self.position = end
        return []

    def dual(self, start: int, first: Line) -> list[Statement]:
        """`first` is the line at `start`, without any heading."""
        self.position = programs.end_of_program(self.lines, start)
        texts = self.typed[first.number - 1 : self.lines[self.position - 1].number]
        texts[0] = first.text + "".join(texts[0].partition("\\\\")[1:])
        program = programs.read_program(first.number, texts)
        self.sentences.values.dual_names = program.problem.variable_names
        return [program]


def _is_repeat(equation: dictionaries.Equation, earlier: list[dictionaries.Equation]) -> bool:
    """Whether the equation begins the next dictionary, or the values read from this one."""
    subject = equation.objective or equation.subject
    if not subject:
        return False
    if equation.objective:
        return any(other.objective == subject for other in earlier)
    return any(subject in other.difference.coefficients for other in earlier)


def _mark_corner_points(statements: list[Statement]) -> None:
    """Several lines such as `(0, 4): z = 4` try out points, and do not call them optimal."""
    pairs = [
        index
        for index, (point, value) in enumerate(pairwise(statements))
        if isinstance(point, Values)
        and isinstance(value, Values)
        and (point.topic, point.symbol, value.topic) == ("x", "", "objective")
        and point.line == value.line
        and not (point.tags or value.tags)
    ]
    for index in pairs if len(pairs) > 1 else ():
        point, value = statements[index : index + 2]
        assert isinstance(point, Values) and isinstance(value, Values)
        statements[index] = Heading(point.line, "final")
        statements[index + 1] = replace(value, at=point.numbers)
