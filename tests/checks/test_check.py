"""`check` on users' strategies. One file holds them all, since each check starts processes."""

import json
import sys
import threading
from pathlib import Path

import pytest
from survivors import dies

import covergame as cg
from covergame.api.check import check

STRATEGIES = """
import os, random
from fractions import Fraction
import covergame as cg

def next_fit(bins): return len(bins) - (bool(bins) and not bins[-1].covered)

class Good(cg.Player):
    def place(self, item, bins): return self.rng.integers(len(bins) + 1)
class DividesByZero(cg.Player):
    def place(self, item, bins): return int(0 / item[0])
class SkipsABin(cg.Player):
    def place(self, item, bins): return 2 * len(bins)
class Crashes(cg.Player):
    def place(self, item, bins): os._exit(7)
class LowOnly(cg.Player):
    def place(self, item, bins): return [0, 0, 0][self.d - 1]
class LateFault(cg.Player):
    def place(self, item, bins): return len(bins) if len(bins) < 4000 else -1
class Unseeded(cg.Player):
    def place(self, item, bins): return random.randint(0, len(bins))
class LateCoin(cg.Player):
    def place(self, item, bins):
        return next_fit(bins) if len(bins) < 1000 else random.randint(0, len(bins))
class HighCoin(cg.Player):
    def place(self, item, bins): return random.randint(0, len(bins)) if self.d >= 5 else 0
class NeedsTwo(cg.Player):
    def place(self, item, bins): return int(item[1] > 1)
class NoD(cg.Player):
    min_d, max_d = 3, 2
class Unset(cg.Player):
    def __init__(self, width): pass
class Remembers(cg.Player):
    t = 0
    def place(self, item, bins):
        self.t += 1
        return len(bins) * (self.t < 9)
class Hashes(cg.Player):
    def place(self, item, bins): return hash(f"size {item[0]}") % (len(bins) + 1)
SIZE = random.randint(2, 40)
class ImportCoin(cg.Player):
    def place(self, item, bins): return len(bins) - (bool(bins) and bins[-1].count < SIZE)
class HighOpponent(cg.Player):
    opponents = ("set-system",)
    def place(self, item, bins): return -5
class NoOpponent(cg.Player):
    opponents = ("x-star",)
    min_d = 3
    def place(self, item, bins): return 0
class OneName(cg.Player):
    opponents = "silent-below-three"
    def place(self, item, bins): return 0
class Typo(OneName):
    opponents = ("silent-below-three", "unifrom")

class SilentBelowThree(cg.Adversary):
    def items(self, bins): return [[1] * self.d] * (self.d > 2)
class Silent(cg.Adversary):
    def items(self, bins): return []
class TooBig(cg.Adversary):
    def items(self, bins): yield [2] * self.d
class Peeks(cg.Adversary):
    adaptive = False
    def items(self, bins):
        for _ in range(5): yield [len(bins) / 9] * self.d
class Boasts(cg.StagedAdversary):
    max_d = 1
    def plan(self):
        endings = [cg.Stage("stop", recipe=[2]), cg.Stage("crumbs", ["1/48"], 12, recipe=[1, 1])]
        return cg.Stage("big", ["47/48"], 12, then=endings)
    def bound(self): return Fraction(1, 1000)
"""


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    (file := tmp_path_factory.mktemp("check") / "all.py").write_text(STRATEGIES)
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(file.parent)
        return check(file.name, timeout=60)


def report_of(result, name):
    return next(report for report in result.reports if report.name == f"all.py::{name}")


