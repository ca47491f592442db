"""Fuzzes `check` with atheris: python fuzz/answers.py [libFuzzer flags]

The first byte picks a worked example, and the rest is the answer. Any text must get verdicts.
"""

import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["exactdecomp.homework"]):
    from exactdecomp import LimitError, read
    from exactdecomp.homework.checker import Checker

ROOT = Path(__file__).resolve().parent.parent
NAMES = ("b1", "b2", "d1", "d2", "l2", "l3", "s1", "s2", "s3", "s4", "s5")
CHECKERS = [Checker(read(ROOT / f"worked_examples/{name}.txt"), time_limit=5) for name in NAMES]


def check(data):
    if data:
        with suppress(LimitError):
            assert CHECKERS[data[0] % len(NAMES)].check(data[1:].decode(errors="ignore")).claims


def seeds():
    """The typed answers of the tests, each under a line such as "@@ s1 cw"."""
    for file in ROOT.glob("tests/homework/typed/*.txt"):
        for case in file.read_text(encoding="utf-8").split("\n@@ "):
            if case[:2] in NAMES:
                yield bytes([NAMES.index(case[:2])]) + case.partition("\n")[2].encode()


def main():
    corpus = Path(tempfile.gettempdir(), "exactdecomp-fuzz-answers")
    corpus.mkdir(exist_ok=True)
    for number, seed in enumerate(seeds()):
        (corpus / f"seed{number}").write_bytes(seed)
    atheris.Setup([*sys.argv, f"-artifact_prefix={corpus}-", "-timeout=30", str(corpus)], check)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
