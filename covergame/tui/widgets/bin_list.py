"""The bins, a row for each group of equal ones. Only the visible rows are worked out."""

from typing import ClassVar

from rich.text import Text
from textual import events
from textual.binding import Binding, BindingType
from textual.message import Message

from covergame.tui.widgets.bars import coordinates, heading
from covergame.tui.widgets.panel import Panel
from game.exact.vector import Vector
from game.play.history import Group, Groups


class BinList(Panel, can_focus=True):
    """While there is an item to place, a first row stands for a new bin."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "move(-1)", "up", show=False),
        Binding("down", "move(1)", "down", show=False),
        Binding("pageup", "page(-1)", "page up", show=False),
        Binding("pagedown", "page(1)", "page down", show=False),
    ]

    class Moved(Message):
        """The cursor is on another row."""

    class Chosen(Message):
        """The cursor's row was clicked."""

    groups: Groups | None = None
    item: Vector | None = None
    d = 1
    _cursor = _top = 0

    def show(self, title: str, groups: Groups, d: int, item: Vector | None = None) -> None:
        self.border_title, self.groups, self.d, self.item = title, groups, d, item
        self._go(self._cursor)

    def point_at(self, row: int | None) -> None:
        """Put the cursor on a group's row; or, for None, on the first row."""
        self._go(0 if row is None else row + self._extra)

    @property
    def group(self) -> Group | None:
        """The group under the cursor; None for a new bin."""
        row = self._cursor - self._extra
        return self.groups[row] if self.groups and row >= 0 else None

    def action_move(self, rows: int) -> None:
        self._go(self._cursor + rows)
        self.post_message(self.Moved())

    def action_page(self, pages: int) -> None:
        self.action_move(pages * self._visible)

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if offset is None or not offset.y or (row := self._top + offset.y - 1) >= self._length:
            return
        if row == self._cursor:
            self.post_message(self.Chosen())
        else:
            self.action_move(row - self._cursor)

    def on_mouse_scroll_down(self) -> None:
        self.action_move(1)

    def on_mouse_scroll_up(self) -> None:
        self.action_move(-1)

    def on_resize(self) -> None:
        self._go(self._cursor)

    def rows(self) -> list[Text]:
        if self.groups is None:
            return []
        shown = range(self._top, min(self._top + self._visible, self._length))
        groups = {row: self.groups[row - self._extra] for row in shown if row >= self._extra}
        names = {row: f"#{g.bin}" if g.size == 1 else f"×{g.size:,}" for row, g in groups.items()}
        first = max([4, *map(len, names.values())])
        second = max([5, *(len(f"{g.count:,}") + 2 * self._extra for g in groups.values())])
        width = max(self.size.width - first - second - 4, 1)
        rows = [Text(f"  {'bins':{first}} {'items':>{second}} {heading(self.d, width)}", "dim")]
        for row in shown:
            here = row == self._cursor
            item = self.item if here else None
            if group := groups.get(row):
                label = f"{'✔' if group.covered else ' '}{names[row]:{first}} "
                count = f"{group.count:,}" + ("+1" if item else "  " * self._extra)
                label += count.rjust(second)
                loads = coordinates(group.load, width, item)
            else:
                label = f" {'new bin':{first + second + 1}}"
                loads = coordinates(Vector([0] * self.d), width, item) if item else Text()
            style = "bold reverse" if here and self.has_focus else "bold" if here else ""
            rows.append(Text.assemble((f"{'▸' if here else ' '}{label}", style), " ", loads))
        return rows

    @property
    def _extra(self) -> int:
        return int(self.item is not None)

    @property
    def _length(self) -> int:
        return self._extra + len(self.groups or ())

    @property
    def _visible(self) -> int:
        return max(self.size.height - 1, 1)

    def _go(self, row: int) -> None:
        rows, visible = self._length, self._visible
        self._cursor = cursor = max(min(row, rows - 1), 0)
        self._top = max(min(self._top, cursor, rows - visible), cursor - visible + 1, 0)
        self.border_subtitle = f"row {cursor + 1:,} of {rows:,}" if rows > visible else ""
        self.redraw()
