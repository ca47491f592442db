"""All optimal solutions of an LP."""

from typing import Any

from exactdecomp.analysis.optima import FaceResult
from exactdecomp.proof.storage import result_data
from exactdecomp.report.document import Document
from exactdecomp.report.options import Options
from exactdecomp.report.sections.answer import answer_section
from exactdecomp.report.sections.optimum import face_data, face_section
from exactdecomp.report.sections.problem import problem_section, title
from exactdecomp.report.sections.proof import proof_section
from exactdecomp.report.sections.region import region_figure


def document(face: FaceResult, options: Options) -> Document:
    return Document(
        title(face.problem, "All optima"),
        problem_section(face.problem, options),
        answer_section(face, options, region_figure(face, options)),
        face_section(face, options),
        proof_section(face, options),
    )


def data(face: FaceResult) -> dict[str, Any]:
    return {**result_data(face), **face_data(face)}
