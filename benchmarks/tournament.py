"""Tournaments as whole commands: 2 workers against 1, and memory from 1,000 games to 10,000.

Run it on an idle machine with at least two cores: python benchmarks/tournament.py
"""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import NamedTuple

LONG_GAMES = """
players = ["next-fit", "partition", "random-split", "hedge"]
adversaries = ["lower-bound:k=70", "yao:k=70", "planted:n=20000"]
seeds = 20
"""
MANY_GAMES = """
players = ["next-fit", "random-split"]
adversaries = ["lower-bound:k=3", "planted:n=40"]
seeds = {seeds}
"""


class Measure(NamedTuple):
    seconds: float
    peak: int  # the resident size of the largest process, in the system's own unit
    results: bytes


def measure(plan: str, workers: int) -> Measure:
    with TemporaryDirectory() as folder:
        Path(folder, "t.toml").write_text(plan)
        command = [sys.executable, "-m", "covergame", "tournament", "t.toml", "--out", "out"]
        command += ["--workers", str(workers)]
        began = perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = perf_counter() - began
        if status:
            sys.exit("the tournament failed")
        return Measure(seconds, usage.ru_maxrss, Path(folder, "out/results.csv").read_bytes())


def main() -> None:
    one, two = measure(LONG_GAMES, 1), measure(LONG_GAMES, 2)
    if one.results != two.results:
        sys.exit("results.csv differs between 1 worker and 2")
    times = f"{one.seconds:.1f} s and {two.seconds:.1f} s"
    print(f"speed, 2 workers over 1:         {one.seconds / two.seconds:.2f}  ({times})")
    few, many = (measure(MANY_GAMES.format(seeds=games // 4), 2) for games in (1_000, 10_000))
    print(f"memory, 10,000 games over 1,000: {many.peak / few.peak:.2f}")


if __name__ == "__main__":
    main()
