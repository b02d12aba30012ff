"""One lesson, a page at a time."""

from collections.abc import Callable
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, VerticalScroll
from textual.widgets import Footer, Markdown, OptionList, Static

from covergame.display.text import printable
from covergame.lessons.course import LESSONS, Reader, Sheet
from covergame.session.position import Position
from covergame.session.result import Result
from covergame.session.session import Session
from covergame.tui.lessons.game import LessonGame
from covergame.tui.screens.page import Page
from covergame.tui.screens.result import ResultScreen
from game.play.record import Record

_DIALS = sorted({name for lesson in LESSONS for name in lesson.dials})
_PROMPTS = {
    "play": "Enter plays. → skips, and a stand-in plays for you.",
    "ask": "Predict: pick with ↑↓, and press Enter.",
    "try": "Pick one with ↑↓ and Enter. → goes on.",
}


class LessonScreen(Page[None]):
    CSS_PATH = "lessons.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "proceed", "go on", False, tooltip="Play this page's game, or go on"),
        Binding("left", "back", "back", priority=True, tooltip="Go back a page"),
        Binding("right", "forward", "next", priority=True, tooltip="Go on to the next page"),
        *(
            Binding(key, f"dial('{name}', {step})", show=False, tooltip=f"Turn {name} {way}")
            for name in _DIALS
            for key, step, way in ((name, 1, "up"), (name.upper(), -1, "down"))
        ),
        Binding("escape", "dismiss", "lessons", tooltip="Go to the list of lessons"),
    ]

    def __init__(self, reader: Reader) -> None:
        super().__init__()
        self.reader, self._dials, self._told = reader, dict[str, int](), ""

    def compose(self) -> ComposeResult:
        yield Horizontal(Static(id="title"), Static(id="move"), id="top")
        yield VerticalScroll(Markdown(open_links=False))
        yield Static(id="prompt")
        yield OptionList(id="choices", classes="menu")
        yield Footer(compact=True, show_command_palette=False)

    def on_mount(self) -> None:
        self._turn(lambda: None)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "dial" or parameters[0] in self._dials

    def show_waiting(self) -> None:
        self.query_one("#prompt", Static).update("Playing the games for this page…")

    def action_back(self) -> None:
        self._turn(self.reader.back)

    def action_forward(self) -> None:
        self._turn(self.reader.forward)

    def action_dial(self, name: str, steps: int) -> None:
        self._turn(lambda: self.reader.dial(name, steps))

    def action_proceed(self) -> None:
        if self.busy or self.reader.leaf.kind != "play":
            self.action_forward()
            return

        def begin() -> tuple[Session, Position, str]:
            session = (task := self.reader.task).begin()
            return session, session.position(), task.goal

        self.attempt(begin, lambda game: self.app.push_screen(LessonGame(*game), self._played))

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        if self.reader.leaf.kind == "ask":
            self._turn(lambda: self.reader.answer(event.option_index))
        elif self.reader.leaf.kind == "try":
            self.attempt(
                lambda: Result.of(self.reader.trial(event.option_index)),
                lambda result: self.app.push_screen(ResultScreen(result, ("go_on",))),
            )

    def _played(self, record: Record | None) -> None:
        if record is not None:
            self._turn(lambda: self.reader.played(record))

    def _turn(self, change: Callable[[], None]) -> None:
        def work() -> Sheet:
            change()
            return self.reader.sheet()

        self.attempt(work, self._show)

    def _show(self, sheet: Sheet) -> None:
        reader, lesson, self._dials = self.reader, self.reader.lesson, sheet.dials
        if reader.trouble and not self._told:
            self._told = printable(reader.trouble)
            self.notify(self._told, severity="warning", markup=False, timeout=15)
        if reader.finished:
            self.hand_back(None)
            return
        number = LESSONS.index(type(lesson)) + 1
        self.query_one("#title", Static).update(Text(f"Lesson {number}: {sheet.leaf.title}"))
        self.query_one("#move", Static).update(f"page {reader.page + 1} of {len(lesson.leaves)}")
        self.query_one(Markdown).update(sheet.markdown)
        dials = [
            f"{x} = {value:,}: {x} raises, {x.upper()} lowers." for x, value in sheet.dials.items()
        ]
        prompt = _PROMPTS.get(sheet.leaf.kind, "   ".join(dials) or "Enter goes on.")
        if sheet.leaf.name in lesson.games:
            prompt = "Enter plays again. → goes on with the game that you have."
        self.query_one("#prompt", Static).update(prompt)
        choices, text = self.query_one(OptionList), self.query_one(VerticalScroll)
        choices.clear_options().add_options(map(Text, sheet.choices))
        choices.display, choices.highlighted = bool(sheet.choices), 0
        text.scroll_home(animate=False)
        self.set_focus(choices if sheet.choices else text)
