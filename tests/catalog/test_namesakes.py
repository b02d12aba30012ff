"""Modules beside a strategy file that have the name of one of our packages."""

import sys
from importlib import import_module
from pathlib import Path

import pytest

import covergame as cg
from covergame.catalog.entries import only_built_in

STRATEGY = """
import covergame as cg
{top}
class Mine(cg.Player):
    def place(self, item, bins):
        {late}
        return len(bins) - (bool(bins) and bins[-1].count < {size})
"""


def first_bin(files, top="", late="", size="SIZE", name="mine.py"):
    """How many items the strategy puts in a bin, which tells whose SIZE it saw."""
    for path, text in {**files, name: STRATEGY.format(top=top, late=late, size=size)}.items():
        Path(path).parent.mkdir(exist_ok=True, parents=True)
        Path(path).write_text(text)
    return list(cg.run(name, "uniform:n=9", effort=0).moves).count(0)


@pytest.fixture(autouse=True)
def private_path(monkeypatch):
    monkeypatch.setattr(sys, "path", sys.path[:])


@pytest.mark.parametrize("name", ["players", "game", "adversaries"])
def test_a_module_beside_the_file_is_imported_and_ours_stays(name):
    ours = import_module(name)
    assert first_bin({f"{name}.py": "SIZE = 3"}, top=f"from {name} import SIZE") == 3
    assert first_bin({}, top=f"import {name}", size=f"{name}.SIZE") == 3
    assert first_bin({}, late=f"from {name} import SIZE") == 3
    assert sys.modules[name] is ours


@pytest.mark.parametrize("init", [{}, {"players/__init__.py": ""}])
def test_a_package_beside_the_file_can_import_itself(init):
    files = {
        **init,
        "players/base.py": "TWO = 2",
        "players/big.py": "from players.base import TWO\nfrom . import base\nSIZE = TWO + base.TWO",
    }
    assert first_bin(files, top="from players.big import SIZE") == 4
    assert first_bin({}, top="import players.big", size="players.big.SIZE") == 4
    assert first_bin({}, top="from players import big", size="big.SIZE") == 4


def test_a_helper_sees_the_neighbour_too():
    files = {"players.py": "SIZE = 5", "namesake_helper.py": "from players import SIZE"}
    assert first_bin(files, top="from namesake_helper import SIZE") == 5


def test_what_the_neighbour_lacks_comes_from_our_package():
    top = "from players.next_fit import NextFit\nfrom players import hedge"
    assert first_bin({"players.py": ""}, top=top, size=2) == 2
    assert first_bin({}, top=top, size=3, name="players.py") == 3


def test_a_check_sees_the_neighbour_in_its_own_processes(monkeypatch):
    monkeypatch.setattr("covergame.api.check.PROCESSES", 2)
    first_bin({"players.py": "SIZE = 3"}, top="from players import SIZE")
    assert cg.check("mine.py").passed


def test_two_folders_keep_their_own():
    for size, folder in enumerate("ab", 2):
        files = {f"{folder}/players.py": f"SIZE = {size}"}
        assert first_bin(files, top="from players import *", name=f"{folder}/mine.py") == size


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("guarded:inner=(partition:eps=1/5),slack=3", True),
        ("program:command=(./bot)", False),
        ("guarded:inner=(guarded:inner=(program:command=(./bot)))", False),
        ("guarded:inner=mine.py", False),
        ("guarded:inner=(", False),
    ],
)
def test_a_name_tells_whether_it_would_run_code_from_outside(name, expected):
    assert only_built_in(name, "player") is expected
