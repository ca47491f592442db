"""What the judges say, and the numbers of the student's own that later claims may follow from."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

from exactdecomp.homework.claims import PASSING, Kind, MarkedTableau, Verdict
from exactdecomp.homework.written import EXACT
from exactdecomp.model.errors import InputError
from exactdecomp.model.linear import Vector
from exactdecomp.model.numbers import ZERO, format_number

_MOST_SHOWN = 12


@dataclass(frozen=True)
class Finding:
    """A claim's verdict. `says` is all that a hint shows, so right values go in `evidence` only."""

    line: int
    kind: Kind
    verdict: Verdict
    says: str
    evidence: str = ""
    covers: tuple[str, ...] = ()
    complete: bool = True
    tableau: MarkedTableau | None = None
    is_read_off: bool = False  # It is read correctly from work that is right, but not finished.

    @property
    def passed(self) -> bool:
        return self.verdict in PASSING


@dataclass(frozen=True)
class Spot:
    """Where a claim stands and what kind it is: the maker of its finding."""

    line: int
    kind: Kind

    def right(self, fit: int, says: str, exactly: str = "", evidence: str = "") -> Finding:
        """Correct or rounded, as the fit is. `exactly` is what a rounded claim stands for."""
        if fit == EXACT:
            return Finding(self.line, self.kind, "correct", says, evidence)
        shown = f"Exactly, {exactly}. {evidence}".strip() if exactly else evidence
        return Finding(self.line, self.kind, "rounded", f"{says[:-1]}, to the digits shown.", shown)

    def wrong(self, says: str, evidence: str = "") -> Finding:
        return Finding(self.line, self.kind, "wrong", says, evidence)

    def follows(self, origin: str, evidence: str = "") -> Finding:
        says = f"This follows from {origin}."
        return Finding(self.line, self.kind, "follows", says, evidence)

    def unreadable(self, says: str) -> Finding:
        return Finding(self.line, self.kind, "unreadable", says)


@dataclass(frozen=True)
class Derived:
    """What a piece of the student's work, which ends on `line`, gives as the answer.

    If the work has no mistake but stops short, `objection` says why its answer is not yet one.
    `prices` are by the rows of `with_explicit_rows`.
    """

    origin: str
    line: int
    objection: str = ""
    status: str | None = None
    objective: Fraction | None = None
    x: Vector | None = None
    prices: Vector | None = None
    ranges: Mapping[tuple[str, str], tuple[Fraction | None, Fraction | None]] = field(
        default_factory=dict
    )

    def explain(self, finding: Finding) -> Finding:
        """The finding on a wrong claim that agrees with this work."""
        if self.objection:
            says = f"This is read from {self.origin}, which {self.objection}"
            return replace(finding, says=says, is_read_off=True)
        return replace(
            Spot(finding.line, finding.kind).follows(self.origin, finding.evidence),
            covers=finding.covers,
            complete=finding.complete,
        )


def refusal(error: InputError, line: int) -> Finding:
    """The finding on what could not be read or understood."""
    cause = error.cause[:1].upper() + error.cause[1:].removesuffix(".")
    return Spot(error.location.line or line, "other").unreadable(f"{cause}. {error.remedy}".strip())


def faults(findings: Iterable[Finding]) -> int:
    return sum(not finding.passed for finding in findings)


def show(value: Fraction | int) -> str:
    return format_number(value)


def show_vector(values: Iterable[Fraction]) -> str:
    texts = [show(value) for value in values]
    return texts[0] if len(texts) == 1 else f"({_abridged(texts)})"


def show_point(point: Vector, names: Iterable[str] | None = None) -> str:
    """x1 = 2, x2 = 5/17; of a long point, the first entries that are not zero."""
    listed = list(point if names is None else names)
    if len(listed) > _MOST_SHOWN:
        listed = [name for name in listed if point[name]] or listed
    return _abridged([f"{name} = {show(point[name])}" for name in listed])


def show_linear(coefficients: Vector, constant: Fraction = ZERO) -> str:
    """-3/2 y - 5."""
    terms = []
    for name, value in coefficients.items():
        size = "" if abs(value) == 1 else show(abs(value)) + " " * (value.denominator != 1)
        terms += [f"{'-' if value < 0 else '+'} {size}{name}"] if value else []
    terms = terms if len(terms) <= _MOST_SHOWN else [*terms[:_MOST_SHOWN], "+ ..."]
    if constant or not terms:
        terms.append(f"{'-' if constant < 0 else '+'} {show(abs(constant))}")
    text = " ".join(terms)
    return text[2:] if text[0] == "+" else "-" + text[2:]


def show_names(names: Iterable[str]) -> str:
    """x1, x2 and x3."""
    *first, last = list(names) or [""]
    return f"{_abridged(first)} and {last}" if first else last


def _abridged(texts: list[str]) -> str:
    return ", ".join(texts if len(texts) <= _MOST_SHOWN else [*texts[:_MOST_SHOWN], "..."])
