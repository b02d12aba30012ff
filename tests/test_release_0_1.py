"""Pins the public interface of release 0.1. This file is never edited.

If a test here fails, a user's script breaks too: change the code. Later releases may add names,
options and JSON fields, move any internal module, and reword whatever is meant for people.
"""

import csv
import io
import json
import os
import shlex
import shutil
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from importlib import metadata, util
from pathlib import Path
from typing import Annotated

import numpy as np
import pytest

import covergame as cg

COMMANDS = (
    *("play", "learn", "replay", "run", "prove", "split", "solve", "search", "hunt"),
    *("tournament", "verify", "export", "check", "new", "list"),
)
GAME = {
    "player": "partition",
    "adversary": "lower-bound:k=10",
    "d": 2,
    "seed": 0,
    "items": 400,
    "covered": 50,
    "opt_lower": 200,
    "opt_upper": 200,
    "ratio_lower": "1/4",
    "ratio_upper": "1/4",
    "ending": "X2",
}
MENU = "--item 15/16,1/2 --item 1/16,1 --item 0,1 --moves 8 --min-opt 2"
ROWS = [[0.6, 0.5], [0.9, 0.9], [0.4, 0.5], [0.1, 0.1]]
PODS = "name,cpu,mem,disk\na,6,10,7\nb,9,18,3\nc,4,10,9\nd,1,2,4\ne,-1,0,5\n"
POD_ITEMS = [("3/5", "1/2"), ("9/10", "9/10"), ("2/5", "1/2"), ("1/10", "1/10"), (0, 0)]
POD_FLAGS = "pods.csv --columns cpu,mem --capacity 10,20 --clip"
POD_OPTIONS = {"columns": ["cpu", "mem"], "capacity": [10, 20], "clip": True}
OR_LIBRARY = "2\nfirst\n10 2 1\n5\n5\nsecond\n10 4 2\n6\n4\n7\n3\n"
MINE = '''
from typing import Annotated

import covergame as cg


class Batch(cg.Player):
    """Puts equally many items in each bin."""

    guarantee = "none at all"
    source = "folklore"
    min_d, max_d = 1, 3

    def __init__(self, width: Annotated[int, "Items in a bin."] = 2):
        self.width = width

    def place(self, item, bins):
        print("chatter")
        return len(bins) - (bool(bins) and bins[-1].count < self.width)


class Thirds(cg.Adversary):
    adaptive = False

    def items(self, bins):
        for _ in range(9):
            yield ["1/3"] * self.d
'''
BAD = """
import covergame as cg


class Bad(cg.Player):
    def place(self, item, bins):
        return len(bins) + 1
"""
CLUSTER = """
import sys
from distributed import LocalCluster

with LocalCluster(
    n_workers=1, threads_per_worker=1, processes=False, protocol="tcp://", host="127.0.0.1",
    scheduler_port=0, dashboard_address="127.0.0.1:0", scheduler_kwargs={"dashboard": False},
) as cluster:
    print(cluster.scheduler_address, flush=True)
    sys.stdin.read()
"""


class LastOpen(cg.Player):
    def place(self, item, bins):
        return len(bins) - (bool(bins) and not bins[-1].covered)


class Thirds(cg.Adversary):
    def items(self, bins):
        for _ in range(9):
            yield [Fraction(1, 3)] * self.d


class Crumbs(cg.StagedAdversary):
    def plan(self):
        stop = cg.Stage("stop", recipe=[2])
        crumbs = cg.Stage("crumbs", ["1/240"], 60, recipe=[1, 1])
        return cg.Stage(
            name="big", item=["239/240"], count=60, recipe=(), then=[stop, crumbs], reason="Bait."
        )


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.setenv("COVERGAME_HOME", str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)
    files = {"pods.csv": PODS, "two.txt": OR_LIBRARY, "mine.py": MINE, "bad.py": BAD}
    for name, text in files.items():
        write(name, text)


