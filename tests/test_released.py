"""What a release wrote or read must open in every later one. Never change these files."""

import json
from pathlib import Path

import pytest

from exactdecomp import check, read

FOLDER = Path(__file__).parent / "released"
each_result = pytest.mark.parametrize("saved", sorted(FOLDER.glob("*.json")), ids=lambda p: p.name)


def problem_of(saved):
    return FOLDER / f"{saved.name.split('.')[0]}.txt"


def keys(data, path=""):
    """The paths of the keys, leaving out what lies within a run's changeable details."""
    for key, value in data.items():
        yield path + key
        if key in ("iterations", "columns"):
            yield from keys(value[0], f"{key}.")


@each_result
def test_a_saved_result_still_verifies(cli, saved):
    assert cli("verify", problem_of(saved), saved).status == 0


@each_result
def test_no_key_is_lost(cli, saved):
    command = saved.name.split(".")[1].replace("limit", "solve")
    now = json.loads(cli(command, problem_of(saved), "--format", "json").out)
    assert set(keys(json.loads(saved.read_text()))) <= set(keys(now))


def test_a_saved_answer_is_still_read():
    claims = check(read(FOLDER / "lp.txt"), FOLDER / "lp.answer").claims
    assert [claim.verdict for claim in claims] == ["rounded", "correct", "correct", "correct"]