@pytest.mark.parametrize(
    ("name", "rule", "words"),
    [
        ("DividesByZero", "edge items", ["on 1 of (0): ", "line 11"]),
        ("SkipsABin", "legal moves", ["move 2"]),
        ("Crashes", "legal moves", ["exited with status 7"]),
        ("LowOnly", "legal moves", ["IndexError", "max_d"]),
        ("LateFault", "legal moves", ["move 4001"]),
        ("Unseeded", "same seed", ["self.rng"]),
        ("LateCoin", "same seed", ["5,000 items", "self.rng"]),
        ("HighCoin", "same seed", ["d=5"]),
        ("NeedsTwo", "legal moves", ["IndexError", "min_d"]),
        ("NoD", "can be made", ["min_d must be from 1 to max_d"]),
        ("Unset", "can be made", ["needs the parameter width"]),
        ("Remembers", "no state", ["start()"]),
        ("Hashes", "another process", ["hash()"]),
        ("ImportCoin", "another process", ["as the file loads"]),
        ("HighOpponent", "legal moves", ["against set-system, d=3"]),
        ("NoOpponent", "legal moves", ["no move could be played"]),
        ("Silent", "legal items", ["no item came"]),
        ("TooBig", "legal items", ["above 1"]),
        ("Peeks", "ignores the bins", ["got other items"]),
        ("Boasts", "bound or par", ["1/1000", "2/3"]),
    ],
)
def test_a_fault_fails_its_own_rule_and_no_other(result, name, rule, words):
    (failed,) = [verdict for verdict in report_of(result, name).verdicts if verdict.failure]
    assert rule in failed.rule
    assert all(word in failed.failure for word in words), failed.failure


def test_a_check_says_what_it_tried_and_what_it_did_not(result):
    good = report_of(result, "Good").summary()
    assert good["passed"] and not result.passed
    tried = {row["d"]: row["items"] for row in good["tried"]}
    assert tried == {1: 120, 2: 5000, 3: 120, 4: 120, 5: 120, 8: 120, 12: 120}
    assert "other d, longer games, and how well it plays" in good["unchecked"]
    assert "same seed" in "".join(report_of(result, "LowOnly").unchecked)
    assert max(map(len, str(result).splitlines())) <= 80


def test_one_opponent_may_be_a_plain_name_of_a_class_in_the_file(result):
    assert report_of(result, "OneName").passed


def test_an_opponent_that_never_played_is_named(result):
    assert "unknown adversary 'unifrom'" in "".join(report_of(result, "Typo").unchecked)


def test_min_d_is_advised_only_where_another_d_works(result):
    assert "min_d" not in str(report_of(result, "HighOpponent").lines())


def test_a_check_gives_a_row_for_each_rule(result):
    rows = [row for row in result.rows() if row["name"] == "all.py::Hashes"]
    assert [row["passed"] for row in rows] == [True] * 4 + [False]


def test_the_command_prints_the_summary_and_fails_with_it(cli):
    Path("all.py").write_text(STRATEGIES)
    printed = cli("check", "all.py::SkipsABin", "--json")
    assert printed.status == 1
    assert json.loads(printed.out) == check("all.py::SkipsABin").summary()


def test_a_hang_is_stopped_from_any_thread_with_its_children(tmp_path):
    pid = tmp_path / "pid"

    class Hangs(cg.Player):
        def place(self, item, bins):
            import subprocess

            child = subprocess.Popen([sys.executable, "-S", "-c", "import time; time.sleep(60)"])
            pid.write_text(str(child.pid))
            return 10**10**10  # one step of the interpreter, which no signal handler can break

    found = []
    thread = threading.Thread(target=lambda: found.append(check(Hangs, timeout=2)))
    thread.start()
    thread.join()
    assert "did not end within 2 s" in str(found[0]) and not found[0].passed
    assert dies(int(pid.read_text()))


def test_an_object_from_a_cell_is_checked_with_its_settings_and_shown_as_text():
    cell = {"__name__": "__main__", "cg": cg}
    source = """
class Picky(cg.Player):
    def __init__(self, word): self.word = word
    def place(self, item, bins): raise ValueError(self.word)
"""
    exec(source, cell)
    result = check(cell["Picky"]("<script>"))
    assert "ValueError: &lt;script&gt;" in result._repr_html_()
    assert "<script>" not in result._repr_html_()


def test_an_object_that_cannot_be_sent_is_checked_here_and_the_report_says_so():
    class Locked(cg.Player):
        max_d = 1

        def __init__(self):
            self.lock = threading.Lock()

        def place(self, item, bins):
            return 0

    result = check(Locked())
    assert result.passed and "hangs, and a second process" in str(result)


@pytest.mark.parametrize("given", ["nextfit", "missing.py", 3, "partition:eps=2"])
def test_what_is_no_strategy_is_refused(given):
    with pytest.raises(cg.InputError):
        check(given)
