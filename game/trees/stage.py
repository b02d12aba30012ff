"""Stages, and the endings that they lead to, each with its OPT."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache
from math import ceil, floor

import numpy as np

from game.errors import InputError
from game.exact.items import Items
from game.exact.vector import Vector, as_item
from game.limits import whole_number
from game.optimum.best_completion import copies_to_cover
from game.optimum.solver.estimate import estimate
from game.optimum.witness import Labels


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
        count, *recipe = (
            whole_number(n, f"stage {self.name}: a count") for n in (self.count, *self.recipe)
        )
        for key, value in (("name", str(self.name)), ("count", count), ("recipe", recipe)):
            object.__setattr__(self, key, value)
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
        for j in range(self.d):  # by volume and by count, for runs far too long to list
            runs = [(item[j], count) for item, count in self.runs if item[j]]
            fewest = ceil(1 / max((x for x, _ in runs), default=Fraction(1)))
            volume = floor(sum(x * count for x, count in runs))
            upper = min(upper, volume, sum(count for _, count in runs) // fewest)
        return recipe_bins(self.path), upper


@lru_cache(maxsize=64)
def _solve(runs: tuple[tuple[Vector, int], ...], d: int) -> tuple[int, int]:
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
