import pytest

from exactdecomp import InputError, benders, dantzig_wolfe, parse
from exactdecomp.decomposition.structure import Block, split_by_rows, split_by_variables

PLANTS = parse(
    """max a1 + 2a2 + a3 + b1 + b2 + 3b3 + s
    pa: a1 + a2 + a3 <= 4
    qa: a1 - a2 + 2a3 <= 1
    link: a2 + b3 + s <= 3
    pb: b1 + b2 + b3 <= 5
    qb: b1 + 2b2 - b3 <= 2"""
)
SCENARIOS = parse(
    """max a1 + a2 + b1 + b2 - 3t
    pa: a1 + a2 - t <= 1
    qa: a1 - a2 <= 1
    pb: b1 + b2 - t <= 2
    qb: b1 - b2 <= 1
    own: 2t <= 9"""
)


def test_blocks_are_found():
    structure = split_by_rows(PLANTS, ["link"])
    assert structure.blocks == (
        Block(("a1", "a2", "a3"), ("pa", "qa")),
        Block(("b1", "b2", "b3"), ("pb", "qb")),
        Block(("s",), ()),
    )
    assert not structure.proposed


def test_a_short_coupling_row_in_the_middle_is_proposed():
    structure = split_by_rows(PLANTS)
    assert (structure.coupling, structure.proposed) == (("link",), True)
    assert "a split was chosen" in str(dantzig_wolfe(PLANTS))


def test_linking_variables_are_proposed():
    structure = split_by_variables(SCENARIOS)
    assert (structure.master, structure.coupling, structure.proposed) == (("t",), ("own",), True)
    assert [block.rows for block in structure.blocks] == [("pa", "qa"), ("pb", "qb")]


def test_integer_variables_are_proposed():
    assert split_by_variables(parse("max x + y; x + 2y <= 3; x integer")).master == ("x",)


def test_an_argument_overrides_the_file():
    problem = parse("max x + y; a: x + 2y <= 4; b: 2x + y <= 4\ncoupling: b\nmaster: y")
    assert split_by_rows(problem).coupling == ("b",)
    assert split_by_rows(problem, "a").coupling == ("a",)
    assert split_by_variables(problem).master == ("y",)
    assert split_by_variables(problem, ["x"]).master == ("x",)


def test_a_dec_file_keeps_its_own_blocks(tmp_path):
    path = tmp_path / "plants.dec"
    path.write_text("NBLOCKS 1\nBLOCK 1\npa\nqa\npb\nqb\nMASTERCONSS\nlink\n")
    result = dantzig_wolfe(PLANTS, dec=path)
    assert [block.rows for block in result.structure.blocks] == [("pa", "qa", "pb", "qb"), ()]
    by_variables = benders(PLANTS, dec=path)
    assert by_variables.structure.master == ("a2", "b3", "s")
    assert result.objective == by_variables.objective == dantzig_wolfe(PLANTS).objective


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: split_by_rows(PLANTS, ["lnik"]), "no row named 'lnik'"),
        (lambda: split_by_rows(PLANTS, ["link", "link"]), "link is listed twice"),
        (lambda: split_by_rows(PLANTS, ["link"], "x.dec"), "only one"),
        (lambda: split_by_variables(PLANTS, ["pa"]), "no variable named 'pa'"),
        (lambda: benders(parse("max x + y; x + 2y <= 3; x integer"), master="y"), "x is integer"),
        (lambda: benders("max x"), "expected a Problem"),
    ],
)
def test_a_bad_split_names_its_fault(call, message):
    with pytest.raises(InputError, match=message):
        call()
