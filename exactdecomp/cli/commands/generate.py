"""`exactdecomp generate`."""

import argparse
from collections.abc import Iterator
from itertools import count, islice
from pathlib import Path

from exactdecomp.cli import arguments
from exactdecomp.cli.arguments import ExitStatus
from exactdecomp.cli.output import add_output, emit, show
from exactdecomp.formats.files import read_text, write_atomically
from exactdecomp.homework.exercises.generator import RECIPES, Exercise, generate
from exactdecomp.model.errors import InputError, LimitError
from exactdecomp.model.problem import Problem

_MOST_IN_A_SET = 1000
_MOST_MISSES = 10
_ENDINGS = {"text": "txt", "markdown": "md", "latex": "tex"}


def configure(parser: argparse.ArgumentParser) -> None:
    # Here --steps takes a number: a worked solution always shows every step.
    parser.conflict_handler = "resolve"
    parser.add_argument("kind", metavar="KIND", choices=RECIPES, help=", ".join(RECIPES))
    wanted, written = map(parser.add_argument_group, ("the exercise", "what to write"))
    add_output(parser)

    def add_count(flag: str, meaning: str, default: int | None = None) -> None:
        wanted.add_argument(flag, type=arguments.count, default=default, metavar="N", help=meaning)

    add_count("--seed", "another number gives another exercise (default: 1)", 1)
    add_count("--variables", "the number of variables")
    add_count("--rows", "the number of rows, bounds apart")
    add_count("--linking", "of those, the rows to relax or the Benders master's variables")
    add_count("--steps", "the number of pivots or iterations")
    traits = dict.fromkeys(trait for recipe in RECIPES.values() for trait in recipe.traits)
    wanted.add_argument("--trait", choices=traits, metavar="TRAIT", help=", ".join(traits))

    add = written.add_mutually_exclusive_group().add_argument
    add("--solution", action="store_true", help="the worked solution, not the problem")
    add("--answer", action="store_true", help="a model answer, for check")
    add("--rubric", action="store_true", help="a rubric, for grade")
    add("--folder", metavar="FOLDER", help="all of these as files, the keys in FOLDER/solutions")
    written.add_argument(
        "--count", type=arguments.count, metavar="N", help="N different exercises, with --folder"
    )


def run(args: argparse.Namespace) -> int:
    if args.folder is not None:
        return _write_set(args)
    if args.count is not None:
        raise InputError("--count writes a set of files", "Add --folder FOLDER.")
    is_file = not args.solution and (args.answer or args.rubric or args.format == "text")
    if is_file and (args.plot or args.named_format not in (None, "text")):
        raise InputError("--format and --plot are for the handout and the worked solution")
    exercise = _generate(args, args.seed)
    if not is_file:
        return _report(exercise, args, args.output, is_solution=args.solution)
    text = exercise.answer if args.answer else exercise.rubric if args.rubric else exercise.text
    if args.output in (None, "-"):
        show(text.removesuffix("\n"))
    else:
        write_atomically(args.output, text)
    return ExitStatus.ANSWERED


def _generate(args: argparse.Namespace, seed: int) -> Exercise:
    names = ("variables", "rows", "linking", "steps", "trait")
    return generate(args.kind, seed=seed, **{name: getattr(args, name) for name in names})


def _report(
    exercise: Exercise, args: argparse.Namespace, output: str | None, *, is_solution: bool
) -> ExitStatus:
    return emit(
        exercise, argparse.Namespace(**vars(args) | {"steps": is_solution, "output": output})
    )


def _write_set(args: argparse.Namespace) -> int:
    size = 1 if args.count is None else args.count
    if not 1 <= size <= _MOST_IN_A_SET:
        raise InputError(f"--count: give a number from 1 to {_MOST_IN_A_SET:,}")
    if args.output or args.plot:
        raise InputError("-o and --plot name one file, but --folder writes several")
    folder, keys = Path(args.folder), Path(args.folder, "solutions")
    ending = _ENDINGS.get(args.format, args.format)
    for exercise in islice(_different_exercises(args), size):
        name = f"{exercise.kind}-{exercise.seed}"
        files = {
            folder / f"{name}.txt": exercise.text,
            keys / f"{name}.answer": exercise.answer,
            keys / f"{name}.rubric": exercise.rubric,
        }
        _make_room(keys, files)
        for path, text in files.items():
            write_atomically(path, text)
        _report(exercise, args, str(keys / f"{name}.{ending}"), is_solution=True)
        if args.format not in ("text", "json"):  # The JSON holds the answer.
            _report(exercise, args, str(folder / f"{name}.{ending}"), is_solution=False)
        show(str(folder / f"{name}.txt"))
    return ExitStatus.ANSWERED


def _different_exercises(args: argparse.Namespace) -> Iterator[Exercise]:
    """From the seed onwards, passing over a seed that gives none or an earlier one."""
    seen: list[Problem] = []
    misses = 0
    for seed in count(args.seed):
        try:
            exercise = _generate(args, seed)
        except LimitError:
            exercise = None
        if exercise is not None and exercise.problem not in seen:
            seen.append(exercise.problem)
            misses = 0
            yield exercise
        elif (misses := misses + 1) == _MOST_MISSES:
            raise LimitError(f"No new exercise turned up after {len(seen)}. Ask for a larger size.")


def _make_room(folder: Path, files: dict[Path, str]) -> None:
    """An exercise may have been edited or handed out, so another never takes its place."""
    for path, text in files.items():
        if path.exists() and read_text(path) != text:
            raise InputError(f"{path} exists, and differs", "Remove it, or use another folder.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None
