"""Bounds on OPT from a fixed amount of work, so that they are the same on every run."""

import numpy as np

from game.bounds import upper_bound
from game.items import Items
from game.offline.greedy import fill
from game.offline.solution import Solution
from game.witness import keep_covered


def estimate(items: Items, effort: int = 1) -> Solution:
    """A witness and an upper bound. The work grows with `effort`, from 1."""
    labels = np.full(len(items), -1, np.int32)
    for _ in fill(items.grid, labels, min(effort, 8)):
        pass
    return Solution(keep_covered(items, labels), upper_bound(items)[0])
