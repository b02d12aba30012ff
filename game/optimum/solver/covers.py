"""Covers, as so many copies of each type of item, and the search for the cheap ones."""

from collections.abc import Generator, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from game.errors import NotApplicableError
from game.exact.integer_matrix import integer_matrix
from game.exact.items import Ints, Items
from game.optimum.witness import Labels

Cover = tuple[tuple[int, int], ...]
"""Pairs of a type and its number of copies, by rising type."""

_MOST_TYPES = 600
_MOST_NUMBERS = 10_000  # types × d


@dataclass(frozen=True)
class Types:
    """The distinct items, largest first, as exact numerators over `unit`."""

    sizes: NDArray[Any]
    unit: int
    counts: Ints
    of_item: Ints

    def label(self, bins: Iterable[tuple[Cover, int]]) -> Labels:
        """Labels for these covers, each used so many times, or as often as the items last."""
        labels = np.full(len(self.of_item), -1, np.int32)
        order, ends = np.argsort(self.of_item, kind="stable"), np.cumsum(self.counts)
        at, opened = ends - self.counts, 0
        for cover, wanted in bins:
            times = min(wanted, *((ends[t] - at[t]) // copies for t, copies in cover))
            for t, copies in cover:
                members = order[at[t] : at[t] + times * copies]
                labels[members] = opened + np.arange(len(members)) // copies
                at[t] += len(members)
            opened += times
        return labels


def find_types(items: Items) -> Generator[int, None, Types | None]:
    """None if there are too many for a linear program to be of use."""
    numbers: dict[tuple[tuple[int, ...], int], int] = {}
    of_item = np.empty(len(items), np.int64)
    for start in range(0, len(items), 1024):
        keys = ((x.numerators, x.denominator) for x in items[start : start + 1024])
        of_item[start : start + 1024] = [numbers.setdefault(key, len(numbers)) for key in keys]
        if len(numbers) > min(_MOST_TYPES, max(20, _MOST_NUMBERS // items.d)):
            return None
        yield 500
    try:
        sizes, unit = integer_matrix(items.take(np.unique(of_item, return_index=True)[1].tolist()))
    except NotApplicableError:
        return None
    order = np.argsort(-sizes.sum(axis=1), kind="stable")
    return Types(sizes[order], unit, np.bincount(of_item)[order], np.argsort(order)[of_item])


@dataclass(frozen=True)
class Listing:
    """Covers by rising price. Every cover that costs less than `floor` contains one of them."""

    covers: list[Cover]
    prices: list[int]
    floor: int

    @property
    def least(self) -> int:
        """No cover at all costs less."""
        return min([self.floor, *self.prices[:1]])


def list_covers(
    types: Types, prices: Ints, below: int, most: int, beam: int
) -> Generator[int, None, Listing]:
    """Look for the `most` cheapest covers that cost less than `below`, by branch and bound.

    The types are decided in turn, for all partial covers at once. Only `beam` of those are kept,
    and the floor of the listing falls to what the others might still have reached.
    """
    rest, d = _Rest(types, prices), types.sizes.shape[1]
    need = np.full((1, d), types.unit, types.sizes.dtype)
    cost, hope, node = np.zeros(1, np.int64), np.zeros(1), np.full(1, -1)
    found_cost, found_node = cost[:0], node[:0]
    steps: list[Ints] = []  # a row for each node: its parent, a type, and its copies
    nodes, floor = 0, below
    for t, (size, price) in enumerate(zip(types.sizes, prices.tolist(), strict=True)):
        useful = (-(-need[:, size > 0] // size[size > 0])).max(axis=1, initial=0)
        copies = np.minimum(useful, types.counts[t]).astype(np.int64)
        if price:
            copies = np.clip((below - 1 - cost) // price, 0, copies)
        starts = np.cumsum(copies) - copies
        if (crowded := (starts > 4 * beam) & (copies > 0)).any():
            floor, copies[crowded] = min(floor, int(hope[crowded].min())), 0
        parent = np.repeat(np.arange(len(need)), copies)
        taken = np.arange(len(parent)) - starts[parent] + 1

        old = len(need)
        need = np.concatenate([need, np.maximum(need[parent] - taken[:, None] * size, 0)])
        cost = np.concatenate([cost, cost[parent] + taken * price])
        done = np.flatnonzero(~(need > 0).any(axis=1))
        if len(found_cost) + len(done) > most:
            rival = np.partition(np.append(found_cost, cost[done]), most)[most]
            below = min(below, int(rival) + 1)
        hope = cost + rest.least(t + 1, need)
        hope[done] = np.inf
        kept = np.flatnonzero(hope < below)
        if len(kept) > beam:
            kept = kept[np.argsort(hope[kept], kind="stable")]
            floor, kept = min(floor, int(hope[kept[beam]])), kept[:beam]

        done = done[cost[done] < below]
        born = np.concatenate([kept[kept >= old], done]) - old
        steps.append(np.stack([node[parent[born]], np.full(len(born), t), taken[born]], axis=1))
        node = np.append(node, np.empty(len(parent), np.int64))
        node[old + born] = nodes + np.arange(len(born))
        nodes += len(born)
        found_cost, found_node = (
            np.append(found_cost, cost[done]),
            np.append(found_node, node[done]),
        )
        if len(found_cost) > most:
            order = np.argsort(found_cost, kind="stable")
            below = int(found_cost[order[most]])
            found_cost, found_node = found_cost[order[:most]], found_node[order[:most]]
        yield 150 + 5 * d + need.size // 15
        need, cost, hope, node = need[kept], cost[kept], hope[kept], node[kept]
        if not len(need):
            break
    order, tree = np.argsort(found_cost, kind="stable"), np.concatenate(steps)
    covers = [_cover_at(tree, leaf) for leaf in found_node[order].tolist()]
    return Listing(covers, found_cost[order].tolist(), min(floor, below))


def _cover_at(tree: Ints, node: int) -> Cover:
    pairs = []
    while node >= 0:
        node, t, copies = tree[node].tolist()
        pairs.append((t, copies))
    return tuple(reversed(pairs))


class _Rest:
    """Lower bounds on the price of finishing a cover with the types from some point on."""

    def __init__(self, types: Types, prices: Ints) -> None:
        # Floats hold these numbers exactly. Sizes round up and needs down, so bounds only weaken.
        self.step = 1 + (types.unit >> 40)
        sizes = _with_sum(-(-types.sizes // self.step))
        self.largest = np.maximum.accumulate(sizes[:, ::-1], axis=1)[:, ::-1]
        self.cheapest = np.minimum.accumulate(prices[::-1])[::-1]
        rates = np.divide(prices, sizes, out=np.full(sizes.shape, np.inf), where=sizes > 0)
        self.order = np.argsort(rates, axis=1, kind="stable")
        amounts = np.stack([sizes, prices * (sizes > 0)]) * types.counts
        self.amounts = np.take_along_axis(amounts, self.order[None], axis=2)

    def least(self, first: int, need: NDArray[Any]) -> NDArray[np.float64]:
        """For each row of needs, the better of two bounds; infinite if it cannot be met.

        One buys fractions of items, best value first, for a single coordinate or their sum. The
        other counts the fewest items that will do, at the lowest price.
        """
        if first == len(self.cheapest):
            return np.full(len(need), np.inf)
        needs = _with_sum(need // self.step)
        curves = np.zeros((2, len(needs), len(self.cheapest) + 1))
        np.cumsum(self.amounts * (self.order >= first), axis=2, out=curves[:, :, 1:])
        fewest = np.ceil((needs / np.maximum(self.largest[:, first, None], 1)).max(axis=0))
        bound: NDArray[np.float64] = np.maximum(fewest, 1) * self.cheapest[first]
        for wanted, sizes, costs in zip(needs, *curves, strict=True):
            np.maximum(bound, np.interp(wanted, sizes, costs, right=np.inf), out=bound)
        # Prices are whole numbers below 2^38, where a float's error is far less than this half.
        return np.ceil(bound - 0.5)


def _with_sum(rows: NDArray[Any]) -> NDArray[np.float64]:
    """A row for each coordinate, and one for their sum."""
    columns = rows.T.astype(float, order="C")
    return np.vstack([columns, columns.sum(axis=0)])
