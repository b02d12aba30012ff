"""What a human has to reach in a game."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil

from game.errors import Side
from game.play.record import Record


@dataclass(frozen=True)
class Goal:
    """A player needs at least this ratio, and an adversary at most, with OPT at least `min_opt`."""

    side: Side
    ratio: Fraction
    min_opt: int = 1

    def met_by(self, record: Record) -> bool:
        """Where OPT is an interval, every ratio that it allows must meet the goal."""
        if self.side == "player":
            return record.covered >= self.ratio * record.opt_upper
        enough = record.opt_lower >= self.min_opt
        return enough and record.covered <= self.ratio * record.opt_lower

    def bins_needed(self, opt: int) -> int:
        """The fewest covered bins that meet a player's goal."""
        return ceil(self.ratio * opt)
