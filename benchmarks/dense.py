"""Small dense LPs against sympy's linprog, both as in the base install: no gmpy2, no HiGHS.

python benchmarks/dense.py
"""

import sys
import time
from random import Random
from statistics import geometric_mean

from measuring import judge, machine, show

SIZES = (10, 20, 40)
SEEDS = range(10)
REPEATS = 3
TARGET = 25


def instance(size, seed):
    """min c·x with A·x <= b and x >= 0. Odd seeds have entries of both signs."""
    random = Random(f"{size} {seed}")
    least = -9 if seed % 2 else 1
    c = [-random.randint(1, 20) for _ in range(size)]
    A = [[random.randint(least, 20) for _ in range(size)] for _ in range(size)]
    return c, A, [random.randint(50, 200) for _ in range(size)]


def timed(optimum, data):
    times = []
    for _ in range(REPEATS):
        start = time.process_time()
        value = optimum(*data)
        times.append(time.process_time() - start)
    return value, min(times)


def main():
    sys.modules.update(dict.fromkeys(("gmpy2", "flint", "highspy")))
    from sympy.solvers.simplex import linprog

    from exactdecomp import Problem, solve

    print(machine("sympy"), end="\n\n")
    rows = []
    for size in SIZES:
        pairs = []
        for seed in SEEDS:
            data = instance(size, seed)
            expected, theirs = timed(lambda *lp: linprog(*lp)[0], data)
            found, ours = timed(lambda *lp: solve(Problem.from_matrices(*lp)).objective, data)
            assert found == expected
            pairs.append((ours, theirs))
        ours, theirs = map(geometric_mean, zip(*pairs, strict=True))
        least = min(b / a for a, b in pairs)
        rows.append([f"{size}x{size}", 1000 * ours, 1000 * theirs, theirs / ours, least])
    show(["size", "exactdecomp ms", "sympy ms", "times faster", "at least"], rows)
    ratio = geometric_mean(row[3] for row in rows)
    return judge(f"{ratio:.1f} times faster, at least {TARGET}", ratio >= TARGET)


if __name__ == "__main__":
    sys.exit(not main())
