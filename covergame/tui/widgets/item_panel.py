"""The item that waits for a bin."""

from rich.text import Text

from covergame.display.text import printable
from covergame.session.position import Position
from covergame.tui.widgets.bars import bar, coordinates
from covergame.tui.widgets.panel import Panel
from game.exact.number_text import show


class ItemPanel(Panel):
    position: Position | None = None

    def show(self, position: Position) -> None:
        self.position = position
        self.border_title = "Next item"
        self.border_subtitle = Text(printable(position.phase)) if position.phase else ""
        d = position.record.d
        self.styles.height = 2 + (d if d <= self.app.size.height // 6 else 2)
        self.redraw()

    def rows(self) -> list[Text]:
        if self.position is None:
            return []
        item, width = self.position.item, self.size.width
        if item is None:
            return [Text("No more items." if self.position.over else "None is waiting.", "dim")]
        if len(item) > self.size.height:
            values = Text(", ".join(show(x, 7) for x in item[:width]))
            return [coordinates(item, width), values]
        texts = [show(x, 9) for x in item]
        name, digits = len(f"x{len(item)}"), max(map(len, texts))
        return [
            Text(f"{f'x{j}':{name}} ") + bar(x, max(width - name - digits - 2, 2)) + f" {text}"
            for j, (x, text) in enumerate(zip(item, texts, strict=True), 1)
        ]
