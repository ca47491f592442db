import re
import subprocess

import pytest

from exactdecomp import dantzig_wolfe, parse
from exactdecomp.cli.examples import all_examples
from exactdecomp.report import document as d


@pytest.fixture
def compiled(tool, tmp_path):
    """The text of the PDF, once it has compiled with everything on the page."""

    def run(source):
        (tmp_path / "report.tex").write_text(source, encoding="ascii")
        command = [tool("pdflatex"), "-interaction=nonstopmode", "-no-shell-escape", "report.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=120, check=False)
        log = (tmp_path / "report.log").read_text(errors="replace")
        assert re.findall(r"(?m)^(?:!|Overfull|Missing character).*\n.*\n.*", log) == []
        assert done.returncode == 0
        command = [tool("pdftotext"), "-layout", "-enc", "UTF-8", "report.pdf", "-"]
        return subprocess.check_output(command, cwd=tmp_path, encoding="utf-8", timeout=60)

    return run


def test_a_tableau_has_fractions_subscripts_and_a_boxed_pivot(s1):
    source = s1.render("latex")
    assert r"\(s_{2}\) & \(0\) & \(0\) & \(-\frac{3}{4}\) & \(1\) & \(\boxed{" in source
    assert r"\documentclass" in source
    assert r"\documentclass" not in s1.render("latex", fragment=True)


def test_every_worked_example_compiles(compiled, generator, write):
    commands = [command for example in all_examples() for command in example.commands]
    fragments = [generator["output"](c, "latex", "--fragment") for c in commands]
    text = compiled(write("latex", d.Paragraph("HERE")).replace("HERE", "\n\n".join(fragments)))
    assert "S1: the proof of optimality" in text


def test_a_fragment_fits_a_plain_article_with_the_packages_that_it_names(compiled, s1):
    fragment = s1.render("latex", fragment=True, layout="dictionary", decimals=3)
    packages = fragment.splitlines()[0].removeprefix("% Needs: ")
    start = rf"\documentclass{{article}}{packages}\usepackage{{lmodern}}\begin{{document}}"
    assert "Optimal" in compiled(f"{start}\n{fragment}\n\\end{{document}}")


def test_wide_and_long_blocks_stay_on_the_page(compiled, write, oversized):
    text = compiled(write("latex", oversized))
    assert "(continued)" in text
    assert re.search(r"129 +43", text)
    assert len(re.findall("k +value", text)) > 1


def test_names_stay_text(compiled, awkward):
    text = compiled(awkward.render("latex"))
    for words in (r"<script>alert(1)</script> \end{document} $x$", "[a](b)%#~^", "[U+4E2D]"):
        assert words in text


def test_every_character_compiles(compiled, write):
    codes = [*range(0x250), *range(0x300, 0x400), *range(0x2000, 0x2300), 0x1F600]
    assert "ABC" in compiled(write("latex", d.Paragraph(" ".join(map(chr, [*codes])), " ABC")))


def test_a_long_dual_function_is_broken_across_lines(compiled):
    names = ["steel", "copper", "timber", "labour", "energy", "freight"]
    terms = " + ".join(f"{k}/7 {name}" for k, name in enumerate(names, 1))
    problem = parse(f"max {terms}; all: {terms} <= 9; {', '.join(names)} <= 5")
    assert "Optimal" in compiled(dantzig_wolfe(problem, coupling="all").render("latex", steps=True))
