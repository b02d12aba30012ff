"""Algorithm B2 of §7 of Alon et al.: half of q in two dimensions, in linear time."""

from itertools import repeat
from typing import NamedTuple

import numpy as np

from game.exact.integer_matrix import integer_matrix
from game.exact.items import Items
from game.exact.pacing import Pace
from game.offline.one_dimension import next_fit
from game.optimum.witness import Labels

_PLUS_PLUS, _PLUS_MINUS, _MINUS_PLUS, _MINUS_MINUS = (1, 1), (1, 0), (0, 1), (0, 0)


class _Item(NamedTuple):
    """An item of the list, or a sum of several that has replaced them."""

    x1: int
    x2: int
    members: list[int]

    def plus(self, other: "_Item") -> "_Item":
        """Uses both up. The longer list of members is the one that grows, to keep time linear."""
        few, many = sorted((self.members, other.members), key=len)
        many += few
        return _Item(self.x1 + other.x1, self.x2 + other.x2, many)


def b2(items: Items, pace: Pace = iter) -> Labels:
    """Steps 0 to 3. The garbage joins the last bin, or is the only bin."""
    labels = np.zeros(len(items), np.int32)
    matrix, unit = integer_matrix(items, pace)
    d1, d2 = map(int, matrix.sum(axis=0))
    if not d1 or not d2:
        return labels
    # Over this denominator the larger coordinate shrinks, so that D1 = D2 = q.
    one = unit * max(d1, d2)
    types: dict[tuple[int, int], list[_Item]] = {(a, b): [] for a in (0, 1) for b in (0, 1)}
    both, first, second = types[_PLUS_PLUS], types[_PLUS_MINUS], types[_MINUS_PLUS]
    small, bins = types[_MINUS_MINUS], []

    def classify(x: _Item) -> None:
        types[2 * x.x1 > one, 2 * x.x2 > one].append(x)

    in_time = pace(repeat(True))
    for index, (x1, x2) in enumerate(pace(zip(*matrix.T.tolist(), strict=True))):
        classify(_Item(x1 * d2, x2 * d1, [index]))

    # Step 0
    while len(small) >= 2 and next(in_time):
        classify(small.pop().plus(small.pop()))

    # Step 1
    while len(first) >= 2 and len(second) >= 2 and next(in_time):
        x = first.pop().plus(second.pop())
        if x.x1 <= one and x.x2 <= one:
            both.append(x)
        elif x.x1 >= one and x.x2 >= one:
            bins.append(x.members)
        else:
            bins.append(x.plus((second if x.x2 < one else first).pop()).members)

    # Step 2
    while len(both) >= 2 and next(in_time):
        bins.append(both.pop().plus(both.pop()).members)

    # Step 3, or its mirror image if it was the (−,+) items that ran out
    left = second if len(first) < 2 else first
    sizes = [x.x1 if left is second else x.x2 for x in left]
    *greedy, unfinished = next_fit([*sizes, 0], one, len(bins))
    labels[:] = max(unfinished - 1, 0)  # whatever gets no other bin below is garbage
    for label, x in pace(zip(greedy, left, strict=True)):
        if label < unfinished:
            labels[x.members] = label
    for label, members in enumerate(pace(bins)):
        labels[members] = label
    return labels
