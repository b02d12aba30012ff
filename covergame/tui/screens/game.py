"""A live game, with a human on either side, on both, or on neither."""

from collections.abc import Callable
from dataclasses import replace
from typing import ClassVar, TypeVar

from textual.app import ComposeResult
from textual.binding import ActiveBinding, Binding, BindingType
from textual.containers import Horizontal
from textual.widgets import Label

from covergame.formats.typed import parse_runs, parse_whole
from covergame.session.position import Position
from covergame.session.result import Result
from covergame.session.session import Session
from covergame.session.words import preview, standing
from covergame.tui.screens.board import NO_BRIEFING, BoardScreen, Briefing
from covergame.tui.screens.form import Form
from covergame.tui.screens.result import ResultScreen
from covergame.tui.widgets.endings_panel import EndingsPanel
from covergame.tui.widgets.item_field import STOP, ItemField
from covergame.tui.widgets.item_panel import ItemPanel
from covergame.tui.widgets.narration import Tone
from game.errors import InputError
from game.exact.vector import Vector

R = TypeVar("R")

_PLACING = ("choose", "place", "new_bin", "pattern", "play_out", "hint")
_COVERED = "A bin is covered once {} reaches the dotted rim."
_OPENINGS = {
    (True, False): "Press Enter to drop the item in the bin under ▼. ← → pick another bin.",
    (False, True): "You are the adversary. Pick or type items, and press Enter to send them.",
    (True, True): "Send an item with Enter, and then pick its bin with ← → and Enter.",
    (False, False): "Space runs the game, → steps, and + and - set the speed.",
}


