"""A whole command-line solve against importing sympy.

python benchmarks/startup.py
"""

import sys
from pathlib import Path
from statistics import median

from measuring import judge, machine, run, show

EXAMPLE = Path(__file__).resolve().parent.parent / "worked_examples" / "s1.txt"
COMMANDS = {
    "exactdecomp solve s1.txt": [sys.executable, "-m", "exactdecomp", "solve", EXAMPLE],
    'python -c "import sympy"': [sys.executable, "-c", "import sympy"],
    'python -c ""': [sys.executable, "-c", ""],
}
REPEATS = 21


def main():
    print(machine("sympy"), end="\n\n")
    first, *rounds = [[run(command) for command in COMMANDS.values()] for _ in range(REPEATS + 1)]
    assert "Optimal" in first[0].output and not first[1].output
    rows = [
        [name, 1000 * median(r.cpu for r in runs), 1000 * median(r.wall for r in runs)]
        for name, runs in zip(COMMANDS, zip(*rounds, strict=True), strict=True)
    ]
    show(["command", "CPU ms", "wall ms"], rows)
    ratio = rows[0][1] / rows[1][1]
    return judge(f"{ratio:.2f} of sympy's import, under 0.5", ratio < 0.5)


if __name__ == "__main__":
    sys.exit(not main())
