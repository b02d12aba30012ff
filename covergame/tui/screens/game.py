"""A live game, with a human on either side, on both, or on neither."""

from collections.abc import Callable
from dataclasses import replace
from typing import ClassVar, TypeVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.widgets import Input, Label, Static

from covergame.display.text import printable
from covergame.formats.typed import example_item, parse_item, parse_whole
from covergame.session.position import Position
from covergame.session.result import Result
from covergame.session.session import Session
from covergame.tui.screens.board import BoardScreen
from covergame.tui.screens.form import Form
from covergame.tui.screens.result import ResultScreen, Wish
from covergame.tui.widgets.item_field import ItemField
from game.errors import InputError
from game.play.history import Group

R = TypeVar("R")

_PLACING = ("place", "new_bin", "pattern", "play_out", "hint")
_GOALS = {
    (True, False): "Put each item in a bin. A bin is covered once every coordinate sums to 1.",
    (False, True): "Type items that leave the player with few covered bins, where OPT has many.",
    (True, True): "Type an item, and then pick its bin.",
    (False, False): "Space runs the game, → steps, and + and - set the speed.",
}


class GameScreen(BoardScreen[R]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "place", "place", tooltip="Put the item in the marked bin (or click it)"),
        Binding("n", "new_bin", "new bin", tooltip="Put the item in a new bin"),
        Binding("p", "pattern", "pattern", tooltip="Put many items in new bins of one size"),
        Binding("e", "play_out", "play out", tooltip="Have the rest of this phase played for you"),
        Binding("h", "hint", "hint", tooltip="Mark the best bin, and say why"),
        Binding("i", "type", "type", tooltip="Type an item"),
        Binding("s", "stop", "stop", tooltip="Stop sending items"),
        Binding("u", "undo", "undo", tooltip="Take back your last turn; a new move then branches"),
        Binding("r", "result", "result", tooltip="Show the result, once the game is over"),
    ]

    WISHES: ClassVar[tuple[Wish, ...]] = ()

    def __init__(self, session: Session, position: Position, goal: str = "") -> None:
        super().__init__()
        self.session, self.position = session, position
        self._places, self._sends = session.game.player is None, session.game.adversary is None
        self._goal = goal or _GOALS[self._places, self._sends]
        self._bin_size = "2"
        if not session.watched:  # the footer has room for the human's own keys only
            for key in ("left", "right", "space", "g"):
                bindings = self._bindings.key_to_bindings
                bindings[key] = [replace(binding, show=False) for binding in bindings[key]]

    def compose_entry(self) -> ComposeResult:
        if self._sends:
            example = f"{example_item(self.session.game.d)}   or   stop"
            field = ItemField(placeholder=example, compact=True)
            yield Static(classes="problem")
            yield Horizontal(Label("item "), field, id="entry")

    def on_mount(self) -> None:
        self.show(self.position)
        self.say(self.position.failure or self._goal)
        if self._sends:
            self.action_type()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action in _PLACING:
            return self._places
        if action in ("type", "stop"):
            return self._sends
        return self.position.over if action == "result" else True

    def show(self, position: Position, placing: bool = False) -> None:
        ended = position.over != self.position.over
        super().show(position, self._places)
        if ended:
            self.refresh_bindings()
        if self._sends and self._places:
            (self.bins if position.item else self.query_one(ItemField)).focus()

    def narration(self) -> dict[str, str]:
        preview = self.position.preview(self.bins.group) if self._places else ""
        return {"enter": preview, **super().narration()}

    @property
    def can_advance(self) -> bool:
        return super().can_advance or (self.session.watched and not self.position.over)

    def show_waiting(self) -> None:
        if self.playing:
            self.narrate()
        else:
            self.say("Still working: a strategy is slow, or the game is long. q quits.")

    def keep(self, position: Position) -> None:
        """Called on the game's own thread after each change."""

    def turn(
        self, change: Callable[[], str | None], then: Callable[[], None] | None = None
    ) -> None:
        """Change the game off the screen's thread, and show what came of it."""

        def work() -> tuple[str | None, Position]:
            remark, position = change(), self.session.position()
            self.keep(position)
            return remark, position

        def done(outcome: tuple[str | None, Position]) -> None:
            (remark, position), was_over = outcome, self.position.over
            self.show(position)
            if then:
                then()
            if remark and not position.failure:
                self.say(remark)
            if position.over and not was_over:
                self.finish()

        self.attempt(work, done)

    def finish(self) -> None:
        self.action_result()

    def seek(self, t: int) -> None:
        self.turn(lambda: self.session.seek(t))

    def action_undo(self) -> None:
        self.turn(self.session.undo)

    def action_place(self) -> None:
        self._place(self.bins.group)

    def on_bin_list_chosen(self) -> None:
        if self._places:
            self.action_place()

    def on_bin_list_moved(self) -> None:
        self.narrate()

    def action_new_bin(self) -> None:
        self._place(None)

    def _place(self, group: Group | None) -> None:
        def move_on() -> None:
            """From a bin just covered, to another like it, or else to a new bin."""
            if (now := self.bins.group) and now.covered and not (group and group.covered):
                self.bins.point_at(self.position.groups.row_like(group) if group else None)
                self.narrate()

        index = group.bin if group else self.position.groups.bins
        self.turn(lambda: self.session.place(index), move_on)

    def action_pattern(self) -> None:
        def read(size: str, count: str) -> tuple[int, int]:
            return parse_whole(size, "a bin's size"), parse_whole(count, "the number of items")

        def play(pattern: tuple[int, int] | None) -> None:
            if pattern:
                self._bin_size = str(pattern[0])
                self.turn(lambda: self.session.pattern(*pattern))

        fields = {
            "new bins of": self._bin_size,
            "for the next": str(min(self.position.left or 20, 10**6)),
        }
        self.app.push_screen(Form("Repeat a pattern of items", fields, read), play)

    def action_play_out(self) -> None:
        self.turn(self.session.play_out)

    def action_hint(self) -> None:
        def point(hint: tuple[int, str]) -> None:
            index, reason = hint
            row = self.position.groups.row_of(index)
            self.bins.point_at(row)
            self.say(f"Hint: {'a new bin' if row is None else 'the marked bin'}. {reason}")

        self.attempt(self.session.hint, point)

    def action_type(self) -> None:
        self.query_one(ItemField).focus()

    def action_stop(self) -> None:
        self.turn(self.session.stop)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        problem = self.query_one(".problem", Static)
        problem.update()
        if event.value.strip().lower() == "stop":
            self.turn(self.session.stop, event.input.clear)
            return
        try:
            item, count = parse_item(event.value, self.session.game.d)
        except InputError as error:
            problem.update(Text(printable(f"✘ {error}")))
        else:
            self.turn(lambda: self.session.send(item, count), event.input.select_all)

    def action_result(self) -> None:
        def open_result(result: Result) -> None:
            self.app.push_screen(ResultScreen(result, self.WISHES), self._grant)

        self.attempt(lambda: Result.of(self.position), open_result)

    async def _grant(self, wish: Wish | None) -> None:
        if wish:
            await self.run_action(wish)
