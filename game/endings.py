"""The arithmetic of endings: their OPT, what a player can make of them, and what they prove."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import chain, repeat
from math import ceil, floor

import numpy as np

from game.bins import Bin, group_bins
from game.errors import InputError
from game.items import Items
from game.vector import Vector, as_item
from game.witness import Labels


@dataclass(frozen=True)
class Stage:
    """`count` copies of `item`, followed by one of the stages in `then`, or by the end.

    `recipe` is the witness for a game that ends here: how many items of each stage so far go
    into one of OPT's bins. Without it, the solver looks for a witness.
    """

    name: str
    item: Sequence[object] | None = None
    count: int = 0
    recipe: Sequence[int] = ()
    then: Sequence["Stage"] = ()
    reason: str = ""
    vector: Vector | None = field(init=False, repr=False)

    def __post_init__(self) -> None:
        if not all(isinstance(n, int) and n >= 0 for n in (self.count, *self.recipe)):
            raise InputError(f"stage {self.name}: count and recipe must be whole numbers, from 0")
        if self.count and self.item is None:
            raise InputError(f"stage {self.name} has a count and no item")
        if len({stage.name for stage in self.then}) < len(self.then):
            raise InputError(f"two stages after {self.name} have the same name")
        object.__setattr__(self, "vector", as_item(self.item) if self.count else None)

    def longest(self) -> int:
        """The most items from here to an ending."""
        return self.count + max((stage.longest() for stage in self.then), default=0)


@dataclass(frozen=True)
class Ending:
    """One whole game of a staged adversary, from its first stage to a last."""

    path: tuple[Stage, ...]
    d: int

    @property
    def name(self) -> str:
        return self.path[-1].name

    @cached_property
    def runs(self) -> list[tuple[Vector, int]]:
        return [(s.vector, s.count) for s in self.path if s.vector is not None]

    @cached_property
    def need(self) -> int | None:
        """The fewest items of the stage before that let this ending finish a bin, unaided."""
        last, before = self.path[-1], self.path[-2] if len(self.path) > 1 else None
        if before is None or before.vector is None:
            return None
        given = [last.count * x for x in last.vector] if last.vector else [Fraction(0)] * self.d
        return copies_to_cover(given, before.vector)

    @property
    def opt_lower(self) -> int:
        return self._opt[0]

    @property
    def opt_upper(self) -> int:
        return self._opt[1]

    @cached_property
    def _opt(self) -> tuple[int, int]:
        if not self.path[-1].recipe:
            return _solve(tuple(self.runs), self.d)
        upper = sum(count for _, count in self.runs)
        for j in range(self.d):  # `volume_bound` and `count_bound`, for runs of any length
            runs = [(item[j], count) for item, count in self.runs if item[j]]
            fewest = ceil(1 / max((x for x, _ in runs), default=Fraction(1)))
            volume = floor(sum(x * count for x, count in runs))
            upper = min(upper, volume, sum(count for _, count in runs) // fewest)
        return recipe_bins(self.path), upper


@lru_cache(maxsize=64)
def _solve(runs: tuple[tuple[Vector, int], ...], d: int) -> tuple[int, int]:
    from game.offline.quick import estimate

    solution = estimate(Items.of_runs(runs, d))
    return solution.covered, solution.opt_upper


def endings_of(path: Sequence[Stage], d: int) -> list[Ending]:
    """Every way to go on from the last of these stages."""
    if not path[-1].then:
        return [Ending(tuple(path), d)]
    return [ending for stage in path[-1].then for ending in endings_of([*path, stage], d)]


def recipe_bins(path: Sequence[Stage]) -> int:
    """How many bins the last stage's recipe makes, after checking that it covers one."""
    last = path[-1]
    if len(last.recipe) > len(path):
        raise InputError(f"the recipe of {last.name} has more numbers than there are stages")
    parts = [(s.vector, s.count, n) for s, n in zip(path, last.recipe, strict=False) if n]
    columns = zip(*([n * x for x in item] for item, _, n in parts if item), strict=True)
    if min(map(sum, columns), default=0) < 1:
        raise InputError(f"the recipe of {last.name} does not cover a bin")
    return min(count // n for _, count, n in parts)


def recipe_labels(path: Sequence[Stage]) -> Labels:
    """The witness that the last stage's recipe describes."""
    bins = recipe_bins(path)
    labels, start = np.full(sum(stage.count for stage in path), -1, np.int32), 0
    for stage, n in zip(path, path[-1].recipe, strict=False):
        labels[start : start + bins * n] = np.repeat(np.arange(bins, dtype=np.int32), n)
        start += stage.count
    return labels


def copies_to_cover(load: Sequence[Fraction], item: Vector) -> int | None:
    """How many copies of the item bring this load to 1 everywhere; None if none do."""
    gaps = [(1 - have, x) for have, x in zip(load, item, strict=True) if have < 1]
    if any(x == 0 for _, x in gaps):
        return None
    return max((ceil(gap / x) for gap, x in gaps), default=0)


def best_score(bins: Sequence[Bin], stage: Stage) -> int:
    """The most bins that can be covered once this stage has been sent."""
    covered = sum(bin.covered for bin in bins)
    if stage.vector is None:
        return covered
    return covered + sum(len(group) for _, group in _finishes(bins, stage.vector, stage.count))


def best_moves(bins: Sequence[Bin], item: Vector, count: int) -> Iterator[int]:
    """Where to put `count` copies of an item so as to cover the most bins."""
    finishes = _finishes(bins, item, count)
    useful = (index for cost, group in finishes for index in group for _ in range(cost))
    spare = count - sum(cost * len(group) for cost, group in finishes)
    return chain(useful, repeat(0, spare))


def _finishes(bins: Sequence[Bin], item: Vector, count: int) -> list[tuple[int, Sequence[int]]]:
    """The bins to finish, new ones included, as (copies for each, indices), cheapest first."""
    offers: list[tuple[int | None, Sequence[int]]] = [
        (copies_to_cover(bins[group[0]].load, item), group) for group in group_bins(bins)
    ]
    fresh = range(len(bins), len(bins) + count)
    offers.append((copies_to_cover([Fraction(0)] * len(item), item), fresh))
    taken = []
    for cost, group in sorted(((c, g) for c, g in offers if c), key=lambda offer: offer[0]):
        taken.append((cost, group[: count // cost]))
        count -= cost * len(taken[-1][1])
    return taken


@dataclass(frozen=True)
class Weighing:
    """Weights on the endings, summing to 1, under which no bins average more than `bound`."""

    bound: Fraction
    weights: dict[str, Fraction]


def weigh(endings: Sequence[Ending]) -> Weighing | None:
    """The proof of Theorem 5.1 of Alon et al., for any endings that follow one stage of N items.

    Take the endings in order of need, and weigh each by OPT times the rise in need. A bin with
    s items then adds at most s·V/N to the weighted ratio, where V is N over the sum of the
    weights, and all the bins together hold N.
    """
    scored = [(e.need, e) for e in endings if e.opt_lower]
    ranked = sorted(((n, e) for n, e in scored if n), key=lambda r: (r[0], not r[1].path[-1].count))
    ranked = [(n, e) for n, e in ranked if n <= e.path[-2].count]
    if not ranked:
        return None
    raw, before = dict.fromkeys((e.name for e in endings), 0), 0
    for need, ending in ranked:
        raw[ending.name], before = (need - before) * ending.opt_lower, need
    total = sum(raw.values())
    weights = {name: Fraction(weight, total) for name, weight in raw.items()}
    return Weighing(Fraction(endings[0].path[-2].count, total), weights)


def par(endings: Sequence[Ending]) -> Fraction | None:
    """The best ratio that whole bins can hold against all of these endings at once.

    None unless each ending has an exact OPT, and one item to finish each bin that can use it.
    """
    for ending in endings:
        *_, before, last = ending.path
        if not ending.need or not 0 < ending.opt_lower == ending.opt_upper or not before.vector:
            return None
        if last.vector is not None:
            cost = copies_to_cover([ending.need * x for x in before.vector], last.vector)
            if cost not in (0, 1) or last.count < ending.opt_lower:
                return None
    return best_quotas(endings, [], endings[0].path[-2].count)[0]


def best_quotas(
    endings: Sequence[Ending], counts: Sequence[int], left: int
) -> tuple[Fraction, list[tuple[int, int]]]:
    """The best ratio that `left` more opening items can give bins with these counts.

    `counts` is in falling order. With the ratio come its quotas, neediest first: (need, n) asks
    that each of the n fullest bins holds at least `need` items.
    """
    demands = sorted(((e.need or 0, e.opt_lower) for e in endings), reverse=True)

    def quotas(ratio: Fraction) -> list[tuple[int, int]]:
        return [(need, ceil(ratio * opt)) for need, opt in demands]

    def affordable(ratio: Fraction) -> bool:
        cost = done = 0
        for need, n in quotas(ratio):
            cost += need * max(0, n - done) - sum(min(c, need) for c in counts[done:n])
            done = max(done, n)
        return cost <= left

    best = Fraction(0)
    for _, opt in demands:  # the best ratio is a whole number of bins over some ending's OPT
        low, high = 0, opt
        while low < high:
            middle = (low + high + 1) // 2
            low, high = (middle, high) if affordable(Fraction(middle, opt)) else (low, middle - 1)
        best = max(best, Fraction(low, opt))
    return best, quotas(best)
