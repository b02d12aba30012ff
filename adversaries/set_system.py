"""The lists behind (25) in §6 of Alon et al., on which OPT falls far below q."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import floor, log
from typing import Annotated

import numpy as np

from game.exact.items import Items
from game.exact.vector import Vector
from game.rules.bins import Bins
from game.rules.strategy import Adversary, require


@dataclass
class SetSystem(Adversary):
    """Draw d subsets of size d from ⌊d ln d⌋ points, and send each point as a 0/1 item.

    Coordinate j says whether the point lies in subset j, so q = d, and a bin is covered when its
    points meet every subset. Inequality (25) itself says nothing until d > e^10, about 22,026.
    """

    copies: Annotated[int, "how many times the whole list is sent"] = 1

    adaptive = False
    min_d = 3
    guarantee = "OPT/q falls as d grows, like 1/ln d in the limit"
    source = "Alon et al., inequality (25)"

    def __post_init__(self) -> None:
        require(self.copies >= 1, "copies must be at least 1")

    def most_items(self) -> int:
        return self.copies * floor(self.d * log(self.d))

    def items(self, bins: Bins) -> Iterator[Vector]:
        subset = np.arange(self.most_items() // self.copies) < self.d
        points = Items.over(self.rng.permuted(np.tile(subset, (self.d, 1)), axis=1).T, 1)
        for _ in range(self.copies):
            yield from points

    def explain(self) -> str:
        return "Each coordinate is 1 in a few items, picked at random, and 0 in the rest."
