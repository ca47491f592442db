"""Writes the index and each problem's solution. Run: python worked_examples/generate.py"""

import contextlib
import io
import re
import shlex
from itertools import dropwhile

from exactdecomp.cli.arguments import ExitStatus
from exactdecomp.cli.examples import Example, all_examples, examples_folder
from exactdecomp.cli.main import main

_GENERATED = "<!-- Written by generate.py from the problem files. Do not edit. -->"
_INTRODUCTION = """\
# Worked examples

Each example is a problem file, with its solution as exactdecomp writes it. `exactdecomp example d1`
prints a problem, and `exactdecomp example d1 --solve` runs its commands. After changing a problem
file, run `python worked_examples/generate.py`.

| Solution | Problem | What it shows | Commands |
|---|---|---|---|"""


def pages() -> dict[str, str]:
    """The text of every generated file, by its name."""
    examples = all_examples()
    solutions = {f"{example.name}.md": solution(example) for example in examples}
    index = "\n".join([_GENERATED, _INTRODUCTION, *map(_index_line, examples)])
    return {"README.md": index + "\n", **solutions}


def solution(example: Example) -> str:
    """Each of the example's commands, followed by its report."""
    parts = [
        f"{_GENERATED}\n# {example.title}",
        f"From [{example.path.name}]({example.path.name}).",
    ]
    shown: set[str] = set()
    for command in example.commands:
        parts.append(f"## `exactdecomp {shlex.join(command)}`")
        report = output(command, "markdown")
        *opening, last = re.split(r"\n\n(?=## )", re.sub(r"\A# .*\n\n", "", report))
        # What several reports open with, such as the problem, is stated once.
        for section in [*dropwhile(shown.__contains__, opening), last]:
            parts.append(re.sub(r"(?m)^(?=#{2,5} )", "#", section))
        shown.update(opening)
    return "\n\n".join(parts) + "\n"


def output(command: tuple[str, ...], format: str, *flags: str) -> str:
    """What a command prints when it is run in the examples' folder."""
    printed = io.StringIO()
    with contextlib.chdir(examples_folder()), contextlib.redirect_stdout(printed):
        status = main([*command, "--format", format, *flags])
    # Some examples check wrong work on purpose.
    if status > ExitStatus.WRONG:
        raise RuntimeError(f"exactdecomp {shlex.join(command)} ended with status {status}")
    return printed.getvalue().rstrip("\n")


def _index_line(example: Example) -> str:
    name, file = example.name, example.path.name
    commands = ", ".join(f"`{word}`" for word in dict.fromkeys(c[0] for c in example.commands))
    return f"| [{name}]({name}.md) | [{file}]({file}) | {example.title} | {commands} |"


if __name__ == "__main__":
    for file_name, text in pages().items():
        (examples_folder() / file_name).write_text(text, encoding="utf-8", newline="\n")