@pytest.fixture
def cli(monkeypatch, capsys):
    """Run a command line in this process, assert its exit status, and return its output."""
    (point,) = metadata.entry_points(group="console_scripts", name="covergame")

    def call(line, status=0, stdin=""):
        capsys.readouterr()
        with monkeypatch.context() as patch:
            patch.setattr(sys, "argv", ["covergame", *shlex.split(line)])
            patch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode()), "utf-8"))
            try:
                code = point.load()()
            except SystemExit as leaving:
                code = leaving.code
        output = capsys.readouterr()
        assert (code or 0) == status, output.err
        return output

    return call


@pytest.fixture
def ask(cli):
    """The JSON object that a command prints."""
    return lambda line, **options: json.loads(cli(f"{line} --json", **options).out)


def write(name, text):
    Path(name).write_text(text, encoding="utf-8")


def read(name):
    return Path(name).read_text(encoding="utf-8")


def table(name):
    return list(csv.DictReader(read(name).splitlines()))


def has(found, **fields):
    """Assert these fields, and allow any others."""
    assert {name: found[name] for name in fields} == fields


def exact(items):
    return [tuple(map(Fraction, item)) for item in items]


def assert_covers(bins, items, count):
    items, used = exact(items), [i for indices in bins for i in indices]
    assert len(bins) == count
    assert len(used) == len(set(used))
    for indices in bins:
        assert min(map(sum, zip(*(items[i] for i in indices), strict=True))) >= 1


def spawn(*arguments, **environment):
    env = {**os.environ, **environment}
    return subprocess.run(arguments, env=env, capture_output=True, encoding="utf-8", timeout=120)


# Games and records


def test_a_record_holds_the_game_its_witness_and_its_trace():
    record = cg.run(player="partition", adversary="lower-bound:k=10", d=2, seed=0, effort=1)
    assert isinstance(record, cg.Record)
    assert (record.player, record.adversary) == ("partition", "lower-bound:k=10")
    assert (record.d, record.seed, record.ending) == (2, 0, "X2")
    assert len(record.items) == len(record.moves) == 400
    assert (record.covered, record.opt_lower, record.opt_upper) == (50, 200, 200)
    assert record.ratio_lower == record.ratio_upper == Fraction(1, 4)
    assert isinstance(record.ratio_lower, Fraction)
    assert isinstance(record.items[0], cg.Vector)
    assert_covers(record.witness.bins, record.items, 200)
    trace = record.trace
    for series, last in ((trace.covered, 50), (trace.opt_lower, 200), (trace.opt_upper, 200)):
        assert isinstance(series, np.ndarray)
        assert (len(series), series[0], series[400]) == (401, 0, last)
    assert sum(each.covered for each in record.bins_after(t=400)) == 50
    quarter = Fraction(1, 4)
    assert isinstance(record.summary(), dict)
    has(record.summary(), **{**GAME, "ratio_lower": quarter, "ratio_upper": quarter})


def test_a_ratio_over_zero_is_none_and_null(ask):
    record = cg.run("next-fit", cg.FixedList([[0.1]]))
    assert (record.ratio_lower, record.ratio_upper, record.ending) == (None, None, None)
    has(ask("run next-fit -", stdin="0.1\n"), ratio_lower=None, ratio_upper=None, ending=None)


def test_a_saved_record_loads_as_the_same_game():
    record = cg.run("partition", "lower-bound:k=3", 3, 5)
    cg.save(record=record, path="g.json")
    loaded = cg.load(path=Path("g.json"))
    has(loaded.summary(), **record.summary())
    assert (loaded.d, loaded.seed) == (3, 5)
    assert (exact(loaded.items), list(loaded.moves)) == (exact(record.items), list(record.moves))


def test_a_false_record_is_refused(cli):
    cg.save(cg.run("partition", "lower-bound:k=3"), "g.json")
    document = json.loads(read("g.json"))
    document["covered"] += 1
    write("g.json", json.dumps(document))
    with pytest.raises(cg.VerificationError):
        cg.load("g.json")
    assert cli("verify g.json", 1).err


