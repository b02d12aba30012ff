"""Many cells at once, as places in one text, so that numpy can split them and read their digits."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

_WIDEST = 48  # characters of a decimal that is read in bulk


@dataclass(frozen=True)
class Cells:
    """Cell i is text[starts[i]:ends[i]]."""

    text: str
    starts: NDArray[np.int64]
    ends: NDArray[np.int64]

    @classmethod
    def of(cls, cells: list[str]) -> "Cells":
        lengths = np.fromiter(map(len, cells), np.int64, len(cells))
        ends = lengths.cumsum()
        return cls("".join(cells), ends - lengths, ends)

    @classmethod
    def split(cls, text: str, separator: str, width: int, columns: list[int]) -> "Cells | None":
        """These columns, row by row, if every line has `width` cells. Quotes are not known here."""
        data = _bytes(text, b"\n")
        line_ends = data == ord("\n")
        ends = np.flatnonzero(line_ends | (data == ord(separator)))
        lines = np.count_nonzero(line_ends)
        if len(ends) != lines * width or not line_ends[ends[width - 1 :: width]].all():
            return None
        starts = np.concatenate([[0], ends[:-1] + 1])
        if separator == " " and (starts == ends).any():  # several spaces are one separator
            return None
        starts, ends = (edge.reshape(lines, width)[:, columns].ravel() for edge in (starts, ends))
        return cls(text, starts + (data[starts] == ord(" ")), ends)

    def take(self, indices: NDArray[np.intp]) -> list[str]:
        spans = map(slice, self.starts[indices].tolist(), self.ends[indices].tolist())
        return list(map(self.text.__getitem__, spans))

    def decimals(self) -> tuple[NDArray[Any], NDArray[np.int64], NDArray[np.bool_]]:
        """Digits and places, such as 125 and 4 for `1.25e-2`, and which cells are of that form."""
        lengths = np.minimum(self.ends - self.starts, _WIDEST + 1).astype(np.uint8)
        width = int(np.clip(lengths.max(), 1, _WIDEST))
        # Row k holds the k-th character of every cell, and 0 for the cells that have ended.
        chars = sliding_window_view(_bytes(self.text, bytes(width)), width)[self.starts].T.copy()
        k = np.arange(width, dtype=np.uint8)[:, None]
        chars *= k < lengths
        values = chars - np.uint8(ord("0"))

        is_e = (chars == ord("e")) | (chars == ord("E"))
        e_count = _count(is_e)
        end = np.where(e_count, _count(is_e * k), lengths)  # of the part before an exponent
        mantissa, exponent = (values < 10) & (k < end), (values < 10) & (k > end)
        point = (chars == ord(".")) & (k < end)
        minus, plus = (_count((chars == ord(sign)) & (k == end + 1)) for sign in "-+")

        figures, points, powers = _count(mantissa), _count(point), _count(exponent)
        valid = figures + points + e_count + minus + plus + powers == lengths
        valid &= (figures > 0) & (points <= 1) & (e_count == (powers > 0)) & (powers <= 2)
        mantissa &= valid

        places = _count(mantissa & (k > _count(point * k))).astype(np.int64) * points
        places += _number(values, exponent & valid, np.int64) * np.where(minus, 1, -1)
        first = width - ((mantissa & (values > 0)) * (width - k)).max(axis=0)  # digit that is not 0
        fits = _count(mantissa & (k >= first)).max() < 20
        return _number(values, mantissa, np.uint64 if fits else object), places, valid


def _bytes(text: str, tail: bytes) -> NDArray[np.uint8]:
    """One byte for each character, so that a place in either is a place in both."""
    return np.frombuffer(text.encode("ascii", "replace") + tail, np.uint8)


def _count(marks: NDArray[Any]) -> NDArray[np.uint8]:
    return np.asarray(marks.view(np.uint8).sum(axis=0, dtype=np.uint8))


def _number(values: NDArray[np.uint8], digit: NDArray[np.bool_], kind: type) -> NDArray[Any]:
    """For each cell, the whole number that its marked digits spell."""
    number: NDArray[Any] = np.zeros(values.shape[1], kind)
    for k in np.flatnonzero(digit.any(axis=1)):
        number *= digit[k] * np.uint8(9) + np.uint8(1)
        number += digit[k] * values[k]
    return number
