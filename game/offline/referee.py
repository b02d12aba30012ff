"""The referee: raise a witness and lower a bound, until they meet or the caller has had enough.

Each search is a generator that yields the work it has done, in rough microseconds counted from
the sizes of its arrays. Turns follow from that count, so a clock decides only when to stop.
"""

from collections.abc import Callable, Generator, Iterator
from contextlib import closing, suppress

import numpy as np

from game.board import Board
from game.items import Items
from game.offline.greedy import POOL, fill
from game.offline.repair import repair
from game.offline.solution import Solution
from game.offline.standing import Standing
from game.two_runs import TwoRuns
from game.witness import Witness, keep_covered


def referee(
    items: Items, go_on: Callable[[Standing], bool], seed: int = 0, known: Witness | None = None
) -> Solution:
    """Work until OPT is proved, `go_on` says no, or Ctrl-C is pressed. Returns the best so far."""
    standing = Standing(items)
    if known:
        standing.offer(
            np.pad(known.labels, (0, len(items) - len(known.labels)), constant_values=-1)
        )

    def work() -> Generator[int, None, None]:
        offer_simple(standing)
        yield from greedy(standing, 1)
        yield from improve(standing, seed, widest=16)

    with suppress(KeyboardInterrupt), closing(work()) as steps:
        while not standing.settled:
            if next(steps, None) is None or not go_on(standing):
                break
    return standing.solution()


def offer_simple(standing: Standing) -> None:
    """Exact on any list. Optimal on one that gives its best bins in order, or is like §5's."""
    standing.offer(TwoRuns.of(standing.items).labels(len(standing.items)))
    board = Board.next_fit(standing.items.d, standing.items)
    standing.offer(keep_covered(standing.items, board.moves).labels)


def greedy(standing: Standing, width: int) -> Iterator[int]:
    if standing.settled:
        return
    labels = np.full(len(standing.items), -1, np.int32)
    try:
        yield from fill(standing.items.grid, labels, width)
    finally:
        standing.offer(labels)


def improve(standing: Standing, seed: int, widest: int) -> Generator[int, None, None]:
    """The search for a witness and the search for a bound, taking equal turns until they meet."""

    def raise_the_witness() -> Generator[int, None, None]:
        for width in (4, 16):
            if width <= widest and len(standing.items) > width * POOL:
                yield from greedy(standing, width)
        yield from repair(standing, np.random.default_rng(seed))

    def bound() -> Generator[int, None, None]:
        from game.offline.prices import lower_the_bound  # HiGHS is slow to import

        yield from lower_the_bound(standing)

    with closing(raise_the_witness()) as first, closing(bound()) as second:
        spent = {first: 0, second: 20_000}  # a head start settles most short lists without HiGHS
        while not standing.settled:
            search = min(spent, key=spent.__getitem__)
            if (work := next(search, None)) is None:
                del spent[search]
            else:
                spent[search] += work
                yield work
