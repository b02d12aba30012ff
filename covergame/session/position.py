"""One moment of a game, ready to be drawn. It never changes, so any thread may hold it."""

from dataclasses import dataclass

from covergame.display.text import opt_text, ratio_text
from covergame.session.prospects import Prospects
from game.exact.number_text import show
from game.exact.vector import Vector
from game.play.history import Group, Groups
from game.play.record import Record
from game.play.trace import Trace


@dataclass(frozen=True)
class Position:
    record: Record  # of at least `t` moves
    trace: Trace
    t: int  # moves made
    known: int  # moves that can be stepped through
    span: int  # moves on the chart's axis
    groups: Groups
    item: Vector | None  # the one that waits for a bin
    phase: str = ""  # where that item stands in its phase
    left: int | None = None  # items to come in this phase, with the waiting one
    over: bool = False
    player_says: str = ""
    adversary_says: str = ""
    failure: str = ""
    prospects: Prospects | None = None

    @property
    def covered(self) -> int:
        return int(self.trace.covered[self.t])

    @property
    def opt(self) -> tuple[int, int]:
        """The bounds on OPT of the items so far."""
        return int(self.trace.opt_lower[self.t]), int(self.trace.opt_upper[self.t])

    @property
    def opt_text(self) -> str:
        return opt_text(*self.opt)

    @property
    def ratio_text(self) -> str:
        return ratio_text(self.covered, *self.opt)

    @property
    def last_bin(self) -> int | None:
        return self.record.moves[self.t - 1] if self.t else None

    def preview(self, group: Group | None) -> str:
        """What the waiting item would do to a bin of this group, or to a new bin."""
        if self.item is None:
            return ""
        if group and group.covered:
            return f"Bin {group.bin:,} is covered already, so the item would be wasted there."
        load = group.load + self.item if group else self.item
        short = [f"x{j}" for j, x in enumerate(load, 1) if x < 1]
        where = ", ".join(short) if len(short) <= 4 else f"{len(short)} coordinates"
        name = f"Bin {group.bin:,}" if group else "A new bin"
        fate = f"short in {where}" if short else "covered ✔"
        if len(load) > 4:
            return f"{name} would be {fate}."
        return f"{name} would hold ({', '.join(map(show, load))}): {fate}."


def phase_text(name: str, done: int, count: int) -> str:
    return f"{name}: {done + 1:,} of {count:,}"
