"""What a move costs, as `best-fit` reckons it: the rule, and a quicker way to its cheapest move.

A move costs what it spills past 1, plus the change in what the bin would waste if mean items
finished it, plus a rent on open bins. Coordinates are priced by how scarce they are.
"""

from math import inf, sqrt
from operator import mul

import numpy as np

from game.exact.float_arrays import Floats

MOST_OPEN = 150  # so that the cost of a move does not grow with the game
TINY = 1e-9

# Tuned on uniform, skewed, exponential and opposed lists of 30 to 8,000 items, for d = 1 to 6
# and 10, and on the Alibaba trace.
_SCARCITY = 3  # how steeply a coordinate's price falls as its sum outgrows the smallest
_ROOM = 2.2  # times the mean item times √q: about the number of bins worth keeping open
_RENT = 0.1  # the cost of one more open bin, in mean items
_FOCUS = 0.133  # the pull towards fuller bins
_LAST = 1.2  # even a nearly full bin takes this many mean items to finish
_WASTE, _SKEW, _REMOTE = 0.33, 0.6, 1.5


def costs(lacks: Floats, x: Floats, mean: Floats, q: float, opened: int) -> Floats:
    """The cost of putting x in each bin. `lacks` has a row for each open bin, then a new one."""
    price = (mean.min() / mean) ** _SCARCITY
    price /= price.sum()
    typical, worth = float(price @ mean), float(price @ x)
    crowding = _crowding(opened, typical, q)
    rent = _RENT * typical * crowding

    after = np.maximum(lacks - x, 0)
    both = np.concatenate([lacks, after])
    lack, lack_after = _worth(both, price).reshape(2, -1)
    # What each bin would spill if mean items finished it; less if that is still far off.
    needed = (both / mean).max(axis=1, initial=_LAST)
    spill = (needed * mean[:, None]).T - both
    waste = _worth(spill * (_WASTE + _SKEW / typical * spill), price)
    later, later_after = (waste / (1 + _REMOTE * needed)).reshape(2, -1)

    finishes = after.max(axis=1) <= TINY
    cost: Floats = worth - (lack - lack_after) - later + np.where(finishes, -rent, later_after)
    cost += _FOCUS * crowding * worth * lack
    cost[opened:] += rent
    return cost


def _worth(amounts: Floats, price: Floats) -> Floats:
    """Rounding settles ties between moves, and it depends on how an array lies in memory."""
    return np.ascontiguousarray(amounts) @ price


def _crowding(opened: int, typical: float, q: float) -> float:
    return opened / min(_ROOM * typical * sqrt(q) + TINY, MOST_OPEN / 1.5)


class QuickCosts:
    """The sums of `costs`, regrouped into far fewer calls of numpy, on arrays made once.

    They round differently, so they name a move only where it wins by more than rounding could.
    """

    def __init__(self, lacks: Floats) -> None:
        width, d = lacks.shape
        # A column for each bin before the move, then for each after it. The rows hold what the
        # bin lacks in each coordinate, and last what it would waste later.
        table = np.ones((d + 1, 2 * width))
        self.both, self.later, self.later_after = table[:d], table[d], table[d, width:]
        self.before, self.after = table[:d, :width], table[:d, width:]
        self.lacks = self.before.T
        self.lacks[:] = lacks
        self.halves = table.reshape(-1, width)
        self.spills = np.empty((2 * d, 2 * width))  # in mean items, and then squared
        self.spill, self.squared = self.spills[:d], self.spills[d:]
        self.numbers = np.array([0.0] * 6 * d + [-1, 1])
        self.x, self.mean = self.numbers[: 2 * d].reshape(2, d, 1)
        self.per_spill, self.per_half = self.numbers[2 * d : 4 * d], self.numbers[4 * d :]
        self.changing = self.numbers[:-2]
        self.zero, self.tiny, self.near = map(np.array, (0.0, TINY, 1 / _REMOTE))

    def __reduce__(self) -> tuple[object, ...]:
        return QuickCosts, (self.lacks,)  # copies of the arrays would no longer share their memory

    def clear_winner(self, x: list[float], mean: list[float], q: float, opened: int) -> int | None:
        """The cheapest move for the bins in `lacks`, unless another is about as cheap."""
        if len(x) > 20:  # the time then goes on arithmetic, and not on calls
            return None
        price = [m**-_SCARCITY for m in mean]
        total = sum(price)
        typical = sum(map(mul, price, mean)) / total
        crowding = _crowding(opened, typical, q)
        rent = _RENT * typical * crowding
        focus = _FOCUS * crowding * sum(map(mul, price, x)) / total
        linear, square, per_lack = [], [], list[float]()
        for j, m in enumerate(mean):
            p = price[j] / total
            linear.append(_WASTE / _REMOTE * p * m)
            square.append(_SKEW / _REMOTE * p * m * m / typical)
            per_lack += (focus - 1) * p, p
        self.changing[:] = x + mean + linear + square + per_lack

        np.subtract(self.before, self.x, self.after)
        finishes = np.maximum.reduce(self.after) <= self.tiny
        np.maximum(self.both, self.zero, out=self.both)
        np.divide(self.both, self.mean, self.spill)
        needed = np.maximum.reduce(self.spill, initial=_LAST)
        np.subtract(needed, self.spill, self.spill)
        np.multiply(self.spill, self.spill, self.squared)
        np.divide(self.per_spill.dot(self.spills), needed + self.near, self.later)
        self.later_after[finishes] = -rent
        cost = self.per_half.dot(self.halves)
        cost[opened] += rent

        cost = cost[: min(opened + 1, MOST_OPEN)]
        best = int(cost.argmin())
        least, cost[best] = cost.item(best), inf
        return best if cost.item(cost.argmin()) - least > 1e-11 else None