class GameScreen(BoardScreen[R]):
    """A subclass may override `finish`, `reword` and `choices`."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("left", "choose(-1)", "pick", key_display="←→", tooltip="Pick a bin"),
        Binding("left", "sideways(-1)", "step", key_display="←→", tooltip="Step back and forward"),
        Binding("right", "choose(1)", show=False),
        Binding("right", "sideways(1)", show=False),
        Binding("enter", "place", "place", tooltip="Put the item in the marked bin (or click it)"),
        Binding("n", "new_bin", "new", tooltip="Put the item in a new bin"),
        Binding("p", "pattern", "many", tooltip="Put many items in new bins of one size"),
        Binding("e", "play_out", "play out", tooltip="Have the rest of this stage played for you"),
        Binding("h", "hint", "hint", tooltip="Mark the best bin, and say why"),
        Binding("i", "type", "items", tooltip="Pick or type an item"),
        Binding("enter", "type", show=False),
        Binding("s", "stop", "stop", tooltip="Stop sending items"),
        Binding("u", "undo", "undo", tooltip="Take back your last turn"),
        Binding(
            "b", "back_in_reach", "undo slip", tooltip="Go back to before the goal slipped away"
        ),
        Binding("comma", "step(-1)", "back", False, ",", tooltip="Step back one move"),
        Binding("full_stop", "step(1)", "redo", False, ".", tooltip="Redo a move taken back"),
        Binding("r", "result", "result", tooltip="Show the result, once the game is over"),
    ]

    def __init__(
        self, session: Session, position: Position, briefing: Briefing = NO_BRIEFING
    ) -> None:
        super().__init__(briefing)
        self.session, self.position = session, position
        self._places, self._sends = session.game.player is None, session.game.adversary is None
        self._bin_size = "2"
        self._field = ItemField(briefing.suggestions, session.game.d)
        self._in_reach = 0  # the last move seen with the goal in reach
        self._slipped = False  # whether it has been out of reach since

    @property
    def active_bindings(self) -> dict[str, ActiveBinding]:
        """The footer has room only for the keys that matter in this kind of game."""
        bindings = super().active_bindings
        quiet = {"u"} if self.session.watched else {"space", "g", "v"}
        if self.position.over or self._slipped or self.app.size.width < 64:
            quiet |= {"n", "p", "e", "h"}
        elif self.session.setup.items:
            quiet |= {"p", "e"}
        for key in quiet & bindings.keys():
            node, binding, enabled, tooltip = bindings[key]
            bindings[key] = ActiveBinding(node, replace(binding, show=False), enabled, tooltip)
        return bindings

    def compose_tray(self) -> ComposeResult:
        if self._sends:
            yield self._field.tray

    def compose_entry(self) -> ComposeResult:
        if self._sends:
            yield Horizontal(Label(" SEND ", classes="tag"), self._field, id="entry")

    def on_mount(self) -> None:
        self.show(self.position)
        if self._sends:
            self.action_type()

    def on_unmount(self) -> None:
        self.session.game.close()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action in ("hint", "play_out") and not self.session.setup.help:
            return False
        if action in _PLACING:
            return self._places
        if action in ("type", "stop"):
            return self._sends
        return {
            "result": self.position.over,
            "sideways": not self._places,
            "back_in_reach": self._can_go_back,
        }.get(action, True)

    @property
    def _can_go_back(self) -> bool:
        return self._places and self._slipped and self._in_reach < self.position.t

    def aim(self) -> tuple[int | None, Vector | None]:
        return (self.position.sensible_bin(), self.position.item) if self._places else super().aim()

    def show(self, position: Position) -> None:
        keys_before = self.position.over, self._slipped
        if not position.over:
            self._slipped = bool(position.setback)
            self._in_reach = self._in_reach if self._slipped else position.t
        super().show(position)
        if (position.over, self._slipped) != keys_before:
            self.refresh_bindings()
        if self._sends:
            self.bins.border_subtitle = standing(position)
            if self.has_class("-short"):  # the panel then has no lower edge
                self.bins.border_title = standing(position)
            self.on_input_changed()
        self.on_bins_panel_moved()
        if self._sends and self._places:
            (self.bins if position.item else self._field).focus()

    def news(self) -> tuple[str, Tone]:
        position, goal, (words, tone) = self.position, self.position.goal, super().news()
        if position.spent and self._places:
            return "No more bins can be finished. Enter throws the rest away.", tone
        if position.setback and self._places:
            return f"{words} Press b to undo the slip.", tone
        if words or position.over:
            return words, tone
        if not position.t:
            rule = _COVERED.format("every column" if position.record.d > 1 else "its load")
            return f"{_OPENINGS[self._places, self._sends]}\n{rule}", tone
        if self._sends and goal and goal.met_by(position.record):
            return "That meets the goal. Pick “stop” to win.", "good"
        return "", tone

    @property
    def can_advance(self) -> bool:
        return super().can_advance or (self.session.watched and not self.position.over)

    def show_waiting(self) -> None:
        slow = "Still working: a strategy is slow, or the game is long. q quits."
        self.say("" if self.playing else slow)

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
            if remark and not position.failure:
                self.say(remark)
            if then:
                then()
            if position.over and not was_over:
                self.finish()

        self.attempt(work, done)

    def finish(self) -> None:
        """Called each time that the game ends."""
        self.action_result()

    def reword(self, result: Result) -> Result:
        """The result as it is to be shown."""
        return result

    def choices(self, result: Result) -> list[Binding]:
        """The keys of the result screen. Their actions run on this screen."""
        return self.ways_back(result)

    def ways_back(self, result: Result) -> list[Binding]:
        undo = Binding("u", "undo", "undo", tooltip="Take back the last turn")
        back = Binding("b", "back_in_reach", "undo slip")
        return [back, undo] if self._can_go_back and not result.won else [undo]

    def seek(self, t: int) -> None:
        self.turn(lambda: self.session.seek(t))

    def action_undo(self) -> None:
        self.turn(self.session.undo)

    def action_back_in_reach(self) -> None:
        self.seek(self._in_reach)

    def action_choose(self, places: int) -> None:
        self.bins.move(places)

    def action_place(self) -> None:
        group = self.bins.group
        self._place(group.bin if group else self.position.groups.bins)

    def action_new_bin(self) -> None:
        self._place(self.position.groups.bins)

    def _place(self, index: int) -> None:
        count = self.position.left if self.position.spent else 1
        self.turn(lambda: self.session.place(index, count or 1))

    def on_bins_panel_chosen(self) -> None:
        if self._places:
            self.action_place()

    def on_bins_panel_moved(self) -> None:
        if self._places and (self.position.item or not self._sends):
            group, words = self.bins.group, preview(self.position, self.bins.group)
            self.bins.border_subtitle = words and f"Enter {words}"
            self.query_one(EndingsPanel).point_at(group.count if group else 0)

    def action_pattern(self) -> None:
        def read(size: str, count: str) -> tuple[int, int]:
            return parse_whole(size, "a bin's size"), parse_whole(count, "the number of items")

        def play(pattern: tuple[int, int] | None) -> None:
            if pattern:
                self._bin_size = str(pattern[0])
                self.turn(lambda: self.session.pattern(*pattern), self._point_at_a_fresh_bin)

        fields = {
            "items in each bin": self._bin_size,
            "items in all": str(min(self.position.left or 20, 10**6)),
        }
        self.app.push_screen(Form("Fill new bins, all alike", fields, read), play)

    def _point_at_a_fresh_bin(self) -> None:
        """The bins of a pattern are meant to stay as they are."""
        if not self.position.in_ending:
            self._point_at(None)

    def _point_at(self, bin: int | None) -> None:
        self.bins.point_at(bin)
        self.on_bins_panel_moved()

    def action_play_out(self) -> None:
        self.turn(self.session.play_out)

    def action_hint(self) -> None:
        def ask() -> tuple[int, str]:
            hint = self.session.hint()
            self.keep(self.position)  # the record notes the hint
            return hint

        def point(hint: tuple[int, str]) -> None:
            index, reason = hint
            self._point_at(index)
            self.say(f"Hint: {'the marked bin' if self.bins.group else 'a new bin'}. {reason}")

        self.attempt(ask, point)

    def action_type(self) -> None:
        self._field.focus()

    def action_other_keys(self) -> None:
        self.bins.focus()
        self.say("The keys below work now. Press i to pick or type items again.")

    def action_stop(self) -> None:
        self.turn(self.session.stop)

    def on_option_list_option_selected(self) -> None:
        self._field.action_pick(0)
        self.on_input_submitted()

    def on_input_changed(self) -> None:
        """Draw the item while it is typed."""
        try:
            typed = parse_runs(self._field.value, self.session.game.d)[0][0]
        except InputError:
            typed = None
        self.query_one(ItemPanel).show(self.position.item or typed)

    def on_input_submitted(self) -> None:
        if self._field.value.strip().lower() == STOP:
            self.action_stop()
            return
        try:
            runs = parse_runs(self._field.value, self.session.game.d)
        except InputError as error:
            self.report(str(error))
            return
        if self.visitor and self.session.t + sum(n for _, n in runs) > self.visitor.most_moves:
            self.report(f"a game here has at most {self.visitor.most_moves:,} items")
        else:
            self.turn(lambda: self.session.send_runs(runs), lambda: self._field.remember(runs))

    def action_result(self) -> None:
        def open_result(result: Result) -> None:
            result = self.reword(result)
            stem = self.session.setup.level.get("name", "covergame")
            screen = ResultScreen(result, self.choices(result), self.heading, stem)
            self.app.push_screen(screen, self._grant)

        self.attempt(lambda: Result.of(self.position), open_result)

    async def _grant(self, action: str | None) -> None:
        if action:
            await self.run_action(action)
