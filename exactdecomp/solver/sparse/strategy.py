"""From an advisor's suggestions to an exact verdict. Bad advice costs time, and nothing else."""

from exactdecomp.solver.budget import Budget
from exactdecomp.solver.sparse.floating import Advisor, approximate, refine
from exactdecomp.solver.sparse.program import Basis, Program
from exactdecomp.solver.sparse.simplex import RevisedSimplex, Verdict
from exactdecomp.solver.sparse.vertex import Vertex

_REFINEMENTS = 8


class Strategy:
    """One solve of a program. `latest` is the last of its vertices, for when a limit ends it."""

    def __init__(self, program: Program, advisor: Advisor, budget: Budget) -> None:
        self.program = program
        self.advisor = advisor
        self.budget = budget
        self.latest: Vertex | None = None
        self.pivots = 0

    def solve(self, start: Basis | None) -> Verdict:
        program, n = self.program, self.program.width
        vertex = self.advised(program, start, ("optimal",))
        if vertex is None or vertex.violations:
            elastic = self.optimum(program.elastic())
            m = elastic.program.width
            if elastic.cost:
                return Verdict(elastic, farkas=[-y for y in elastic.reduced_costs.tops[m:]])
            vertex = self.visit(program, elastic.basis[:n] + elastic.basis[m:])
        if not vertex.is_optimal:
            direction = self.optimum(program.recession())
            if direction.cost:
                return Verdict(vertex, ray=direction.values)
            vertex = self.refined(vertex)
        return self.finish(vertex)

    def optimum(self, program: Program) -> Vertex:
        """The optimal vertex of a program that is known to have one."""
        vertex = self.advised(program, None, ("optimal", "unknown"))
        return self.finish(vertex or self.visit(program, program.slack_basis())).vertex

    def advised(
        self, program: Program, start: Basis | None, beliefs: tuple[str, ...]
    ) -> Vertex | None:
        """The advisor's vertex, refined, if it has one and believes one of these things of it."""
        self.budget.check()
        status, basis = self.advisor(approximate(program), start, self.budget)
        if status not in beliefs or basis is None or len(basis) != len(program.lower):
            return None
        return self.refined(self.visit(program, basis))

    def refined(self, vertex: Vertex) -> Vertex:
        for _ in range(_REFINEMENTS):
            if vertex.is_optimal:
                break
            status, basis = refine(vertex, self.advisor, self.budget)
            if basis is None or basis == vertex.basis or status in ("infeasible", "unbounded"):
                break
            vertex = self.visit(vertex.program, basis)
        return vertex

    def finish(self, vertex: Vertex) -> Verdict:
        simplex = RevisedSimplex(vertex, self.budget)
        try:
            return simplex.run()
        finally:
            self.pivots += simplex.pivots
            if vertex.program is self.program:
                self.latest = simplex.vertex

    def visit(self, program: Program, basis: Basis) -> Vertex:
        vertex = Vertex(program, basis, self.budget)
        if program is self.program:
            self.latest = vertex
        return vertex
