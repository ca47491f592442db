"""`check`: judge an answer by the mathematics, and say where it first goes wrong."""

import os
from collections.abc import Iterable
from dataclasses import replace

from exactdecomp.formats.files import clean_text, read_decoded
from exactdecomp.formats.source import listing
from exactdecomp.homework.claims import CheckResult, Claim, WrongAnswerError
from exactdecomp.homework.examiner import Examiner
from exactdecomp.homework.findings import Finding, Spot, faults
from exactdecomp.homework.judging import judge_answer
from exactdecomp.homework.reading.lines import THOUSANDS, TIGHT_COMMA, Commas
from exactdecomp.homework.reading.reader import read_answer
from exactdecomp.model.errors import InputError
from exactdecomp.model.problem import Problem, require_problem
from exactdecomp.proof.result import Result
from exactdecomp.solver.budget import Budget

MAX_ANSWER_CHARACTERS = 200_000
MAX_CLAIMS = 5000
_LONGEST_TEXT = 200

AnswerSource = str | os.PathLike[str]


class Checker:
    """Checks any number of answers to one problem, which is solved once, when first needed.

    Args:
        coupling, master: the rows that are relaxed and a Benders master's variables, for claims
            about φ, ψ and cuts. By default they are the problem's own.
        exact: a rounded decimal is wrong.
        hint: say where a mistake is, but never what is right.
        time_limit: in seconds, for each answer. Past it, `check` raises LimitError.
    """

    def __init__(
        self,
        problem: Problem,
        *,
        coupling: str | Iterable[str] | None = None,
        master: str | Iterable[str] | None = None,
        exact: bool = False,
        hint: bool = False,
        time_limit: float | None = None,
    ) -> None:
        require_problem(problem)
        Budget(time_limit)  # Refuses a bad limit now, not at the first answer.
        self._problem = problem
        self._exact, self._hint, self._time_limit = exact, hint, time_limit
        integers = tuple(variable.name for variable in problem.variables if variable.integer)
        is_mixed = len(integers) < len(problem.variables)
        split = replace(
            problem,
            coupling=_names(coupling) or problem.coupling,
            master=_names(master) or problem.master or (integers if is_mixed else ()),
        )
        self._examiner = Examiner(split)

    def solution(self) -> Result:
        """The problem's verified result. This solve has no time limit."""
        self._examiner.clock.budget = Budget()
        return self._examiner.key.result

    def check(self, answer: AnswerSource) -> CheckResult:
        """Judge an answer: its text, or a `pathlib.Path` to it."""
        text, notes = _load(answer)
        self._examiner.clock.budget = Budget(self._time_limit)
        if len(text) > MAX_ANSWER_CHARACTERS:
            says = f"The answer is longer than the limit of {MAX_ANSWER_CHARACTERS:,} characters."
            findings, lines = [Spot(1, "other").unreadable(says)], [""]
        else:
            lines = text.split("\n")
            findings, more = self._best_reading(text, lines)
            notes += more
        claims = tuple(self._claim(finding, lines) for finding in findings)
        return CheckResult(problem=self._problem, claims=claims, notes=notes)

    def _best_reading(self, text: str, lines: list[str]) -> tuple[list[Finding], tuple[str, ...]]:
        """6,588 may be a decimal, thousands or two numbers: the student meant what makes sense."""
        best = self._judge(text, "usual")
        for commas, note in _OTHER_COMMAS.items():
            doubtful = [f for f in best[0] if _may_be_misread(f, lines[f.line - 1], commas)]
            if doubtful and _badness((other := self._judge(text, commas))[0]) < _badness(best[0]):
                best = other[0], (*other[1], note)
        return best

    def _judge(self, text: str, commas: Commas) -> tuple[list[Finding], tuple[str, ...]]:
        answer = read_answer(text, self._examiner.names, commas)
        if len(answer.statements) > MAX_CLAIMS:
            says = f"The answer has more than the limit of {MAX_CLAIMS:,} claims."
            return [Spot(answer.statements[MAX_CLAIMS].line, "other").unreadable(says)], ()
        findings = judge_answer(self._examiner, answer.statements)
        if not findings:
            says = "The answer makes no claim. Write one as in z = 10 or x = (4, 6)."
            findings = [Spot(answer.remarks[0] if answer.remarks else 1, "other").unreadable(says)]
        remarks = sorted(set(answer.remarks).difference(finding.line for finding in findings))
        plural = "s" * (len(remarks) > 1)
        note = f"Not judged, as remarks or working: line{plural} {listing(map(str, remarks))}."
        return findings, (note,) if remarks else ()

    def _claim(self, finding: Finding, lines: list[str]) -> Claim:
        verdict, says, tableau = finding.verdict, finding.says, finding.tableau
        if self._exact and verdict == "rounded":
            verdict, says = "wrong", f"{says} But an exact answer is required: give fractions."
            if tableau:
                marks = tuple(replace(mark, verdict="wrong") for mark in tableau.marks)
                tableau = replace(tableau, marks=marks)
        reason = says if self._hint else f"{says} {finding.evidence}".strip()
        text = lines[finding.line - 1].strip()
        text = text if len(text) <= _LONGEST_TEXT else text[: _LONGEST_TEXT - 3] + "..."
        return Claim(
            finding.line,
            finding.kind,
            verdict,
            reason,
            text,
            finding.covers,
            finding.complete,
            tableau,
        )