def test_a_side_is_a_name_a_file_a_class_or_an_object():
    for player in ("next-fit", "mine.py::Batch:width=3", LastOpen, LastOpen()):
        for adversary in ("mine.py::Thirds", Thirds, Thirds()):
            assert cg.run(player, adversary, d=2, effort=0).covered == 3
    nested = cg.run("guarded:inner=(mine.py::Batch:width=3),slack=5", Thirds)
    assert len(nested.moves) == 9


def test_errors_derive_from_one_base():
    class Raises(cg.Player):
        def place(self, item, bins):
            raise ValueError("no")

    for kind in (cg.InputError, cg.StrategyError, cg.VerificationError):
        assert issubclass(kind, cg.CoverGameError)
    assert issubclass(cg.IllegalMoveError, cg.StrategyError)
    for player, kind in (
        ("no-such-player", cg.InputError),
        (Raises, cg.StrategyError),
        ("bad.py", cg.IllegalMoveError),
    ):
        with pytest.raises(kind):
            cg.run(player, Thirds)
    with pytest.raises(cg.InputError):
        cg.load("missing.json")


def test_vectors_are_exact():
    item = cg.Vector([0.1, 1 / 3, "25%"])
    assert item == (Fraction(1, 10), Fraction(1, 3), Fraction(1, 4))
    assert isinstance(item[0], Fraction)
    assert item + item == (Fraction(1, 5), Fraction(2, 3), Fraction(1, 2))
    assert list(item.floats) == pytest.approx([0.1, 1 / 3, 0.25])
    assert [Fraction(n, item.denominator) for n in item.numerators] == list(item)
    mixed = cg.Vector([1, Fraction(1, 7), Decimal("0.2"), np.float32(0.1), "2/3", 0.123456789])
    assert exact([mixed]) == exact([(1, "1/7", "1/5", "1/10", "2/3", "0.123456789")])
    assert cg.run("next-fit", cg.FixedList([[0.1]] * 10)).covered == 1


def test_bins_are_a_read_only_sequence_of_bins():
    bins = cg.run("next-fit", Thirds).bins_after(4)
    assert isinstance(bins, cg.Bins)
    assert isinstance(bins[0], cg.Bin)
    assert isinstance(bins[0].load, cg.Vector)
    assert [(each.count, each.covered) for each in bins] == [(3, True), (1, False)]
    assert bins[-1].load == (Fraction(1, 3), Fraction(1, 3))
    assert list(bins[-1].floats) == pytest.approx([1 / 3, 1 / 3])
    with pytest.raises(TypeError):
        bins[0] = bins[1]


# Strategies


def test_a_player_starts_afresh_with_d_and_seeded_coins():
    class Coins(cg.Player):
        def __init__(self, sides: Annotated[int, "Of the die."] = 2):
            self.sides = sides

        def start(self):
            self.seen = [self.d]

        def place(self, item, bins):
            assert isinstance(self.rng, np.random.Generator)
            self.seen.append(item)
            return min(int(self.rng.integers(self.sides)), len(bins))

        def explain(self):
            raise AssertionError("only a screen asks")

    player = Coins(3)
    games = [cg.run(player, "uniform:n=40", 3, seed, effort=0) for seed in (1, 1, 2)]
    assert list(games[0].moves) == list(games[1].moves) != list(games[2].moves)
    assert (player.seen[0], len(player.seen)) == (3, 41)
    assert isinstance(LastOpen().explain(), str)


def test_a_strategy_is_refused_where_it_does_not_apply():
    class Narrow(LastOpen):
        min_d, max_d, opponents = 3, 4, ("lower-bound",)

    assert cg.run(Narrow, "lower-bound:k=2").d == 3
    for adversary, d in (("lower-bound:k=2", 2), ("lower-bound:k=2", 5), ("uniform:n=5", 3)):
        with pytest.raises(cg.InputError):
            cg.run(Narrow, adversary, d)


