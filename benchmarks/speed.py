"""The engine against a bare float loop, side by side in one run.

Usage: python benchmarks/speed.py [SECTION …]
Times are the best of several, in CPU seconds; for whole processes, by the clock.
"""

import gc
import io
import subprocess
import sys
import tempfile
import time
from contextlib import redirect_stdout
from fractions import Fraction
from functools import partial
from math import isqrt
from pathlib import Path

import numpy as np
from peers import against_prtpy

import covergame as cg
from covergame.catalog.entries import built_in
from covergame.catalog.make import default_d, make_adversary
from covergame.cli import execute
from game.play.game import Game

N = 1_000_000


class LastOpen(cg.Player):
    def place(self, item, bins):
        if bins and not bins[-1].covered:
            return len(bins) - 1
        return len(bins)


def baseline(items, d):
    covered, load = 0, [0.0] * d
    for item in items:
        load = [a + b for a, b in zip(load, item)]  # noqa: B905
        if min(load) >= 1:
            covered, load = covered + 1, [0.0] * d
    return covered


def seconds(*works, rounds=4, clock=time.process_time):
    """The best time of each piece of work. They take turns, so that noise hits them alike."""
    best = [float("inf")] * len(works)
    for _ in range(rounds):
        for i, work in enumerate(works):
            gc.collect()
            began = clock()
            result = work()
            best[i] = min(best[i], clock() - began)
            del result
    return best


def report(work, figure, goal):
    print(f"{work:<76} {figure:>8.2f}   {goal}", flush=True)


def prepared(d):
    """The same million uniform items: ready for the engine, and as a run of the baseline."""
    items = cg.run("next-fit", f"uniform:n={N}", d, effort=0).items
    rows = [item.floats for item in items]
    return cg.FixedList(items), lambda: baseline(rows, d)


def engine():
    for d in (2, 8):
        items, bare = prepared(d)
        base, ours, users = seconds(
            bare,
            lambda items=items: cg.run("next-fit", items, effort=0),
            lambda items=items: cg.run(LastOpen(), items, effort=0),
        )
        report(f"baseline, d={d}: million moves a second", 1 / base, "")
        report(f"next-fit, d={d}: speed over the baseline's", base / ours, "≥ 0.5")
        report(f"a user's player, d={d}: speed over the baseline's", base / users, "≥ 0.5")


def unprepared():
    """Items that the adversary yields as plain lists, to be converted at every move."""

    class Yields(cg.Adversary):
        def __init__(self, rows):
            self.rows = rows

        def items(self, bins):
            yield from self.rows

    numbers = np.random.default_rng(0).random((N // 5, 2))
    short, long = numbers.round(3).tolist(), numbers.tolist()
    kinds = {
        "vectors of mixed denominators": [cg.Vector(row) for row in short],
        "lists of Fractions": [list(cg.Vector(row)) for row in short],
        "lists of three-digit floats": short,
        "lists of random floats": long,
    }
    games = (partial(cg.run, "next-fit", Yields(rows), effort=0) for rows in kinds.values())
    base, *times = seconds(partial(baseline, short, 2), *games)
    for kind, taken in zip(kinds, times, strict=True):
        report(f"next-fit on {kind}: speed over the baseline's", base / taken, "")


def partition():
    base, ours = seconds(prepared(2)[1], lambda: cg.run("partition", "lower-bound:k=500").summary())
    report("partition against lower-bound:k=500: speed over the baseline's", base / ours, "≥ 0.25")


def scaling():
    """Ten short games take turns with the tenths of a long one, so that noise hits both alike."""
    for name, kind in built_in("player").items():
        short, long, moves = "uniform:n=40000", "uniform:n=400000", 40_000
        if kind.opponents:  # 4k² moves
            short, long = "lower-bound:k=100,ending=X2", "lower-bound:k=316,ending=X2"
        player = kind()
        game = Game(player, make_adversary(long), default_d(player))
        turns = partial(cg.run, name, short, effort=0), partial(game.play, moves=moves)
        ten, one = np.sum([seconds(*turns, rounds=1) for _ in range(10)], axis=0)
        report(f"{name}: time for ten times the moves", 10 * one / ten, "≤ 12")
        report(f"{name}: thousand moves a second", 10 * moves / one / 1000, "")


def denominators():
    def game(n):
        sieve = np.ones(20 * n, bool)
        for p in range(2, isqrt(len(sieve)) + 1):
            sieve[p * p :: p] = False
        primes = np.flatnonzero(sieve)[100 : n + 100].tolist()
        items = cg.FixedList([Fraction(1, p)] for p in primes)
        return lambda: cg.run("next-fit", items).summary()

    small, large = seconds(game(10_000), game(100_000))
    report("1/p for primes p in one bin: time for ten times the moves", large / small, "≤ 12")


def memory():
    """The rise in the process's peak, so it counts the items and the search for a witness."""
    code = (
        "import covergame as cg, resource, sys\n"
        "peak = lambda: resource.getrusage(resource.RUSAGE_SELF).ru_maxrss\n"
        "cg.run('next-fit', 'uniform'); before = peak()\n"
        "moves = cg.run(sys.argv[1], sys.argv[2], effort=int(sys.argv[3])).summary()['items']\n"
        "print((peak() - before) * (1 if sys.platform == 'darwin' else 1024) / moves)"
    )
    games = [("partition", "lower-bound:k=500", "1")]
    games += [("next-fit", f"uniform:n={N}", effort) for effort in "01"]
    for game in games:
        used = float(subprocess.check_output([sys.executable, "-c", code, *game]))
        report(f"{game[0]} against {game[1]}, effort {game[2]}: bytes a move", used, "≤ 200")


def start_up():
    def process(*arguments):
        return lambda: subprocess.run(arguments, check=True, stdout=subprocess.DEVNULL)

    command = [Path(sys.executable).with_name("covergame"), "run", "partition"]
    games = ["lower-bound:k=10", "uniform:n=100"]
    base, *ours = seconds(
        process(sys.executable, "-c", "import numpy"),
        *(process(*command, game, "--json") for game in games),
        rounds=20,
        clock=time.perf_counter,
    )
    for game, taken in zip(games, ours, strict=True):
        report(f"run partition {game} --json: time over importing numpy", taken / base, "≤ 3")


def records():
    items, bare = prepared(2)
    games = {"uniform": items, "lower-bound": "lower-bound:k=500"}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "g.json")
        for name, adversary in games.items():
            record = cg.run("partition", adversary)

            def verify():
                with redirect_stdout(io.StringIO()):
                    assert execute(["verify", str(path)]) == 0

            base, *times = seconds(
                bare, partial(cg.save, record, path), partial(cg.load, path), verify
            )
            for verb, taken in zip(("save", "load", "verify"), times, strict=True):
                report(
                    f"{verb} a million moves of {name}: time over the baseline's",
                    taken / base,
                    "≤ 5",
                )


def peers():
    for race in against_prtpy():
        report(f"{race.method} on 100,000 items: speed over prtpy's", race.speedup, "≥ 10")


SECTIONS = [memory, start_up, engine, unprepared, partition, records, peers, denominators, scaling]

if __name__ == "__main__":
    for section in SECTIONS:
        if section.__name__ in sys.argv[1:] or not sys.argv[1:]:
            section()
