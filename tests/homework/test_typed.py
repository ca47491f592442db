"""Answers as students type them, each with the verdicts that the lectures' numbers call for.

A case in typed/ begins "@@ PROBLEM VERDICTS". The problem is a worked example, or its lines with
" // " between them. The verdicts are a regular expression over their first letters.
"""

import re
from pathlib import Path

import pytest

from exactdecomp import check, parse, read

CASES = [
    pytest.param(case, id=f"{path.stem}-{number}")
    for path in sorted(Path(__file__).with_name("typed").glob("*.txt"))
    for number, case in enumerate(path.read_text(encoding="utf-8").split("@@ ")[1:], 1)
]


@pytest.mark.parametrize("case", CASES)
def test_verdicts(case, examples):
    head, _, answer = case.partition("\n")
    name, verdicts = head.rsplit(" ", 1)
    problem = parse(name.replace(" // ", "\n")) if " " in name else read(examples / f"{name}.txt")
    result = check(problem, answer)
    assert re.fullmatch(verdicts, "".join(claim.verdict[0] for claim in result.claims)), result
