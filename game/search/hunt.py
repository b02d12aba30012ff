"""A search for the list on which a player does worst. The player is a black box."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import exp, inf
from random import Random

from game.errors import StrategyError
from game.exact.items import Items
from game.exact.runs import runs_text
from game.exact.vector import Vector
from game.limits import check_length
from game.optimum.solver.estimate import estimate
from game.optimum.upper_bounds import upper_bound
from game.play.game import Game
from game.rules.strategy import FixedList, Player

Runs = tuple[tuple[tuple[Fraction, ...], int], ...]
"""A list in phases: so many of this item, then so many of that."""

_MOST_PHASES = 4
_STEPS = 250  # of one descent, before the next starts afresh
_BOUNDARIES = [
    Fraction(text) for text in ("0", "1", "1/2", "1/3", "2/3", "1/4", "3/4", "1/5", "1/10")
]


@dataclass
class Hunt:
    """Annealing over lists of a few phases, with values on and just beside the boundaries.

    A list is scored over its witnessed OPT, so the player's true ratio is no higher.
    """

    new_player: Callable[[], Player]
    d: int
    min_opt: int
    seed: int

    def __post_init__(self) -> None:
        self.most = 6 * self.min_opt  # items in a phase
        check_length(_MOST_PHASES * self.most, self.d, "a hunt for this OPT")
        self.rng = Random(self.seed)
        eps = Fraction(1, 10 ** len(str(_MOST_PHASES * self.most)))  # all of them sum to under 1
        beside = [
            x + step for x in _BOUNDARIES for step in (-eps, eps, 2 * eps) if 0 < x + step < 1
        ]
        self.values = [*_BOUNDARIES, *beside]  # simplest first
        self.odds = [8 if min(x, 1 - x) <= eps else 1 for x in self.values]
        self.tried = 0
        self.best: Runs = (((Fraction(1),) * self.d, self.min_opt),)
        self.ratio: Fraction | float = inf
        self.consider(self.best, inf)

    def explore(self) -> Iterator[None]:
        """Try lists until the ratio is 0. Yields after each, so the caller decides how long."""
        while self.ratio:
            fresh = tuple(self._phase() for _ in range(self.rng.randint(1, 3)))
            runs, ratio = self.best if self.rng.random() < 0.2 else fresh, inf
            for _ in range(_STEPS):
                bar = ratio + self.rng.expovariate(50)  # a slightly worse list may pass
                if (found := self.consider(changed := self._mutate(runs), bar)) < inf:
                    runs, ratio = changed, float(found)
                yield
                if not self.ratio:
                    return

    def shrink(self) -> Iterator[None]:
        """Make the best list shorter and plainer, while the player does no better on it."""
        while True:
            for runs in self._simpler(self.best):
                ratio = self.consider(runs, self.ratio)
                if ratio < inf:
                    self.best = runs
                yield
                if ratio < inf:
                    break
            else:
                return

    def play(self, runs: Runs) -> Game:
        items = Items.of_runs([(Vector(item), count) for item, count in runs], self.d)
        try:
            game = Game(self.new_player(), FixedList(items), self.d, self.seed)
            game.play()
        except StrategyError as error:
            raise error.within(f"on {runs_text(runs)}") from None
        return game

    def consider(self, runs: Runs, bar: Fraction | float) -> Fraction | float:
        """The list's ratio if it is at most `bar`, and OPT is high enough; otherwise infinity."""
        self.tried += 1
        board = self.play(runs).board
        items = Items(board.items, self.d)
        upper = upper_bound(items)[0]
        if upper < self.min_opt or Fraction(board.covered, upper) > bar:
            return inf
        opt = max(estimate(items).covered, board.covered)
        if opt < self.min_opt or (ratio := Fraction(board.covered, opt)) > bar:
            return inf
        if ratio < self.ratio:
            self.best, self.ratio = runs, ratio
        return ratio

    def _value(self) -> Fraction:
        return self.rng.choices(self.values, self.odds)[0]

    def _phase(self) -> tuple[tuple[Fraction, ...], int]:
        common = self._value()  # in many dimensions, unrelated values would hardly ever fit
        item = tuple(common if self.rng.random() < 0.5 else self._value() for _ in range(self.d))
        return item, self.min_opt * self.rng.randint(1, 3)

    def _mutate(self, runs: Runs) -> Runs:
        rng, phases = self.rng, list(runs)
        item, count = phases[at := rng.randrange(len(phases))]
        move = rng.choices(
            ["value", "count", "add", "complete", "drop", "swap"], [6, 3, 1, 1, 1, 1]
        )[0]
        if move in ("add", "complete") and len(phases) < _MOST_PHASES:
            phase = self._phase() if move == "add" else (tuple(1 - x for x in item), count)
            phases.insert(rng.randint(0, len(phases)), phase)
        elif move in ("drop", "swap") and len(phases) > 1:
            del phases[at]
            if move == "swap":
                phases.insert(rng.randint(0, len(phases)), (item, count))
        elif move == "count":
            scaled = round(count * exp(rng.gauss(0, 0.4))) + rng.randint(-1, 1)
            count = rng.choice([scaled, scaled, rng.choice(phases)[1]])
            phases[at] = item, min(max(count, 1), self.most)
        else:
            j = rng.randrange(self.d)
            phases[at] = (*item[:j], self._value(), *item[j + 1 :]), count
        return tuple(phases)

    def _simpler(self, runs: Runs) -> Iterator[Runs]:
        for at in range(len(runs) if len(runs) > 1 else 0):
            yield runs[:at] + runs[at + 1 :]
        for at, ((one, n), (other, m)) in enumerate(pairwise(runs)):
            yield from ((*runs[:at], (item, n + m), *runs[at + 2 :]) for item in (one, other))
        if len(runs) > 1 and min(count for _, count in runs) > 1:
            yield tuple((item, count // 2) for item, count in runs)
            yield tuple((item, count - 1) for item, count in runs)
        for at, (item, count) in enumerate(runs):
            fewer = {self.min_opt, count // 2, count - count % 10, count - 1}
            phases = [(item, n) for n in sorted(fewer) if 0 < n < count]
            for j, x in enumerate(item):
                plainer = self.values[: self.values.index(x)] if x in self.values else self.values
                phases += [((*item[:j], y, *item[j + 1 :]), count) for y in plainer]
            yield from ((*runs[:at], phase, *runs[at + 1 :]) for phase in phases)
