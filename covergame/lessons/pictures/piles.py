"""A list being dealt into piles, with each item under its place in the list."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from rich.text import Text

from covergame.formats.typed import item_text
from covergame.lessons.pictures.room import Room
from game.exact.vector import Vector

_MARGIN = 13  # columns for a row's name


@dataclass(frozen=True)
class Piles:
    kinds: Mapping[str, Vector]  # by the mark that stands for each
    marks: str  # the list
    piles: Sequence[int]  # of the items dealt so far

    def draw(self, room: Room) -> list[Text]:
        pitch = min(max((room.width - _MARGIN) // len(self.marks) - 1, 2), 7)
        colours = {mark: room.palette.shades(i)[0] for i, mark in enumerate(self.kinds)}
        places: list[int | None] = [*self.piles, *[None] * (len(self.marks) - len(self.piles))]
        key = [
            Text.assemble((mark, colours[mark]), f" is {item_text(item)}")
            for mark, item in self.kinds.items()
        ]
        lines = [Text("    ").join(key)]
        for name, pile in (("to come", None), ("pile for x1", 0), ("pile for x2", 1)):
            line = Text(name.ljust(_MARGIN))
            for mark, place in zip(self.marks, places, strict=True):
                here = place == pile
                colour = colours[mark] if here else room.palette.line
                line.append((mark if here else "·").ljust(pitch), colour)
            lines += [*(Text() for _ in range(min(room.height // 7, 3))), line]
        return lines
