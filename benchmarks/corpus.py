"""Netlib against QSopt_ex and glpsol, the infeasible LPs, and small MILPs.

    python benchmarks/corpus.py FOLDER [netlib] [infeasible] [milp]

FOLDER has those three subfolders of MPS and LP files, gzipped or not. Its expected.json maps a path
such as "netlib/afiro.mps.gz" to a "status" and an exact "objective" or a float "approx".
"""

import argparse
import gzip
import json
import shutil
import sys
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from measuring import Run, judge, machine, run, show

from exactdecomp import read, solve
from exactdecomp.model.numbers import parse_number

LP_SECONDS, LP_MEBIBYTES, MILP_SECONDS, QSOPT_SECONDS = 120, 2048, 60, 60
REQUIRED_MILPS = {"block_milp", "exmip1", "flugpl", "p0033", "stein27"}


class Ours(NamedTuple):
    name: str
    process: Run
    answer: dict
    is_right: bool


def solve_in_process(path, expected, seconds):
    print(path.name, file=sys.stderr)
    command = [sys.executable, Path(__file__).with_name("solve_one.py"), path, seconds]
    process = run(command, 2 * seconds)
    last = process.output.rstrip().rpartition("\n")[2]
    answer = json.loads(last) if last.startswith("{") else {"status": "failed"}
    wanted = expected[f"{path.parent.name}/{path.name}"]
    return Ours(path.name.removesuffix(".gz"), process, answer, is_right(answer, wanted))


def is_right(answer, wanted):
    if answer["status"] != wanted["status"] or answer["status"] != "optimal":
        return answer["status"] == wanted["status"]
    value = parse_number(answer["objective"])
    if wanted.get("objective"):
        return value == parse_number(wanted["objective"])
    return abs(value / wanted["approx"] - 1) < 1e-8


def library_time(path):
    """Reading, solving and verifying, in a Python that has done its imports."""
    start = time.process_time()
    solve(read(path))
    return time.process_time() - start


def rival_time(command, success, seconds):
    """The CPU time of another solver, or None if it is absent, fails or runs out of time."""
    if not seconds or shutil.which(command[0]) is None:
        return None
    process = run(command, seconds)
    return process.cpu if success in process.output else None


def rival_times(path, glpsol_seconds):
    with tempfile.TemporaryDirectory() as scratch:
        plain = Path(scratch) / "problem.mps"
        data = path.read_bytes()
        plain.write_bytes(gzip.decompress(data) if path.suffix == ".gz" else data)
        glpsol = ["glpsol", "--exact", "--tmlim", glpsol_seconds, "--mps", plain]
        return (
            rival_time(["esolver", plain], "Problem Solved Exactly", QSOPT_SECONDS),
            rival_time(glpsol, "OPTIMAL SOLUTION FOUND", glpsol_seconds),
        )


def netlib(paths, expected, args):
    library_time(paths[0])
    runs, rows = [], []
    for path in paths:
        runs.append(ours := solve_in_process(path, expected, LP_SECONDS))
        rivals = rival_times(path, args.glpsol_seconds)
        library = library_time(path) if any(rivals) else None
        rows.append([ours.name, library, ours.process.cpu, *rivals, round(ours.process.mebibytes)])
    show(["problem", "library", "process", "QSopt_ex", "glpsol", "MiB"], rows)
    totals = [
        compared(f"{ours} against {rival}", [(row[i], row[k]) for row in rows if row[k]])
        for rival, k in (("QSopt_ex", 3), ("glpsol", 4))
        for ours, i in (("library", 1), ("process", 2))
    ]
    show(["", "problems", "ours", "theirs", "ratio", "geometric mean", "we lose"], totals)
    share = totals[0][4]
    return [
        all_right("optimal", runs),
        judge("at most half of QSopt_ex's time, as a library", share is not None and share <= 0.5),
    ]


def compared(label, pairs):
    if not pairs:
        return [label, 0, *[None] * 5]
    ours, theirs = map(sum, zip(*pairs, strict=True))
    mean = geometric_mean(a / b for a, b in pairs)
    return [label, len(pairs), ours, theirs, ours / theirs, mean, sum(a > b for a, b in pairs)]


def all_right(status, runs):
    wrong = [ours.name for ours in runs if not ours.is_right]
    slowest = max(ours.process.wall for ours in runs)
    largest = max(ours.process.mebibytes for ours in runs)
    return judge(
        f"{len(runs) - len(wrong)} of {len(runs)} proven {status} {wrong or ''}in "
        f"{sum(ours.process.cpu for ours in runs):.0f} CPU s, each within {slowest:.1f} s by the "
        f"clock and {largest:.0f} MiB",
        not wrong and slowest <= LP_SECONDS and largest <= LP_MEBIBYTES,
    )


def infeasible(paths, expected, args):
    return [all_right("infeasible", [solve_in_process(p, expected, LP_SECONDS) for p in paths])]


def milp(paths, expected, args):
    runs = [solve_in_process(path, expected, MILP_SECONDS) for path in paths]
    rows = []
    for name, process, answer, _ in runs:
        ends = [
            answer.get(key) and float(parse_number(answer[key])) for key in ("objective", "bound")
        ]
        rows.append([name, answer["status"], *ends, process.wall, round(process.mebibytes)])
    show(["problem", "status", "best point", "bound", "seconds", "MiB"], rows)
    required = [ours for ours in runs if Path(ours.name).stem in REQUIRED_MILPS]
    return [
        judge("no wrong answer", all(o.is_right or o.answer["status"] == "limit" for o in runs)),
        judge(
            f"{', '.join(ours.name for ours in required)} proven optimal within {MILP_SECONDS} s",
            all(ours.is_right and ours.process.wall <= MILP_SECONDS for ours in required),
        ),
    ]


def main():
    suites = {"netlib": netlib, "infeasible": infeasible, "milp": milp}
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("suites", nargs="*", help=f"any of {', '.join(suites)}; default: all")
    parser.add_argument("--glpsol-seconds", type=int, default=10, help="0 leaves glpsol out")
    args = parser.parse_args()
    if not set(args.suites) <= set(suites) or not (args.folder / "expected.json").is_file():
        parser.error(f"give a folder with expected.json, and any of {', '.join(suites)}")
    expected = json.loads((args.folder / "expected.json").read_text())
    print(machine("highspy", "gmpy2"))
    verdicts = []
    for name in args.suites or suites:
        print(f"\n## {name}\n")
        listed = [args.folder / key for key in sorted(expected) if key.startswith(f"{name}/")]
        paths = [path for path in listed if path.suffix != ".dec"]
        solve_in_process(paths[0], expected, LP_SECONDS)  # Fills the bytecode cache.
        verdicts += suites[name](paths, expected, args)
    return all(verdicts)


if __name__ == "__main__":
    sys.exit(not main())
