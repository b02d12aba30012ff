"""A widget that is a list of lines, cut to its width and never wrapped."""

from rich.text import Text
from textual.strip import Strip
from textual.widget import Widget

from covergame.display.palette import Palette
from covergame.tui.theme import palette_of


class Canvas(Widget):
    """Lines go straight to the screen: Textual's own text layout would double a step's time."""

    ALLOW_SELECT = False
    _drawn: tuple[object, list[Strip]] | None = None

    @property
    def palette(self) -> Palette:
        return palette_of(self.app)

    def rows(self) -> list[Text]:
        raise NotImplementedError

    def redraw(self) -> None:
        self._drawn = None
        self.refresh()

    def render_line(self, y: int) -> Strip:
        state = self.size, self.has_focus, self.app.theme
        if self._drawn is None or self._drawn[0] != state:
            self._drawn = state, self._strips()
        strips = self._drawn[1]
        return strips[min(y, len(strips) - 1)]

    def _strips(self) -> list[Strip]:
        """The rows, and then one blank line that stands for all below them."""
        console, width, base = self.app.console, self.size.width, self.rich_style
        strips = []
        for row in (*self.rows(), Text()):
            row.truncate(max(width, 1), overflow="ellipsis", pad=True)
            strips.append(
                Strip(row.render(console)).apply_style(base + console.get_style(row.style))
            )
        return strips
