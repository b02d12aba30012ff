"""Loads as bars. Only a coordinate that has reached 1 fills its last cell."""

from fractions import Fraction

from rich.text import Text

from game.exact import show
from game.vector import Vector

_EIGHTHS, _HEIGHTS = " ▏▎▍▌▋▊▉", "▁▂▃▄▅"
_FULL, _SHORT, _ADDED = "green", "blue", "yellow"


def bar(value: Fraction, width: int, added: Fraction = Fraction(0)) -> Text:
    """`value` in solid blocks, then `added` in shaded ones."""

    def eighths(x: Fraction) -> int:
        return 8 * width if x >= 1 else max(int(x * 8 * (width - 1)), x > 0)

    whole, part = divmod(eighths(value), 8)
    solid = "█" * whole + _EIGHTHS[part].strip()
    shaded = "▒" * (-(-eighths(value + added) // 8) - len(solid))
    track = "·" * (width - len(solid) - len(shaded))
    return Text.assemble((solid, _FULL if value >= 1 else _SHORT), (shaded, _ADDED), (track, "dim"))


def _column(value: Fraction) -> Text:
    if value >= 1:
        return Text("█", _FULL)
    return Text(_HEIGHTS[int(value * len(_HEIGHTS))], _SHORT) if value else Text("·", "dim")


def coordinates(load: Vector, width: int, item: Vector | None = None) -> Text:
    """A vector on one line, in as much detail as fits. With `item`, as it would then be."""
    d, each = len(load), width // len(load)
    if each < 5:
        values, step = list(load + item if item else load), -(-d // max(width, 1))
        lowest = [min(values[j : j + step]) for j in range(0, d, step)]
        return Text(" " * (max(each, 1) - 1)).join(map(_column, lowest))
    digits = min(max(each // 3, 6), 12) if each >= 12 else 0
    line = Text()
    for value, added in zip(load, item or [Fraction(0)] * d, strict=True):
        cell = bar(value, each - 1 - (digits + 1 if digits else 0), added)
        if digits:
            cell.append(f" {show(value + added, digits)}")
        cell.truncate(each - 1, overflow="ellipsis", pad=True)
        line += cell + " "
    return line


def heading(d: int, width: int) -> str:
    """The names that go above `coordinates`."""
    each = width // d
    if each >= len(f"x{d} "):
        return "".join(f"x{j}".ljust(each) for j in range(1, d + 1))
    step = -(-d // max(width, 1))
    return f"x1 … x{d}" + (f", least of each {step}" if step > 1 else "")


def lines(rows: list[Text], width: int) -> Text:
    """One line for each row, cut and never wrapped."""
    for row in rows:
        row.truncate(max(width, 1), overflow="ellipsis")
    return Text("\n").join(rows)
