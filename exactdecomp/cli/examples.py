"""The worked examples: problem files whose opening comments give a title and the commands."""

import shlex
from dataclasses import dataclass
from pathlib import Path

from exactdecomp.model.errors import unknown_name

_RUN = "# run: exactdecomp "


@dataclass(frozen=True)
class Example:
    """`commands` are argument lists as typed in the examples' folder."""

    name: str
    title: str
    path: Path
    commands: tuple[tuple[str, ...], ...]

    def located(self, command: tuple[str, ...]) -> list[str]:
        """A command's arguments, made to work from any folder."""
        files = {path.name: str(path) for path in self.path.parent.iterdir() if path.is_file()}
        return [files.get(word, word) for word in command]


def examples_folder() -> Path:
    """Inside an installed package, or beside it in a clone."""
    package = Path(__file__).resolve().parent.parent
    installed = package / "worked_examples"
    return installed if installed.is_dir() else package.parent / "worked_examples"


def all_examples() -> list[Example]:
    return [_load(path) for path in sorted(examples_folder().glob("*.txt"))]


def find_example(name: str) -> Example:
    known = {example.name: example for example in all_examples()}
    key = name.lower().removesuffix(".txt")
    if key not in known:
        raise unknown_name("example", name, known)
    return known[key]


def _load(path: Path) -> Example:
    lines = path.read_text(encoding="utf-8").splitlines()
    commands = [tuple(shlex.split(line[len(_RUN) :])) for line in lines if line.startswith(_RUN)]
    return Example(path.stem, lines[0].lstrip("# "), path, tuple(commands))