def test_the_highest_priority_wins_and_the_first_on_a_tie():
    seen = []

    class Tied(cg.PriorityPlayer):
        def priority(self, item, loads):
            seen.append(loads.tolist())
            return np.zeros(len(loads))

    class Emptiest(cg.PriorityPlayer):
        def priority(self, item, loads):
            return -(loads + item).sum(axis=1)

    halves = cg.FixedList([[0.5, 0.5]] * 3)
    assert list(cg.run(Tied, halves).moves) == [0, 0, 1]
    assert seen == [[[0, 0]], [[0.5, 0.5], [0, 0]], [[0, 0]]]
    assert list(cg.run(Emptiest, halves).moves) == [0, 1, 2]


def test_an_adversary_sees_each_answer():
    class Watcher(cg.Adversary):
        def start(self):
            self.seen = []

        def items(self, bins):
            assert isinstance(self.rng, np.random.Generator)
            for _ in range(3):
                yield cg.Vector(["1/2"] * self.d)
                self.seen.append(len(bins))

    cg.run("next-fit", watcher := Watcher())
    assert watcher.seen == [1, 1, 2]


def test_a_witness_is_checked_and_raises_the_lower_bound():
    class Known(cg.Adversary):
        adaptive = False
        claim = ((0, 2), (1, 3))

        def items(self, bins):
            yield from ROWS

        def witness(self):
            return [list(indices) for indices in self.claim]

        def most_items(self):
            return 4

    class Liar(Known):
        claim = ((0, 3), (1, 2))

    class Huge(Known):
        def most_items(self):
            return 10**15

    record = cg.run("next-fit", Known, effort=0)
    assert (record.covered, record.opt_lower) == (1, 2)
    assert cg.solve(Known).covered == 2
    with pytest.raises(cg.StrategyError):
        cg.run("next-fit", Liar)
    with pytest.raises(cg.InputError):
        cg.run("next-fit", Huge)
    with pytest.raises(cg.InputError):
        cg.solve(Thirds)


def test_a_staged_adversary_picks_the_worst_ending_and_knows_its_bound():
    record = cg.run("next-fit", adversary := Crumbs(), d=1)
    assert (record.ending, record.ratio_lower) == ("crumbs", Fraction(1, 2))
    assert adversary.bound() == adversary.par() == Fraction(2, 3)
    assert adversary.limit() is None
    stage = cg.Stage("a", ["1/2"], 4, [2], [cg.Stage("b")], "Why.")
    assert (stage.name, stage.count, stage.reason) == ("a", 4, "Why.")
    assert (list(stage.recipe), stage.then[0].name) == ([2], "b")
    assert cg.Vector(stage.item) == (Fraction(1, 2),)


def test_an_ending_can_be_chosen_or_forced():
    class Chosen(Crumbs):
        def choose(self, options, bins):
            assert len(bins) == 30
            return options[0]

    class Forced(Crumbs):
        ending = "stop"

    assert cg.run("next-fit", Chosen, d=1).ending == "stop"
    assert cg.run("next-fit", Forced, d=1).ending == "stop"
    assert cg.run("next-fit", "lower-bound:k=3,ending=X3").ending == "X3"


def test_plug_ins_give_names_but_take_none_over(tmp_path):
    site = tmp_path / "site"
    (info := site / "plug-1.dist-info").mkdir(parents=True)
    write(site / "plug.py", MINE)
    write(info / "METADATA", "Metadata-Version: 2.1\nName: plug\nVersion: 1\n")
    write(
        info / "entry_points.txt",
        "[covergame.players]\nmy-batch = plug:Batch\nnext-fit = plug:Batch\nbroken = plug:Gone\n"
        "[covergame.adversaries]\nmy-thirds = plug:Thirds\n",
    )
    path = os.pathsep.join(filter(None, [str(site), os.environ.get("PYTHONPATH")]))
    command = (sys.executable, "-m", "covergame")
    played = spawn(*command, "run", "my-batch:width=3", "my-thirds", "--json", PYTHONPATH=path)
    has(json.loads(played.stdout), covered=3)
    listed = spawn(*command, "list", "--json", PYTHONPATH=path)
    assert (played.returncode, listed.returncode) == (0, 0)
    assert "broken" in listed.stderr
    players = {entry["name"]: entry for entry in json.loads(listed.stdout)["players"]}
    has(players["my-batch"], guarantee="none at all", source="folklore", min_d=1, max_d=3)
    has(players["my-batch"], summary="Puts equally many items in each bin.")
    has(players["my-batch"]["parameters"][0], name="width", default="2", help="Items in a bin.")
    assert players["next-fit"]["source"] != "folklore"


