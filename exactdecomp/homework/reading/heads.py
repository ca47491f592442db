"""What the words before a value say that it is."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from exactdecomp.formats.textbook.tokens import Token
from exactdecomp.homework.reading.lines import CLOSERS, opening, vocabulary, words_of
from exactdecomp.homework.reading.names import Lookup, Names, Symbol, symbol_of
from exactdecomp.homework.reading.numbers import end_of_value, read_value, small_integer
from exactdecomp.homework.reading.statements import Tag, Topic, Values
from exactdecomp.homework.written import Written

# The first topic that has one of a head's words is its topic.
_TOPIC_WORDS: list[tuple[Topic, frozenset[str]]] = [
    ("gap", vocabulary("gap")),
    ("reduced_costs", vocabulary("reduced rc reduced_cost reduced_costs redcost opportunity")),
    ("slacks", vocabulary("slack slacks surplus surpluses excess")),
    ("farkas", vocabulary("farkas certificate")),
    ("ray", vocabulary("ray direction")),
    ("lower", vocabulary("lower lb lbd lower_bound")),
    ("upper", vocabulary("upper ub ubd upper_bound")),
    ("subdifferential", vocabulary("subdifferential subgradients ∂")),
    ("subgradient", vocabulary("subgradient gradient supergradient")),
    ("weights", vocabulary("weight weights")),
    ("points", vocabulary("points vertices columns corners rays directions")),
    ("dual_bound", vocabulary("dual_bound v_l vl z_l zl z_ld zld v_ld vld z_lr v_d")),
    ("relaxation", vocabulary("v_lp vlp z_lp zlp")),
]
_DUAL_WORDS = vocabulary(
    "dual duals shadow price prices multiplier multipliers shadow_price shadow_prices marginal"
)
_OBJECTIVE_WORDS = vocabulary(
    "objective obj value optimum optimal opt profit cost revenue max min maximum minimum zmax zmin "
    "z_max z_min zopt z_opt z_ip v_ip answer result total zielfunktionswert zielwert valor valeur"
)
_POINT_WORDS = vocabulary(
    "solution point vertex corner bfs minimiser minimizer maximiser maximizer"
)
# Working that is not judged, and whose variable is not being given a value.
WORKING_WORDS = vocabulary("ratio ratios coefficient coefficients pivot element stepsize")
_PRODUCTS = vocabulary("cx ctx bty ytb")
_STAR = re.compile(r"(.[0-9]*)_?(?:opt|star|best)")
# Words that a number follows as an index, not as a value.
NUMBERED = vocabulary("row constraint resource rhs variable column point cut block equation")
_LETTERS: dict[str, Topic] = {
    **dict.fromkeys(("z", "w", "v", "f", "p", "ζ"), "objective"),
    **dict.fromkeys(("y", "u", "π", "μ"), "duals"),
    **dict.fromkeys(("q", "θ", "η", "α"), "estimate"),
    **dict.fromkeys(("ξ", "g", "γ", "φ'", "phi'"), "subgradient"),
    **dict.fromkeys(("φ", "l", "h"), "phi"),
    "x": "x",
    "ψ": "psi",
    "λ": "weights",
    "s": "slacks",
    "d": "ray",
    "r": "reduced_costs",
}
_INDEXED_LETTERS: dict[str, Topic] = {
    **dict.fromkeys(("s", "w", "e", "t", "a"), "slacks"),
    **dict.fromkeys(("y", "u", "π", "μ", "v", "p"), "duals"),
    **dict.fromkeys(("ξ", "g"), "subgradient"),
    "λ": "weights",
    "d": "ray",
    "r": "reduced_costs",
    "rc": "reduced_costs",
}
_TAG_WORDS: dict[Tag, frozenset[str]] = {
    "final": vocabulary("optimal optimum final opt answer"),
    "subproblem": vocabulary("subproblem sub sp pricing"),
    "current": vocabulary("initial current starting start"),
    "feasible": vocabulary("feasible incumbent heuristic repaired"),
    "master": vocabulary("master mp rmp"),
    "multiplier": vocabulary("multiplier multipliers lagrange lagrangian lagrangean kkt"),
    "dual": vocabulary("dual"),
}


@dataclass
class Head:
    """`tokens` are without the star, superscript, argument and number that came after them."""

    tokens: list[Token]
    words: frozenset[str]
    is_starred: bool = False
    superscript: int | None = None
    number: int | None = None
    argument: list[Token] = field(default_factory=list)

    @property
    def symbol(self) -> Symbol:
        is_named = self.tokens and self.tokens[-1].kind == "name"
        return symbol_of(self.tokens[-1].text) if is_named else Symbol("", None, False)

    @property
    def at(self) -> tuple[Written, ...] | None:
        """The numbers in φ(0.2) or φ(u = 0.2)."""
        tokens = self.argument
        if len(tokens) > 2 and tokens[1].text == "=":
            tokens = tokens[2:]
        is_numeric = tokens and end_of_value(tokens, 0) == len(tokens)
        return read_value(tokens).numbers if is_numeric else None


def read_head(tokens: Sequence[Token], names: Names, context: frozenset[str]) -> Head:
    head = Head(list(tokens), context.union(words_of(tokens)))
    if (
        tokens
        and not names.variable(tokens[-1].text)
        and (star := _STAR.fullmatch(tokens[-1].text))
    ):
        head.tokens[-1], head.is_starred = tokens[-1]._replace(text=star[1]), True
    while head.tokens and not _ends_with_name(head.tokens, names) and _strip_ending(head):
        pass
    return head


def _ends_with_name(tokens: list[Token], names: Names) -> bool:
    if tokens[-1].kind == "name":
        return tokens[-1].text != "T" or tokens[-2:][0].kind != "^"
    return bool(names.variables.at_end(tokens) or names.rows.at_end(tokens))


def _strip_ending(head: Head) -> bool:
    tokens = head.tokens
    last = tokens[-1]
    start = (opening(tokens) or 0) if last.kind in CLOSERS else len(tokens) - 1
    ending = tokens[start:]
    raised = start > 0 and tokens[start - 1].kind == "^"
    digits = [number for number in map(small_integer, ending) if number is not None]
    if last.kind == "*" or (raised and any(token.kind == "*" for token in ending)):
        head.is_starred = True
    elif last.kind == "power" and last.text.isdigit():
        head.superscript = symbol_of("x" + last.text.translate(_LOWERED)).index
    elif raised:
        head.superscript = digits[0] if digits else 0
    elif len(ending) > 1 and start > 0:
        head.argument = head.argument or ending[1:-1]
        head.is_starred |= ending[1].kind == "name" and ending[-2].kind == "*"  # As in φ(u*).
    elif digits:
        head.number = digits[0]
    elif last.kind not in (":", ",", ".", "_", "#"):
        return False
    del tokens[start - raised :]
    return True


_LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")


def is_expression(tokens: Sequence[Token]) -> bool:
    """Whether the tokens end in a sum or a multiple, and so do not name their last variable."""
    if len(tokens) < 2 or tokens[-1].kind != "name":
        return False
    before = tokens[-2]
    if before.kind == "-" and len(tokens) > 2 and len(tokens[-1].text) > 3:
        return False  # A hyphened word.
    multiplied = before.kind in ("number", ")") and before.touches(tokens[-1])
    spaced = before.kind == "number" and len(tokens) == 2
    return before.kind in ("+", "-", "*", "/") or multiplied or spaced


def describe(head: Head, names: Names, line: int, count: int) -> Values | None:
    """What the head says of `count` numbers, as a statement that lacks only those numbers."""
    if is_expression(head.tokens):
        return None
    symbol = head.symbol
    base = Values(line, "x", (), symbol.letter, at=head.at, tags=_tags(head))
    variable = target_variable(head, names)
    own = frozenset(words_of(head.tokens[-1:])) if variable else frozenset()
    words = head.words - own
    if topic := _topic_in_words(head, words, count):
        return _with_target(replace(base, topic=topic), head, names, variable)
    if variable and count == 1:
        is_working = not words.isdisjoint((*WORKING_WORDS, "cost", "profit")) and "of" in words
        return None if is_working else replace(base, name=variable)
    if count == 1 and "".join(words_of(head.tokens)) in _PRODUCTS:
        return replace(base, topic="objective", symbol="")
    if topic := _topic_of_letter(head, names, count):
        # A superscript numbers points and weights, but only counts the rounds of anything else.
        raised = head.superscript if topic in ("points", "weights") else None
        return replace(base, topic=topic, index=symbol.index or raised or None)
    return _described_in_words(base, head, count)


def target_variable(head: Head, names: Names) -> str | None:
    if head.number is not None and len(head.tokens) == 1:
        return names.variable(f"{head.tokens[0].text}{head.number}")
    for tokens in filter(None, (head.tokens, head.argument)):
        if found := names.variables.at_end(tokens):
            return found[0]
        if tokens[-1].kind == "name" and (name := names.variable(tokens[-1].text)):
            return name
        if head.symbol.letter in _LETTERS or head.symbol.letter in names.families:
            break  # The y of ψ(y) is not what is being given a value.
    return None


def target_anywhere(tokens: Sequence[Token], lookup: Lookup) -> str | int | None:
    """The last of the lookup's names among the tokens, or else the number in "row 2"."""
    for end in range(len(tokens), 0, -1):
        if found := lookup.at_end(tokens[:end]):
            return found[0]
    for word, number in pairwise(tokens):
        if word.text.lower() in NUMBERED and (index := small_integer(number)) is not None:
            return index
    return _ordinal(frozenset(words_of(tokens)))


