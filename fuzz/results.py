"""Fuzzes `verify` on saved results with atheris: python fuzz/results.py [libFuzzer flags]

A result must be accepted or refused without a traceback, and no wrong optimum may be accepted.
"""

import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["exactdecomp"]):
    from exactdecomp import InputError, VerificationError, read, solve, verify
    from exactdecomp.formats.saved_result import parse_result

RELEASED = Path(__file__).resolve().parent.parent / "tests/released"
PROBLEM = read(RELEASED / "mixed.txt")
OPTIMUM = solve(PROBLEM).objective


def check(data):
    try:
        result = parse_result(data.decode(errors="replace"), PROBLEM)
        verify(PROBLEM, result)
    except (InputError, VerificationError):
        return
    assert result.status in ("bound", "limit") or result.objective == OPTIMUM
    assert result.bound is None or result.bound >= OPTIMUM


def main():
    corpus = Path(tempfile.gettempdir(), "exactdecomp-fuzz-results")
    corpus.mkdir(exist_ok=True)
    for seed in RELEASED.glob("mixed.*.json"):
        (corpus / seed.name).write_text("".join(seed.read_text().split()))
    atheris.Setup([*sys.argv, f"-artifact_prefix={corpus}-", "-timeout=10", str(corpus)], check)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