# Files, solving and tournaments


@pytest.mark.parametrize("function", ["run", "solve"])
def test_the_file_options_are_keywords(function):
    def items(path, **options):
        sides = ("next-fit", path) if function == "run" else (path,)
        return exact(getattr(cg, function)(*sides, **options).items)

    assert items("pods.csv", **POD_OPTIONS) == exact(POD_ITEMS)
    assert items("pods.csv", columns="cpu,mem", capacity="10,20", clip=True) == exact(POD_ITEMS)
    assert items("two.txt", instance="first") == exact([["1/2"], ["1/2"]])
    orders = [items("pods.csv", **POD_OPTIONS, shuffle=True, seed=seed) for seed in (0, 0, 1, 2)]
    assert orders[0] == orders[1]
    assert any(order != orders[0] for order in orders)
    assert all(sorted(order) == sorted(exact(POD_ITEMS)) for order in orders)
    with pytest.raises(cg.InputError):
        items("pods.csv", **{**POD_OPTIONS, "clip": False})


def test_solve_covers_plain_rows():
    result = cg.solve(adversary=ROWS, d=2, method="best", time_limit=60, seed=0)
    assert (result.method, result.d, exact(result.items)) == ("best", 2, exact(POD_ITEMS[:4]))
    assert (result.covered, result.opt_upper, result.stopped) == (2, 2, False)
    assert sorted(map(sorted, result.bins)) == [[0, 2], [1, 3]]
    cg.save(result.record(), "s.json")
    assert cg.load("s.json").covered == 2


@pytest.mark.parametrize(
    ("method", "adversary", "d", "covered"),
    [
        ("b2", "x-star:n=100", 2, 50),
        ("decreasing", "tight-decreasing:k=100", 1, 100),
        ("two-thirds", "tight-two-thirds:k=100", 1, 201),
        ("three-quarters", "tight-three-quarters:k=100", 1, 301),
    ],
)
def test_each_hard_list_holds_its_method_down(method, adversary, d, covered):
    assert cg.solve(adversary, d, method=method).covered == covered


@pytest.mark.parametrize("method", ["random-coloring", "derandomized", "compact-sum"])
def test_the_methods_for_higher_dimensions_give_true_covers(method):
    result = cg.solve("uniform:n=60", 3, method=method, seed=1)
    assert result.method == method
    assert 1 <= result.covered <= result.opt_upper
    assert_covers(result.bins, result.items, result.covered)


def test_a_tournament_returns_a_row_for_each_game():
    rows = cg.tournament(
        players=[LastOpen, "partition", "dual-harmonic"],
        adversaries=["lower-bound:k=10"],
        dimensions=[2],
        seeds=2,
        out=None,
        workers=1,
        scheduler=None,
        timeout=120,
        effort=0,
    )
    assert [row["status"] for row in rows] == ["ok"] * 4 + ["skipped"] * 2
    assert [row["covered"] for row in rows[:4]] == [20, 20, 50, 50]
    has(rows[2], **{**GAME, "ratio_lower": 0.25, "ratio_upper": 0.25})
    assert isinstance(rows[2]["ratio_lower"], float)
    assert not rows[2]["error"]


