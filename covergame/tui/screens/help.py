"""The rules, and every key of the screen below."""

from collections.abc import Iterable
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.screen import ModalScreen
from textual.widgets import Markdown, Static

from covergame.tui.widgets.frame import plain


class HelpScreen(ModalScreen[None]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape,question_mark,q,enter", "dismiss")]

    def __init__(self, about: str, commands: Iterable[Binding], task: str) -> None:
        super().__init__()
        self._about, self._task_text = about, task
        self._commands = sorted(commands, key=lambda binding: not binding.show)

    def compose(self) -> ComposeResult:
        keys = [(self.app.get_key_display(b), b.tooltip) for b in self._commands]
        keys.append(("^p", "Search these commands"))
        rows = [Text.assemble((f"{key:>7}  ", "bold"), what) for key, what in keys]
        with VerticalScroll(classes="dialog") as box:
            box.border_title, box.border_subtitle = "Help", "↑↓ scroll · esc close"
            if self._task_text:
                yield Static(plain(f"{self._task_text}\n", "bold"))
            yield Markdown(self._about)
            yield Static(Text("\n").join(rows))
