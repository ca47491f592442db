"""The sample problems, each by its own method, through the command line and `verify`."""

import json

import pytest

COMMANDS = ("lagrange", "dantzig-wolfe", "benders")


def saved(cli, tmp_path, command, problem, *flags):
    path = tmp_path / "result.json"
    assert cli(command, problem, *flags, "-o", path).status == 0
    assert cli("verify", problem, path).status == 0
    return json.loads(path.read_text())


@pytest.mark.parametrize("command", COMMANDS)
def test_cases(shared, cli, tmp_path, command):
    cases = json.loads((shared / "cases" / "expected.json").read_text())
    cases = [case for case in cases if case["kind"] == command]
    assert cases
    for case in cases:
        split = "master" if command == "benders" else "coupling"
        flags = (f"--{split}", ",".join(case[split]))
        data = saved(cli, tmp_path, command, shared / "cases" / case["file"], *flags)
        if command == "lagrange":
            assert (data["status"], data["dual_bound"]) == ("bound", case["dual_bound"])
            assert data["analysis"]["v_star"] == case["objective"]
        else:
            assert (data["status"], data["objective"]) == (case["status"], case["objective"])


@pytest.mark.parametrize("command", COMMANDS[:2])
def test_block_milp(shared, cli, tmp_path, command):
    folder = shared / "corpus" / "milp"
    data = saved(
        cli, tmp_path, command, folder / "block_milp.lp", "--dec", folder / "block_milp.dec"
    )
    assert (data["status"], data["dual_bound"], data["bound"]) == ("bound", "-464/5", "-464/5")
    assert [len(block["rows"]) for block in data["structure"]["blocks"]] == [3, 5, 4, 4, 0]
