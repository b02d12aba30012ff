"""A search for the list on which a player does worst. The player is a black box."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import inf
from random import Random

from game.errors import InputError, StrategyError
from game.exact.items import Items
from game.exact.number_text import show
from game.exact.runs import runs_of
from game.exact.vector import Vector
from game.optimum.solver.estimate import estimate
from game.optimum.solver.solution import Solution
from game.optimum.upper_bounds import upper_bound
from game.optimum.witness import Witness, keep_covered
from game.play.match import Match
from game.play.record import Record
from game.rules.strategy import Adversary, FixedList, Player, tossed_coins
from game.search.hunt_lists import Lists, Runs, length, list_text

SEARCH = "search"
"""The origin of a list that comes from no adversary and no file."""

_STEPS = 250  # of one descent, before the next starts afresh
_STRIDE = 200  # moves between two calls of `tick`


@dataclass(frozen=True)
class Find:
    """A list that counts. `ratio` is the mean over the seeds, and over the witnessed OPT."""

    runs: Runs
    ratio: Fraction
    solution: Solution
    first_game: Match
    origin: str


class Hunt:
    """Annealing over lists. The player's true ratio is never above the one that is found.

    The methods that yield do so before each list, so that the caller decides how long to go on.
    `tick` is called during games, and may raise to cut one short.
    """

    def __init__(
        self,
        new_player: Callable[[], Player],
        d: int,
        min_opt: int,
        seeds: Sequence[int],
        values: Iterable[Fraction] | None = None,
    ) -> None:
        self.new_player, self.d, self.min_opt, self.seeds = new_player, d, min_opt, seeds
        self.rng = Random(seeds[0])
        self.lists = Lists(d, min_opt, self.rng, values)
        self.tick: Callable[[], None] = lambda: None
        self.games = 0
        self.tossed_coins = False
        self._start: tuple[Runs, str] | None = None
        self._seen: set[Runs] = set()  # what adversaries have sent
        first = self._measure(self.lists.plainest(), inf, SEARCH)
        assert first
        self.best = first

    def begin_with(self, record: Record, origin: str) -> None:
        """Make this list the first to be changed. If its OPT is too low, its runs grow."""
        runs = _runs(record.items)
        if not runs:
            raise InputError("it has no items")
        for item, _ in runs:
            if values := self.lists.forbidden(item):
                number = record.items.index(Vector(item)) + 1
                raise InputError(f"item {number} has {show(values[0])}, which is not a given value")
        if 0 < record.opt_lower < self.min_opt:
            times = -(-self.min_opt // record.opt_lower)
            runs = tuple((item, count * times) for item, count in runs)
            self.consider(runs, self.best.ratio, origin)
        else:
            self.consider(runs, self.best.ratio, origin, record.witness)
        self._start = runs, origin

    def try_adversary(self, adversary: Adversary, name: str) -> None:
        """Each list that it sends this player, on any of the seeds, is then tried on all."""
        opening = Match(None, adversary, self.d, self.seeds[0]).next_item()
        if opening is None or self.lists.forbidden(opening):
            return
        for seed in self.seeds if adversary.adaptive else self.seeds[:1]:
            try:
                game = self._play(adversary, seed)
            except StrategyError as error:
                raise error.within(f"against {name}") from None
            record = game.record("", "", effort=0)
            runs = _runs(record.items)
            allowed = not any(self.lists.forbidden(item) for item, _ in runs)
            if allowed and runs not in self._seen:
                self._seen.add(runs)
                games = len(self.seeds) if self.tossed_coins else 1
                if record.covered <= self.best.ratio * record.opt_upper * games:
                    self.consider(runs, self.best.ratio, name, record.witness)
            if not self.tossed_coins:
                return

    def explore(self) -> Iterator[None]:
        """Try lists until the ratio is 0."""
        runs, origin = self._start or (self.lists.fresh(), SEARCH)
        longest = max(self.lists.longest, length(runs))
        while True:
            ratio = inf
            for step in range(_STEPS):
                if not self.best.ratio:
                    return
                yield
                changed = self.lists.changed(runs) if step else runs
                bar = ratio + self.rng.expovariate(50)  # a slightly worse list may pass
                if found := self.consider(changed, bar, origin):
                    runs, ratio = changed, float(found.ratio)
            if self.rng.random() < 0.2 and length(self.best.runs) <= longest:
                runs, origin = self.best.runs, self.best.origin
            else:
                runs, origin = self.lists.fresh(), SEARCH

    def shrink(self) -> Iterator[None]:
        """Make the best list shorter and plainer, while the player does no better on it."""
        while True:
            for runs in self.lists.plainer(self.best.runs):
                yield
                if found := self._measure(runs, self.best.ratio, self.best.origin):
                    self.best = found
                    break
            else:
                return

    def consider(
        self, runs: Runs, bar: Fraction | float, origin: str, witness: Witness | None = None
    ) -> Find | None:
        """Measure a list, and keep it if it is the worst so far, or as bad and shorter."""
        found = self._measure(runs, bar, origin, witness)
        if found and (found.ratio, length(runs)) < (self.best.ratio, length(self.best.runs)):
            self.best = found
        return found

    def settle(self) -> None:
        """Bound OPT for the best list as closely as `run` would."""
        best = self.best
        solution = _solve(self._items(best.runs), best.solution, best.first_game)
        ratio = best.ratio * best.solution.covered / solution.covered
        self.best = replace(best, ratio=ratio, solution=solution)

    def record(self, player: str, seed: int | None = None) -> Record:
        """The game on the best list: as it was hunted, or played anew with this seed."""
        best, game = self.best, self.best.first_game
        if seed is not None:
            game = self._play_list(best.runs, self._items(best.runs), seed)
        return game.record(player, list_text(best.runs), known=best.solution)

    def _measure(
        self, runs: Runs, bar: Fraction | float, origin: str, witness: Witness | None = None
    ) -> Find | None:
        """None if OPT is too low or the ratio above `bar`, which most lists show early."""
        items = self._items(runs)
        upper = upper_bound(items)[0]
        self.tick()
        if upper < self.min_opt:
            return None
        games = [self._play_list(runs, items, self.seeds[0])]
        seeds = self.seeds if self.tossed_coins else self.seeds[:1]
        covered = games[0].board.covered
        while len(games) < len(seeds) and Fraction(covered, len(seeds) * upper) <= bar:
            games.append(self._play_list(runs, items, seeds[len(games)]))
            covered += games[-1].board.covered
        if Fraction(covered, len(seeds) * upper) > bar:
            return None
        known = None if witness is None else Solution(witness, upper)
        solution = _solve(items, known, max(games, key=lambda game: game.board.covered))
        if solution.covered < self.min_opt:
            return None
        ratio = Fraction(covered, len(seeds) * solution.covered)
        return Find(runs, ratio, solution, games[0], origin) if ratio <= bar else None

    def _items(self, runs: Runs) -> Items:
        return Items.of_runs([(Vector(item), count) for item, count in runs], self.d)

    def _play_list(self, runs: Runs, items: Items, seed: int) -> Match:
        try:
            return self._play(FixedList(items), seed)
        except StrategyError as error:
            raise error.within(f"on {list_text(runs)}") from None

    def _play(self, adversary: Adversary, seed: int) -> Match:
        game = Match(player := self.new_player(), adversary, self.d, seed)
        self.games += 1
        while not game.over:
            game.play(moves=_STRIDE, progress=lambda moves: self.tick())
        self.tossed_coins = self.tossed_coins or tossed_coins(player)
        return game


def _solve(items: Items, known: Solution | None, game: Match) -> Solution:
    """The best of the known witness, the solver's, and the player's own bins."""
    if known and known.covered == known.opt_upper:
        return known
    solution = estimate(items, tighten=known is not None)  # too slow for every list
    if game.board.covered > solution.covered:
        solution = replace(solution, witness=keep_covered(items, game.board.moves))
    if known and known.covered > solution.covered:
        solution = replace(solution, witness=known.witness)
    return solution


def _runs(items: Items) -> Runs:
    return tuple((tuple(item), count) for item, count in runs_of(items))
