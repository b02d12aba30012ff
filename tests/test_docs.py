"""The manual's `sh` and `python` blocks run, in order on each page, and its links lead somewhere.

A block that starts with `# name.py` or `# name.toml` is a file for the reader to save. Commands
that need something the page does not provide are in `console` blocks.
"""

import re
import shlex
import shutil
import textwrap
from collections import defaultdict
from pathlib import Path
from statistics import fmean

import pytest

import covergame as cg
from covergame.catalog.entries import built_in
from covergame.cli import COMMANDS

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
SCREENS = ("play", "learn", "replay")


def read(page):
    return (ROOT / page).read_text(encoding="utf-8")


def blocks(page):
    found = re.findall(r"^ *```(\w+)\n(.*?)^ *```", read(page), re.S | re.M)
    return [
        (kind, textwrap.dedent(code)) for kind, code in found if kind in ("sh", "python", "toml")
    ]


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p)], ids=lambda page: page.name)
def test_a_pages_examples_run(page, cli):
    shutil.copytree(ROOT / "examples", "examples")
    names = {"__name__": "reader"}
    for kind, code in blocks(page):
        if file := re.match(r"# (\S+\.(?:py|toml))\n", code):
            Path(file[1]).write_text(code, encoding="utf-8")
        elif kind == "python":
            exec(compile(code, page.name, "exec"), names)
        for line in code.splitlines() if kind == "sh" else ():
            program, *arguments = shlex.split(line.partition(" > ")[0], comments=True)
            assert program == "covergame"
            result = cli(*arguments)
            if arguments[0] in SCREENS:
                assert "terminal" in result.err, line
            else:
                assert result.status == 0, (line, result.err)


@pytest.mark.parametrize("command", COMMANDS)
def test_the_examples_in_a_commands_help_name_only_its_options(cli, command):
    text = cli(command, "--help").out
    examples = re.findall(rf"^ +covergame {command}\b(.*)", text, re.M)
    assert examples
    assert set(re.findall(r" (--?[a-z-]+)", " ".join(examples))) <= set(
        re.findall(r"--?[a-z-]+", text.partition("Options:")[2])
    )


def test_the_readmes_ratios_come_from_the_example_tournament():
    rows = cg.tournament(ROOT / "examples" / "bounds.toml")
    assert {row["status"] for row in rows} == {"ok"}
    ratios = defaultdict(list)
    for row in rows:
        ratios[row["player"], row["d"], row["adversary"]].append(row["ratio_lower"])
    means = {key: fmean(values) for key, values in ratios.items()}
    for player in {row["player"] for row in rows}:
        line = re.search(rf"^\| `{player}` \|(.*)\|$", read("README.md"), re.M)[1]
        worst = [min(v for key, v in means.items() if key[:2] == (player, d)) for d in (2, 3, 4)]
        measured = [*worst, means[player, 2, "planted:n=1000"]]
        assert [float(cell) for cell in line.split("|")] == pytest.approx(measured, abs=0.001)


def test_every_link_has_its_page_and_heading():
    for page in PAGES:
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", read(page)):
            target = page.parent / path if path else page
            assert target.exists(), (page.name, path)
            if anchor:
                headings = re.findall(r"^#+ (.*)", read(target), re.M)
                assert anchor in [
                    re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings
                ]


def test_the_reference_leaves_nothing_out():
    assert all(
        f"`{name}" in read("docs/reference/api.md")
        for name in cg.__all__
        if name not in ("Player", "Adversary")
    )
    assert all(f"| `{name}" in read("docs/reference/commands.md") for name in COMMANDS)
    assert all(
        f"`{name}`" in read("docs/reference/strategies.md")
        for name in {**built_in("player"), **built_in("adversary")}
    )
    assert all(page.relative_to(ROOT).as_posix() in read("README.md") for page in PAGES[1:])


def test_the_map_of_the_paper_names_real_modules_and_tests():
    text = read("docs/teach/proof.md")
    assert all((ROOT / module).exists() for module in re.findall(r"`([\w/]+\.py)`", text))
    assert all(
        f"def {test}" in read(f"tests/{file}") for file, test in re.findall(r"`(\S+)::(\w+)`", text)
    )


@pytest.mark.parametrize(
    "file", sorted((ROOT / "examples").glob("*.py")), ids=lambda file: file.name
)
def test_an_example_strategy_keeps_the_contract_and_its_command_runs(cli, file):
    shutil.copytree(ROOT / "examples", "examples")
    assert cli("check", file).status == 0
    assert cli(*re.search(r'covergame (.*)"""', read(file))[1].split()).status == 0
