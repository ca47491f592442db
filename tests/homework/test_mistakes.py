"""The lectures' misprints are caught at the right place, and the usual mistakes are named."""

import json

import pytest

from exactdecomp import check, parse, read
from exactdecomp.report.rendering import FORMATS

S5_START = "5 10 1 0 60\n4 4 0 1 40\n-6 -8 0 0 0\n\n"
NEEDS_PHASE_1 = "max x1 + 2x2\nx1 + x2 <= 4\n2x1 >= 2"
DIET = "min 2x1 + 3x2\nx1 + x2 >= 4\nx1 + 3x2 >= 6"

# The problem, the answer, the line of the first mistake, and what its reason must say.
MISTAKES = [
    ("s5", S5_START + "-5 0 1 -5/2 -40\n1 1 0 1/4 10\n2 0 0 2 80", 5, "ratio test fails"),
    ("s5", "x2 enters, s2 leaves", 1, "least ratio is 6 for s1, not 10"),
    ("s5", S5_START + "1/2 1 1/10 0 6\n2 0 -2/5 1 16\n-2 0 4/5 0 48\nz = 48", 8, "stops early"),
    ("s3", "-2 -1 1 0 0 4\n-2 4 0 1 0 -8\n-1 3 0 0 1 -7\n1 1 0 0 0 0\nz = 0", 5, "negative right"),
    ("s3", "x1 enters, w3 leaves\nx2 enters, w1 leaves", 2, "should not enter"),
    ("min -x1 + x2\nx1 + x2 <= 4\nx1 - x2 <= 1", "x2 enters, s1 leaves", 1, "rule for a max"),
    (NEEDS_PHASE_1, "x2 enters, s1 leaves", 1, "Phase 1 was skipped"),
    (DIET, "x1 enters, s2 leaves", 1, "dual ratio test fails"),
    (
        DIET,
        "1 1 -1 0 1 0 4\n1 3 0 -1 0 1 6\n-2 -4 1 1 0 0 -10\nx = (0, 0)",
        4,
        "a1 is left positive",
    ),
    (DIET, "y = (-3/2, -1/2)", 1, "shadow price of a >= row is 0 or more"),
    (DIET, "dual: max 4a + 6b; a + b <= 2; a + 3b <= 3; a <= 0; b >= 0", 1, "sign of a is wrong"),
    ("s2", "y = (2, 2)", 1, "dual of an equality is free"),
    (
        "s2",
        "dual: max 7a + 2b; 2a + 3b <= 13; 3a <= 6; 4a + 2b <= 4; 5a + 4b <= 12",
        1,
        "it is free",
    ),
    (
        "max x + 2y\nx + y <= 4\nx - y <= 1\ny free",
        "dual: min 4a + b; a + b >= 1; a - b >= 2",
        1,
        "free gives a = row",
    ),
    ("max x + y\nx + y <= 4\nx + 2y >= 2", "z = 1", 1, "max and min exchanged"),
    ("s1", "x = (5, 6)", 1, "row c1 comes to 16, which is above 14"),
    ("s1", "x = (6, 2)", 1, "gives 8, whereas x1 = 4, x2 = 6 gives 10"),
    ("s5", "range rhs c1 = [-10, 40]", 1, "add the present value 60"),
    ("d1", "z = -7", 1, "claims to be exact"),
    ("d1", "dual: max -29u; -12u <= -3; -17u <= -2", 1, "duals of the bounds are forgotten"),
    ("l1", "phi(1/5) = -6/5", 1, "constant -29/5 was dropped"),
    ("l1", "cut: q <= 29u", 1, "constant was dropped"),
    ("l1", "u = 0\ncut: q <= -10 + 58u", 2, "right-hand side of the relaxed row was dropped"),
    ("b1", "y = 2\ncut: q >= -3/17 y - 40/17", 2, "duals of the bounds were forgotten"),
    ("b1", "y = 2\ncut: q >= -1.5y - 5", 2, "valid, but not tight at y = 2"),
    ("b1", "cut: q >= -1.5y - 4", 1, "not valid. At y = 0 it gives -4, whereas ψ is -5"),
    ("b2", "y = 3\ncut: y <= 3", 2, "valid, but does not cut off y = 3"),
    ("d1", "u = 0\nphi = -10\nstop", 3, "stops early"),
]


