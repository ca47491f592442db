"""What the speed benchmarks share: timed processes, and tables in Markdown. For Linux and macOS."""

import os
import platform
import re
import resource
import subprocess
import sys
import tempfile
import time
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from tabulate import tabulate

_BYTECODE = tempfile.TemporaryDirectory()


class Run(NamedTuple):
    output: str
    cpu: float
    wall: float
    mebibytes: float


def run(command, cpu_limit=600):
    """Run a process to its end or its limit. Python's bytecode is cached, as after an install."""
    environment = {**os.environ, "PYTHONPYCACHEPREFIX": _BYTECODE.name, "OPENBLAS_NUM_THREADS": "1"}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    start = time.perf_counter()
    with subprocess.Popen(
        [str(word) for word in command],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        env=environment,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (cpu_limit, cpu_limit)),
    ) as process:
        output = process.stdout.read().decode(errors="replace")
        _, _, usage = os.wait4(process.pid, 0)
    peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Run(output, usage.ru_utime + usage.ru_stime, time.perf_counter() - start, peak)


def machine(*packages):
    """The processor and the versions, for the head of a report."""
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text() if info.exists() else "")
    versions = ", ".join(f"{name} {version(name)}" for name in ("exactdecomp", *packages))
    processor = model[1] if model else platform.processor()
    return f"{processor}, {os.cpu_count()} CPUs, Python {platform.python_version()}, {versions}"


def show(header, rows):
    print(tabulate(rows, header, tablefmt="github", floatfmt=".2f", missingval="-"), end="\n\n")


def judge(target, holds):
    """Print whether a target holds, and return that."""
    print(f"{'met' if holds else 'MISSED'}: {target}")
    return holds
