from fractions import Fraction as F
from xml.etree import ElementTree

import pytest

from exactdecomp.report import maths as m
from exactdecomp.report.notation.mathml import mathml
from exactdecomp.report.notation.plain import plain
from exactdecomp.report.notation.tex import tex
from exactdecomp.report.spans import with_decimals

CUT = m.relation("q", ">=", m.linear({"y": F(-3, 2)}, -5))
SPELLINGS = [
    (CUT, "q >= -3/2 y - 5", r"q\ge -\frac{3}{2}y-5"),
    (m.linear({"u": 29}, -10, constant_first=True), "-10 + 29u", "-10+29u"),
    (m.linear({"x1": 1, "x2": 0, "x12": -1}), "x1 - x12", "x_{1}-x_{12}"),
    (m.linear({}), "0", "0"),
    (m.linear({"e1": 2, "steel": 3}), "2 e1 + 3 steel", r"2e_{1}+3\thinspace \textit{steel}"),
    (m.equals(m.call("φ", 1), -29), "φ(1) = -29", r"\varphi (1)=-29"),
    (m.interval(None, 40), "(-∞, 40]", r"(-\infty ,40]"),
    (m.between(0, "λ2", None), "λ2 >= 0", r"\lambda_{2}\ge 0"),
    (m.big_m(2, -3), "2 - 3M", "2-3M"),
    (m.negated(m.big_m(2, -3)), "-2 + 3M", "-2+3M"),
    (m.negated(m.big_m(0, -1)), "M", "M"),
    (m.star("v_LP"), "v_LP*", r"v_{\mathrm{LP}}^{\ast }"),
    (m.name("ū"), "ū", r"\bar{u}"),
    (m.name("x3⁺"), "x3⁺", "x_{3}^{+}"),
    (
        m.rational_function({(0,): 10}, {(1,): 1, (0,): 5}, ["δ"]),
        "10/(5 + δ)",
        r"\frac{10}{5+\delta }",
    ),
    (m.quotient(F(1, 2), m.linear({"x": 2})), "(1/2)/(2x)", r"\frac{\frac{1}{2}}{2x}"),
]


@pytest.mark.parametrize(("math", "typed", "source"), SPELLINGS)
def test_spelling(math, typed, source):
    assert plain(math) == typed
    assert tex(math) == source
    assert ElementTree.fromstring(mathml(math)).tag == "math"


def test_mathml_has_real_fractions_and_subscripts():
    tree = ElementTree.fromstring(mathml(m.linear({"x1": F(-3, 2)})))
    assert [part.text for part in tree.find(".//mfrac")] == ["3", "2"]
    assert [part.text for part in tree.find(".//msub")] == ["x", "1"]
    assert "".join(tree.itertext()) == "−32x1"


@pytest.mark.parametrize(
    ("math", "typed"),
    [
        (m.operand(F(-112, 17)), "-112/17 ≈ -6.588"),
        (m.equals("z", F(-35, 4)), "z = -35/4 = -8.75"),
        (m.vector([2, F(5, 17)]), "(2, 5/17) ≈ (2, 0.294)"),
        (m.assignments({"x": F(1, 3), "y": 2}), "x = 1/3 ≈ 0.333, y = 2"),
        (m.operand(7), "7"),
        (CUT, "q >= -3/2 y - 5"),
    ],
)
def test_decimals_stand_beside_values(math, typed):
    assert plain(with_decimals(math, 3)) == typed


def test_a_number_beyond_the_interpreters_digit_limit_is_written_whole():
    huge = m.operand(F(10**5000 + 1, 3))
    digits = "1" + "0" * 4999 + "1/3"
    assert plain(huge) == digits
    assert tex(huge).replace("\\allowbreak\n", "") == digits
    assert digits in mathml(huge)
    assert plain(with_decimals(huge, None)).endswith("≈ 3.3333333e4999")
