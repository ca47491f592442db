"""The time to grade 1,000 final answers, against that of one `check` command.

Run: python benchmarks/grading.py [SUBMISSIONS]

Both are whole commands, start-up included, and each time is the best of three. No two submissions
have the same text; they are right, rounded, thin or wrong. The exit status is 1 if grading takes
more than 20 times as long.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from random import Random

PROBLEM = Path(__file__).resolve().parent.parent / "worked_examples" / "s4.txt"
RIGHT = "z = 62\nx = (0, 7, 5/2)\nduals = (1/5, 0, 1)"
TARGET = 20


def answer(rng: Random) -> str:
    def guess() -> int:
        return rng.randint(0, 9)

    return rng.choice(
        [
            RIGHT,
            RIGHT,
            "x0 = 0, x1 = 7, x2 = 2.5\nobjective = 62\ny = (0.2, 0, 1)",
            "z = 62",
            f"z = {rng.randint(40, 80)}\nx = (0, 7, 5/2)",
            f"z = {rng.randint(40, 80)}\nx = ({guess()}, {guess()}, {guess()}/2)",
            f"z = 62\nx = (0, 7, 2.50)\nduals = (0.{guess()}, 0, {guess()})",
        ]
    )


def seconds(*words: object) -> float:
    times = []
    for _ in range(3):
        start = time.perf_counter()
        command = [sys.executable, "-m", "exactdecomp", *map(str, words)]
        subprocess.run(command, check=True, capture_output=True)
        times.append(time.perf_counter() - start)
    return min(times)


def main(count: int) -> int:
    rng = Random(1)
    with tempfile.TemporaryDirectory() as scratch:
        folder, one, book = (Path(scratch, name) for name in ("class", "one.txt", "book.csv"))
        folder.mkdir()
        one.write_text(RIGHT)
        for number in range(count):
            (folder / f"s{number}.txt").write_text(f"# student {number}\n{answer(rng)}\n")
        check, grade = seconds("check", PROBLEM, one), seconds("grade", PROBLEM, folder, "-o", book)
        assert len(book.read_text().splitlines()) == count + 1
    print(f"check: {check:.2f} s; grade {count:,}: {grade:.2f} s; ratio {grade / check:.1f}")
    return int(grade > TARGET * check)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if len(sys.argv) > 1 else 1000))
