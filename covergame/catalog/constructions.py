"""The built-in adversaries, each at the sizes that suit a hunt."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from covergame.catalog.entries import built_in
from covergame.catalog.make import make_adversary
from covergame.catalog.parameters import parameters_of
from game.errors import InputError
from game.play.match import Match
from game.rules.strategy import Adversary
from game.trees.staged_adversary import StagedAdversary

SHORT, LONGEST = 3_000, 50_000  # items
_SMALL_SIZES = range(1, 33)
_MULTIPLES = [
    Fraction(x) for x in ("1/4", "1/3", "1/2", "2/3", "1", "3/2", "2", "3", "4", "6", "8")
]


class _Sized(NamedTuple):
    length: int
    name: str
    adversary: Adversary


def constructions(d: int, min_opt: int, seed: int) -> Iterator[tuple[str, Adversary]]:
    """Names and adversaries whose OPT can reach `min_opt`, those with stages first.

    A size is any whole-number parameter that changes the length of the game.
    """
    kinds = built_in("adversary")
    sizes = sorted({ceil(min_opt * multiple) for multiple in _MULTIPLES})
    staged, plain = [], []
    for name, kind in kinds.items():
        for key in (p.name for p in parameters_of(kind) if p.kind is int):
            if issubclass(kind, StagedAdversary):
                staged += _staged(_series(name, key, sorted({*_SMALL_SIZES, *sizes}), d), min_opt)
            else:
                plain.append(_series(name, key, sizes, d))
    for _, name, adversary in sorted(staged, key=lambda sized: sized.length):
        yield name, adversary
    for series in plain:
        for _, name, adversary in series:
            game = Match(None, adversary, d, seed)
            game.play(lambda item, bins: 0)
            opt = game.record("", "").opt_lower
            if opt >= min_opt:
                yield name, adversary
            if opt > min_opt:
                break


def _series(name: str, key: str, sizes: list[int], d: int) -> list[_Sized]:
    """The adversary at each size that it accepts. Just one, if they are all as long."""
    series = []
    for size in sizes:
        try:
            adversary = make_adversary(sized := f"{name}:{key}={size}")
            length = Match(None, adversary, d).most_items
        except InputError:
            continue
        if length is None or length > LONGEST:
            break
        series.append(_Sized(length, sized, adversary))
    return series[:1] if len({sized.length for sized in series}) == 1 else series


def _staged(series: list[_Sized], min_opt: int) -> Iterator[_Sized]:
    """Every short game; and the first in which some ending, and every ending, has this OPT."""
    some = every = False
    for sized in series:
        if every and sized.length > SHORT:
            return
        assert isinstance(sized.adversary, StagedAdversary)
        opts = [ending.opt_lower for ending in sized.adversary.endings()]
        if max(opts) >= min_opt:
            if sized.length <= SHORT or not some or min(opts) >= min_opt:
                yield sized
            some, every = True, every or min(opts) >= min_opt
