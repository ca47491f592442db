"""Whether an LP's optimum is degenerate or unique, and the list of all optima."""

from collections.abc import Sequence
from typing import Any

from exactdecomp.analysis.optima import FaceResult, describe_optimum
from exactdecomp.model.linear import Vector
from exactdecomp.proof.result import Result
from exactdecomp.report import maths as m
from exactdecomp.report.document import Blocks, Paragraph, Section, Table, Text, counted, listing
from exactdecomp.report.options import Options
from exactdecomp.report.sections.tables import MOST_TERMS, abridged, named_point, point

DEGENERATE = "The optimum is degenerate: more constraints are tight than it takes to fix the point"


def optimum_notes(result: Result, options: Options) -> Blocks:
    """A sentence each if a small LP's optimum is not unique, or degenerate."""
    facts = describe_optimum(result)
    if facts is None:
        return None
    notes = []
    if facts.other is not None:
        other = named_point(facts.other, options)
        notes.append(Paragraph("The optimum is not unique: ", other, " is optimal too."))
    if facts.degenerate:
        notes.append(Paragraph(DEGENERATE, ", so other shadow prices may prove it too."))
    return notes


def optimum_data(result: Result) -> dict[str, Any]:
    """The same for JSON, where None stands for not examined."""
    facts = describe_optimum(result)
    return {"degenerate": facts and facts.degenerate, "unique": facts and facts.other is None}


def face_section(face: FaceResult, options: Options) -> Section:
    """The vertices and directions of the optimal face, and how they combine."""
    if not face.vertices:
        return Section("All optima", Paragraph("There is no optimum to list."))
    if len(face.vertices) == 1 and not (face.rays or face.lines):
        return Section("All optima", Paragraph("The optimum is unique."))
    # A face that holds a whole line has no vertices, only points that stand for them.
    corner = "point" if face.lines else "vertex"
    kinds = ((corner, "p", face.vertices), ("ray", "r", face.rays), ("line", "d", face.lines))
    items = [(kind, f"{c}{k}", v) for kind, c, vectors in kinds for k, v in enumerate(vectors, 1)]
    names = face.problem.variable_names
    is_wide = len(names) > MOST_TERMS and options.abridge

    def line(item: tuple[str, str, Vector]) -> list[Text]:
        kind, label, values = item
        return [
            [kind, " ", m.name(label)],
            *([point(values, options)] if is_wide else values.values()),
        ]

    header: list[Text] = [None, *(["values"] if is_wide else map(m.name, names))]
    return Section("All optima", Table(header, abridged(items, line, options)), _combinations(face))


def face_data(face: FaceResult) -> dict[str, Any]:
    return {"vertices": face.vertices, "rays": face.rays, "lines": face.lines}


def _combinations(face: FaceResult) -> Paragraph:
    def total(weight: str, letter: str, vectors: Sequence[Vector]) -> list[m.Math]:
        terms: list[m.Math] = [
            m.formula(f"{weight}{k}", m.words(" "), f"{letter}{k}")
            for k in range(1, len(vectors) + 1)
        ]
        return terms if len(terms) <= 3 else [terms[0], m.formula("…"), terms[-1]]

    has_weights = len(face.vertices) > 1
    terms = total("λ", "p", face.vertices) if has_weights else [m.name("p1")]
    terms += [*total("μ", "r", face.rays), *total("t", "d", face.lines)]
    demands: list[Text] = [
        [counted(len(face.vertices), "weight"), " ", m.relation("λ", ">=", 0), " that add up to 1"]
        if has_weights
        else None,
        ["any ", m.relation("μ", ">=", 0)] if face.rays else None,
        ["any ", m.name("t")] if face.lines else None,
    ]
    return Paragraph(
        ["The optimal solutions are exactly the points ", m.joined(terms, "+"), ", with "],
        [listing(filter(None, demands)), "."],
    )
