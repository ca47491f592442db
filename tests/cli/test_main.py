import json

import pytest

from exactdecomp.cli.arguments import name_list
from exactdecomp.cli.main import COMMANDS


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(cli, command):
    assert command in cli("--help").out
    run = cli(command, "--help")
    assert run.status == 0
    assert run.out.startswith(f"usage: exactdecomp {command}")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "required: COMMAND"),
        (["salve"], "invalid choice"),
        (["solve", "absent.txt"], "absent.txt: cannot read the file"),
        (["solve", "-", "--time-limit", "-1"], "-1 is negative"),
        (["solve", "-", "--node-limit", "1/2"], "not a whole number"),
        (["example", "d11"], "Did you mean d1"),
    ],
)
def test_bad_usage_exits_with_2(cli, words, message):
    run = cli(*words)
    assert (run.status, run.out) == (2, "")
    assert message in run.err


@pytest.mark.parametrize(
    ("text", "status"), [("max x\nx - y <= 1", "unbounded"), ("min x\nx + y <= -1", "infeasible")]
)
def test_infeasible_and_unbounded_are_answers(cli, text, status):
    run = cli("solve", "-", "--format", "json", stdin=text)
    assert (run.status, json.loads(run.out)["status"]) == (0, status)


def test_a_limit_exits_with_3_and_still_reports(cli, examples):
    run = cli("solve", examples / "s1.txt", "--time-limit", "0", "--format", "json")
    assert (run.status, json.loads(run.out)["status"]) == (3, "limit")


def test_an_example_can_be_listed_piped_and_solved(cli):
    assert "D1: Dantzig-Wolfe" in cli("example").out
    assert "-112/17" in cli("dantzig-wolfe", "-", stdin=cli("example", "D1").out).out
    assert "-112/17" in cli("example", "d1", "--solve").out


def test_names_may_hold_commas_in_brackets():
    assert name_list("x(1,2), y[a,b],z") == ["x(1,2)", "y[a,b]", "z"]
