import shutil
import signal
import sys
from pathlib import Path

import pytest

import covergame as cg
from covergame.tournaments.folder import open_folder
from covergame.tournaments.game_result import GameResult

COMMAND = ("tournament", "t.toml", "--out", "out", "--workers", 1)
SPIED = "players = ['spy.py']\nadversaries = ['planted:n=20']\nseeds = 6"
SAMPLE = Path(__file__).parent / "version-1"

linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's signals and limits")


@linux
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_run_goes_on_and_leaves_no_worker(cli, desk, how):
    desk.write("t.toml", SPIED)
    desk.hold.touch()
    # A shell ignores SIGINT for its background jobs, and they hand that down.
    attentive = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    run = desk.launch("-m", "covergame", *COMMAND, preexec_fn=attentive)
    desk.wait_for(lambda: len(desk.starts()) == 4 and desk.read("out/games.jsonl").count("\n") == 3)
    second = cli(*COMMAND)
    assert (second.status, second.err) == (2, "covergame: out is in use by another tournament\n")
    run.send_signal(how)
    errors = run.communicate()[1]
    if how == signal.SIGINT:
        assert run.returncode == 130
        assert errors.split("covergame: ")[1].startswith("finished games are kept in out")
        assert "Traceback" not in errors
    assert desk.wait_for(lambda: desk.is_gone(desk.starts()[-1][1]))
    desk.hold.unlink()
    desk.log.unlink()
    resumed = desk.launch("-m", "covergame", *COMMAND)
    assert resumed.wait() == 0
    assert len(desk.starts()) == 3 + 1  # the worst game is played again, for its record
    assert [(r["seed"], r["status"]) for r in desk.rows()] == [(str(s), "ok") for s in range(6)]


def test_a_change_replays_just_the_games_that_it_affects(cli, desk):
    desk.write("inner.py", "import helper\n" + desk.read("spy.py"))
    desk.write("helper.py", "x = 1")
    desk.write("list.csv", "0.5,0.5\n" * 6)
    plan = """
        players = ["spy.py:tag=a", "guarded:inner=(inner.py::Spy:tag=b)"]
        adversaries = [{ name = "yao", k = [2, %d] }, "list.csv"]
    """

    def play():
        desk.log.unlink(missing_ok=True)
        done = cli(*COMMAND)
        assert done.status == 0, done.err
        played = int(done.out.split("Played now: ")[1].split(".")[0])
        return played, {tag for tag, _ in desk.starts()}

    desk.write("t.toml", plan % 3)
    assert play() == (6, {"a", "b"})
    first = desk.read("out/results.csv")
    assert play() == (0, set())
    assert desk.read("out/results.csv") == first
    desk.write("helper.py", "x = 2")
    assert play() == (3, {"b"})
    desk.write("t.toml", plan % 4)
    assert play()[0] == 2
    desk.write("list.csv", "0.5,0.5\n" * 8)
    assert play()[0] == 2
    assert desk.rows()[2]["items"] == "8"


def test_a_file_that_changes_in_mid_run_stops_it(desk):
    edit = "    def start(self):\n        open(__file__, 'a').write('#')\n"
    desk.write("fickle.py", desk.read("spy.py") + edit)
    with pytest.raises(cg.InputError, match=r"fickle\.py changed during the tournament"):
        cg.tournament(players="fickle.py", adversaries="yao:k=2", out="out", workers=1)
    assert desk.read("out/games.jsonl") == ""


def test_a_damaged_line_costs_only_its_own_game(tmp_path):
    with open_folder(tmp_path, 1) as folder:
        folder.add("whole", GameResult("skipped", "why"))
        folder.add("died", GameResult("error", "killed", retry=True))
    with (tmp_path / "games.jsonl").open("ab") as journal:
        journal.write(b'\xff\n[]\n{"key":"odd","status":"ok","items":"x"}\n{"key":"cut","sta')
    with open_folder(tmp_path, 1) as folder:
        folder.add("next", GameResult("skipped", "too"))
    with open_folder(tmp_path, 1) as folder:
        kept = {k: folder[k].error for k in ("whole", "died", "odd", "cut", "next") if k in folder}
    assert kept == {"whole": "why", "next": "too"}


@linux
def test_a_full_disk_ends_cleanly_and_loses_nothing(desk):
    import resource

    desk.write("t.toml", SPIED)
    full = lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (450, 450))  # noqa: E731
    run = desk.launch("-B", "-m", "covergame", *COMMAND, preexec_fn=full)
    assert run.communicate()[1] == "covergame: cannot write out/games.jsonl: file too large\n"
    assert run.returncode == 2
    kept = desk.read("out/games.jsonl").count("\n")
    desk.log.unlink()
    assert desk.launch("-m", "covergame", *COMMAND).wait() == 0
    assert kept > 0
    assert len(desk.starts()) == 6 - kept + 1


@pytest.mark.parametrize("name", ["file", "file/below"])
def test_a_folder_that_cannot_be_written_is_refused(tmp_path, name):
    (tmp_path / "file").write_text("mine")
    with pytest.raises(cg.InputError, match="cannot write"), open_folder(tmp_path / name, 1):
        pass
    assert (tmp_path / "file").read_text() == "mine"


def test_a_folder_from_a_newer_version_says_so_and_is_left_alone(tmp_path):
    manifest = '{"format": "covergame-tournament", "version": 2}'
    (tmp_path / "tournament.json").write_text(manifest)
    with pytest.raises(cg.InputError, match="from a newer covergame"), open_folder(tmp_path, 1):
        pass
    assert (tmp_path / "tournament.json").read_text() == manifest


def test_a_folder_of_version_1_still_resumes(cli, desk, monkeypatch):
    shutil.copytree(SAMPLE, desk.path, dirs_exist_ok=True)
    monkeypatch.setattr("covergame.tournaments.sources.engine_digest", lambda: "version 1")
    before = desk.read("out/results.csv")
    assert "Played now: 0." in cli(*COMMAND).out
    assert desk.read("out/results.csv") == before
