import os
import runpy
import shutil
from dataclasses import replace
from fractions import Fraction as F

import pytest

from exactdecomp import Problem, parse, solve
from exactdecomp.report import document as d
from exactdecomp.report import maths as m
from exactdecomp.report.options import Options
from exactdecomp.report.renderers import csv, html, latex, markdown, text

RENDERERS = {"text": text, "markdown": markdown, "latex": latex, "html": html, "csv": csv}


@pytest.fixture(scope="session")
def tool():
    """tool("a", "b") is the path of the first of these programs that is installed."""

    def find(*names):
        path = next(filter(None, map(shutil.which, names)), None)
        if path is None:
            stop = pytest.fail if os.environ.get("EXACTDECOMP_REQUIRE_TOOLS") else pytest.skip
            stop(f"{names[0]} is not installed")
        return path

    return find


@pytest.fixture(scope="session")
def write():
    """write(format, *blocks, **options) renders the blocks as a document without a title."""

    def written(format, *blocks, **options):
        return RENDERERS[format].write(d.Document(None, *blocks), Options(**options))

    return written


@pytest.fixture(scope="session")
def generator(examples):
    return runpy.run_path(str(examples / "generate.py"))


@pytest.fixture(scope="session")
def s1():
    """Optimum 10 at (4, 6), with shadow prices (3/5, 1/5, 0)."""
    return solve(
        parse("max x1 + x2\ns.t. 2x1 + x2 <= 14\n-x1 + 2x2 <= 8\n2x1 - x2 <= 10\nx1, x2 >= 0"),
        steps=True,
    )


@pytest.fixture(scope="session")
def awkward():
    """A result whose title and names are markup in one format or another."""
    names = [r"\input{x}_$a$", "<b>&amp;|*é*"]
    rows = ["=1+1", "[a](b)%#~^", "`c`\x1b[31m中"]
    problem = Problem.from_matrices(
        [1, 1], [[2, 1], [-1, 2], [2, -1]], [14, 8, 10], sense="max", names=names, row_names=rows
    )
    return solve(
        replace(problem, title=r"<script>alert(1)</script> \end{document} $x$"), steps=True
    )


@pytest.fixture(scope="session")
def oversized():
    """Blocks that are too wide or too long for any page."""
    names = [f"x{j}" for j in range(60)]
    long_sum = m.linear({name: F(j + 1, 7) for j, name in enumerate(names)})
    return [
        d.Table(names, [[F(1000 * i - j, 17) for j in range(60)] for i in range(4)]),
        d.Table(["k", "value"], [[k, F(k, 3)] for k in range(130)]),
        d.Table(names[:30], [[F(-i * j, 13) for j in range(30)] for i in range(40)]),
        d.Table(["k", "cut", "why"], [[1, long_sum, "a reason of many words " * 12]] * 3),
        d.Formula(m.relation(long_sum, "<=", 3), m.vector(F(j, 3) for j in range(80))),
        d.Paragraph("At ", m.equals("z", F(7**400, 3**300)), " it stops."),
        d.Formula(m.equals(m.power("B", -1), m.matrix([[F(1, 3), -2], [0, 1]]))),
        d.Formula(m.equals(m.call("z", "δ"), m.piecewise([(1, m.between(0, "δ", None))]))),
        d.Tree([d.Node(depth, ["node ", depth]) for depth in range(12)]),
    ]
