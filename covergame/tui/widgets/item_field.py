"""Where a human adversary types."""

from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.widgets import Input


class ItemField(Input):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "submit", "send"),
        Binding("escape", "screen.focus('BinList')", "leave the field, for undo and quit"),
    ]

    def check_consume_key(self, key: str, character: str | None) -> bool:
        return character != "?" and super().check_consume_key(key, character)
