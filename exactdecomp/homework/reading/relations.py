"""Claims with expressions: cuts, rows of a master, bounds such as -7 <= z <= -6, and ranges."""

from collections.abc import Sequence
from dataclasses import replace

from exactdecomp.formats.textbook.expressions import RELATIONS, Linear, parse_expression
from exactdecomp.formats.textbook.tokens import Cursor, Token
from exactdecomp.homework.reading.heads import describe, read_head
from exactdecomp.homework.reading.lines import closing, split_at, vocabulary, words_of
from exactdecomp.homework.reading.names import Names, symbol_of
from exactdecomp.homework.reading.numbers import end_of_value, read_number
from exactdecomp.homework.reading.ranges import is_about_range, range_between
from exactdecomp.homework.reading.statements import Envelope, Inequality, Statement
from exactdecomp.homework.written import Written
from exactdecomp.model.errors import InputError
from exactdecomp.model.numbers import ONE

# Letters for the master's estimate, in a cut.
ESTIMATES = vocabulary("q θ η α z w v φ ψ")
MULTIPLIERS = vocabulary("u λ π μ y")
_CUT_WORDS = vocabulary("cut cuts piece")
_SENSES = vocabulary("min max minimize minimise maximize maximise")


def has_inequality(tokens: Sequence[Token]) -> bool:
    return any(symbol != "=" for symbol in _sides(tokens)[1])


def _sides(tokens: Sequence[Token]) -> tuple[list[list[Token]], list[str]]:
    """The stretches between the relations that stand outside all brackets, and those relations."""
    sides = split_at(tokens, "relation")
    relations, position = [], -1
    for side in sides[:-1]:
        position += len(side) + 1
        relations.append(RELATIONS[tokens[position].text])
    return sides, relations


def split_label(tokens: Sequence[Token], names: Names) -> tuple[list[Token], list[Token]]:
    """What stands before the mathematics, as in "cut at y = 2:", and the mathematics."""
    body = split_at(tokens, ":", "->")[-1]
    start = 0
    while start < len(body) - 1 and _is_leading(body[start], body[start + 1], names):
        start += 1
    end = len(body)
    while end > start + 1 and body[end - 1].kind in (".", ";", ","):
        end -= 1
    return list(tokens[: len(tokens) - len(body) + start]), body[start:end]


def _is_leading(token: Token, after: Token, names: Names) -> bool:
    if token.kind == "such that":
        return True
    is_word = token.kind == "name" and not names.variables.find(token.text)
    is_prose = token.text.isalpha() and len(symbol_of(token.text).letter) > 1
    return is_word and is_prose and after.kind in ("name", "number", "-", "frac", "such that", "in")


def read_relation(
    label: list[Token], body: list[Token], names: Names, heading: frozenset[str]
) -> list[Statement]:
    """The claims in a chain of inequalities. There are none in a remark or a restated row."""
    words = heading.union(words_of(label))
    sides, symbols = _sides(_without_remark(body, names))
    if all(sides) and (found := _between(label, sides, symbols, names, words)):
        return found
    is_demanded = not words.isdisjoint(_CUT_WORDS) or is_about_range(words)
    try:
        inequality = _inequality(sides, symbols, names)
    except InputError:
        if is_demanded:
            raise
        return []
    if is_about_range(words):
        raise InputError("it is not said what this range is of", "Write range rhs c1 = [50, 100].")
    return [inequality] if is_demanded or _is_of_a_master(inequality, names) else []


def _without_remark(tokens: list[Token], names: Names) -> list[Token]:
    """Without a closing remark in brackets, such as (new)."""
    start = max((i for i, token in enumerate(tokens) if token.kind == "("), default=0)
    words = words_of(tokens[start:])
    is_prose = any(len(word) > 2 and word.isalpha() and not names.variable(word) for word in words)
    return tokens[:start] if start and is_prose and tokens[-1].kind == ")" else tokens


def _between(
    label: list[Token],
    sides: list[list[Token]],
    symbols: list[str],
    names: Names,
    words: frozenset[str],
) -> list[Statement]:
    """A range, or bounds on the optimum, if one side is a name and the others are numbers."""
    named = [i for i, side in enumerate(sides) if end_of_value(side, 0) < len(side)]
    if len(named) != 1 or len(set(symbols)) != 1 or symbols[0] == "=" or len(sides) > 3:
        return []
    middle = sides[named[0]]
    below, above = (
        read_number(sides[i]) if 0 <= i < len(sides) else None for i in (named[0] - 1, named[0] + 1)
    )
    low, high = (below, above) if symbols[0] == "<=" else (above, below)
    if any(token.kind in ("+", "-", "/") for token in middle) or middle[0].kind != "name":
        return []
    if not words.isdisjoint(_CUT_WORDS):
        return []
    if found := range_between(low, middle, high, label, names, words):
        return [found]
    line = middle[0].line
    subject = describe(read_head(middle, names, frozenset()), names, line, 1)
    if subject is None or subject.topic != "objective":
        return []
    bounds = replace(subject, topic="lower"), replace(subject, topic="upper")
    return [replace(b, numbers=(end,)) for b, end in zip(bounds, (low, high), strict=True) if end]


