"""Where a human adversary types."""

from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.widgets import Input


class ItemField(Input):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "submit", "send (`stop` ends the game)"),
        Binding("escape", "screen.focus('BinList')", "to the keys: undo, quit"),
    ]

    def check_consume_key(self, key: str, character: str | None) -> bool:
        return character != "?" and super().check_consume_key(key, character)
