"""Time per iteration of Dantzig-Wolfe and Benders at 10 and at 100 blocks.

Run: python benchmarks/blocks.py [SEEDS]

Each block has 10 variables and 5 rows. There are 5 coupling rows, or 5 master variables, and every
coefficient is nonzero. A time covers the whole call, the verification included. The exit status is
1 if an iteration takes more than 15 times as long with 10 times the blocks.
"""

import sys
import time
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import product
from random import Random

from exactdecomp import Problem, benders, dantzig_wolfe
from exactdecomp.model.parts import Row, Variable

VARIABLES, ROWS, LINKS = 10, 5, 5
SIZES = (10, 100)
TARGET = 15


def draw(rng: Random, names: list[str], low: int, high: int) -> dict[str, Fraction]:
    return {name: Fraction(rng.randint(low, high)) for name in names}


def block_rows(rng: Random, count: int, linking: list[str]) -> tuple[list[str], list[Row]]:
    names, rows = [], []
    for block in range(count):
        own = [f"x{block}_{j}" for j in range(VARIABLES)]
        names += own
        for i in range(ROWS):
            terms = {**draw(rng, own, 1, 9), **draw(rng, linking, -5, -1)}
            rows.append(Row(f"b{block}_{i}", terms, None, Fraction(rng.randint(20, 60))))
    return names, rows


def with_coupling_rows(count: int, seed: int) -> Problem:
    """Plants that compete for 5 scarce resources."""
    rng = Random(seed)
    names, rows = block_rows(rng, count, [])
    shared = [
        Row(f"r{i}", draw(rng, names, 1, 9), None, Fraction(15 * count)) for i in range(LINKS)
    ]
    return Problem(
        sense="max",
        objective=draw(rng, names, 1, 20),
        variables=tuple(map(Variable, names)),
        rows=(*shared, *rows),
        coupling=tuple(row.name for row in shared),
    )


def with_master_variables(count: int, seed: int) -> Problem:
    """Scenarios that share 5 capacities, which are bought first."""
    rng = Random(seed)
    capacities = [f"y{i}" for i in range(LINKS)]
    names, rows = block_rows(rng, count, capacities)
    costs = {name: cost * count for name, cost in draw(rng, capacities, -11, -9).items()}
    bounded = [Variable(name, upper=Fraction(20)) for name in capacities]
    return Problem(
        sense="max",
        objective={**draw(rng, names, 1, 20), **costs},
        variables=(*map(Variable, names), *bounded),
        rows=tuple(rows),
        master=tuple(capacities),
    )


def measure(
    method: Callable, build: Callable[[int, int], Problem], seeds: int
) -> list[tuple[float, float]]:
    """For each size, the mean number of iterations and the processor seconds of one.

    Small runs surround each large one and last about as long, so both meet the same machine load.
    """
    small, large = SIZES
    order = [small] * 5 + [large] + [small] * 5
    iterations, seconds = Counter(), Counter()
    for seed, count in product(range(seeds), order):
        problem = build(count, seed)
        began = time.process_time()
        result = method(problem)
        seconds[count] += time.process_time() - began
        assert result.status == "optimal"
        iterations[count] += len(result.iterations)
    return [(iterations[n] / (seeds * order.count(n)), seconds[n] / iterations[n]) for n in SIZES]


def main(seeds: int) -> int:
    runs = {
        "dantzig-wolfe": (dantzig_wolfe, with_coupling_rows),
        "dantzig-wolfe --aggregate": (partial(dantzig_wolfe, aggregate=True), with_coupling_rows),
        "benders": (benders, with_master_variables),
        "benders --multicut": (partial(benders, multicut=True), with_master_variables),
    }
    # Once beforehand, so that no time includes the first import of the sparse path.
    dantzig_wolfe(with_coupling_rows(SIZES[-1], 0), iteration_limit=1)
    print(f"{'':26}{'iterations':>16}{'ms per iteration':>20}{'growth':>8}")
    worst = 0.0
    for name, (method, build) in runs.items():
        (few, fast), (many, slow) = measure(method, build, seeds)
        times = f"{1000 * fast:10.1f}{1000 * slow:10.1f}"
        print(f"{name:26}{few:8.1f}{many:8.1f}{times}{slow / fast:8.1f}", flush=True)
        worst = max(worst, slow / fast)
    return int(worst > TARGET)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if len(sys.argv) > 1 else 3))
