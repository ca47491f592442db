"""Reads, solves and verifies one file, and prints what corpus.py needs as JSON.

python benchmarks/solve_one.py FILE SECONDS
"""

import json
import sys

from exactdecomp import read, solve
from exactdecomp.model.numbers import format_number


def main(path, seconds):
    result = solve(read(path), time_limit=float(seconds))
    numbers = {"objective": result.objective, "bound": result.bound}
    report = {
        key: None if value is None else format_number(value) for key, value in numbers.items()
    }
    return {"status": result.status, **report}


if __name__ == "__main__":
    print(json.dumps(main(*sys.argv[1:])))
