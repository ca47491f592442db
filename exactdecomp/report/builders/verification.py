"""What `verify` found proven."""

from typing import Any

from exactdecomp.proof.result import RelaxationResult, Result
from exactdecomp.proof.verifier import Verification
from exactdecomp.report.document import Bullets, Document, Marked, Paragraph, Text
from exactdecomp.report.options import Options
from exactdecomp.report.sections.proof import proof_section


def document(verification: Verification, options: Options) -> Document:
    result = verification.result
    claims = _claims(result)
    if not claims:
        return Document(None, Paragraph("The result claims no point and no bound to verify."))
    return Document(
        None,
        Paragraph(Marked("Verified.", "correct")),
        Bullets(claims),
        proof_section(result, options) if options.steps else None,
    )


def data(verification: Verification) -> dict[str, Any]:
    result = verification.result
    return {"verified": True, "status": result.status, "objective": result.objective}


def _claims(result: Result) -> list[Text]:
    claims: list[Text] = []
    if result.status == "infeasible":
        claims.append("The problem has no feasible point.")
    elif result.status == "unbounded":
        claims.append("The point is feasible, and the ray improves it without limit.")
    elif result.objective is not None:
        quality = "optimal" if result.status == "optimal" else "feasible"
        claims.append([f"The point is {quality}, with objective ", result.objective, "."])
    if result.duals is not None:
        claims.append("The duals are feasible and give the same value.")
    if result.bound is not None:
        claims.append(["No feasible point is better than ", result.bound, "."])
    if isinstance(result, RelaxationResult) and result.dual_bound is not None:
        claims.append(["The multipliers prove the dual bound ", result.dual_bound, "."])
    return claims
