"""The best that can be done with given bins and a run of equal items."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain, repeat
from math import ceil
from operator import attrgetter

from game.exact.vector import Vector
from game.rules.bins import Bin, group_bins


def copies_to_cover(load: Sequence[Fraction], item: Vector) -> int | None:
    """How many copies of the item bring this load to 1 everywhere; None if none do."""
    gaps = [(1 - have, x) for have, x in zip(load, item, strict=True) if have < 1]
    if any(x == 0 for _, x in gaps):
        return None
    return max((ceil(gap / x) for gap, x in gaps), default=0)


def best_score(bins: Sequence[Bin], item: Vector | None, count: int) -> int:
    """The most bins that can be covered with `count` more copies of an item."""
    covered = sum(map(attrgetter("covered"), bins))
    if item is None:
        return covered
    return covered + sum(len(group) for _, group in _finishes(bins, item, count))


def best_moves(bins: Sequence[Bin], item: Vector, count: int) -> Iterator[int]:
    """Where to put `count` copies of an item so as to cover the most bins."""
    finishes = _finishes(bins, item, count)
    useful = (index for cost, group in finishes for index in group for _ in range(cost))
    spare = count - sum(cost * len(group) for cost, group in finishes)
    return chain(useful, repeat(0, spare))


def _finishes(bins: Sequence[Bin], item: Vector, count: int) -> list[tuple[int, Sequence[int]]]:
    """The bins to finish, new ones included, as (copies for each, indices), cheapest first."""
    offers: list[tuple[int | None, Sequence[int]]] = [
        (copies_to_cover(bins[group[0]].load, item), group) for group in group_bins(bins)
    ]
    fresh = range(len(bins), len(bins) + count)
    offers.append((copies_to_cover([Fraction(0)] * len(item), item), fresh))
    taken = []
    for cost, group in sorted(((c, g) for c, g in offers if c), key=lambda offer: offer[0]):
        taken.append((cost, group[: count // cost]))
        count -= cost * len(taken[-1][1])
    return taken
