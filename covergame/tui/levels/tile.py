"""One level on the map."""

from dataclasses import dataclass

from rich.text import Text
from textual import events
from textual.message import Message
from textual.widget import Widget

from covergame.display.text import printable
from covergame.formats.levels import Level
from covergame.levels.progress import Badge

SIGNS: dict[Badge, str] = {"new": "", "tried": "◐", "done": "✔", "star": "★"}
_WORDS: dict[Badge, str] = {"new": "", "tried": "tried", "done": "done", "star": "no help"}


class Tile(Widget, can_focus=True):
    @dataclass
    class Chosen(Message):
        level: Level

    def __init__(self, level: Level, number: int) -> None:
        super().__init__()
        self.level, self.number = level, number
        self.badge: Badge = "new"

    def mark(self, badge: Badge) -> None:
        self.badge = badge
        self.set_classes(badge)
        self.border_title = str(self.number)
        self.border_subtitle = f"{SIGNS[badge]} {_WORDS[badge]}".strip()
        self.refresh()

    def render(self) -> Text:
        title = printable(self.level.title)
        if not self.styles.gutter.height:  # no border, which would carry the number and the sign
            return Text(f"{SIGNS[self.badge] or self.number:>2} {title}")
        return Text(title)

    def on_mouse_move(self) -> None:
        self.focus(scroll_visible=False)

    def on_click(self, event: events.Click) -> None:
        self.post_message(self.Chosen(self.level))
