"""From a file's sizes to items: each size as a share of its capacity."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm
from typing import Any

import numpy as np
from numpy.typing import NDArray

from covergame.display.text import plural
from covergame.formats.instances.options import FileOptions
from covergame.formats.instances.ratios import Ratios
from covergame.formats.instances.sizes import Sizes
from game.errors import InputError, brief
from game.exact.items import Items
from game.exact.number_text import show
from game.exact.numbers import parse_ratio
from game.exact.vector import Vector
from game.limits import check_dimensions, check_length

_SHARED = 1 << 256  # past this, one denominator for all items costs more than it saves


def read_capacity(text: str) -> Fraction:
    capacity = Fraction(*parse_ratio(text, printed=True))
    if capacity <= 0:
        raise InputError(f"a capacity must be above 0, not {brief(text)}")
    return capacity


def listed(names: Sequence[str], most: int = 16) -> str:
    """Names for a message, which stays short however many and long they are."""
    shown = [" ".join(name.split()) for name in names[:most]]
    text = ", ".join(name if len(name) <= 40 else f"{name[:39]}…" for name in shown)
    return text if len(names) <= most else f"{text} and {len(names) - most:,} more"


def to_items(sizes: Sizes, options: FileOptions, notes: list[str]) -> Items:
    d = len(sizes.columns)
    check_dimensions(d)
    check_length(sum(sizes.copies) if sizes.copies else len(sizes.places), d, "the file")
    capacity = _capacity(sizes, options, notes)
    _check_range(sizes, capacity, options.clip, notes)
    items = _scaled(sizes, capacity or [Fraction(1)] * d)
    if sizes.copies and max(sizes.copies) * min(sizes.copies) != 1:
        return Items.of_runs(list(zip(items, sizes.copies, strict=True)), d)
    return items


def _capacity(sizes: Sizes, options: FileOptions, notes: list[str]) -> Sequence[Fraction]:
    """One for each column, or none at all."""
    d = len(sizes.columns)
    try:
        given = [read_capacity(text) for text in options.capacity]
    except InputError as error:
        raise InputError(f"--capacity: {error}") from None
    if given and sizes.capacity:
        notes.append(f"--capacity replaces the file's own, {listed([*map(show, sizes.capacity)])}")
    capacity = given or list(sizes.capacity)
    if len(capacity) not in (0, 1, d):
        source = "--capacity" if given else "the file's capacity"
        fix = "give one for all, or one for each"
        if not sizes.capacity and not options.columns and d > len(capacity):
            fix = f"choose with --columns from {listed(sizes.names)}"
        raise InputError(f"{source} has {len(capacity)} values for {plural(d, 'column')}: {fix}")
    return capacity * d if len(capacity) == 1 else capacity


def _check_range(sizes: Sizes, capacity: Sequence[Fraction], clip: bool, notes: list[str]) -> None:
    count, place, value = _marked(sizes, [column.nums < 0 for column in sizes.columns])
    if place and not clip:
        raise InputError(f"{place}: {value} is negative; --clip counts such a value as 0")
    if place:
        notes.append(f"{plural(count, 'negative value')} counted as 0 (first: {place})")
    limits = capacity or [Fraction(1)] * len(sizes.columns)
    count, place, value = _marked(sizes, list(map(_above, sizes.columns, limits)))
    if place and not capacity:
        fix = "give --capacity, the size that covers a bin"
        if len(sizes.columns) > 1:
            fix += f"\nand --columns, unless all of these count: {listed(sizes.names)}"
        raise InputError(f"{place}: {value} is above 1; {fix}")
    if place:
        notes.append(
            f"{plural(count, 'value')} above the capacity counted as the capacity (first: {place})"
        )


def _above(column: Ratios, limit: Fraction) -> NDArray[np.bool_]:
    return np.asarray(_times(column.nums, limit.denominator) > _times(column.dens, limit.numerator))


def _times(values: NDArray[Any], factor: Any) -> NDArray[Any]:
    """A product with positive factors, in int64 only where that cannot overflow."""
    largest = max(int(values.max()), -int(values.min()), 1) * int(np.max(factor))
    return np.asarray((values if largest < 2**63 else values.astype(object)) * factor)


def _marked(sizes: Sizes, marks: list[NDArray[np.bool_]]) -> tuple[int, str, str]:
    """How many values of the items are marked, and the place and the value of the first."""
    found = [(int(mark.argmax()), j) for j, mark in enumerate(marks) if mark.any()]
    if not found:
        return 0, "", ""
    row, j = min(found)
    value = Fraction(int(sizes.columns[j].nums[row]), int(sizes.columns[j].dens[row]))
    digits = f"{'-' * (value < 0)}{show(abs(value), 24)}"
    weights = np.array(sizes.copies or 1)
    count = sum(int((mark * weights).sum()) for mark in marks)
    return count, sizes.place(row, j), digits if len(digits) < 30 else f"{digits[:20]}…"


def _scaled(sizes: Sizes, capacity: Sequence[Fraction]) -> Items:
    shape = len(sizes.places), len(capacity)
    if den := _shared_denominator(sizes.columns, capacity):
        matrix = np.empty(shape, np.int64 if den < 2**63 else object)
        for j, (column, limit) in enumerate(zip(sizes.columns, capacity, strict=True)):
            unit = int(den / limit)
            dens = column.dens if max(unit, den) < 2**63 else column.dens.astype(object)
            matrix[:, j] = np.clip(_times(column.nums, unit // dens), 0, den)
        return Items.over(matrix, den)
    shares = [
        map(_share, column.nums.tolist(), column.dens.tolist(), [limit] * shape[0])
        for column, limit in zip(sizes.columns, capacity, strict=True)
    ]
    vectors = []
    for place, row in zip(sizes.places, zip(*shares, strict=True), strict=True):
        try:
            vectors.append(Vector(row))
        except InputError as error:
            raise InputError(f"{sizes.unit} {place}: {error}") from None
    return Items(vectors, shape[1])


def _share(num: int, den: int, capacity: Fraction) -> Fraction:
    den *= capacity.numerator
    return Fraction(min(max(num * capacity.denominator, 0), den), den)


def _shared_denominator(columns: list[Ratios], capacity: Sequence[Fraction]) -> int | None:
    shared = 1
    for column, limit in zip(columns, capacity, strict=True):
        for den in set(column.dens.tolist()):
            if (shared := lcm(shared, den * limit.numerator)) >= _SHARED:
                return None
    return shared