@pytest.mark.filterwarnings("ignore::UserWarning")  # the note on the clipped value
def test_a_tournament_file_gives_a_folder_that_can_be_resumed(cli):
    write(
        "t.toml",
        'players = ["partition", { file = "mine.py::Batch", width = [2, 3] }]\n'
        'adversaries = [{ name = "lower-bound", k = 10, dimensions = 2, seeds = [0] },\n'
        '  { file = "pods.csv", columns = ["cpu", "mem"], capacity = [10, 20], clip = true },\n'
        '  { file = "two.txt", instance = "second", shuffle = true }]\n'
        "dimensions = [2]\nseeds = 1\n",
    )
    cli("tournament t.toml --out out --workers 1 --timeout inf --effort 0")
    rows = table("out/results.csv")
    assert [(row["items"], row["status"]) for row in rows[:3]] == [
        (count, "ok") for count in ("400", "5", "4")
    ]
    assert [row["status"] for row in rows] == ["ok"] * 9
    has(rows[0], **{name: str(value) for name, value in GAME.items()}, error="")
    for name in (
        *("report.html", "timings.csv", "tables.md", "tables.tex", "ratio-by-d.svg"),
        *("ratio-by-size.svg", "games.jsonl", "tournament.json"),
    ):
        assert read(f"out/{name}")
    assert cg.load(min(Path("out/worst").glob("*.json"))).d in (1, 2)
    timings = read("out/timings.csv")
    again = cg.tournament(path="t.toml", out="out", workers=1, effort=0)
    assert [str(row["covered"]) for row in again] == [row["covered"] for row in rows]
    assert read("out/timings.csv") == timings


@pytest.mark.skipif(not util.find_spec("distributed"), reason="needs the cluster extra")
def test_a_tournament_on_a_scheduler_writes_its_results_and_exits_1_if_a_game_fails(cli):
    write("t.toml", 'players = ["partition", "bad.py"]\nadversaries = ["lower-bound:k=10"]\n')
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", CLUSTER], **pipes) as cluster:
        address = cluster.stdout.readline().strip()
        assert address.startswith("tcp://127.0.0.1:")
        cli(f"tournament t.toml --out out --scheduler {address}", 1)
    good, bad = table("out/results.csv")
    has(good, covered="50", status="ok")
    has(bad, status="illegal")
    assert bad["error"]


# Commands


def test_every_command_has_help(cli):
    assert metadata.version("covergame") in cli("--version").out
    for command in ("", *COMMANDS):
        assert cli(f"{command} --help").out
        assert cli(f"{command} -h").out


@pytest.mark.skipif(os.name != "posix" or not shutil.which("bash"), reason="needs bash")
def test_completion_is_shown_and_installed(tmp_path):
    (home := tmp_path / "user").mkdir()
    start = (
        "import sys; from importlib.metadata import entry_points; sys.argv[0] = 'covergame'; "
        "sys.exit(entry_points(group='console_scripts')['covergame'].load()())"
    )
    for flag in ("--show-completion", "--install-completion"):
        # The shell must stay as the parent process, since that is how it is recognised.
        line = shlex.join([sys.executable, "-c", start, flag]) + "; exit $?"
        done = spawn("bash", "-c", line, HOME=str(home))
        assert done.returncode == 0, done.stderr
        assert done.stdout
    assert any("covergame" in read(path) for path in home.rglob("*") if path.is_file())


@pytest.mark.parametrize(
    "line",
    [
        "no-such-command",
        "run no-such-player uniform",
        "run next-fit uniform --no-such-option",
        "run next-fit missing.csv",
        "run next-fit uniform --effort -1",
        f"run next-fit {POD_FLAGS} --trace pods.csv",
        "solve lower-bound",
        "solve uniform --method no-such-method",
        "prove uniform",
        "tournament missing.toml --out out",
        "new player mine",
    ],
)
def test_bad_input_exits_2_and_overwrites_nothing(cli, line):
    assert cli(line, 2).err
    assert (read("pods.csv"), read("mine.py")) == (PODS, MINE)


def test_a_failing_strategy_exits_1_and_ctrl_c_130(cli):
    assert cli("run bad.py uniform:n=5", 1).err
    write("halt.py", BAD.replace("return len(bins) + 1", "raise KeyboardInterrupt"))
    cli("run halt.py uniform:n=5", 130)


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes")
def test_a_closed_pipe_exits_141():
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as pipe:
        done = subprocess.run([sys.executable, "-m", "covergame", "list"], stdout=pipe, timeout=120)
    assert done.returncode == 141


