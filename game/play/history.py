"""The bins after any move of a long game, with equal bins grouped, and without replaying it.

Every move leaves its bin in a *state*, named by the sum of the hashes of the bin's items. The
state lasts until the bin's next move, so the groups at any time are the states that are live.
The hashes decide only which bins share a row: loads are exact, and "covered" is the engine's.
"""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from math import gcd

import numpy as np
from numpy.typing import ArrayLike

from game.exact.items import Ints, Items
from game.exact.runs import runs_of
from game.exact.tally import add_ratios
from game.exact.vector import Load


@dataclass(frozen=True)
class Group:
    """`size` bins that hold the same `count` items. `bin` is one of them."""

    bin: int
    size: int
    count: int
    load: Load
    covered: bool
    key: int  # the same for the same items, at any move


class History:
    """`moves` and `covered_at` are a record's, or a witness's labels and times."""

    def __init__(self, items: Items, moves: ArrayLike, covered_at: ArrayLike) -> None:
        self.items, self.moves = items, np.asarray(moves, np.int32)
        n = len(self.moves)
        # The moves bin by bin, so that what a bin holds after a move is one slice.
        self._order = order = np.argsort(self.moves, kind="stable").astype(np.int32)
        self._labels = labels = self.moves[order]
        opens = np.diff(labels, prepend=-2) != 0
        start = np.maximum.accumulate(np.where(opens, np.arange(n), 0))
        self._rank = rank = np.empty(n, np.int32)
        rank[order] = np.arange(n)

        def running(values: Ints) -> Ints:
            """For each move, the sum over its bin's moves so far, modulo 2^64."""
            sums = np.concatenate([np.zeros(1, np.int64), np.cumsum(values[order])])
            return np.asarray(sums[1:] - sums[start])[rank]

        covering = np.bincount(np.asarray(covered_at, np.int64) - 1, minlength=n)
        self._covered = running(covering) > 0
        self._count = running(np.ones(n, np.int64))
        keys = running(_mix(np.fromiter(_hashes(items), np.int64, n)))
        following = np.where(np.roll(opens, -1), n, np.roll(order, -1))
        until = np.where(labels < 0, -1, following).astype(np.int32)[rank]

        # States are numbered in the order of the rows, which then never need sorting.
        self._keys, first, self._key_of = np.unique(keys, return_index=True, return_inverse=True)
        covered = self._covered[first]
        by_row = np.lexsort((first, np.where(covered, -first, -self._count[first]), covered))
        self._state_of_key = np.argsort(by_row).astype(np.int32)
        state = self._state_of_key[self._key_of]
        self._since = np.argsort(state, kind="stable").astype(np.int32)
        self._until, self._state = until[self._since], state[self._since]

    def groups(self, t: int) -> "Groups":
        """The bins after t moves: open ones first, fullest first; then covered, newest first."""
        return Groups(self, t)

    def _group(self, move: int, size: int) -> Group:
        count, end = int(self._count[move]), int(self._rank[move]) + 1
        members, grid = self._order[end - count : end], self.items.grid
        if grid.exact:
            load = Load.over([int(column[members].sum()) for column in grid.low.T], grid.unit)
        else:
            runs = list(runs_of(self.items.take(members.tolist())))
            columns = [
                add_ratios((x.numerators[j] * n, x.denominator) for x, n in runs)
                for j in range(self.items.d)
            ]
            load = Load.of_ratios(columns)
        covered, key = bool(self._covered[move]), int(self._keys[self._key_of[move]])
        return Group(int(self.moves[move]), size, count, load, covered, key)


class Groups:
    """The groups at one moment. Each is worked out when it is asked for."""

    def __init__(self, history: History, t: int) -> None:
        self._history, self._t = history, t
        live = (history._since < t) & (history._until >= t)
        self._latest, self._states = history._since[live], history._state[live]  # one for each bin
        self.bins = len(self._latest)
        edges = np.ones(self.bins + 1, bool)
        np.not_equal(self._states[1:], self._states[:-1], out=edges[1:-1])
        self._starts = np.flatnonzero(edges)
        self._made: dict[int, Group] = {}

    def __len__(self) -> int:
        return len(self._starts) - 1

    def __getitem__(self, row: int) -> Group:
        if row not in self._made:
            start, end = int(self._starts[row]), int(self._starts[row + 1])
            self._made[row] = self._history._group(self._latest[start], end - start)
        return self._made[row]

    def __iter__(self) -> Iterator[Group]:
        return map(self.__getitem__, range(len(self)))

    def row_of(self, bin: int) -> int | None:
        """The row of the group that holds this bin, if it has been opened."""
        history = self._history
        low, high = bisect_left(history._labels, bin), bisect_left(history._labels, bin + 1)
        made = bisect_left(history._order, self._t, low, high)
        return self._row(history._key_of[history._order[made - 1]]) if made > low else None

    def row_like(self, group: Group) -> int | None:
        """The row whose bins hold what that group's held, if there still is one."""
        keys = self._history._keys
        at = bisect_left(keys, group.key)
        return self._row(at) if at < len(keys) and keys[at] == group.key else None

    def _row(self, key: int) -> int | None:
        state = self._history._state_of_key[key]
        at = bisect_left(self._states, state)
        found = at < self.bins and self._states[at] == state
        return bisect_left(self._starts, at) if found else None


def _hashes(items: Items) -> Iterator[int]:
    last, value = None, 0
    for item in items:
        if item is not last:
            nums = (item.denominator, *item.numerators)
            common = gcd(*nums)
            last, value = item, hash(nums if common == 1 else tuple(x // common for x in nums))
        yield value


def _mix(hashes: Ints) -> Ints:
    """SplitMix64's finaliser, so that sums of different hashes do not meet by their pattern."""
    x = hashes.view(np.uint64)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
        x = (x ^ x >> np.uint64(shift)) * np.uint64(factor)
    return x.view(np.int64)
