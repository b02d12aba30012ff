"""A widget that is a list of lines, cut to its width and never wrapped."""

from rich.style import Style
from rich.text import Text
from textual.strip import Strip
from textual.widget import Widget


class Panel(Widget):
    """Lines go straight to the screen: Textual's own text layout would double a step's time."""

    ALLOW_SELECT = False
    _drawn: tuple[object, list[Text]] | None = None

    def rows(self) -> list[Text]:
        raise NotImplementedError

    def redraw(self) -> None:
        self._drawn = None
        self.refresh()

    def render_line(self, y: int) -> Strip:
        state, width = (self.size, self.has_focus), self.size.width
        if self._drawn is None or self._drawn[0] != state:
            self._drawn = state, self.rows()
        row = self._drawn[1][y] if y < len(self._drawn[1]) else Text()
        row.truncate(max(width, 1), overflow="ellipsis")
        console = self.app.console
        strip = Strip(row.render(console)).adjust_cell_length(width, Style.null())
        return strip.apply_style(self.rich_style + console.get_style(row.style))
