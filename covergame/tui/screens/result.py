"""The end of a game: the score, the reason, and the player's bins beside OPT's."""

from typing import ClassVar, Literal

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.widgets import Footer, Static

from covergame.display.text import printable
from covergame.session.result import Result
from covergame.session.setup import HUMAN, versus
from covergame.tui.screens.page import Page
from covergame.tui.widgets.bin_list import BinList
from covergame.tui.widgets.endings_panel import EndingsPanel
from covergame.tui.widgets.ratio_panel import RatioPanel

Wish = Literal["undo", "again", "new_game", "learn", "go_on"]
"""What the user wants next. Each is an action of the screen below."""


class ResultScreen(Page[Wish | None]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "dismiss", "back", tooltip="Go back"),
        Binding("enter", "dismiss('go_on')", "go on", tooltip="Go on with the lesson"),
        Binding("u", "dismiss('undo')", "undo", tooltip="Take back the last turn"),
        Binding("a", "dismiss('again')", "again", tooltip="Play again, with the next seed"),
        Binding("N", "dismiss('new_game')", "new game", tooltip="Set up a new game"),
        Binding("L", "dismiss('learn')", "learn why", tooltip="Open the lessons"),
    ]

    def __init__(self, result: Result, wishes: tuple[Wish, ...] = ()) -> None:
        super().__init__()
        self.result, self._wishes = result, wishes

    def compose(self) -> ComposeResult:
        result, record = self.result, self.result.position.record
        title = f"Result: {versus(record.player, record.adversary)}  d={record.d}"
        yield Horizontal(Static(Text(printable(title)), id="title"), id="top")
        remarks = printable("".join(f"\n{line}" for line in result.remarks()))
        yield Static(Text.assemble((printable(result.score), "bold"), remarks), id="verdict")
        yield Horizontal(EndingsPanel(), RatioPanel(), id="review")
        yield Horizontal(BinList(id="own"), BinList(id="best"), id="panels")
        yield Footer(compact=True, show_command_palette=False)

    def on_mount(self) -> None:
        position, d = self.result.position, self.result.position.record.d
        whose = "Your bins" if position.record.player == HUMAN else "The player's bins"
        own = f"{whose}: {position.covered:,} covered"
        self.query_one(EndingsPanel).show(position.prospects)
        self.query_one(RatioPanel).show(position)
        self.query_one("#own", BinList).show(own, position.groups, d)
        self.query_one("#best", BinList).show(self.result.best_title, self.result.best, d)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "dismiss" or not parameters or parameters[0] in self._wishes
