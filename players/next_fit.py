from game.exact.vector import Vector
from game.rules.bins import Bins
from game.rules.strategy import Player


class NextFit(Player):
    """Fill one bin until it is covered, then start the next."""

    guarantee = "at least q/2 − 1 bins for d=1; nothing for d ≥ 2"
    source = "Alon et al., Observation 4.1 (algorithm G)"

    def place(self, item: Vector, bins: Bins) -> int:
        new = len(bins)
        self.filling = new > 0 and not bins[-1].covered
        return new - 1 if self.filling else new

    def explain(self) -> str:
        if self.filling:
            return "The last bin was not covered yet, so it gets the item."
        return "No bin was waiting to be covered, so the item starts a new one."
