"""A new strategy for each of many games."""

from collections.abc import Callable
from contextlib import suppress
from copy import deepcopy
from typing import Any

from covergame.catalog.make import make_strategy
from game.errors import Side
from game.rules.strategy import Strategy


def maker(given: object, side: Side) -> Callable[[], Any]:
    """From a name or a class it makes a new one. An object is copied, if it can be."""

    def new() -> Strategy:
        if isinstance(given, Strategy):
            with suppress(Exception):
                return make_strategy(deepcopy(given), side)
        return make_strategy(given, side)

    return new
