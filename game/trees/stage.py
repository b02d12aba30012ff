"""Stages, and the endings that they lead to, each with its OPT."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache
from math import lcm

import numpy as np

from game.errors import InputError, at, brief
from game.exact.items import Items
from game.exact.vector import Vector, as_item
from game.limits import whole_number
from game.optimum.best_completion import copies_to_cover
from game.optimum.solver.estimate import estimate
from game.optimum.witness import Labels

Recipe = tuple[int, ...]
"""What one bin holds: how many items of each stage so far."""


@dataclass(frozen=True)
class Stage:
    """`count` copies of `item`, followed by one of the stages in `then`, or by the end.

    `recipe` is the witness for a game that ends here: how many items of each stage so far go
    into one of OPT's bins. For bins of several kinds it is a dict, with the number of bins for
    each recipe: `{(1, 1): 30, (2, 0): 5}`. Without it, the solver looks for a witness.
    """

    name: str
    item: Sequence[object] | None = None
    count: int = 0
    recipe: Sequence[int] | Mapping[Recipe, int] = ()
    then: Sequence["Stage"] = ()
    reason: str = ""
    vector: Vector | None = field(init=False, repr=False)

    def __post_init__(self) -> None:
        def counts(values: object) -> list[int]:
            if not isinstance(values, Iterable):
                raise InputError(f"stage {self.name}: a recipe is a list, not {brief(values)}")
            return [whole_number(n, f"stage {self.name}: a count") for n in values]

        [count], recipe = counts([self.count]), self.recipe
        if isinstance(recipe, Mapping):
            kinds = [tuple(counts(kind)) for kind in recipe]
            recipe = dict(zip(kinds, counts(recipe.values()), strict=True))
        else:
            recipe = counts(recipe)
        for key, value in (("name", str(self.name)), ("count", count), ("recipe", recipe)):
            object.__setattr__(self, key, value)
        if self.count and self.item is None:
            raise InputError(f"stage {self.name} has a count and no item")
        if not isinstance(self.then, Collection) or not all(
            isinstance(s, Stage) for s in self.then
        ):
            raise InputError(f"stage {self.name}: `then` must be a list of Stages")
        if len({stage.name for stage in self.then}) < len(self.then):
            raise InputError(f"two stages after {self.name} have the same name")
        with at(f"stage {self.name}"):
            object.__setattr__(self, "vector", as_item(self.item) if self.count else None)

    def longest(self) -> int:
        """The most items from here to an ending."""
        return self.count + max((stage.longest() for stage in self.then), default=0)


@dataclass(frozen=True)
class Ending:
    """One whole game of a staged adversary, from its first stage to a last."""

    path: tuple[Stage, ...]
    d: int
    effort: int = 1  # the solver's, should there be no recipe; with 0 there is then no witness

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

    @cached_property
    def witness(self) -> dict[Recipe, int]:
        """OPT's bins: how many there are of each recipe."""
        if self.path[-1].recipe:
            return witness_of(self.path)
        return self.solved[0] if self.effort else {}

    @cached_property
    def opt_lower(self) -> int:
        return sum(self.witness.values())

    @cached_property
    def opt_upper(self) -> int:
        if not self.path[-1].recipe and self.effort:
            return self.solved[1]
        unit, items = _over_one_denominator(item for item, _ in self.runs)
        upper = sum(count for _, count in self.runs)
        for column in zip(*items, strict=True):  # by volume and by count, for runs of any length
            runs = [(x, count) for x, (_, count) in zip(column, self.runs, strict=True) if x]
            fewest = -(-unit // max(column)) if runs else 1
            volume = sum(x * count for x, count in runs) // unit
            upper = min(upper, volume, sum(count for _, count in runs) // fewest)
        return upper

    @property
    def settled(self) -> bool:
        """Whether no other witness can have more bins."""
        return self.opt_lower == self.opt_upper

    @property
    def solved(self) -> tuple[dict[Recipe, int], int]:
        """The solver's witness and its upper bound on OPT, whatever the recipe says."""
        counts = tuple(stage.count for stage in self.path)
        return _solve(tuple(self.runs), counts, self.d, self.effort)


@lru_cache(maxsize=64)
def _solve(
    runs: tuple[tuple[Vector, int], ...], counts: tuple[int, ...], d: int, effort: int
) -> tuple[dict[Recipe, int], int]:
    solution = estimate(Items.of_runs(runs, d), effort)
    stages = np.split(solution.witness.labels + 1, np.cumsum(counts[:-1], dtype=int))
    held = [np.bincount(labels, minlength=solution.covered + 1)[1:].tolist() for labels in stages]
    return dict(Counter(zip(*held, strict=True))), solution.opt_upper


def endings_of(path: Sequence[Stage], d: int) -> list[Ending]:
    """Every way to go on from the last of these stages."""
    if not path[-1].then:
        return [Ending(tuple(path), d)]
    return [ending for stage in path[-1].then for ending in endings_of([*path, stage], d)]


def witness_of(path: Sequence[Stage]) -> dict[Recipe, int]:
    """The bins that the last stage's recipe makes, after checking that they are covered."""
    given, what = path[-1].recipe, f"the recipe of {path[-1].name}"
    sending = [depth for depth, stage in enumerate(path) if stage.vector is not None]
    unit, items = _over_one_denominator(s.vector for s in path if s.vector is not None)
    witness: Counter[Recipe] = Counter()
    for short in given if isinstance(given, Mapping) else [tuple(given)]:
        if len(short) > len(path):
            raise InputError(f"{what} has more numbers than there are stages")
        recipe = short + (0,) * (len(path) - len(short))
        parts = ([recipe[i] * x for x in item] for i, item in zip(sending, items, strict=True))
        if min(map(sum, zip(*parts, strict=True)), default=0) < unit:
            raise InputError(f"{what} does not cover a bin")
        most = min(stage.count // n for stage, n in zip(path, recipe, strict=True) if n)
        witness[recipe] += given[short] if isinstance(given, Mapping) else most
    for depth, stage in enumerate(path):
        if sum(recipe[depth] * bins for recipe, bins in witness.items()) > stage.count:
            raise InputError(f"{what} uses more items of {stage.name} than are sent")
    return dict(+witness)


def recipe_labels(path: Sequence[Stage]) -> Labels:
    """The witness that the last stage's recipe describes."""
    witness = witness_of(path)
    bins = np.arange(sum(witness.values()), dtype=np.int32)
    labels, start = np.full(sum(stage.count for stage in path), -1, np.int32), 0
    for depth, stage in enumerate(path):
        held = np.repeat(np.array([r[depth] for r in witness], int), list(witness.values()))
        labels[start : start + held.sum()] = np.repeat(bins, held)
        start += stage.count
    return labels


def _over_one_denominator(vectors: Iterable[Vector]) -> tuple[int, list[list[int]]]:
    items = list(vectors)
    unit = lcm(*(item.denominator for item in items))
    return unit, [[x * (unit // item.denominator) for x in item.numerators] for item in items]
