"""Bounds on OPT from a fixed amount of work, so that they are the same on every run."""

from collections import deque
from collections.abc import Generator
from contextlib import closing

import numpy as np

from game.exact.items import Items
from game.optimum.solver.anytime import greedy, improve, offer_simple
from game.optimum.solver.incumbent import Incumbent
from game.optimum.solver.local_search import repair
from game.optimum.solver.solution import Solution

_SHORT = 1000  # items; on longer lists a few steps of local search are lost in the count


def estimate(items: Items, effort: int = 1) -> Solution:
    """A witness and an upper bound. The work grows with `effort`, from 1.

    Effort 1 is the greedy, with a little local search on short lists. Each further unit gives
    the whole referee about a quarter of a second's work, and more on long lists.
    """
    incumbent, n = Incumbent(items), len(items)
    if n <= 100 * _SHORT:  # the engine's bins would weigh too much beside a very long game's
        offer_simple(incumbent)
    deque(greedy(incumbent, 1), maxlen=0)
    if n <= _SHORT:
        _spend(repair(incumbent, np.random.default_rng(0)), min(100 * n, 10_000), incumbent)
    if effort > 1:
        _spend(improve(incumbent, 0, effort + 2), (effort - 1) * (250_000 + 10 * n), incumbent)
    return incumbent.solution()


def _spend(search: Generator[int, None, None], budget: int, incumbent: Incumbent) -> None:
    with closing(search):
        while budget > 0 and not incumbent.settled:
            budget -= next(search, budget)
