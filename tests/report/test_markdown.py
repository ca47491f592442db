import html
import re
from fractions import Fraction as F

from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from exactdecomp.report import document as d
from exactdecomp.report import maths as m

READER = MarkdownIt().enable(["table", "strikethrough"])
MARKUP = st.lists(
    st.sampled_from([*"\\`*_[]()<>&#|~$!-+=.:1a ", "<b>", "&amp;", "---", "1. "]), min_size=1
).map(lambda pieces: " ".join("".join(pieces).split()))


def shown(source):
    """The tags that a Markdown reader makes, and the text in them."""
    page = re.sub("</?span>", "", READER.render(source))
    return set(re.findall(r"<(\w+)", page)), html.unescape(re.sub("<[^>]*>", "", page)).strip()


@given(MARKUP.filter(bool))
def test_any_text_stays_text(write, text):
    assert shown(write("markdown", d.Paragraph(text))) == ({"p"}, text)
    assert shown(write("markdown", d.Section(text, d.Paragraph("p")))) == (
        {"h2", "p"},
        text + "\np",
    )
    tags, words = shown(write("markdown", d.Table(["h"], [[text]])))
    assert tags == {"table", "thead", "tbody", "tr", "th", "td"}
    assert words.split("\n")[-1] == text


def test_markdown_leaves_formulas_for_the_typesetter(write):
    parts = [m.star("x̄1"), m.star("ū2"), m.brackets(F(1, 2), "{}"), m.brackets("x", "||")]
    source = write("markdown", d.Paragraph(d.listing(parts)))
    assert shown(source) == ({"p"}, source)
    assert source.count("$") == 8


def test_an_awkward_name_takes_its_formula_out_of_tex(awkward):
    tags, words = shown(awkward.render("markdown"))
    assert not tags & {"script", "b", "a", "em", "code"}
    assert r"2 \input{x}_$a$ + <b>&amp;|*é* <= 14" in words


def test_a_tableau_boxes_its_pivot(s1):
    assert r"| $s_{3}$ | $\boxed{2}$ | $-1$ | $0$ | $0$ | $1$ | $10$ | $5$ |" in s1.render(
        "markdown"
    )
