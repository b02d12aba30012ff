"""Upper bounds on OPT that follow from the items by a formula.

A record names the formula behind its bound, and `verify` works it out again. So a name keeps its
meaning for good: a better formula gets a new name.
"""

from collections.abc import Callable

import numpy as np

from game.exact.items import Items
from game.optimum.two_runs import TwoRuns


def volume_bound(items: Items) -> int:
    """⌊q⌋: each covered bin takes at least 1 from every coordinate sum."""
    grid = items.grid
    floors = []
    for j in range(items.d):
        floor = int(grid.high[:, j].sum()) // grid.unit
        if not grid.exact and floor > int(grid.low[:, j].sum()) // grid.unit:
            num, den = items.sum_ratio(j)
            floor = num // den
        floors.append(floor)
    return min(floors)


def count_bound(items: Items) -> int:
    """In each coordinate: the items that have any, over the fewest that can sum to 1."""
    grid = items.grid
    best = len(items)
    for column in grid.high.T:
        sizes = np.negative(column)  # one array, used in place, keeps a long game's memory low
        sizes.sort()
        np.cumsum(np.negative(sizes, out=sizes), out=sizes)  # the largest, the two largest, …
        fewest = int(np.searchsorted(sizes, grid.unit)) + 1
        best = min(best, int(np.count_nonzero(column)) // fewest)
        del sizes
    return best


def two_runs_bound(items: Items) -> int:
    """OPT itself, for the lists that `TwoRuns` settles."""
    runs = TwoRuns.of(items)
    settled = runs.optimal and runs.t + runs.s == len(items)
    return int(runs.covered()[-1]) if settled else len(items)


FORMULAS: dict[str, Callable[[Items], int]] = {
    "volume": volume_bound,
    "count": count_bound,
    "two-runs": two_runs_bound,
}


def upper_bound(items: Items) -> tuple[int, str]:
    """The best of the formulas, and its name."""
    return min(((bound(items), name) for name, bound in FORMULAS.items()), key=lambda b: b[0])
