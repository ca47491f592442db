"""Reading time at one size and at ten times that, and the limits under a cap on memory and time.

Run: python benchmarks/reading.py

Times are processor seconds, the best of three. The exit status is 1 if ten times the size takes
more than 15 times as long, or if an input beyond a limit is not refused within the caps.
"""

import gzip
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from pathlib import Path
from random import Random

from exactdecomp import Problem, parse
from exactdecomp.formats.dec import parse_dec
from exactdecomp.formats.writing import to_text
from exactdecomp.model.limits import MAX_FILE_BYTES
from exactdecomp.model.parts import Row, Variable

ROWS, TERMS = 500, 10
TARGET = 15
CAP_BYTES, CAP_SECONDS = 2**30, 30
CAPPED_READ = f"""
import resource, sys, time
resource.setrlimit(resource.RLIMIT_AS, ({CAP_BYTES}, {CAP_BYTES}))
resource.setrlimit(resource.RLIMIT_CPU, ({CAP_SECONDS}, {CAP_SECONDS}))
from exactdecomp import InputError, read
try:
    read(sys.argv[1])
except InputError as error:
    print(f"{{time.process_time():5.1f}} s  {{error.cause}}")
"""


def sparse_problem(size: int) -> Problem:
    rng, names = Random(0), [f"x{number}" for number in range(size)]

    def terms(chosen: list[str]) -> dict[str, Fraction]:
        return {name: Fraction(rng.randint(1, 999), 10) for name in chosen}

    return Problem(
        sense="max",
        objective=terms(names),
        variables=tuple(Variable(name, upper=Fraction(rng.randint(1, 9))) for name in names),
        rows=tuple(
            Row(f"r{n}", terms(rng.sample(names, TERMS)), upper=Fraction(n)) for n in range(size)
        ),
    )


def reading(format: str, size: int) -> Callable[[], object]:
    problem = sparse_problem(size)
    if format == "dec":
        return partial(parse_dec, "\n".join(["BLOCK 1", *problem.row_names]), problem)
    return partial(parse, to_text(problem, format))


def seconds(job: Callable[[], object]) -> float:
    """The mean over as many runs as fill a second."""
    start, runs = time.process_time(), 0
    while (elapsed := time.process_time() - start) < 1:
        job()
        runs += 1
    return elapsed / runs


def small_and_large(format: str) -> tuple[float, float]:
    """The two sizes take turns, so that both meet the same load."""
    small, large = reading(format, ROWS), reading(format, 10 * ROWS)
    rounds = [(seconds(small), seconds(large)) for _ in range(3)]
    return min(times[0] for times in rounds), min(times[1] for times in rounds)


def beyond_the_limits() -> dict[str, bytes]:
    powers = " + ".join(f"9^9999 * 9^9999 x{number}" for number in range(20_000))
    return {
        "1e999999999": b"max 1e999999999 x",
        "100,000 brackets": b"max " + b"(" * 100_000,
        "a million digits": b"max " + b"9" * 10**6 + b" x",
        "20,000 long powers": f"max {powers}".encode(),
        "5 million symbols": b"max " + b"x+" * 2_500_000,
        "4 GiB, gzipped": gzip.compress(b" " * (MAX_FILE_BYTES // 16)) * 256,
    }


def main() -> int:
    met = True
    print(f"format    {ROWS} rows  {10 * ROWS} rows  ratio")
    for format in ("textbook", "lp", "mps", "dec"):
        small, large = small_and_large(format)
        print(f"{format:9} {small:6.3f} s  {large:7.3f} s  {large / small:5.1f}")
        met &= large <= TARGET * small
    print(f"\nrefusals, capped at {CAP_BYTES // 2**20} MiB and {CAP_SECONDS} s")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "input.txt")
        for name, data in beyond_the_limits().items():
            path.write_bytes(data)
            run = subprocess.run(
                [sys.executable, "-c", CAPPED_READ, path], capture_output=True, text=True
            )
            print(f"{name:19} {run.stdout.strip() or 'NOT REFUSED'}")
            met &= bool(run.stdout)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
