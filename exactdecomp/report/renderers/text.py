"""A report for a terminal or a pipe."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import zip_longest

from exactdecomp.report import document as d
from exactdecomp.report import maths as m
from exactdecomp.report.layout import tree_guides
from exactdecomp.report.notation.letters import encodable, printable
from exactdecomp.report.options import Options
from exactdecomp.report.renderers.terminal import inline, visible_width, wrap
from exactdecomp.report.renderers.text_table import table_lines
from exactdecomp.report.statement import domains, objective

_INDENT = "  "
_GUTTER = 6


def write(document: d.Document, options: Options) -> str:
    return "\n".join(_lines(document, options, level=0))


def _lines(block: d.Block, options: Options, level: int) -> list[str]:
    match block:
        case d.Section():
            body = _stacked(_lines(inner, options, level + 1) for inner in block.blocks)
            return _heading(block.title, options, level) + body if body else []
        case d.SideBySide():
            return _side_by_side([_lines(inner, options, level) for inner in block.blocks], options)
        case d.Steps():
            return _stacked(_lines(step, options, level) for step in block.blocks)
        case d.Paragraph():
            return wrap(inline(block.text, options), options.width)
        case d.Bullets():
            items = (inline(item, options) for item in block.items)
            return [line for item in items for line in wrap(item, options.width, "- ", _INDENT)]
    inset = _display(block, replace(options, width=options.width - len(_INDENT)))
    return [(_INDENT + line).rstrip() for line in inset]


def _display(block: d.Block, options: Options) -> list[str]:
    match block:
        case d.Formula():
            return [line for math in block.lines for line in _formula(math, options)]
        case d.Table():
            return table_lines(block, options)
        case d.ProblemStatement():
            return _problem(block, options)
        case d.Verbatim(text):
            return [encodable(printable(line), options.encoding) for line in text.splitlines()]
        case d.Tree(nodes):
            return [
                line
                for node, guides in zip(nodes, tree_guides(nodes), strict=True)
                for line in wrap(
                    inline(node.text, options),
                    options.width,
                    *(
                        encodable(guide[-options.width // 2 :], options.encoding)
                        for guide in guides
                    ),
                )
            ]
    return []


def _stacked(parts: Iterable[list[str]]) -> list[str]:
    return [line for part in parts if part for line in ("", *part)][1:]


def _heading(title: d.Text, options: Options, level: int) -> list[str]:
    if not title:
        return []
    lines = wrap(inline(d.Marked(title), options), options.width)
    if level > 1:
        return lines
    width = min(max(map(visible_width, lines)), options.width)
    return [*lines, "-" * width] if level else [*lines, "=" * width, ""]


def _side_by_side(parts: list[list[str]], options: Options) -> list[str]:
    widths = [max(map(visible_width, part), default=0) + _GUTTER for part in parts]
    if sum(widths) - _GUTTER > options.width:
        return _stacked(parts)
    return [
        "".join(
            piece + " " * (width - visible_width(piece))
            for piece, width in zip(pieces, widths, strict=True)
        ).rstrip()
        for pieces in zip_longest(*parts, fillvalue="")
    ]


def _formula(math: m.Math, options: Options) -> list[str]:
    """A matrix or a list of cases at the end of a formula gets a line for each of its rows."""
    *head, last = m.atoms(math) or [math]
    if not isinstance(last, m.Matrix):
        return wrap(inline(math, options), options.width, others=_INDENT * 2)
    lead = inline(m.Run(tuple(head)), options) + " " if head else ""
    if last.cases:
        table = d.Table(
            [], [["{", value, ["for ", where]] for value, where in last.rows], align="ll"
        )
    else:
        table = d.Table([], [["[", *row, "]"] for row in last.rows])
    rows = table_lines(table, replace(options, width=options.width - visible_width(lead)))
    margin = " " * visible_width(lead)
    leads = [wrap(lead, options.width)[0] + " " if lead else "", *[margin] * (len(rows) - 1)]
    return [start + row for start, row in zip(leads, rows, strict=False)]


def _problem(block: d.ProblemStatement, options: Options) -> list[str]:
    """In the notation that the reader takes."""
    problem, options = block.problem, replace(options, decimals=None)
    conditions: list[d.Text] = [[row.name, ": ", m.inequality(row)] for row in problem.rows]
    lines = wrap(inline(objective(problem), options), options.width, problem.sense + "  ", " " * 9)
    for index, condition in enumerate([*conditions, *domains(problem)]):
        lead = " " * 5 if index else "s.t. "
        lines += wrap(inline(condition, options), options.width, lead, " " * 9)
    return lines
