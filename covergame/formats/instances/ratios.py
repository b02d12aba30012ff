"""Whole columns of numbers, with the meaning that `game.exact` gives to each, but in bulk."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from math import gcd
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from game.errors import InputError
from game.exact.numbers import Ratio, parse_ratio, to_ratio

T = TypeVar("T")
Floats = NDArray[np.float64]

# Cells, each followed by a line end. The short ones have too few digits for a printed float.
_SHORT = re.compile(r"(?:[0-9.]{1,15}\n)*+")
_DECIMALS = re.compile(r"(?:[0-9]{1,20}(?:\.[0-9]{0,40})?(?:[eE][+-]?[0-9]{1,2})?\n)*+")


class CellError(InputError):
    """A fault at this index of a column. The caller knows which line that is."""

    def __init__(self, index: int, cause: str) -> None:
        super().__init__(cause)
        self.index = index


@dataclass(frozen=True)
class Ratios:
    """nums[i]/dens[i]. The arrays hold int64, or Python's integers where those are too small."""

    nums: NDArray[Any]
    dens: NDArray[Any]

    @classmethod
    def of(cls, ratios: Sequence[Ratio]) -> "Ratios":
        return cls(_integers([p for p, _ in ratios]), _integers([q for _, q in ratios]))

    @classmethod
    def joined(cls, parts: Sequence["Ratios"]) -> "Ratios":
        return cls(np.concatenate([p.nums for p in parts]), np.concatenate([p.dens for p in parts]))


def from_text(cells: list[str]) -> Ratios:
    """The same as `parse_ratio(cell, printed=True)` for each."""
    text = "\n".join(cells) + "\n"
    one_each = text.count("\n") == len(cells)
    if one_each and _SHORT.fullmatch(text):
        try:
            if short := _short_decimals(np.array(cells, np.float64)):
                return short
        except ValueError:
            pass  # such as 1.2.3, which is named below
    distinct = list(dict.fromkeys(cells))
    literal = [False] * len(distinct)
    if one_each and _DECIMALS.fullmatch(text):
        literal = _far_from_simple(np.array(distinct, np.float64)).tolist()
    known = {
        c: Decimal(c).as_integer_ratio() for c, ok in zip(distinct, literal, strict=True) if ok
    }
    return _each(cells, _parse, known)


def from_array(values: NDArray[Any]) -> Ratios:
    """The same as `to_ratio(value)` for each."""
    if values.dtype.kind != "f":
        whole = values.tolist() if values.dtype.kind != "b" else values.astype(int).tolist()
        return Ratios(_integers(whole), np.ones(len(values), np.int64))
    if values.dtype.itemsize != 8:
        return _each(list(values), to_ratio, {})
    if short := _short_decimals(values):
        return short
    literal = values[_far_from_simple(values)].tolist()
    known = {value: Decimal(repr(value)).as_integer_ratio() for value in literal}
    return _each(values.tolist(), to_ratio, known)


@lru_cache(maxsize=1 << 14)
def _parse(cell: str) -> Ratio:
    if not cell:
        raise InputError("the cell is empty")
    num, den = parse_ratio(cell, printed=True)
    common = gcd(num, den)  # or 0.000000000000000000 would set the denominator of every item
    return num // common, den // common


def _each(values: list[T], meaning: Callable[[T], Ratio], known: dict[T, Ratio]) -> Ratios:
    ratios = []
    for index, value in enumerate(values):
        if (ratio := known.get(value)) is None:
            try:
                ratio = known[value] = meaning(value)
            except InputError as error:
                raise CellError(index, str(error)) from None
        ratios.append(ratio)
    return Ratios.of(ratios)


def _integers(values: list[int]) -> NDArray[Any]:
    try:
        return np.array(values, np.int64)
    except OverflowError:
        return np.array(values, object)


def _short_decimals(values: Floats) -> Ratios | None:
    """The floats over one power of ten, if that takes at most 11 digits.

    No other decimal of 15 digits, and no other fraction with a denominator up to 10,000, rounds
    to the float of such a number. So nothing was lost on the way through floats.
    """
    largest = float(np.abs(values).max())
    for den in (10**places for places in range(12)):
        if not largest * den < 1e11:
            break
        nums = np.rint(values * den)
        if np.array_equal(nums / den, values):
            return Ratios(nums.astype(np.int64), np.full(len(values), den))
    return None


def _far_from_simple(values: Floats) -> NDArray[np.bool_]:
    """Which floats are surely neither a simple fraction nor a decimal of 12 digits.

    Those mean just what they print as. This is a sieve with a wide margin: whatever it cannot
    rule out goes to `game.exact`, which has the rule itself and is ten times slower.
    """
    with np.errstate(all="ignore"):
        digits = values / 10 ** np.floor(np.log10(values)) * 1e11
        far = (values > 1e-200) & (values < 1e4) & (np.abs(digits - np.rint(digits)) > 2e-3)
        rest, q, q_before = values % 1, np.ones_like(values), np.zeros_like(values)
        while (simple := q <= 10_000).any():  # q runs through the continued fraction's convergents
            far &= ~simple | (np.abs(np.rint(values * q) / q - values) > values * 1e-12)
            whole, rest = np.divmod(1 / rest, 1)
            q, q_before = whole * q + q_before, q
    return np.asarray(far)
