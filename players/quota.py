"""The best play against the adversary of §5, from the start or from any position."""

from collections.abc import Iterator, Sequence

from adversaries.lower_bound import LowerBound
from game.exact.vector import Vector
from game.optimum.best_completion import best_moves
from game.rules.bins import Bins
from game.rules.strategy import Player
from game.trees.weights import best_quotas


class Quota(Player):
    """Give every ending just enough usable bins, neediest first. This reaches par."""

    min_d = 2
    opponents = ("lower-bound", "yao")
    guarantee = "exactly par against lower-bound"
    source = "shows that Theorem 5.1's analysis is tight; not in the paper"

    def start(self) -> None:
        self.first: Vector | None = None
        self.item: Vector | None = None

    def place(self, item: Vector, bins: Bins) -> int:
        if item is not self.item:
            self.first, self.item = self.first or item, item
            self.moves = advise(self.first, item, bins)
        index, self.reason = next(self.moves)
        return index

    def explain(self) -> str:
        return self.reason


def advise(first: Vector, item: Vector, bins: Bins) -> Iterator[tuple[int, str]]:
    """The best moves from here to the end of this stage, each with its reason.

    `first` is the game's first item, which gives k away, and `item` waits for a bin.
    """
    adversary = LowerBound(k=first[1].denominator)
    adversary.d = len(first)
    opening, placed = adversary.plan(), sum(bin.count for bin in bins)
    if placed < opening.count:
        return _open(adversary, [bin.count for bin in bins], opening.count - placed)
    ending = next(stage for stage in opening.then if stage.vector == item)
    return _finish(item, bins, opening.count + ending.count - placed)


def _open(adversary: LowerBound, counts: Sequence[int], left: int) -> Iterator[tuple[int, str]]:
    endings = adversary.endings()
    order = sorted(range(len(counts)), key=lambda index: -counts[index])
    ratio, quotas = best_quotas(endings, [counts[index] for index in order], left)
    done = 0
    for need, n in quotas:
        name = next(ending.name for ending in endings if ending.need == need)
        reason = f"To hold {ratio} against {name}, {n} bins need {need} or more opening items."
        for rank in range(done, n):
            index, count = (order[rank], counts[order[rank]]) if rank < len(order) else (rank, 0)
            for _ in range(need - count):
                yield index, reason
        done = max(done, n)
    spare = max(done, len(counts))
    for index in range(spare, spare + left):
        yield index, f"Every quota for {ratio} is met, so this spare item gets its own bin."


def _finish(item: Vector, bins: Bins, left: int) -> Iterator[tuple[int, str]]:
    for index in best_moves(bins, item, left):
        useful = index == len(bins) or not bins[index].covered
        yield index, "This item finishes that bin." if useful else "No bin is left to finish."
