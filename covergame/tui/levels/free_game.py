"""A game that can be left for the menu, and kept in a file of the user's choice."""

from typing import ClassVar

from textual.binding import Binding, BindingType

from covergame.levels.save_file import SaveFile
from covergame.session.position import Position
from covergame.session.saves import Opened, SavedGame
from covergame.tui.screens.board import NO_BRIEFING, Briefing
from covergame.tui.screens.play import PlayScreen
from game.errors import InputError


class FreeGame(PlayScreen):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "leave", "menu", tooltip="Save the game, and go back to the menu")
    ]

    def __init__(
        self,
        opened: Opened,
        offer: list[SavedGame | InputError] | None = None,
        briefing: Briefing = NO_BRIEFING,
        save: SaveFile | None = None,
    ) -> None:
        super().__init__(opened, offer, briefing)
        self.save = save

    def successor(self, opened: Opened) -> PlayScreen:
        return FreeGame(opened, save=self.save)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "leave":
            return self not in self.app.screen_stack[:2]  # the first is Textual's own blank one
        return super().check_action(action, parameters)

    def keep(self, position: Position) -> None:
        super().keep(position)
        if self.save:
            self.save.offer(self.session.line, position.over)

    def action_leave(self) -> None:
        self.before_quit()
        self.app.pop_screen()
