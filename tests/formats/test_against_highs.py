"""HiGHS as the oracle: it reads the public models as we do, and reads what we write."""

import gzip
import math

import pytest

from exactdecomp import parse, read
from exactdecomp.formats.writing import write

highspy = pytest.importorskip("highspy")


def load(path):
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("small_matrix_value", 1e-12)
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    return highs


def ends(parts):
    lows = [-math.inf if part.lower is None else float(part.lower) for part in parts]
    return lows + [math.inf if part.upper is None else float(part.upper) for part in parts]


def assert_same(problem, lp):
    names = list(lp.col_names_)
    variables = [problem.variable(name) for name in names]
    assert len(variables) == len(problem.variables)
    assert (lp.sense_ == highspy.ObjSense.kMaximize) == (problem.sense == "max")
    assert lp.offset_ == float(problem.constant)
    assert list(lp.col_cost_) == [float(problem.objective.get(name, 0)) for name in names]
    assert [*lp.col_lower_, *lp.col_upper_] == ends(variables)
    # HiGHS adds a range to its right-hand side in floating point.
    assert [*lp.row_lower_, *lp.row_upper_] == pytest.approx(ends(problem.rows), rel=1e-13)
    integers = [kind == highspy.HighsVarType.kInteger for kind in lp.integrality_]
    assert (integers or [False] * len(names)) == [variable.integer for variable in variables]
    start, index, value = lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_
    theirs = {
        (index[k], name): value[k]
        for j, name in enumerate(names)
        for k in range(start[j], start[j + 1])
    }
    assert theirs == {
        (i, name): float(entry)
        for i, row in enumerate(problem.rows)
        for name, entry in row.coefficients.items()
    }


@pytest.mark.parametrize(
    "pattern",
    [
        "cases/*.lp",
        "corpus/milp/*p",
        "corpus/milp/*.mps",
        "corpus/netlib/[be]*[2e6].mps.gz",
        "corpus/netlib/forplan*",
    ],
)
def test_public_models(shared, tmp_path, pattern):
    paths = sorted(shared.glob(pattern))
    assert paths
    for path in paths:
        plain = tmp_path / path.name.removesuffix(".gz")
        plain.write_bytes(
            gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        )
        assert_same(read(path), load(plain).getLp())


@pytest.mark.parametrize("name", ["out.lp", "out.mps"])
def test_fractions_and_awkward_names_are_written_so_that_highs_finds_the_optimum(tmp_path, name):
    problem = parse(
        """max λ/3 + "end" + 2 "a b" + 1/7
           1 <= λ/7 + "end" <= 5/3
           "a b" - λ <= 1/2
           -2 <= λ <= 7/3; "end" free; "a b" >= 0, integer"""
    )
    write(problem, tmp_path / name)
    highs = load(tmp_path / name)
    highs.run()
    # λ = 7/3, end = 4/3 and "a b" = 2.
    assert highs.getObjectiveValue() == pytest.approx(7 / 9 + 4 / 3 + 4 + 1 / 7)
