"""The direct solve of an LP or MILP."""

from fractions import Fraction
from typing import Any

from exactdecomp.proof.storage import result_data
from exactdecomp.report.document import Code, Document, Paragraph, Section, Table
from exactdecomp.report.options import Options
from exactdecomp.report.sections.answer import answer_section, result_table
from exactdecomp.report.sections.branching import tree_blocks
from exactdecomp.report.sections.optimum import optimum_data, optimum_notes
from exactdecomp.report.sections.problem import problem_section, title
from exactdecomp.report.sections.proof import proof_section
from exactdecomp.report.sections.region import region_figure
from exactdecomp.report.sections.simplex import run_blocks, step_data
from exactdecomp.solver.solve import SolveResult
from exactdecomp.solver.steps import Node


def shows_steps(result: SolveResult) -> bool:
    """Whoever had the steps recorded wants to see them."""
    return bool(result.steps)


def document(result: SolveResult, options: Options) -> Document:
    problem = result.problem
    unrecorded = options.steps and not result.steps and result.status != "limit"
    return Document(
        title(problem, "Integer program" if problem.has_integers else "Linear program"),
        problem_section(problem, options),
        Section(
            "LP relaxation" if problem.has_integers else "Simplex method",
            run_blocks(result.steps, options, problem.objective_name),
            Paragraph("Solve with ", Code("steps=True"), " to record the tableaux.")
            if unrecorded
            else None,
        ),
        Section("Branch and bound", tree_blocks(problem, result.nodes, options)),
        answer_section(
            result,
            options,
            optimum_notes(result, options),
            region_figure(result, options, [s.x for s in result.steps]),
        ),
        proof_section(result, options),
    )


def table(result: SolveResult, options: Options) -> Table:
    return result_table(result)


def data(result: SolveResult) -> dict[str, Any]:
    recorded = {
        "steps": list(map(step_data, result.steps)),
        "nodes": list(map(_node, result.nodes)),
    }
    return {
        **result_data(result),
        "pivots": result.pivots,
        **optimum_data(result),
        **(recorded if result.steps else {}),
    }


def _node(node: Node) -> dict[str, Any]:
    condition = None
    if node.condition is not None:
        variable, relation, value = node.condition
        condition = {"variable": variable, "relation": relation, "value": Fraction(value)}
    return {
        "number": node.number,
        "parent": node.parent,
        "condition": condition,
        "fate": node.fate,
        "objective": node.objective,
        "x": node.x,
    }
