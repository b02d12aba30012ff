"""The ratio trace: covered bins and the bounds on OPT of the first t items, for every t."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby, islice

import numpy as np
from numpy.typing import ArrayLike

from game.board import Board
from game.endings import copies_to_cover
from game.items import Ints, Items


@dataclass(frozen=True, eq=False)
class Trace:
    """Three arrays, indexed by the number of moves made, from 0."""

    covered: Ints
    opt_lower: Ints
    opt_upper: Ints

    def ratios(self, t: int) -> tuple[Fraction, Fraction] | None:
        """The ends of the ratio after t moves; None while OPT may be 0."""
        covered, lower, upper = int(self.covered[t]), int(self.opt_lower[t]), int(self.opt_upper[t])
        return (Fraction(covered, upper), Fraction(covered, lower)) if lower else None


def trace_of(
    items: Items, covered_at: Sequence[int], witnesses: Iterable[ArrayLike], low: int, high: int
) -> Trace:
    """The trace of a game whose OPT ends between `low` and `high`.

    Each witness is given by the moves at which its bins are covered: the bins that it has
    covered by move t are a witness for the first t items.
    """
    n, grid = len(items), items.grid

    def running(times: ArrayLike) -> Ints:
        return np.cumsum(np.bincount(np.asarray(times, np.int64), minlength=n + 1))

    covered = running(covered_at)
    lower, upper = covered.copy(), np.minimum(np.arange(n + 1), high)
    for column in grid.high.T:
        np.minimum(upper[1:], np.cumsum(column) // grid.unit, out=upper[1:])
    for times in witnesses:
        np.maximum(lower, running(times), out=lower)
    _tighten_two_runs(items, lower, upper)
    if not np.array_equal(lower, upper):  # a witness for the whole list says little of its start
        np.maximum(lower, running(Board.next_fit(items.d, items).covered_at), out=lower)
    return Trace(covered, np.minimum(lower, low), upper)


def _tighten_two_runs(items: Items, lower: Ints, upper: Ints) -> None:
    """Bounds while the list is t copies of an item a, then s of an item b: exact for §5's games.

    Say `alone` copies of a cover a bin, and so do `need` copies with one b. Those two kinds of
    bin are a witness. If no number of b's helps more than one does, nothing is better: a covered
    bin then either holds a b and `need` a's, or holds `alone` a's.
    """
    runs = [(item, sum(1 for _ in run)) for item, run in islice(groupby(items), 2)]
    alone = copies_to_cover([Fraction(0)] * items.d, runs[0][0]) if runs else None
    if alone is None:
        return
    a, t = runs[0]
    lower[: t + 1] = upper[: t + 1] = np.arange(t + 1) // min(alone, t + 1)
    if len(runs) == 1:
        return
    b, most = runs[1]
    need = copies_to_cover(b, a)
    if not need or need > t:
        return
    s = np.minimum(np.arange(1, most + 1), t // need)
    opt = s + (t - s * need) // min(alone, t + 1)
    span = slice(t + 1, t + most + 1)
    np.maximum(lower[span], opt, out=lower[span])
    if copies_to_cover([most * x for x in b], a) == need:
        upper[span] = opt
