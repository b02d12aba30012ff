"""How long a step and a jump take in the replay of a million moves, with the screen drawn.

Each cell has the median and the worst time. Early steps draw up to 50 jars.
A jump is also given as a share of playing the moves again from the start, in the same run.

    python benchmarks/replay.py
"""

import asyncio
from random import Random
from statistics import median
from time import process_time

import covergame as cg
from covergame.display.text import table
from covergame.session.replay import Replay
from covergame.tui.app import CoverGameApp
from covergame.tui.screens.replay import ReplayScreen

TRIES = 30


class OneEach(cg.Player):
    """A new bin for every item, so the list has a million rows."""

    def place(self, item, bins):
        return len(bins)


GAMES = {
    "partition, lower-bound:k=500": ("partition", "lower-bound:k=500"),
    "next-fit, uniform": ("next-fit", "uniform:n=1000000"),
    "a bin each, uniform": (OneEach, "uniform:n=1000000"),
}


async def time_seeks(replay: Replay, *series: list[int]) -> list[list[float]]:
    """The processor time of each seek, until every panel has been drawn again."""
    screen = ReplayScreen(replay)
    async with CoverGameApp(lambda: screen).run_test(size=(200, 50)) as pilot:
        await pilot.pause()
        times: list[list[float]] = []
        for targets in series:
            times.append([])
            for t in targets:
                began = process_time()
                screen.seek(t)
                for widget in screen.walk_children():
                    widget.render_lines(widget.outer_size.region)
                times[-1].append(process_time() - began)
                await pilot.pause()
    return times


def main() -> None:
    rows = [["game", "indexing", "early step", "late step", "jump", "jump / replaying"]]
    for name, sides in GAMES.items():
        record = cg.run(*sides, d=2, effort=0)
        n, began = len(record.moves), process_time()
        record.bins_after(n)
        replaying, began = process_time() - began, process_time()
        replay = Replay(record)
        indexing = process_time() - began
        early, late = list(range(5, 155, 5)), list(range(n - TRIES, n))  # jars, and the table
        series = asyncio.run(time_seeks(replay, early, late, Random(0).sample(range(n), TRIES)))
        spans = [f"{1000 * median(s):.0f} ms, {1000 * max(s):.0f} ms" for s in series]
        rows.append([name, f"{indexing:.1f} s", *spans, f"{median(series[-1]) / replaying:.3f}"])
    print("\n".join(table(rows, indent="")))


if __name__ == "__main__":
    main()