def _inequality(sides: list[list[Token]], symbols: list[str], names: Names) -> Inequality:
    """Of `q >= working = result`, the first and the last."""
    relations = [symbol for symbol in symbols if symbol != "="] or symbols[:1]
    if len(relations) != 1 or not sides[0] or not sides[-1]:
        raise InputError("this is not one inequality", "Write it as in cut: q >= -1.5y - 5.")
    left = sides[symbols.index(relations[0])] or sides[0]
    difference = _expression(left, names)
    difference.add(_expression(sides[-1], names), -ONE, left[0])
    return _as_inequality(difference, relations[0], left[0].line)


def _as_inequality(difference: Linear, relation: str, line: int) -> Inequality:
    terms = {
        name: Written.of(value, difference.places.get(name))
        for name, value in difference.coefficients.items()
    }
    rhs = Written.of(-difference.constant, difference.constant_places)
    return Inequality(line, terms, relation, rhs)


def _expression(tokens: list[Token], names: Names) -> Linear:
    """φ(u) is read as the name φ, and u(2 - 5) as a product."""
    plain: list[Token] = []
    position = 0
    while position < len(tokens):
        token = tokens[position]
        position += 1
        is_call = position < len(tokens) and tokens[position].kind == "("
        if token.kind != "name":
            plain.append(token)
            continue
        variable = names.variable(token.text)
        plain.append(token._replace(text=variable or token.text))
        if is_call and not variable and symbol_of(token.text).letter in (*ESTIMATES, "l"):
            plain[-1] = token._replace(text="θ" if token.text == "Q" else "q")
            position = (closing(tokens, position) or len(tokens)) + 1
        elif is_call:
            plain.append(token._replace(kind="*"))
    cursor = Cursor(plain)
    expression = parse_expression(cursor)
    cursor.expect("end", "+, - or the end of the line")
    return expression


def _is_of_a_master(inequality: Inequality, names: Names) -> bool:
    """Whether an inequality without a label is a cut or a master's row."""
    problem = names.problem
    own = [name for name in inequality.terms if name in problem.variable_names]
    letters = {symbol_of(name).letter for name in inequality.terms if name not in own}
    if len(inequality.terms) == 1 and not inequality.rhs.value and "q" not in letters:
        return False  # A sign.
    if own or not problem.coupling:
        is_benders = set(own) <= set(problem.master) and letters <= ESTIMATES
        return bool(problem.master and inequality.terms) and is_benders
    return bool(letters) and letters <= ESTIMATES | MULTIPLIERS


def read_formula(tokens: Sequence[Token], names: Names) -> list[Statement]:
    """A master's objective or equation in λ, or φ(u) as a formula in u."""
    if not names.problem.coupling:
        return []
    label, body = split_label(tokens, names)
    if label and label[-1].text.lower() in _SENSES:
        body = [label[-1], *body]
    sides, symbols = _sides(body)
    if not all(sides) or set(symbols) - {"="}:
        return []
    try:
        if body[0].text.lower() in _SENSES and (len(sides) > 1 or len(body) > 1):
            costs = _expression(sides[-1] if len(sides) > 1 else body[1:], names)
            found = _as_inequality(costs, body[0].text.lower()[:3], body[0].line)
        elif len(sides) == 2 and _is_phi_of_u(sides[0], names):
            return [_envelope(sides[1], names)]
        elif len(sides) == 2:
            found = _inequality(sides, ["="], names)
        else:
            return []
    except InputError:
        return []
    is_in_weights = {symbol_of(name).letter for name in found.terms} == {"λ"}
    return [found] if is_in_weights and (found.is_objective or len(found.terms) > 1) else []


def _is_phi_of_u(tokens: list[Token], names: Names) -> bool:
    head = read_head(tokens, names, frozenset())
    subject = describe(head, names, 0, 1)
    return subject is not None and subject.topic == "phi" and subject.at is None


def _envelope(tokens: list[Token], names: Names) -> Statement:
    """Raises InputError unless the tokens are an affine function of u, or a min or max of some."""
    is_list = tokens[0].text.lower() in _SENSES and len(tokens) > 3
    is_list = is_list and closing(tokens, 1) == len(tokens) - 1
    line, pieces = tokens[0].line, []
    relation = "=" if not is_list else "<=" if tokens[0].text.lower().startswith("min") else ">="
    for part in filter(None, split_at(tokens[2:-1], ",", ";") if is_list else [tokens]):
        difference = _expression([tokens[0]._replace(kind="name", text="q")], names)
        difference.add(_expression(part, names), -ONE, part[0])
        pieces.append(_as_inequality(difference, relation, line))
    letters = {symbol_of(name).letter for piece in pieces for name in piece.terms} - {"q"}
    if (
        not letters
        or not letters <= MULTIPLIERS
        or any(name in names.problem.variable_names for piece in pieces for name in piece.terms)
    ):
        raise InputError("this is not a formula in the multipliers")
    return Envelope(line, tuple(pieces)) if is_list else pieces[0]
