import csv
import io
from fractions import Fraction as F

import pytest

from exactdecomp.report import document as d
from exactdecomp.report import maths as m


def rows(text):
    return list(csv.reader(io.StringIO(text)))


@pytest.mark.parametrize(
    ("cell", "written"),
    [
        (F(5, 17), "'5/17"),
        (F(-3), "-3"),
        (10**15 + 1, "'1000000000000001"),
        (m.decimal(F(7, 2), 2), "3.5"),
        (m.linear({"x": -1}), "'-x"),
        ("=SUM(A1)", "'=SUM(A1)"),
        ("\t@cmd", "' @cmd"),
        ("+1", "'+1"),
        ("a;=1+1", "a;'=1+1"),
        ("1-2", "'1-2"),
        ("MAR1", "'MAR1"),
        ("007", "'007"),
        ('José, "B"', 'José, "B"'),
        ("x1", "x1"),
    ],
)
def test_a_spreadsheet_takes_each_cell_for_what_it_is(write, cell, written):
    assert rows(write("csv", d.Table(["h"], [[cell]]))) == [["h"], [written]]


def test_a_result_is_one_table_with_decimals_on_request(s1):
    assert rows(s1.render("csv", steps=False, decimals=2)) == [
        ["kind", "name", "value", "value (decimal)"],
        ["status", "", "optimal", ""],
        ["objective", "z", "10", "10.00"],
        ["x", "x1", "4", "4.00"],
        ["x", "x2", "6", "6.00"],
        ["dual", "c1", "'3/5", "0.60"],
        ["dual", "c2", "'1/5", "0.20"],
        ["dual", "c3", "0", "0.00"],
    ]


def test_steps_add_the_tableaux_and_keep_the_answer(s1):
    table = rows(s1.render("csv", steps=True))
    assert ["objective", "z", "10"] in table
    assert ["'-z", "0", "0", "'-3/5", "'-1/5", "0", "-10"] in table
    assert ["Tableau 4 (primal simplex)"] in table
