"""Slow, plain versions of what the product does fast, and the strategies that tests share."""

from fractions import Fraction as F
from functools import cache

from hypothesis import strategies as st

import covergame as cg

EDGES = [F(0), F(1), F(1, 2), F(1, 3), F(2, 3), F(1, 10), 1 - F(1, 10**20), F(1, 10**20)]
SIMPLE = sorted({F(p, q) for q in range(1, 13) for p in range(q + 1)})


def fractions(most=10**20):
    """From 0 to 1, with a denominator up to `most`. Many times quicker than `st.fractions`."""
    pairs = st.tuples(st.integers(0, most), st.integers(1, most))
    return pairs.map(lambda pair: F(min(pair), max(pair)))


values = st.sampled_from(EDGES) | st.sampled_from(SIMPLE) | fractions()


@cache
def lists(d, most=25):
    return st.lists(st.tuples(*[values] * d), min_size=1, max_size=most)


def any_lists(most=25):
    return st.integers(1, 3).flatmap(lambda d: lists(d, most))


def covers(rows):
    return bool(rows) and all(sum(column) >= 1 for column in zip(*rows, strict=True))


def brute_opt(rows):
    subsets = range(1, 1 << len(rows))
    good = [s for s in subsets if covers([x for i, x in enumerate(rows) if s >> i & 1])]

    @cache
    def best(left):
        return max((1 + best(left & ~s) for s in good if s & left == s), default=0)

    return best((1 << len(rows)) - 1)


class Scripted(cg.Player):
    """Plays these numbers, each folded into the legal range, round and round."""

    def __init__(self, script):
        self.script = script

    def start(self):
        self.t = -1

    def place(self, item, bins):
        self.t += 1
        return self.script[self.t % len(self.script)] % (len(bins) + 1)


class Grouper(cg.Player):
    """Groups each run of equal items in bins of these sizes; finishes a bin whenever it can."""

    def __init__(self, sizes):
        self.sizes = sizes

    def start(self):
        self.last, self.room, self.turn = None, 0, 0

    def place(self, item, bins):
        if item != self.last:  # reuse the old bins, fullest first
            self.last, self.room = item, 0
            self.old = sorted(range(len(bins)), key=lambda i: bins[i].load[0])
            self.finishable = [
                i for i, b in enumerate(bins) if not b.covered and min(b.load + item) >= 1
            ]
        while self.finishable:
            if not bins[index := self.finishable.pop()].covered:
                return index
        if not self.room:
            self.room, self.turn = self.sizes[self.turn % len(self.sizes)], self.turn + 1
            self.current = self.old.pop() if self.old else len(bins)
        self.room -= 1
        return self.current
