"""A whole list of items, and its integer matrix for work in numpy."""

import gc
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import groupby, repeat
from math import lcm
from operator import attrgetter
from struct import iter_unpack
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from game.errors import InputError
from game.exact.numbers import Ratio
from game.exact.tally import add_ratios
from game.exact.vector import WORD_DENOMINATOR, Scale, Vector, as_item, scale_of
from game.limits import check_dimensions, check_length, most_items

Ints = NDArray[np.int64]

_CHUNK = 1 << 14
_scale = attrgetter("_scale")


@dataclass(frozen=True)
class Grid:
    """The items as n×d integer matrices: low/unit ≤ item ≤ high/unit. No column's sum overflows.

    Where the items have a small common denominator, that is `unit`, and `high` is `low`.
    Otherwise they are rounded, and whatever `low` covers is still truly covered.
    """

    low: Ints
    high: Ints
    unit: int

    @property
    def exact(self) -> bool:
        return self.high is self.low


class Items(Sequence[Vector]):
    """An immutable list of items of one dimension."""

    def __init__(self, vectors: list[Vector], d: int) -> None:
        """Take over a list of vectors that are known to have d coordinates."""
        self._vectors, self.d = vectors, d

    @classmethod
    def of(cls, rows: Iterable[object], d: int | None = None) -> "Items":
        """Check rows of any numbers, and put them over one denominator if a small one exists."""
        vectors: list[Vector] = []
        with no_collections():
            for index, row in enumerate(rows):
                try:
                    vectors.append(item := as_item(row))
                except InputError as error:
                    raise InputError(f"item {index}: {error}") from None
                d = d or len(item)
                if item._scale.d != d:
                    raise InputError(f"item {index} has {len(item)} coordinates, and d is {d}")
                if index == most_items(d):
                    check_length(index + 1, d, "the list")
        if d is None:
            raise InputError("the list has no items")
        items = cls(vectors, d)
        if len(items._scales) > 1 and items.grid.exact:
            return cls.over(items.grid.low, items.grid.unit)
        return items

    @classmethod
    def over(cls, numerators: NDArray[Any], den: int) -> "Items":
        """The rows of an n×d matrix of integers (int64 or Python's), each over `den`."""
        n, d = numerators.shape
        check_dimensions(d)
        check_length(n, d, "the list")
        if n and not 0 <= int(numerators.min()) <= int(numerators.max()) <= den:
            raise InputError("an item lies outside [0,1]")
        scale, new = scale_of(d, den), object.__new__
        packed: Iterable[int]
        if den < WORD_DENOMINATOR:
            numerators = np.ascontiguousarray(numerators, dtype="<i8")
            rows = iter_unpack(f"{8 * d}s", numerators.reshape(-1).view(np.uint8).data)
            from_bytes = int.from_bytes
            packed = (from_bytes(row, "little") for (row,) in rows)
        else:
            packed = map(scale.pack, numerators.tolist())
        with no_collections():
            vectors = list(map(new, repeat(Vector, n)))
            for vector, value in zip(vectors, packed, strict=True):
                vector._packed = value
                vector._scale = scale
        items = cls(vectors, d)
        if den < WORD_DENOMINATOR:
            items.grid = Grid(numerators, numerators, den)
        return items

    @classmethod
    def of_runs(cls, runs: Sequence[tuple[Vector, int]], d: int) -> "Items":
        """Each item, so many times in a row."""
        check_length(sum(count for _, count in runs), d, "the list")
        vectors: list[Vector] = []
        for item, count in runs:
            vectors += [item] * count
        return cls(vectors, d)

    def __len__(self) -> int:
        return len(self._vectors)

    def __iter__(self) -> Iterator[Vector]:
        return iter(self._vectors)

    @overload
    def __getitem__(self, index: int) -> Vector: ...
    @overload
    def __getitem__(self, index: slice) -> "Items": ...
    def __getitem__(self, index: int | slice) -> "Vector | Items":
        if isinstance(index, slice):
            return Items(self._vectors[index], self.d)
        return self._vectors[index]

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Items | list | tuple):
            return self._vectors == list(other)
        return NotImplemented

    def __repr__(self) -> str:
        return f"<{len(self)} items, d={self.d}>"

    def take(self, indices: Iterable[int]) -> "Items":
        """These items, in this order."""
        return Items(list(map(self._vectors.__getitem__, indices)), self.d)

    def blocks(self) -> Iterator[tuple[int, list[Vector]]]:
        """Stretches of items with the same denominator, each with that denominator."""
        return ((scale.den, list(block)) for scale, block in groupby(self._vectors, _scale))

    def total(self, j: int) -> Fraction:
        """D_j, the sum of coordinate j."""
        return Fraction(*self.sum_ratio(j))

    def sum_ratio(self, j: int) -> Ratio:
        """D_j unreduced, which saves much time when there are many denominators."""
        if self.grid.exact:
            return int(self.grid.low[:, j].sum()), self.grid.unit
        return add_ratios((x.numerators[j], x.denominator) for x in self)

    @cached_property
    def q(self) -> Fraction:
        """The smallest coordinate sum."""
        return min(self.total(j) for j in range(self.d))

    @cached_property
    def grid(self) -> Grid:
        unit = 1
        for scale in self._scales:
            unit = lcm(unit, scale.den)
            if unit >= WORD_DENOMINATOR:
                return self._rounded_grid()
        low = np.empty((len(self), self.d), np.int64)
        for start in range(0, len(self), _CHUNK):
            chunk = self._vectors[start : start + _CHUNK]
            size = 8 * self.d
            raw = [item._packed.to_bytes(size, "little") for item in chunk]
            rows = low[start : start + _CHUNK]
            rows[:] = np.frombuffer(b"".join(raw), "<i8").reshape(-1, self.d)
            if len(self._scales) > 1:
                rows *= np.array([unit // item._scale.den for item in chunk])[:, None]
        return Grid(low, low, unit)

    def _rounded_grid(self) -> Grid:
        # Rich in small factors, so that the thirds and tenths of a mixed list stay exact.
        unit = 2**8 * 3**3 * 5**6 * 7 * 11 * 13
        low = np.empty((len(self), self.d), np.int64)
        high = np.empty_like(low)
        for start in range(0, len(self), _CHUNK):
            chunk = self._vectors[start : start + _CHUNK]
            parts = [divmod(num * unit, x._scale.den) for x in chunk for num in x.numerators]
            rows = slice(start, start + _CHUNK)
            low[rows].flat[:] = [whole for whole, _ in parts]
            high[rows].flat[:] = [whole + (rest > 0) for whole, rest in parts]
        return Grid(low, low if np.array_equal(low, high) else high, unit)

    @cached_property
    def _scales(self) -> set[Scale]:
        return set(map(_scale, self._vectors))


@contextmanager
def no_collections() -> Iterator[None]:
    """Vectors and bins form no cycles, and looking for some doubles the time to make a million."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()