def test_run_writes_a_record_a_trace_and_a_plot(cli, ask):
    game = "run partition lower-bound:k=10"
    has(ask(f"{game} -d 2 --seed 0 --effort 2 --save g.json --trace g.csv --plot g.png"), **GAME)
    assert cli(f"{game} --plot g.svg").out
    assert Path("g.png").read_bytes().startswith(b"\x89PNG")
    assert "<svg" in read("g.svg")
    record, rows = cg.load("g.json"), table("g.csv")
    has(rows[-1], t="400", bin=str(record.moves[-1]), covered="50")
    has(rows[-1], opt_lower="200", opt_upper="200")
    assert exact((row["x1"], row["x2"]) for row in rows) == exact(record.items)
    assert cli("verify g.json").out
    claims = ask("verify g.json")
    assert claims["checked"]
    assert isinstance(claims["checked"], list)
    assert isinstance(claims["unchecked"], list)
    has(ask("run partition g.json"), items=400, covered=50)


def test_what_a_strategy_prints_stays_out_of_the_json(cli):
    output = cli("run mine.py::Batch:width=3 mine.py::Thirds --dimensions 3 --seed 7 --json")
    has(json.loads(output.out), d=3, seed=7, items=9, covered=3)
    assert "chatter" in output.err


def test_commands_take_the_file_options(cli, ask):
    common = "--shuffle --seed 1"
    for source, d, count in ((POD_FLAGS, 2, 5), ("two.txt --instance second", 1, 4)):
        line = f"{source} {common} --dimensions {d}"
        has(ask(f"run next-fit {line} --save g.json"), d=d, items=count, opt_upper=2)
        has(ask(f"solve {line}"), d=d, items=count, covered=2, opt_upper=2)
        assert sum(map(len, ask(f"split {line}")["parts"])) == count
        cli(f"export {line} items.csv")
        assert exact(cg.run("next-fit", "items.csv").items) == exact(cg.load("g.json").items)


def test_prove_gives_the_bound_and_its_weights(cli, ask):
    weights = {"stop": "8/23", "X2": "10/23", "X3": "5/23"}
    figures = {"bound": "10/23", "limit": "2/5", "par": "17/40", "weights": weights}
    has(ask("prove lower-bound:k=10 --dimensions 2"), **figures)
    proof = ask("prove yao:k=10 -d 2 --player partition --seed 0")
    has(proof, **figures, expected_ratio="9/23")
    has(proof["ratios"], stop="1/2", X2="1/4", X3="1/2")
    assert cli("prove lower-bound:k=5 --markdown").out
    assert cli("prove lower-bound:k=5 --dot tree.dot").out
    assert "digraph" in read("tree.dot")


def test_prove_takes_your_own_adversary_and_its_limit(ask):
    write(
        "staged.py",
        "from fractions import Fraction\nimport covergame as cg\n"
        "class Staged(cg.StagedAdversary):\n"
        "    def plan(self):\n"
        "        stop = cg.Stage('stop', recipe=[2])\n"
        "        crumbs = cg.Stage('crumbs', ['1/240'], 60, recipe=[1, 1])\n"
        "        return cg.Stage('big', ['239/240'], 60, then=[stop, crumbs])\n"
        "    def limit(self):\n"
        "        return Fraction(2, 3)\n",
    )
    has(ask("prove staged.py -d 1"), bound="2/3", par="2/3", limit="2/3")


def test_the_bound_of_dust_never_rises(ask):
    proof = ask("prove dust:k=50,m=300,n=300000")
    assert Fraction(proof["bound"]) <= Fraction(1088975, 2779366)


def test_split_deals_every_item_to_one_part(ask):
    found = ask("split uniform:n=50 -d 3 --eps 1/5 --seed 2")
    items = exact(cg.run("next-fit", "uniform:n=50", 3, 2, effort=0).items)
    assert sorted(i for part in found["parts"] for i in part) == list(range(50))
    assert len(found["parts"]) == len(found["shares"]) == 3
    for j, part in enumerate(found["parts"]):
        share = sum(items[i][j] for i in part) / sum(item[j] for item in items)
        assert found["shares"][j] == str(share)


