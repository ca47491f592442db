"""Claims that are each right at some optimum must be right at the same one."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from exactdecomp.homework.findings import Finding
from exactdecomp.homework.regions import Condition, Region


class Stated(NamedTuple):
    """A point, a basis, duals or reduced costs, with the conditions of each way to read them."""

    noun: str
    findings: Sequence[Finding]
    readings: Sequence[Sequence[Condition]]


def with_disagreement(
    findings: list[Finding], stated: Sequence[Stated], region: Region | None
) -> list[Finding]:
    """Of two descriptions of a point of the region, the later is wrong if no point fits both.

    An answer that gives more of them is listing several optima.
    """
    if len(stated) != 2 or stated[0].noun == stated[1].noun or region is None or region.is_single:
        return findings
    first, second = sorted(stated, key=lambda one: one.findings[0].line)
    if not all(finding.passed for finding in (*first.findings, *second.findings)):
        return findings
    if any(region.match([*a, *b]) for a, b in product(first.readings, second.readings)):
        return findings
    says = (
        f"This holds at an optimum, but not at the same one as your {first.noun} "
        f"on line {first.findings[0].line}."
    )
    blamed = second.findings[0]
    wrong = replace(blamed, verdict="wrong", says=says, evidence="")
    return [wrong if finding is blamed else finding for finding in findings]