def target_row(head: Head, names: Names) -> str | None:
    spelt = head.tokens[-1].text.partition("_")[2] if head.tokens else ""
    found = names.rows.at_end(head.tokens) or names.rows.at_end(head.argument)
    return found[0] if found else names.rows.find(spelt)


def _tags(head: Head) -> frozenset[Tag]:
    tags = {tag for tag, words in _TAG_WORDS.items() if not words.isdisjoint(head.words)}
    if head.is_starred:
        tags.add("final")
    if "subproblem" in tags:
        tags.discard("final")  # Its star marks the subproblem's own optimum.
    if head.symbol.is_barred or head.superscript is not None or "subproblem" in tags:
        tags.add("bar")
    if "dual" in head.words and not head.words.isdisjoint(("price", "prices")):
        tags.add("lindo")
    if head.symbol.letter in ("u", "λ", "μ"):
        tags.add("multiplier")
    return frozenset(tags)


def _topic_in_words(head: Head, words: frozenset[str], count: int) -> Topic | None:
    topic = next((topic for topic, known in _TOPIC_WORDS if not known.isdisjoint(words)), None)
    if topic == "ray" and "dual" in words:
        return "farkas"
    if topic or (head.symbol.is_barred and head.symbol.letter == "c"):
        return topic or "reduced_costs"
    if "lp" in words and not words.isdisjoint(("relaxation", "bound")) and count == 1:
        return "relaxation" if head.symbol.index is None else None
    if "bound" in words and not words.isdisjoint(("dual", "lagrangian", "lagrangean")):
        return "dual_bound"
    if words.isdisjoint(_DUAL_WORDS) or _LETTERS.get(head.symbol.letter) == "phi":
        return None
    is_objective = words & _DUAL_WORDS == {"dual"} and count == 1 and head.number is None
    is_objective &= head.symbol.index is None and _LETTERS.get(head.symbol.letter) != "duals"
    if is_objective and (words & _OBJECTIVE_WORDS or head.symbol.letter in _LETTERS):
        return "dual_bound" if "lagrangian" in words else "objective"
    return "duals"