def test_solve_prints_its_bins_and_saves_a_record(ask):
    found = ask("solve x-star:n=100 -d 2 --method b2 --time-limit 60 --save b2.json")
    record = cg.load("b2.json")
    has(found, method="b2", d=2, items=len(record.items), covered=50, opt_upper=100)
    assert_covers(found["bins"], record.items, 50)
    assert record.covered == 50


def test_search_gives_a_value_and_a_certificate_to_play_against(ask):
    found = ask(f"search {MENU} --save c.json --dot c.dot")
    has(found, value="1/2", value_lower="1/2", value_upper="1/2")
    assert "digraph" in read("c.dot")
    assert ask("verify c.json")["checked"]
    assert Fraction(ask("run hedge c.json")["ratio_upper"]) <= Fraction(1, 2)
    cut = ask(f"search {MENU} --budget 5")
    assert Fraction(cut["value_lower"]) <= Fraction(1, 2) <= Fraction(cut["value_upper"])
    assert cut["value"] == ("1/2" if cut["value_lower"] == cut["value_upper"] else None)


@pytest.mark.parametrize("flag", ["-d", "--dimensions"])
def test_hunt_saves_the_game_that_it_reports(ask, flag):
    options = "--min-opt 3 --time-limit 0.2 --seed 1 --save w.json --trace w.csv"
    found = ask(f"hunt next-fit {flag} 2 {options}")
    record = cg.load("w.json")
    summary = record.summary()
    has(found, **{n: str(summary[n]) if n.startswith("ratio") else summary[n] for n in GAME})
    has(found, player="next-fit", d=2, seed=1, items=len(table("w.csv")))
    assert record.opt_lower >= 3


def test_exported_items_read_back_the_same(cli):
    record = cg.run("next-fit", "planted:n=24", 3, 1)
    cg.save(record, "g.json")
    cli("export planted:n=24 planted.vbp -d 3 --seed 1")
    cli("export g.json planted.csv")
    assert read("planted.csv").splitlines()[0] == "x1,x2,x3"
    for name in ("planted.vbp", "planted.csv"):
        assert exact(cg.run("next-fit", name).items) == exact(record.items)


def test_new_strategies_pass_the_check_and_an_illegal_one_fails(cli):
    for side, name in (("player", "friend"), ("adversary", "foe")):
        cli(f"new {side} {name}")
        cli(f"check {name}.py")
    cli("run friend.py foe.py")
    cli("check mine.py::Batch:width=3")
    cli("check bad.py", 1)


def test_list_has_every_strategy_and_parameter(cli, ask):
    expected = {
        "players": "next-fit partition:eps best-fit dual-harmonic:m guarded:inner:slack:m:eta "
        "hedge:m:eta quota random-split",
        "adversaries": "lower-bound:k:ending set-system:copies x-star:n yao:k correlated:n:rho "
        "dust:k:m:n planted:n:pieces tight-decreasing:k tight-three-quarters:k "
        "tight-two-thirds:k uniform:n",
    }
    assert cli("list").out
    listed = ask("list")
    for side, specs in expected.items():
        found = {entry["name"]: {p["name"] for p in entry["parameters"]} for entry in listed[side]}
        for name, *parameters in (spec.split(":") for spec in specs.split()):
            assert found[name] >= set(parameters)


@pytest.mark.parametrize(
    "line",
    [
        "play",
        "play partition human -d 2",
        "play hedge lower-bound:k=3 --dimensions 3 --seed 1",
        f"play human {POD_FLAGS} --shuffle",
        "play human two.txt --instance second",
        "replay g.json",
        "learn",
        *(f"learn {number}" for number in range(1, 7)),
        *(f"learn {name}" for name in ("greedy", "partition", "bound", "yao", "dust", "gap")),
    ],
)
def test_a_screen_takes_its_options_and_needs_a_terminal(cli, line):
    cg.save(cg.run("next-fit", Thirds), "g.json")
    assert "terminal" in cli(line, 2).err
