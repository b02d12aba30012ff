"""The application: one first screen, the theme, the help and the command palette."""

import sys
from collections.abc import Callable, Iterable
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any, ClassVar

from textual.app import App, SystemCommand
from textual.binding import Binding, BindingType
from textual.screen import Screen

from covergame.cli.output import warn
from covergame.storage import write_file
from covergame.text import printable
from covergame.tui.screens.help import HelpScreen
from covergame.tui.screens.page import Page
from game.errors import CoverGameError, InputError


class CoverGameApp(App[str]):
    """Its result is a last line for the terminal."""

    TITLE = "covergame"
    CSS_PATH = "app.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+c", "quit", show=False, priority=True)]

    def __init__(self, first: Callable[[], Page[Any]]) -> None:
        super().__init__()
        self.HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (64, "-wide")]
        self.VERTICAL_BREAKPOINTS = [(0, "-short"), (18, "-tall")]
        self._first = first

    def on_mount(self) -> None:
        self.push_screen(self._first())

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        for binding in screen.commands() if isinstance(screen, Page) else ():
            action = partial(self.run_action, binding.action, screen)
            yield SystemCommand(binding.tooltip, f"key: {self.get_key_display(binding)}", action)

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
        warn(words)
    if app.return_code:
        raise CoverGameError("the screen stopped on an error of covergame's own, shown above")
