"""Loads as bars. Only a coordinate that has reached 1 fills its last cell."""

from fractions import Fraction

from rich.text import Text

from game.exact.number_text import show
from game.exact.vector import Vector

_EIGHTHS, _HEIGHTS = " ▏▎▍▌▋▊▉", "▁▂▃▄▅"
_FULL, _SHORT, _ADDED = "green", "cyan", "yellow"


def bar(value: Fraction, width: int, grown: Fraction | None = None) -> Text:
    """`value` in solid blocks, and what it would grow to in shaded ones."""
    filled = _eighths(value, width)
    whole, part = divmod(filled, 8)
    solid = "█" * whole + _EIGHTHS[part].strip()
    shaded = "▒" * (-(-_eighths(grown, width) // 8) - len(solid)) if grown else ""
    track = "·" * (width - len(solid) - len(shaded))
    colour = _FULL if filled == 8 * width else _SHORT
    return Text.assemble((solid, colour), (shaded, _ADDED), (track, "dim"))


def _eighths(value: Fraction, width: int) -> int:
    num, den = value.as_integer_ratio()
    return 8 * width if num >= den else max(num * 8 * (width - 1) // den, num > 0)


def _column(value: Fraction) -> Text:
    if value >= 1:
        return Text("█", _FULL)
    return Text(_HEIGHTS[int(value * len(_HEIGHTS))], _SHORT) if value else Text("·", "dim")


def coordinates(load: Vector, width: int, item: Vector | None = None) -> Text:
    """A vector on one line, in as much detail as fits. With `item`, as it would then be."""
    d, each, after = len(load), width // len(load), load + item if item else load
    if each < 5:
        values, step = list(after), -(-d // max(width, 1))
        lowest = [min(values[j : j + step]) for j in range(0, d, step)]
        return Text(" " * (max(each, 1) - 1)).join(map(_column, lowest))
    digits = min(max(each // 3, 6), 12) if each >= 11 else 0
    line = Text()
    for value, grown in zip(load, after, strict=True):
        cell = bar(value, each - 1 - (digits + 1 if digits else 0), grown)
        if digits:
            cell.append(f" {show(grown, digits)}")
        cell.truncate(each - 1, overflow="ellipsis", pad=True)
        line.append_text(cell).append(" ")
    return line


def heading(d: int, width: int) -> str:
    """The names that go above `coordinates`."""
    each = width // d
    if each >= len(f"x{d} "):
        return "".join(f"x{j}".ljust(each) for j in range(1, d + 1))
    step = -(-d // max(width, 1))
    return f"x1 … x{d}" + (f", least of each {step}" if step > 1 else "")
