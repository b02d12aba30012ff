"""The item that waits for a bin."""

from rich.text import Text

from covergame.display.jars import Jar, amount, draw_jars
from covergame.display.jars_table import coordinates
from covergame.tui.widgets.canvas import Canvas
from game.exact.vector import Vector


class ItemPanel(Canvas):
    item: Vector | None = None

    def show(self, item: Vector | None) -> None:
        self.item = item
        self.redraw()

    def rows(self) -> list[Text]:
        item, (width, height), palette = self.item, self.size, self.palette
        if item is None:
            return [*[Text()] * (height // 2), Text("none".center(width), palette.muted)]
        if drawn := draw_jars([Jar.holding([item], look="item")], width, height, palette):
            return drawn
        values = [Text(f"x{j} {amount(x, 6)}") for j, x in enumerate(item[:height], 1)]
        return values if len(item) <= height else [coordinates(item, width, palette), *values]
