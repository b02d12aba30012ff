"""A practical rule for ordinary input. It has no guarantee: `guarded` adds one."""

from math import sqrt

import numpy as np

from game.exact.vector import Vector
from game.rules.bins import Bins
from game.rules.priority_player import Floats
from game.rules.strategy import Player

_MOST_OPEN = 150  # so that the cost of a move does not grow with the game
_TINY = 1e-9

# Tuned on uniform, skewed, exponential and opposed lists of 30 to 8,000 items, for d = 1 to 6
# and 10, and on the Alibaba trace.
_SCARCITY = 3  # how steeply a coordinate's price falls as its sum outgrows the smallest
_ROOM = 2.2  # times the mean item times √q: about the number of bins worth keeping open
_RENT = 0.1  # the cost of one more open bin, in mean items
_FOCUS = 0.133  # the pull towards fuller bins
_LAST = 1.2  # even a nearly full bin takes this many mean items to finish
_WASTE, _SKEW, _REMOTE = 0.33, 0.6, 1.5


class BestFit(Player):
    """Keep some bins open, and make the move that wastes least, now and later.

    A move costs what it spills past 1, plus the change in what the bin would waste if mean items
    finished it, plus a rent on open bins. Coordinates are priced by how scarce they are.
    """

    source = "a heuristic; not in the paper"

    def start(self) -> None:
        self.open: list[int] = []
        self.lacks = np.ones((_MOST_OPEN + 1, self.d))  # a row for each open bin, then a new one
        self.sums, self.moves = np.zeros(self.d), 0
        self.row: int | None = None

    def place(self, item: Vector, bins: Bins) -> int:
        self._catch_up(bins)
        x, opened = np.array(item.floats), len(self.open)
        self.sums += x
        self.moves += 1
        mean = self.sums / self.moves + _TINY
        price = (mean.min() / mean) ** _SCARCITY
        price /= price.sum()
        typical, worth = float(price @ mean), float(price @ x)
        crowding = opened / min(_ROOM * typical * sqrt(self.sums.min()) + _TINY, _MOST_OPEN / 1.5)
        rent = _RENT * typical * crowding

        before = self.lacks[: min(opened + 1, _MOST_OPEN)]
        both = np.concatenate([before, np.maximum(before - x, 0)])
        lack, lack_after = (both @ price).reshape(2, -1)
        later, later_after = _later_waste(both, mean, price).reshape(2, -1)
        self.finishes = both[len(before) :].max(axis=1) <= _TINY
        cost = worth - (lack - lack_after) - later + np.where(self.finishes, -rent, later_after)
        cost += _FOCUS * crowding * worth * lack
        cost[opened:] += rent
        self.row = int(cost.argmin())
        self.opens = self.row == opened
        if self.opens:
            self.open.append(len(bins))
        return self.open[self.row]

    def explain(self) -> str:
        if self.row is not None and self.finishes[self.row]:
            return "The item covers that bin, and not much of it is wasted."
        if self.opens:
            return "No uncovered bin suits the item well, so it starts a new one."
        return "That bin should waste the least, now and later."

    def _catch_up(self, bins: Bins) -> None:
        """Floats only guide the choice: what the last move did is read off the bin itself."""
        if self.row is None:
            return
        bin, last = bins[self.open[self.row]], len(self.open) - 1
        if bin.covered:
            self.open[self.row], self.lacks[self.row] = self.open[last], self.lacks[last]
            self.lacks[last] = 1
            self.open.pop()
        else:
            self.lacks[self.row] = [max(1 - have, 0) for have in bin.floats]


def _later_waste(lacks: Floats, mean: Floats, price: Floats) -> Floats:
    """What each bin would spill if mean items finished it; less if that is still far off."""
    needed = np.maximum((lacks / mean).max(axis=1), _LAST)
    spill = needed[:, None] * mean - lacks
    waste = (spill * (_WASTE + _SKEW / (price @ mean) * spill)) @ price
    return np.asarray(waste / (1 + _REMOTE * needed))
