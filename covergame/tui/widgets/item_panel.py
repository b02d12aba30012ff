"""The item that waits for a bin."""

from rich.text import Text
from textual.widget import Widget

from covergame.text import printable
from covergame.tui.model.position import Position
from covergame.tui.widgets.bars import bar, coordinates, lines
from game.exact import show


class ItemPanel(Widget):
    position: Position | None = None

    def show(self, position: Position) -> None:
        self.position = position
        self.border_title = "Next item"
        self.border_subtitle = Text(printable(position.phase)) if position.phase else ""
        d = position.record.d
        self.styles.height = 2 + (d if d <= self.app.size.height // 6 else 2)
        self.refresh()

    def render(self) -> Text:
        if self.position is None:
            return Text()
        item, width = self.position.item, self.size.width
        if item is None:
            return Text("None: the game is over." if self.position.over else "None.", "dim")
        if len(item) > self.size.height:
            values = Text(", ".join(show(x) for x in item[:width]))
            return lines([coordinates(item, width), values], width)
        texts = [show(x, max(width // 3, 6)) for x in item]
        name, digits = len(f"x{len(item)}"), max(map(len, texts))
        rows = [
            Text(f"{f'x{j}':{name}} ") + bar(x, max(width - name - digits - 2, 2)) + f" {text}"
            for j, (x, text) in enumerate(zip(item, texts, strict=True), 1)
        ]
        return lines(rows, width)