_OTHER_COMMAS: dict[Commas, str] = {
    "thousands": "A comma before three digits was read as marking thousands.",
    "separator": "A comma between digits was read as parting two numbers.",
    "decimal": "A comma between digits was read as a decimal comma.",
}


def _may_be_misread(finding: Finding, line: str, commas: Commas) -> bool:
    if finding.passed or not TIGHT_COMMA.search(line):
        return False
    if commas == "thousands":
        return THOUSANDS.search(line) is not None
    return finding.verdict == "unreadable" or "(" not in line or ", " in line


def _badness(findings: list[Finding]) -> tuple[int, int]:
    return sum(finding.verdict == "unreadable" for finding in findings), faults(findings)


def _names(given: str | Iterable[str] | None) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(dict.fromkeys(given or ()))


def _load(answer: AnswerSource) -> tuple[str, tuple[str, ...]]:
    if isinstance(answer, str):
        return clean_text(answer), ()
    if isinstance(answer, os.PathLike):
        return read_decoded(answer)
    raise InputError(
        f"answer: expected text or a path, not {type(answer).__name__}",
        'Give a string such as "z = 10", or a pathlib.Path.',
    )


def check(
    problem: Problem,
    answer: AnswerSource,
    *,
    coupling: str | Iterable[str] | None = None,
    master: str | Iterable[str] | None = None,
    exact: bool = False,
    hint: bool = False,
    time_limit: float | None = None,
) -> CheckResult:
    """Judge each claim of an answer, given as text or as a `pathlib.Path`.

    The options are those of `Checker`.
    """
    return Checker(
        problem, coupling=coupling, master=master, exact=exact, hint=hint, time_limit=time_limit
    ).check(answer)


def assert_correct(
    problem: Problem,
    answer: AnswerSource,
    *,
    coupling: str | Iterable[str] | None = None,
    master: str | Iterable[str] | None = None,
    exact: bool = False,
    hint: bool = False,
    time_limit: float | None = None,
) -> None:
    """Like `check`, for pytest and nbgrader: raises WrongAnswerError unless every claim passes."""
    __tracebackhide__ = True
    result = check(
        problem,
        answer,
        coupling=coupling,
        master=master,
        exact=exact,
        hint=hint,
        time_limit=time_limit,
    )
    if not result.passed:
        raise WrongAnswerError(result)
