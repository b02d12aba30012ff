"""Lists as runs of equal items."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import TypeVar

from game.exact.vector import as_item

T = TypeVar("T")


def runs_of(items: Iterable[T]) -> Iterator[tuple[T, int]]:
    """Each item, with how many times in a row it comes."""
    return ((item, len(list(run))) for item, run in groupby(items))


def runs_text(runs: Iterable[tuple[Sequence[object], int]]) -> str:
    """`40 of (1, 0), then 40 of (0, 1)`"""
    return ", then ".join(f"{count:,} of {as_item(item)}" for item, count in runs)
