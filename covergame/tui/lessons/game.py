"""A game inside a lesson. Its result is the record, or None if it was left unfinished."""

from dataclasses import replace
from typing import ClassVar

from textual.binding import Binding, BindingType

from covergame.session.position import Position
from covergame.tui.screens.game import GameScreen
from game.play.record import Record


class LessonGame(GameScreen[Record | None]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "go_on", "lesson", False, tooltip="Go back to the lesson")
    ]
    WISHES = ("go_on", "undo")

    def show(self, position: Position, placing: bool = False) -> None:
        # The next page asks which ending comes, and the panel would give that away.
        super().show(replace(position, prospects=None) if self.session.until else position)

    def finish(self) -> None:
        if self.session.until:
            self.say("The opening is over. Enter goes on with the lesson, and u takes a turn back.")
        else:
            super().finish()

    def action_place(self) -> None:
        if self.position.over:
            self.action_go_on()
        else:
            super().action_place()

    def action_go_on(self) -> None:
        self.dismiss(self.position.record if self.position.over else None)
