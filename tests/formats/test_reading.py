"""From bytes to a problem: encodings, choice of format, other tools' files and the limits."""

import gzip
import io
import sys
from fractions import Fraction as F
from pathlib import Path

import pytest

from exactdecomp import InputError, parse, read, solve
from exactdecomp.formats import files
from exactdecomp.formats.files import read_text
from exactdecomp.formats.textbook import scanning

TEXT = "max 3å + 2y\nå + y <= 4\n"


@pytest.fixture
def saved(tmp_path):
    def save(data, name="problem.txt"):
        (tmp_path / name).write_bytes(data if isinstance(data, bytes) else data.encode())
        return tmp_path / name

    return save


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_endings(saved, encoding, newline):
    data = TEXT.replace("\n", newline).encode(encoding)
    assert read_text(saved(data)) == read_text(saved(gzip.compress(data))) == TEXT


@pytest.mark.parametrize(("encoding", "name"), [("cp437", "437"), ("mac-roman", "Mac")])
def test_a_guessed_code_page_is_noted(saved, encoding, name):
    problem = read(saved(TEXT.replace("<=", "≤").encode(encoding)))
    assert problem == parse(TEXT)
    assert name in problem.notes[0]


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(TEXT.encode("utf-16"))))
    assert read("-") == parse(TEXT)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "PDF"),
        (b"PK\x03\x04", "Word"),
        (b"max x\0\0\0\1\2 and so on", "binary"),
        (gzip.compress(TEXT.encode())[:-9], "cut short"),
        (TEXT.encode("utf-16")[:-1], "damaged"),
    ],
    ids=range(6),
)
def test_what_is_not_text_is_named(saved, data, cause):
    with pytest.raises(InputError, match=f"problem.txt: .*{cause}"):
        read(saved(data))


def test_bad_paths_and_arguments(tmp_path):
    for path in (tmp_path / "absent", tmp_path, "nul\0"):
        with pytest.raises(InputError, match="cannot read"):
            read(path)
    with pytest.raises(InputError, match="textbook, lp, mps"):
        parse(TEXT, format="csv")


@pytest.mark.parametrize("name", ["a.lp", "a.txt", "a.mps"])
@pytest.mark.parametrize(
    "row", ["x + y <= 4\nx,y >= 0", "1/2x + 1/2x + y <= 4", "2(x+y) - x - y <= 4", "x <= 4 - y"]
)
def test_textbook_notation_laid_out_like_an_lp_file(saved, name, row):
    problem = read(saved(f"Maximize\n 3x + 2y\nSubject To\n{row}\nEnd\n", name))
    assert problem == parse("max 3x + 2y; x + y <= 4")


@pytest.mark.parametrize("name", ["a.lp", "a.txt"])
def test_an_lp_file_keeps_its_own_rules(saved, name):
    text = "Maximize\n o: x_1 + y#2\nSubject To\n c: x_1 + y#2 <= 4\nBounds\n x_1 <= 0\nEnd\n"
    problem = read(saved(text, name))
    assert [(v.name, v.lower, v.upper) for v in problem.variables] == [
        ("x_1", 0, 0),
        ("y#2", 0, None),
    ]


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).with_name("written_by").iterdir()), ids=lambda p: p.name
)
def test_files_as_other_tools_write_them(path):
    """One model, with the optimum 19.85 by glpsol and by HiGHS. For GLPK it was negated."""
    problem = read(path)
    # Two of the tools print 0.1 with 17 digits, and files are read exactly.
    tenth = F("0.10000000000000001") if "0.10000000000000001" in path.read_text() else F(1, 10)
    assert -problem.sign * solve(problem).objective == F(39, 2) + F(7, 2) * tenth
    assert problem.sense == ("min" if path.name.startswith("glpk") else "max")


def test_the_size_limit_applies_after_decompression(saved, monkeypatch):
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 2**20)
    with pytest.raises(InputError, match="limit of 1 MiB"):
        read(saved(gzip.compress(b" " * (2**20 + 1))))


@pytest.mark.parametrize(
    ("format", "term"), [("lp", "{0}e9999 x{0}"), ("textbook", "9^9999 * 9^9999 x{0}")]
)
def test_a_short_text_cannot_fill_the_memory_with_digits(format, term):
    with pytest.raises(InputError, match="written out"):
        parse("max " + " + ".join(map(term.format, range(1, 1000))), format=format)


def test_the_limit_on_symbols(monkeypatch):
    monkeypatch.setattr(scanning, "MAX_SYMBOLS", 100)
    with pytest.raises(InputError, match="limit of 100 symbols"):
        parse("max x" + " + x" * 50)


@pytest.mark.parametrize(
    ("objective", "cause"),
    [
        ("1e999999999 x", "exponent"),
        ("(" * 20_000 + "x", "nested"),
        ("\\frac{" * 200 + "x", "nested"),
        ("9" * 100_001 + "x", "digits"),
        ("1e9999*" * 20 + "x", "digits"),
        ("9^999999999 x", "digits"),
        ("(9^9999)^9999 x", "digits"),
    ],
    ids=range(7),
)
def test_limits_on_numbers_and_nesting(objective, cause):
    with pytest.raises(InputError, match=cause):
        parse("max " + objective)


def test_what_is_just_within_the_limits():
    assert parse("max " + "(" * 100 + "x" + ")" * 100).objective == {"x": 1}
    assert parse("max " + "9" * 10_000 + "x").objective == {"x": 10**10_000 - 1}