def problem_of(name, examples):
    return parse(name) if " " in name else read(examples / f"{name}.txt")


@pytest.mark.parametrize(("name", "answer", "line", "words"), MISTAKES)
def test_the_usual_mistakes_are_named(name, answer, line, words, examples):
    first = check(problem_of(name, examples), answer).first_mistake
    assert first.line == line
    assert words in first.reason


@pytest.mark.parametrize(
    ("name", "failed", "printed", "right"),
    [
        (
            "d2_misprint",
            "4w 6f 7f",
            ["-5λ1 + 15λ2 + 3λ3", "(1, 0, 0)", "z = -10"],
            ["5λ1 - 15λ2 - 3λ3", "(3/8, 0, 5/8)", "z = -35/4"],
        ),
        (
            "s2_misprint",
            "3w 5w 8f",
            ["2y2 + 3y2", "  2y2 <=", "15"],
            ["2y1 + 3y2", "4y1 + 2y2 <=", "10"],
        ),
        (
            "s3_misprint",
            "5w 9w",
            [" -4   0    3  -12", "1 |   3\n-18"],
            ["-12 0 3 -4", "1 | 4\n-18"],
        ),
        ("s5_misprint_rhs", "1w", ["infeasible"], ["optimal"]),
        ("s5_misprint_row", "5w", ["5/5   6/4"], ["-1/5 -1"]),
    ],
)
def test_each_misprint_is_caught_and_its_correction_passes(name, failed, printed, right, examples):
    problem, path = read(examples / f"{name}.txt"), examples / f"{name}.answer"
    claims = check(problem, path).claims
    assert " ".join(f"{c.line}{c.verdict[0]}" for c in claims if not c.passed) == failed
    answer = path.read_text(encoding="utf-8")
    for old, new in zip(printed, right, strict=True):
        answer = answer.replace(old, new)
    assert check(problem, answer).verdict == "correct"


def test_the_wrong_cells_are_marked_in_the_students_own_tableau(examples):
    result = check(read(examples / "s5_misprint_row.txt"), examples / "s5_misprint_row.answer")
    assert json.loads(result.render("json"))["claims"][0]["cells"] == [
        {"row": 3, "column": "x3", "verdict": "wrong"},
        {"row": 3, "column": "x4", "verdict": "wrong"},
    ]
    assert ">>5/5<<" in result.render("text", encoding="ascii")


@pytest.mark.parametrize(
    ("name", "answer", "secrets"),
    [
        (
            "d1",
            "z = -6.588\nx = (2, 0.29)\nu = 0.117\nphi(0.3) = -1",
            ["112", "5/17", "2/17", "87"],
        ),
        ("d1", "z = 112/16\nx = (1, 1)\nu = 1\nstatus: optimal", ["112/17", "5/17", "2/17"]),
        ("d1", "u = 0\ncut: q <= -10 + 29u\nmaster: u = 1, q = 1\nstop", ["5/29"]),
        ("b1", "y = 2\nu = (1, 0, 0)\npsi = 0\ncut: q >= -y\nupper = 0", ["/17"]),
        ("d1", "phi(u*) = 0", ["2/17"]),
        (
            "d1",
            "cut: q <= -10 + 29u\ncut: q <= -29u\nmaster: u = 0.172, q = -5\nk = 2\nphi = 3",
            ["5/29"],
        ),
        ("s5", "range rhs c1 = [1, 2]\nrange cost x2 = [1, 2]", ["50", "100", "12"]),
        ("s5", "tableau:\n0 1 1/5 -1/4 2\n1 0 -1/5 1/2 8\n0 0 -1 -1 -3", ["2/5", "64"]),
        ("d2", "lambda = (1/2, 0, 1/2)\nx = (1, 1)", ["3/8", "5/8", "3/4"]),
    ],
)
def test_a_hint_gives_no_right_value_in_any_format(name, answer, secrets, examples):
    problem = problem_of(name, examples)
    hinted, told = (check(problem, answer, hint=hint) for hint in (True, False))
    assert [c.verdict for c in hinted.claims] == [c.verdict for c in told.claims]
    for secret in secrets:
        assert any(secret in claim.reason for claim in told.claims)
        assert not any(secret in claim.reason for claim in hinted.claims)
        for format in set(FORMATS) - {"html", "latex"}:
            assert secret not in hinted.render(format).replace("12x1", "")
