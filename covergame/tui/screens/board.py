"""The panels and the stepping keys that `play` and `replay` share."""

from time import monotonic
from typing import ClassVar, TypeVar

from rich.table import Column, Table
from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.widgets import Footer, Static

from covergame.display.text import plural, printable
from covergame.formats.typed import parse_whole
from covergame.session.position import Position
from covergame.session.setup import versus
from covergame.tui.screens.form import Form
from covergame.tui.screens.page import Page
from covergame.tui.widgets.bin_list import BinList
from covergame.tui.widgets.endings_panel import EndingsPanel
from covergame.tui.widgets.item_panel import ItemPanel
from covergame.tui.widgets.ratio_panel import RatioPanel
from game.limits import MAX_ITEMS

R = TypeVar("R")

_SPEEDS = (1, 2, 5, 10, 20, 50, 200, 1_000, 10_000, 100_000)  # moves a second
_TALL = 30  # rows; with fewer, a notice leaves room for one speaker
_FRAMES = 10  # a second, at most


class BoardScreen(Page[R]):
    AUTO_FOCUS = "BinList"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("left", "step(-1)", "back", tooltip="Step back one move"),
        Binding("right", "step(1)", "step", tooltip="Step forward one move"),
        Binding("space", "run", "run", tooltip="Run, or pause"),
        Binding("plus", "speed(1)", "faster", False, "+", tooltip="Run faster"),
        Binding("minus", "speed(-1)", "slower", False, "-", tooltip="Run slower"),
        Binding("g", "go_to", "go to", tooltip="Go to a move by its number"),
        Binding("home", f"step(-{MAX_ITEMS})", "start", False, tooltip="Go to the start"),
        Binding("end", f"step({MAX_ITEMS})", "end", False, tooltip="Go to the last move"),
    ]

    position: Position
    """Set by `show`, which a subclass calls when it is mounted."""

    def __init__(self) -> None:
        super().__init__()
        self.bins, self.playing, self._speed = BinList(), False, _SPEEDS.index(5)
        self._notice = Text()
        self._stepped = 0.0

    def seek(self, t: int) -> None:
        """Show the game after move t."""
        raise NotImplementedError

    def narration(self) -> dict[str, str]:
        """The lines under the panels, by who speaks."""
        return {"adversary": self.position.adversary_says, "player": self.position.player_says}

    def compose(self) -> ComposeResult:
        yield Horizontal(Static(id="title"), Static(id="move"), id="top")
        with Horizontal(id="panels"):
            yield Vertical(ItemPanel(), self.bins, id="left")
            yield Vertical(EndingsPanel(), RatioPanel(), id="right")
        yield Vertical(Static(id="notice"), Static(id="said"), id="narration")
        yield from self.compose_entry()
        yield Footer(compact=True, show_command_palette=False)

    def compose_entry(self) -> ComposeResult:
        """Any fields to type in."""
        yield from ()

    def on_mount(self) -> None:
        self._clock = self.set_interval(1 / _FRAMES, self._tick, pause=True)

    def on_resize(self) -> None:
        if hasattr(self, "position"):
            self.query_one(ItemPanel).show(self.position)
            self.query_one(EndingsPanel).show(self.position.prospects)

    def show(self, position: Position, placing: bool = False) -> None:
        self.position, record, groups = position, position.record, position.groups
        title = f"{versus(record.player, record.adversary)}  d={record.d}  seed={record.seed}"
        self.query_one("#title", Static).update(Text(printable(title)), layout=False)
        self.query_one(ItemPanel).show(position)
        self.query_one(EndingsPanel).show(position.prospects)
        self.query_one(RatioPanel).show(position)
        counts = f"{position.covered:,} covered, {groups.bins - position.covered:,} open"
        self.bins.show(f"Bins: {counts}", groups, record.d, position.item if placing else None)
        self.bins.point_at(None if position.last_bin is None else groups.row_of(position.last_bin))
        if self.playing and (position.over or position.failure or not self.can_advance):
            self._set_playing(False)
        self.say(position.failure, "bold red")

    def say(self, notice: str = "", style: str = "bold") -> None:
        """Put a line above the narration, until the next move."""
        self._notice = Text(printable(notice), style)
        self.narrate()

    def narrate(self) -> None:
        position, said = self.position, Table.grid(Column(style="dim", width=10), Column())
        lines = [(who, text) for who, text in self.narration().items() if text]
        cramped = bool(self._notice) and self.app.size.height < _TALL
        for who, text in lines[:1] if cramped else lines:
            said.add_row(who, Text(printable(text)))
        notice = self.query_one("#notice", Static)
        notice.update(self._notice)
        notice.display = bool(self._notice)
        self.query_one("#said", Static).update(said)
        self.query_one("#narration").set_class(bool(position.failure), "failed")
        move = f"move {position.t:,}" + f" of {position.known:,}" * (position.t < position.known)
        state = f"▶ {_SPEEDS[self._speed]:,}/s  " if self.playing else ""
        self.query_one("#move", Static).update("waiting…  " * self.busy + state + move)

    @property
    def can_advance(self) -> bool:
        return self.position.t < self.position.known

    def report(self, message: str) -> None:
        self._set_playing(False)
        self.say(message, "bold red")

    def action_step(self, moves: int) -> None:
        self._set_playing(False)
        self.seek(self.position.t + moves)

    def action_run(self) -> None:
        self._set_playing(not self.playing and self.can_advance)
        self.narrate()

    def action_speed(self, change: int) -> None:
        self._speed = min(max(self._speed + change, 0), len(_SPEEDS) - 1)
        self.say(f"Speed: {plural(_SPEEDS[self._speed], 'move')} a second.")

    def action_go_to(self) -> None:
        self._set_playing(False)
        form = Form("Go to", {"move": str(self.position.t)}, lambda t: parse_whole(t, "it", 0))
        self.app.push_screen(form, lambda t: None if t is None else self.seek(t))

    def _set_playing(self, playing: bool) -> None:
        self.playing = playing
        if playing:
            self._clock.resume()
        else:
            self._clock.pause()

    def _tick(self) -> None:
        speed = _SPEEDS[self._speed]
        due = speed >= _FRAMES or monotonic() - self._stepped > 1 / speed - 0.5 / _FRAMES
        if self.playing and due and self.is_active and not self.busy:
            self._stepped = monotonic()
            self.seek(self.position.t + max(speed // _FRAMES, 1))
