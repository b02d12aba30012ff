"""The checker of proofs. It is exact, and knows nothing of how a proof was found.

Give each ending a weight, with sum 1, and each stage a price for one of its items. Follow one bin
down every branch of the tree: it pays for each item that it takes, and wins the prize weight/OPT
at each ending where it is covered. Suppose that no bin can make a profit. A player's bins together
win Σ weight × ratio, and pay at most Σ price × count. So that last sum bounds every player.
"""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from game.errors import VerificationError, brief
from game.exact.number_text import show
from game.trees.tree import Node, Point, Tree, common_denominator, copies, number_cost, plus

Figures = Mapping[str, Fraction]
"""Weights or prices, by the label of their stage. One that is left out is 0."""

MAX_WORK = 3_000_000  # for one check, which then takes a few seconds


class Way(NamedTuple):
    """How one bin goes on from the start of a stage."""

    node: Node
    profit: int  # in coins
    take: int  # items of this stage
    goal: Point  # the least load, with those items, that lets it go on as planned
    after: tuple["Way", ...]  # in those of the next stages where it has something to win


def check_proof(tree: Tree, weights: Figures, prices: Figures) -> Fraction:
    """The bound that these weights and prices prove."""
    if sum(weights.values()) != 1:
        raise VerificationError("the weights do not sum to 1")
    ledger = Ledger(tree, weights, prices)
    if way := ledger.best(tree.root, tree.empty):
        raise VerificationError(
            f"the prices are too low: a bin that takes {brief(way.take)} of {tree.root.label} "
            f"can make a profit of {show(ledger.coin * way.profit, 24)}"
        )
    return ledger.coin * sum(ledger.price[node] * node.count for node in tree.nodes)


class Ledger:
    """What a bin can earn at these prices. Sums of money are whole numbers of one small `coin`."""

    def __init__(
        self, tree: Tree, weights: Figures, prices: Figures, limit: int = MAX_WORK
    ) -> None:
        nodes = {node.label: node for node in tree.nodes}
        for label, value in (*weights.items(), *prices.items()):
            if label not in nodes or value < 0:
                raise VerificationError(f"{brief(label)} is no stage, or has a figure below 0")
        prizes = {}
        for label, weight in weights.items():
            if weight:
                ending = tree.endings.get(nodes[label])
                if not ending or not ending.opt_lower:
                    raise VerificationError(f"{label} has a weight, and no witness of an ending")
                prizes[label] = weight / ending.opt_lower
        unit = common_denominator(x.denominator for x in (*prizes.values(), *prices.values()))
        self.tree, self.coin = tree, Fraction(1, unit)
        self.price = {node: int(prices.get(node.label, 0) * unit) for node in tree.nodes}
        self.prizes: dict[Node, int] = {}  # all that can be won from a stage on
        for node in reversed(tree.nodes):
            own = int(prizes.get(node.label, 0) * unit)
            self.prizes[node] = own + sum(self.prizes[following] for following in node.then)
        self._known: dict[tuple[Node, Point], Way | None] = {}
        self.work, self._limit = 0, min(limit, MAX_WORK)
        self._step_cost = 10 + tree.load_cost + number_cost(unit.bit_length())

    def best(self, node: Node, load: Point) -> Way | None:
        """The most profitable way on for a bin that comes with this load; None if none pays."""
        self.work += self._step_cost
        if self.work > self._limit:
            raise self.tree.too_large("there are too many ways to fill a bin")
        price, full = self.price[node], self.tree.full
        if not node.then:
            n = copies(load, node.item, full)
            if n is None or n > node.count or n * price >= self.prizes[node]:
                return None
            return Way(node, self.prizes[node] - n * price, n if price else node.count, full, ())
        key = node, tuple(map(min, load, full))  # a load past 1 is no better than 1
        if key not in self._known:
            rises = self.rises(*key)
            profit = take = total = 0
            gains: dict[Node, int] = {}
            for n, way in rises:
                total += way.profit - gains.get(way.node, 0)
                gains[way.node] = way.profit
                if total - n * price > profit:
                    profit, take = total - n * price, n if price else node.count
            self._known[key] = self.taking(node, take, rises) if profit else None
        return self._known[key]

    def rises(self, node: Node, load: Point) -> list[tuple[int, Way]]:
        """Each n at which taking n items here makes a next stage pay more, with the way that pays.

        More items never lower what can be earned later. So start from the most that could be worth
        their price, see how few would do for the same way on, and try again with one less.
        """
        price, found = self.price[node], []
        most = min(node.count, self.prizes[node] // price) if price else node.count
        for following in node.then:
            n = most
            while n >= 0 and (way := self.best(following, plus(load, n, node.item))):
                n = copies(load, node.item, _least_load(way)) or 0
                found.append((n, way))
                n = n - 1 if price else -1  # free items are all taken
        return sorted(found, key=lambda rise: rise[0])

    def taking(self, node: Node, take: int, rises: list[tuple[int, Way]]) -> Way:
        """The best way on with this many items of the stage."""
        after = tuple({way.node: way for n, way in rises if n <= take}.values())
        goal = tuple(map(max, zip(self.tree.empty, *map(_least_load, after), strict=True)))
        profit = sum(way.profit for way in after) - take * self.price[node]
        return Way(node, profit, take, goal, after)


def _least_load(way: Way) -> Point:
    """The load that a bin must come with, to go this way."""
    return plus(way.goal, -way.take, way.node.item)
