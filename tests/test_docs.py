"""Runs the examples in the README and docs/, and checks their links.

A ```pycon block is a doctest. In a ```console block, `$ cat FILE` creates the file from the lines
shown, and `$ exactdecomp ...` must print the lines shown, where `...` stands for any lines.
"""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

import exactdecomp

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def run_pipeline(cli, line):
    words = shlex.split(line, comments=True)
    target = words[-1] if ">" in words else None
    stages = [[]]
    for word in words[:-2] if target else words:
        stages.append([]) if word == "|" else stages[-1].append(word)
    out, messages = "", ""
    for program, *arguments in stages:
        assert program == "exactdecomp", f"cannot run: {line}"
        status, out, err = cli(*arguments, stdin=out)
        messages += err
    if target:
        Path(target).write_text(out, encoding="utf-8")
    return status, messages + ("" if target else out)


def matches(shown, printed):
    def line_pattern(line):
        return r"(?:.*\n)*?" if line.strip() == "..." else re.escape(line.rstrip()) + r"\n"

    text = "".join(line.rstrip() + "\n" for line in printed.strip("\n").splitlines())
    return re.fullmatch("".join(map(line_pattern, shown.strip("\n").splitlines())), text)


def run_console(cli, block):
    for command in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        line, _, shown = command.replace("\\\n", " ").partition("\n")
        if line.startswith("cat "):
            path = Path(line.removeprefix("cat "))
            if path.exists():
                assert matches(shown, path.read_text(encoding="utf-8")), line
            else:
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_text(shown.rstrip("\n") + "\n", encoding="utf-8")
            continue
        status, printed = run_pipeline(cli, line)
        assert matches(shown, printed) if shown.strip() else status == 0, f"$ {line}\n{printed}"


@each_page
def test_examples(page, cli, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "worked_examples", tmp_path / "worked_examples")
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "__main__"}
    text = page.read_text(encoding="utf-8")
    for kind, block in re.findall(r"^```(\w*)\n(.*?)^```$", text, flags=re.MULTILINE | re.DOTALL):
        assert kind != "python", "write Python examples as ```pycon, so that they are run"
        if kind == "console":
            run_console(cli, block)
        elif kind == "pycon":
            test = doctest.DocTestParser().get_doctest(block, namespace, page.name, str(page), 0)
            complaints = []
            runner = doctest.DocTestRunner(
                optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
            )
            runner.run(test, out=complaints.append, clear_globs=False)
            assert not complaints, "".join(complaints)
            namespace = test.globs


@each_page
def test_links(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_every_public_name_exists_and_is_documented():
    reference = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    for name in exactdecomp.__all__:
        assert getattr(exactdecomp, name).__doc__
        assert f"`{name}`" in reference
