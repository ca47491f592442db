"""A problem in textbook notation: a title, the objective, then rows and declarations."""

import re
from collections.abc import Collection, Sequence

from exactdecomp.formats.source import Source, listing, quote
from exactdecomp.formats.textbook import layout
from exactdecomp.formats.textbook.domains import Domain
from exactdecomp.formats.textbook.keywords import mark_keywords
from exactdecomp.formats.textbook.layout import Line
from exactdecomp.formats.textbook.names import in_natural_order
from exactdecomp.formats.textbook.numbering import names_outside_brackets, without_numbering
from exactdecomp.formats.textbook.numerals import notes_on_commas, settle_numbers
from exactdecomp.formats.textbook.objective import (
    Objective,
    find_objective,
    parse_objective,
    without_set_builder,
)
from exactdecomp.formats.textbook.scanning import scan
from exactdecomp.formats.textbook.statements import Declaration, DraftRow, Statements
from exactdecomp.formats.textbook.suspects import refuse_suspect_names
from exactdecomp.formats.textbook.tokens import Token
from exactdecomp.formats.textbook.variables import Families, declare
from exactdecomp.model.errors import InputError, unknown_name
from exactdecomp.model.linear import without_zeros
from exactdecomp.model.parts import Row, fresh_name
from exactdecomp.model.problem import Problem

_COMMENT_TITLE = re.compile(r"\s*+(?:#++|//|!|%|/\*)(?! *+run:)(.*+)")


def parse_textbook(text: str, *, file: str | None = None, first_line: int = 1) -> Problem:
    """The problem in `text`. Errors count lines as if it began on `first_line` of `file`.

    To read a problem that starts in the middle of a line, blank what is before it with spaces, so
    that columns stay true.
    """
    source = Source(text, file, first_line)
    preamble, tokens = _split_at_objective(source)
    tokens = settle_numbers(without_set_builder(tokens))
    lines = layout.split_lines(tokens)
    variables = names_outside_brackets(lines)
    lines = [layout.separate_rows(without_numbering(line, variables)) for line in lines]
    objective_tokens, lines = layout.take_objective_lines([line for line in lines if line])
    objective = parse_objective(objective_tokens or tokens[:1])
    layout.refuse_dashes_as_bullets(lines)
    statements = Statements()
    for line in preamble:
        if line[0].kind == "directive":
            statements.read(settle_numbers(line))
    for statement in layout.join_lines(lines):
        statements.read(statement)
    prose = [line for line in preamble if line[0].kind != "directive"]
    return _assemble(objective, statements, prose, source, notes_on_commas(tokens))


def _split_at_objective(source: Source) -> tuple[list[Line], list[Token]]:
    """The lines before the objective, and the tokens from there on."""
    tokens = scan(source)
    lines = layout.split_lines(mark_keywords(tokens))
    index = find_objective(lines)
    if index is None:
        stating = (line for line in lines if layout.has_relation(line))
        offset = next(stating, lines[0])[0].start if lines else 0
        raise InputError(
            "there is no objective",
            "Begin the problem with max or min, as in: max 3x + 2y",
            source.location(offset),
        )
    # Marked afresh, as the words of a title say nothing about which words are variables.
    start = lines[index][0].start
    return lines[:index], mark_keywords([token for token in tokens if token.start >= start])


def _assemble(
    objective: Objective,
    statements: Statements,
    prose: list[Line],
    source: Source,
    notes: list[str],
) -> Problem:
    mentions = objective.expression.mentions | statements.mentions | objective.expression.mentions
    listed = [
        token.text for token in statements.directives.get("variables", []) if token.kind == "name"
    ]
    families = _families(objective, statements.rows, listed)
    drafts, declarations = _sort_out_lone_rows(statements, families)
    mentions = {name: token for name, token in mentions.items() if not families.is_family(token)}
    names = list(dict.fromkeys([*listed, *in_natural_order(mentions)]))
    if not names:
        raise InputError("the problem has no variables", "Add some.", source.location(0))
    refuse_suspect_names(objective, statements, mentions)
    in_rows = {name for draft in drafts for name in draft.expression.coefficients}
    variables, assumptions = declare(names, declarations, families, in_rows)
    notes = [*notes, *assumptions]
    rows = _named_rows(drafts)
    if statements.has_strict_relation:
        notes.append("< and > were read as <= and >=.")
    title, skipped = _title_and_skipped(prose, mentions, source)
    if skipped:
        notes.append(f"Text before the objective was skipped, on line {listing(skipped)}.")
    return Problem(
        sense=objective.sense,
        objective=without_zeros(objective.expression.coefficients),
        constant=objective.expression.constant,
        variables=variables,
        rows=rows,
        title=title,
        objective_name=objective.name.text if objective.name else "z",
        coupling=_look_up("row", statements.directives.get("coupling"), [r.name for r in rows]),
        master=_look_up("variable", statements.directives.get("master"), names),
        notes=tuple(notes),
    )


