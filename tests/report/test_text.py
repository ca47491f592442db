import re
from fractions import Fraction as F

import pytest

from exactdecomp.report import document as d
from exactdecomp.report import maths as m
from exactdecomp.report.renderers.terminal import visible_width


@pytest.mark.parametrize("width", [50, 80, 120])
def test_everything_but_a_long_number_fits_the_terminal(write, oversized, width):
    lines = write("text", oversized, width=width).splitlines()
    assert [line for line in lines if len(line) > width and not re.search(r"\d{99}", line)] == []


def test_a_split_table_keeps_every_cell_and_repeats_its_labels(write):
    table = d.Table(["row", *(f"h{j}" for j in range(30))], [["only", *range(1000, 1030)]])
    text = write("text", table, width=50)
    assert re.findall(r"\d{4}", text) == [str(number) for number in range(1000, 1030)]
    assert text.count("only") == text.count("(continued)") + 1 > 2


def test_marks_show_without_colour_and_colour_moves_nothing(write):
    table = d.Table(["a", "b"], [[d.Marked(F(1, 2), "pivot"), d.Marked(3, "wrong")], [1, 2]])
    plain, coloured = write("text", table), write("text", table, colour=True)
    assert plain.splitlines()[2].split() == ["[1/2]", ">>3<<"]
    assert "\x1b" not in plain
    assert "\x1b" in coloured
    assert re.sub(r"\x1b\[[\d;]*m", "", coloured) == plain


@pytest.mark.parametrize("encoding", ["ascii", "cp1252", "cp437", "utf-8"])
def test_columns_stay_aligned_in_any_encoding(write, encoding):
    table = d.Table([m.call("ψ", "y"), "n"], [[m.name("λ1"), 1], ["∞", 22]])
    text = write("text", table, encoding=encoding)
    assert len({visible_width(line) for line in text.splitlines()}) == 1
    assert ("psi(y)" in text.encode(encoding).decode(encoding)) == (encoding != "utf-8")


def test_names_cannot_send_control_codes(awkward):
    assert "\x1b" not in awkward.render()
    assert r"\x1b[31m" in awkward.render()


def test_tree_guides(write):
    tree = d.Tree([d.Node(*node) for node in [(0, "r"), (1, "a"), (2, "b"), (2, "c"), (1, "e")]])
    assert write("text", tree, encoding="ascii").splitlines() == [
        "  r",
        "  |- a",
        "  |  |- b",
        "  |  `- c",
        "  `- e",
    ]


def test_a_table_says_when_it_rounds_and_need_not(write):
    value = F(10**30 + 1, 3 * 10**30)
    table = d.Table(["v"], [[value]])
    assert "≈0.33333333" in write("text", table)
    assert "rounded" in write("text", table)
    assert f"{value}" in write("text", table, abridge=False)


def test_side_by_side_stacks_when_there_is_no_room(write):
    pair = d.SideBySide(d.Paragraph("a" * 20), d.Paragraph("b" * 20))
    assert len(write("text", pair, width=80).splitlines()) == 1
    assert write("text", pair, width=30).split("\n\n") == ["a" * 20, "b" * 20]
