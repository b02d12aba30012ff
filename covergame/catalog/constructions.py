"""The built-in adversaries, each at the sizes that suit a hunt."""

from collections.abc import Iterable, Iterator
from copy import copy
from fractions import Fraction
from math import ceil

from covergame.catalog.entries import built_in
from covergame.catalog.make import make_adversary
from covergame.catalog.parameters import parameters_of
from game.errors import InputError
from game.play.match import Match
from game.rules.strategy import Adversary
from game.trees.staged_adversary import StagedAdversary

_SHORT, _LONGEST = 3_000, 50_000  # items
_SMALL_SIZES = range(1, 33)
_MULTIPLES = [Fraction(twelfths, 12) for twelfths in (3, 4, 6, 8, 12, 18, 24, 36, 48, 72, 96)]


def constructions(d: int, min_opt: int, seed: int) -> Iterator[tuple[str, Adversary]]:
    """Names and adversaries whose OPT can reach `min_opt`, those with stages first.

    Each whole-number parameter is varied in turn, while the others keep their defaults.
    """
    sizes = sorted({ceil(min_opt * multiple) for multiple in _MULTIPLES})
    staged: list[tuple[int, str, StagedAdversary]] = []
    plain = []
    for name, kind in built_in("adversary").items():
        for prefix in (f"{name}:{p.name}=" for p in parameters_of(kind) if p.kind is int):
            if issubclass(kind, StagedAdversary):
                staged += _staged(_series(prefix, sorted({*_SMALL_SIZES, *sizes}), d), min_opt)
            else:
                plain.append(_series(prefix, sizes, d))
    seen: set[object] = set()  # yao has the endings of lower-bound
    for _, name, tree in sorted(staged, key=lambda sized: sized[0]):
        endings = tree.endings()
        if any(len(ending.path) > 2 for ending in endings):  # too many to play them all
            yield name, tree
            continue
        for ending in endings:  # the one that it would pick need not be this player's worst
            if ending.opt_lower >= min_opt and tuple(ending.runs) not in seen:
                seen.add(tuple(ending.runs))
                forced = copy(tree)
                forced.ending, forced.adaptive = ending.name, False
                yield f"{name},ending={ending.name}", forced
    for series in plain:
        for _, name, adversary in series:
            game = Match(None, adversary, d, seed)
            game.play(lambda item, bins: 0)
            if (opt := game.record("", "").opt_lower) >= min_opt:
                yield name, adversary
            if opt > min_opt:
                break


def _series(prefix: str, sizes: list[int], d: int) -> Iterator[tuple[int, str, Adversary]]:
    """Length, name and adversary at each size that it accepts, for as long as the game grows."""
    last = 0
    for name in (f"{prefix}{size}" for size in sizes):
        try:
            length = Match(None, adversary := make_adversary(name), d).most_items
        except InputError:
            continue
        if length is None or not last < length <= _LONGEST:
            return
        yield (last := length), name, adversary


def _staged(
    series: Iterable[tuple[int, str, Adversary]], min_opt: int
) -> Iterator[tuple[int, str, StagedAdversary]]:
    """Every short game; and the first in which some ending, and every ending, has this OPT."""
    some = every = False
    for length, name, tree in series:
        if every and length > _SHORT:
            return
        assert isinstance(tree, StagedAdversary)
        opts = [ending.opt_lower for ending in tree.endings()]
        if max(opts) >= min_opt:
            if length <= _SHORT or not some or min(opts) >= min_opt:
                yield length, name, tree
            some, every = True, every or min(opts) >= min_opt
