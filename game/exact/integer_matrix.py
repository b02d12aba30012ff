"""The items as exact whole numbers, however fine their denominators are."""

from math import lcm
from typing import Any

import numpy as np
from numpy.typing import NDArray

from game.errors import NotApplicableError
from game.exact.items import Items
from game.exact.pacing import Pace

_MOST_BITS = 1 << 31


def integer_matrix(items: Items, pace: Pace = iter) -> tuple[NDArray[Any], int]:
    """An n×d matrix and its denominator: int64 where the grid is exact, and else Python's ints."""
    if items.grid.exact:
        return items.grid.low, items.grid.unit
    unit = 1
    for den in {item.denominator for item in items}:
        unit = lcm(unit, den)
        if unit.bit_length() * len(items) * items.d > _MOST_BITS:
            raise NotApplicableError(
                "the items have too many different denominators for this method: "
                "round them, or use the method best"
            )
    flat = [num * (unit // item.denominator) for item in pace(items) for num in item.numerators]
    return np.array(flat, object).reshape(-1, items.d), unit
