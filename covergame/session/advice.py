"""The best moves from a position, wherever they can be worked out at once."""

from collections.abc import Iterator, Sequence
from functools import cache
from math import lcm

from covergame.display.text import plural
from covergame.session.prospects import Scorer
from game.errors import CoverGameError
from game.exact.vector import Vector
from game.play.match import Match
from game.rules.bins import Bins
from game.rules.strategy import FixedList
from players.quota import best_ending, best_opening

_FEW = 24  # items left in a list, from which every way to place them may be tried
_MOST_POSITIONS = 15_000  # about a fifth of a second


def advice(
    game: Match, item: Vector, left: int, scorer: Scorer | None
) -> Iterator[tuple[int, str]] | None:
    """A bin and a reason for each of the `left` items of this phase, of which `item` is first."""
    if scorer is not None and not scorer.adversary.path[-1].then:
        return best_ending(item, game.bins, left)
    if scorer is not None and scorer.endings:
        moves = best_opening(scorer.endings, [bin.count for bin in game.bins], left)
        if scorer.counts_decide:
            return moves
        return ((index, "Only a rule of thumb is known here.") for index, _ in moves)
    if not (rest := _rest(game)):
        return None
    best: list[int] = []
    reached = game.board.covered
    try:
        while (line := _cover(game.bins, rest, reached + 1)) is not None:
            best, reached = line, reached + 1
    except _TooManyPositionsError:
        return None
    reason = f"From here, the best play ends with {plural(reached, 'covered bin')}."
    return ((index, reason) for index in best + [0] * len(rest))


def list_setback(game: Match, needed: int) -> str:
    """Why a fixed list can no longer give so many covered bins, if a short search shows that."""
    try:
        if game.bins and (rest := _rest(game)) and _cover(game.bins, rest, needed) is None:
            return f"The goal is out of reach: too little is left to cover {needed:,}."
    except _TooManyPositionsError:
        return ""
    return ""


class _TooManyPositionsError(CoverGameError):
    pass


def _rest(game: Match) -> Sequence[Vector]:
    """The items to come, if they are few and their order is fixed."""
    side, t = game.adversary, len(game.board.moves)
    if isinstance(side, FixedList) and type(side).items is FixedList.items:
        return side.list[t:] if len(side.list) - t <= _FEW else ()
    return ()


def _cover(bins: Bins, items: Sequence[Vector], target: int) -> list[int] | None:
    """Bins for the first of these items that bring the covered ones to `target`, if any do."""
    open_bins = {index: bin.load for index, bin in enumerate(bins) if not bin.covered}
    one = lcm(*(vector.denominator for vector in (*items, *open_bins.values())))
    sizes = [tuple(int(x * one) for x in item) for item in items]
    to_come = [[sum(xs) for xs in zip(*sizes[t:], strict=True)] for t in range(len(sizes))]
    empty = (one,) * len(items[0])
    Gap = tuple[int, ...]  # what a bin lacks in each coordinate

    @cache
    def search(t: int, gaps: tuple[Gap, ...], wanted: int) -> tuple[Gap, ...] | None:
        """The gaps of the bins to choose, from item t on."""
        if wanted <= 0:
            return ()
        if search.cache_info().misses > _MOST_POSITIONS:
            raise _TooManyPositionsError
        if len(sizes) - t < wanted:
            return None
        by_coordinate = zip(*gaps, *[empty] * wanted, strict=True)
        if any(
            sum(sorted(xs)[:wanted]) > x for xs, x in zip(by_coordinate, to_come[t], strict=True)
        ):
            return None
        for at, gap in enumerate((*gaps, empty)):
            after, others = _less(gap, sizes[t]), gaps[:at] + gaps[at + 1 :]
            kept = tuple(sorted((*others, after))) if any(after) else others
            if (line := search(t + 1, kept, wanted - (not any(after)))) is not None:
                return (gap, *line)
        return None

    gaps = {i: _less(empty, [int(x * one) for x in load]) for i, load in open_bins.items()}
    line = search(0, tuple(sorted(gaps.values())), target - (len(bins) - len(gaps)))
    if line is None:
        return None
    moves, opened = [], len(bins)
    for gap, size in zip(line, sizes, strict=False):
        index = next((i for i, other in gaps.items() if other == gap), opened)
        gaps[index], opened = _less(gap, size), max(opened, index + 1)
        moves.append(index)
    return moves


def _less(gap: Sequence[int], size: Sequence[int]) -> tuple[int, ...]:
    return tuple([max(x - y, 0) for x, y in zip(gap, size, strict=True)])