def _families(objective: Objective, drafts: Sequence[DraftRow], listed: list[str]) -> Families:
    used = dict.fromkeys([*objective.expression.coefficients, *listed])
    for draft in drafts:
        if draft.subjects is None:
            used.update(dict.fromkeys(draft.expression.coefficients))
    return Families(used)


def _sort_out_lone_rows(
    statements: Statements, families: Families
) -> tuple[list[DraftRow], list[Declaration]]:
    """The rows and the declarations, now that x_i <= 4 can be told from x <= 4."""
    drafts, declarations = [], list(statements.declarations)
    for draft in statements.rows:
        if draft.subjects and families.is_family(draft.subjects.tokens[0]):
            declarations.append(Declaration(draft.subjects, Domain(draft.lower, draft.upper)))
            continue
        for token in draft.expression.mentions.values():
            if draft.subjects and draft.subjects.indices:
                raise token.error(f"{quote(token.typed)} names no family", "List the variables.")
        drafts.append(draft)
    return drafts, declarations


def _named_rows(drafts: Sequence[DraftRow]) -> tuple[Row, ...]:
    taken: set[str] = set()
    for label in (draft.label for draft in drafts if draft.label):
        if label.text in taken:
            raise label.error(f"two rows are named {quote(label.text)}", "Rename one.")
        taken.add(label.text)
    return tuple(
        Row(
            draft.label.text if draft.label else fresh_name(f"c{number}", taken),
            without_zeros(draft.expression.coefficients),
            draft.lower,
            draft.upper,
        )
        for number, draft in enumerate(drafts, 1)
    )


def _look_up(kind: str, tokens: list[Token] | None, known: Sequence[str]) -> tuple[str, ...]:
    """The names on a coupling: or master: line."""
    names, found = set(known), []
    for token in tokens or []:
        name = next((n for n in (token.typed, token.text) if n in names), None)
        if name is None:
            raise unknown_name(kind, token.typed, known).at(token.location)
        found.append(name)
    return tuple(dict.fromkeys(found))


def _title_and_skipped(
    prose: list[Line], variables: Collection[str], source: Source
) -> tuple[str, list[str]]:
    """The title, and the numbers of the other lines of text before the objective."""
    for line in prose:
        _refuse_statement(line, variables)
    numbers = list(dict.fromkeys(str(line[0].line) for line in prose))
    if comment := _COMMENT_TITLE.match(source.text):
        return comment[1].partition("*/")[0].strip(), numbers
    if not prose:
        return "", []
    return (prose[0][0].location.text or "").strip(), numbers[1:]


def _refuse_statement(line: Line, variables: Collection[str]) -> None:
    """Text before the objective is passed over only if it cannot be part of the problem."""
    kinds = [token.kind for token in line]
    inequality = any(token.kind == "relation" and token.text != "=" for token in line)
    words = [t for t in line if t.kind == "name" and t.text not in variables and len(t.text) > 2]
    about_variables = any(
        t.kind == "all" or (t.kind == "name" and t.text in variables) for t in line
    )
    declares = "domain" in kinds or any(t.kind == "in" and t.typed != "in" for t in line)
    is_objective = kinds[0] == "sense" and about_variables and not words
    if (
        is_objective
        or inequality
        or (about_variables and declares)
        or ("relation" in kinds and not words)
    ):
        raise line[0].error(
            "this comes before the objective, but looks like part of the problem",
            "Move it below the objective, or start it with # if it is a remark.",
        )
