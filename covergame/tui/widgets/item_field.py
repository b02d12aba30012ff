"""Where a human adversary types an item, or picks one from a list."""

from collections.abc import Sequence
from typing import ClassVar

from rich.text import Text
from textual.binding import Binding, BindingType
from textual.widgets import Input, OptionList
from textual.widgets.option_list import Option

from covergame.formats.typed import Run, item_text
from game.exact.vector import Vector

STOP = "stop"
_KEYS = "?uqrvNOL"  # no item is written with these, so they keep their meaning as keys
_EARLIER = 6


class ItemField(Input):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "screen.pick(-1)", "pick", key_display="↑↓"),
        Binding("down", "screen.pick(1)", show=False),
        Binding("enter", "submit", "send"),
        Binding("escape", "screen.focus('BinsPanel')", "other keys"),
    ]

    def check_consume_key(self, key: str, character: str | None) -> bool:
        return (character or " ") not in _KEYS and super().check_consume_key(key, character)


class ItemTray(OptionList, can_focus=False):
    """Suggested items, then the latest ones sent, and `stop`. An entry's id is what it types."""

    BORDER_TITLE = "Pick with ↑↓, or type your own"

    def offer(self, suggested: Sequence[Run], sent: Sequence[Run]) -> None:
        notes = {item_text(*run): "" for run in suggested}
        for run in sent[-_EARLIER:]:
            notes.setdefault(item_text(*run), "sent before")
        notes[STOP] = "end the game"
        if list(notes) != [option.id for option in self.options]:
            chosen = self.highlighted_option.id if self.highlighted_option else None
            self.set_options(
                Option(Text.assemble(text, (f"  {note}", "dim")), text)
                for text, note in notes.items()
            )
            self.highlighted = list(notes).index(chosen) if chosen in notes else 0


def usual_items(d: int) -> list[Run]:
    """Something to start from: large items, crumbs, and items that lean to one side."""
    if d == 1:
        return [(Vector([size]), 4) for size in ("0.9", "0.5", "0.1")]
    first, rest = ["0.9", *["0.1"] * (d - 1)], ["0.1", *["0.9"] * (d - 1)]
    return [(Vector(sizes), 4) for sizes in (first, rest, ["0.9"] * d, ["0.1"] * d)]