def _with_target(base: Values, head: Head, names: Names, variable: str | None) -> Values:
    if base.topic == "points" and not head.words.isdisjoint(("rays", "directions")):
        return replace(base, symbol="rays")
    if base.topic in ("reduced_costs", "ray") and variable:
        return replace(base, name=variable)
    if base.topic in ("duals", "slacks", "farkas") and (row := target_row(head, names)):
        return replace(base, name=row)
    return replace(base, index=head.number or head.symbol.index)


def _ordinal(words: frozenset[str]) -> int | None:
    ordinals = ("first", "second", "third", "fourth", "fifth", "sixth")
    return next((number for number, word in enumerate(ordinals, 1) if word in words), None)


def _topic_of_letter(head: Head, names: Names, count: int) -> Topic | None:
    letter, index = head.symbol.letter, head.symbol.index
    if head.tokens and head.tokens[-1].text == names.problem.objective_name and count == 1:
        return "objective"
    is_point = letter in names.families or letter == "x"
    if is_point and count > 1 and (index or head.superscript):
        return "points"
    if index is not None:
        # x3 is a slack where the problem stops at x2.
        return "slacks" if letter in names.families else _INDEXED_LETTERS.get(letter)
    if is_point:
        return "x"
    topic = _LETTERS.get(letter)
    if head.argument and letter in ("q", "θ") and _is_of_master(head, names):
        return "psi"
    if head.argument and letter in ("q", "θ", "g", "d", "w") and names.problem.coupling:
        return "phi" if count == 1 else topic
    if topic == "objective" and count > 1:
        return _INDEXED_LETTERS.get(letter)
    return topic


def _is_of_master(head: Head, names: Names) -> bool:
    if head.at is None:
        return any(symbol_of(word).letter in names.families for word in words_of(head.argument))
    return not names.problem.coupling


def _described_in_words(base: Values, head: Head, count: int) -> Values | None:
    words = head.words
    if not words.isdisjoint(WORKING_WORDS) or head.symbol.index is not None:
        return None
    if "point" in words and head.number is not None:
        return replace(base, topic="points", index=head.number)
    if count == 1 and words & _OBJECTIVE_WORDS:
        return replace(base, topic="objective", symbol="")
    if words & _POINT_WORDS or (count > 1 and words & _OBJECTIVE_WORDS):
        return replace(base, topic="x", symbol="")
    return None


def has_topic(words: frozenset[str]) -> bool:
    """Whether a heading of these words says what the lines below it give."""
    known = (_DUAL_WORDS, *(spellings for _, spellings in _TOPIC_WORDS))
    return any(not spellings.isdisjoint(words) for spellings in known)
