"""Bars, tables and formulas."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from rich.text import Text

from covergame.display.text import table
from covergame.lessons.pictures.room import Room

_ENDS = " ▏▎▍▌▋▊▉"
_LONGEST = 90


@dataclass(frozen=True)
class Bar:
    label: str
    value: Fraction | int
    note: str
    hue: int = 0
    start: Fraction | int = 0


class Bars:
    """`most` is the value of a full bar; by default, the largest."""

    def __init__(self, *bars: Bar, caption: str = "", most: Fraction | int = 0) -> None:
        self.bars, self.caption, self.most = bars, caption, most or max(bar.value for bar in bars)

    def draw(self, room: Room) -> list[Text]:
        label = max(len(bar.label) for bar in self.bars) + 2
        note = max(len(bar.note) for bar in self.bars) + 2
        below = [Text(line, "bold") for line in self.caption.splitlines()]
        narrow = room.width - label - note < 12  # then each bar goes under its words
        length = room.width if narrow else min(room.width - label - note, _LONGEST)
        each = min((room.height - len(below)) // len(self.bars), 4)
        lines = []
        for bar in self.bars:
            start, end = (round(8 * length * x / self.most) for x in (bar.start, bar.value))
            whole, part = divmod(max(end - start // 8 * 8, 8 if start else int(bar.value > 0)), 8)
            ink = ("█" * whole + _ENDS[part]).rstrip()
            drawn = Text("·" * (start // 8), room.palette.line)
            drawn.append(ink, colour := room.palette.shades(bar.hue)[0])
            drawn.append("·" * (length - len(drawn)))
            if narrow:
                lines += [Text(f"{bar.label}: {bar.note}"), drawn]
                continue
            rows = [Text(" " * (label + start // 8) + ink, colour)] * max(each - 1, 1)
            rows[len(rows) // 3] = Text.assemble(bar.label.ljust(label), drawn, f"  {bar.note}")
            lines += [*rows, Text()] if each > 1 else rows
        return lines + below if below or lines[-1] else lines[:-1]


class Table:
    def __init__(self, heading: Sequence[object], *rows: Sequence[object]) -> None:
        self.rows = [heading, *rows]

    def draw(self, room: Room) -> list[Text]:
        head, *body = table(self.rows, indent="")
        widest = max(map(len, [head, *body]))
        if widest > room.width:
            pairs = (zip(self.rows[0], row, strict=True) for row in self.rows[1:])
            return [Text(", ".join(f"{a} {b}".strip() for a, b in row if b)) for row in pairs]
        gap = [Text()] if room.height > 3 * len(self.rows) else []
        lines = [Text(head, "bold"), Text("─" * widest, room.palette.line)]
        return lines + [line for row in body for line in (*gap, Text(row))]


@dataclass(frozen=True)
class Lines:
    """Formulas as they are written. An indented line has the reader's numbers filled in."""

    text: str

    def draw(self, room: Room) -> list[Text]:
        return [
            Text(x, room.palette.accent if x[:1] == " " else "") for x in self.text.splitlines()
        ]
