"""Reads a result that was saved with `--format json`."""

import json

from exactdecomp.model.errors import InputError, Location
from exactdecomp.model.problem import Problem
from exactdecomp.proof.result import Result
from exactdecomp.proof.storage import RESAVE, result_from_data


def parse_result(text: str, problem: Problem, file: str | None = None) -> Result:
    """The claims in JSON text, not yet verified."""
    try:
        return result_from_data(json.loads(text, object_pairs_hook=_without_repeats), problem)
    except InputError as error:
        raise error.at(Location(file)) from None
    except json.JSONDecodeError as error:
        line = text.split("\n")[error.lineno - 1]
        place = Location(file, error.lineno, error.colno, line)
        raise InputError(f"this is not JSON: {error.msg.lower()}", RESAVE, place) from None
    except (RecursionError, ValueError):
        cause = "the JSON is nested too deeply or has an oversized number"
        raise InputError(cause, RESAVE, Location(file)) from None


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    """A repeated key would let a file show a reader one value and the verifier another."""
    entries: dict[str, object] = {}
    for key, value in pairs:
        if key in entries:
            raise InputError(f"malformed result: the key {key!r} is given twice", RESAVE)
        entries[key] = value
    return entries
