"""Long loops that can be cut short."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import Any

GoOn = Callable[[float], bool]
"""Told the share of the work that is done, it says whether to go on."""

Pace = Callable[[Iterable[Any]], Iterator[Any]]
"""Wraps what a loop runs over. `iter` is the one that never stops it."""

_STRIDE = 1 << 13


class StoppedError(Exception):
    """The caller has had enough."""


def pace_of(go_on: GoOn) -> Pace:
    """Asks `go_on` after every few thousand steps, and raises StoppedError if it says no."""

    def strides(values: Iterator[Any]) -> Iterator[list[Any]]:
        while stride := list(islice(values, _STRIDE)):
            yield stride
            if len(stride) == _STRIDE and not go_on(0):
                raise StoppedError

    return lambda values: chain.from_iterable(strides(iter(values)))
