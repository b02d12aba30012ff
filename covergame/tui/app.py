"""The application: one first screen, the theme, the help and the command palette."""

import asyncio
import sys
from collections.abc import Callable, Iterable
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any, ClassVar

from textual import events
from textual.app import App, SystemCommand
from textual.binding import Binding, BindingType
from textual.screen import Screen
from textual.widget import Widget

from covergame.display.text import printable
from covergame.formats.storage import write_file
from covergame.tui.screens.help import HelpScreen
from covergame.tui.screens.page import Page
from game.errors import CoverGameError, InputError

_CATCH_UP = 50  # hundredths of a second that a key may wait for the one before


class CoverGameApp(App[str]):
    """Its result is a last line for the terminal."""

    TITLE = "covergame"
    CSS_PATH = "app.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("question_mark", "app.help", "help", tooltip="Show the help", key_display="?"),
        Binding("q", "app.quit", "quit", tooltip="Quit"),
        Binding("t", "app.switch_theme", "theme", False, tooltip="Switch between light and dark"),
        Binding("x", "app.export", "export", False, tooltip="Export this screen as SVG"),
        Binding("ctrl+c", "quit", show=False, priority=True),
    ]

    def __init__(self, first: Callable[[], Page[Any]]) -> None:
        super().__init__()
        self.HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (64, "-wide")]
        self.VERTICAL_BREAKPOINTS = [(0, "-short"), (18, "-tall"), (36, "-lofty")]
        self._first = first

    def on_mount(self) -> None:
        self.push_screen(self._first())

    async def on_event(self, event: events.Event) -> None:
        """Take keys strictly in order.

        Textual passes a key to the focused widget, and runs its binding when it has bubbled back.
        Keys typed quickly would overtake each other, and miss the dialog that the first opens.
        """
        if isinstance(event, events.Key) and not event.is_forwarded and self.app_focus:
            await self._catch_up()
            active = self.active_bindings.get(event.key)
            if active and await self.run_action(active.binding.action, active.node):
                return
        await super().on_event(event)

    async def _catch_up(self) -> None:
        for _ in range(_CATCH_UP):
            nodes = self.screen.walk_children(Widget, with_self=True)
            if all(node.is_mounted and not node.message_queue_size for node in nodes):
                return
            await asyncio.sleep(0.01)

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        for binding in screen.commands() if isinstance(screen, Page) else ():
            action = partial(self.run_action, binding.action, screen)
            title = f"{binding.description}: {binding.tooltip}"
            yield SystemCommand(title, f"key: {self.get_key_display(binding)}", action)

    def action_help(self) -> None:
        if isinstance(page := self.screen, Page):
            self.push_screen(HelpScreen(page.HELP, page.commands()))

    def action_switch_theme(self) -> None:
        self.theme = "textual-light" if self.current_theme.dark else "textual-dark"

    def action_export(self) -> None:
        path = next(p for n in count(1) if not (p := Path(f"covergame-{n}.svg")).exists())
        try:
            write_file(path, self.export_screenshot())
        except InputError as error:
            self.notify(printable(str(error)), severity="error", markup=False)
        else:
            self.notify(f"Exported as {path}")

    async def action_quit(self) -> None:
        words = [page.before_quit() for page in self.screen_stack if isinstance(page, Page)]
        self.exit("\n".join(filter(None, words)))


def require_terminal(command: str, instead: str) -> None:
    if not all(stream and stream.isatty() for stream in (sys.stdin, sys.stdout, sys.stderr)):
        raise InputError(f"`{command}` needs a terminal. Without one, try `covergame {instead}`.")


def launch(first: Callable[[], Page[Any]]) -> None:
    app = CoverGameApp(first)
    if words := app.run():
        print(printable(f"covergame: {words}"), file=sys.stderr)
    if app.return_code:
        raise CoverGameError("the screen stopped on an error of covergame's own, shown above")
