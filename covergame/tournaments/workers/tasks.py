"""What a worker does: examine a strategy, or play a game. Only here does users' code run."""

import hashlib
import pickle
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import Any

from covergame.catalog.data_files import InstanceFile
from covergame.catalog.entries import built_in
from covergame.catalog.make import default_d, make_adversary, make_player
from covergame.formats import records
from covergame.formats.instances.options import FileOptions
from covergame.tournaments.entrants import Blueprint, StrategyFacts
from covergame.tournaments.game_result import GameResult
from covergame.tournaments.pickling import defining_modules
from covergame.tournaments.sources import digest, file_digest
from covergame.tournaments.workers.isolation import isolated, portable
from covergame.tournaments.workers.worker_loop import Clock
from game.errors import CoverGameError, IllegalMoveError, InputError, NotApplicableError
from game.exact.items import Items
from game.limits import MAX_PROOF_DIMENSIONS
from game.optimum.solver.solution import Solution
from game.play.game import Game
from game.play.record import Record
from game.rules.faults import describe, running_strategy
from game.rules.strategy import Adversary, FixedList, tossed_coins
from game.trees.staged_adversary import StagedAdversary

KnownOpt = tuple[str, Solution]
"""A digest of a list, and what the solver found for that list."""


@dataclass(frozen=True)
class ExamineTask:
    """Make a strategy once, to learn about it. Returns an InputError if its name is at fault."""

    blueprint: Blueprint
    dimensions: Sequence[int]
    loading: float

    def __call__(self, clock: Clock) -> StrategyFacts | InputError:
        clock(None if self.blueprint.options else self.loading)
        try:
            with isolated(self.blueprint):
                return self._facts(_make(self.blueprint))
        except BaseException as error:
            failure = _failure(error, self.blueprint.side, self.blueprint)
            if isinstance(error, InputError) or self.blueprint.options:
                return InputError(failure.error)
            return StrategyFacts(failure)

    def _facts(self, strategy: Any) -> StrategyFacts:
        facts = StrategyFacts(guarantee=str(strategy.guarantee), source=str(strategy.source))
        if not self.blueprint.pickled:
            paths = [Path(str(module.__file__)) for module in defining_modules(strategy)]
            facts.code = digest(*sorted(file_digest(path) for path in paths if path.is_file()))
        if isinstance(strategy, Adversary):
            facts.adaptive = bool(strategy.adaptive)
        if self.blueprint.options or isinstance(strategy, FixedList):
            facts.own_d = default_d(strategy)
            facts.notes = strategy.notes if isinstance(strategy, InstanceFile) else ()
        elif type(strategy) in built_in("adversary").values():
            for d in self.dimensions:
                _try_dimension(strategy, d, facts)
            if len(facts.refusals) == len(self.dimensions):
                raise InputError(facts.refusals[self.dimensions[0]])
        return facts


def _try_dimension(adversary: Adversary, d: int, facts: StrategyFacts) -> None:
    try:
        Game(None, adversary, d)
    except NotApplicableError:
        return
    except InputError as error:
        facts.refusals[d] = str(error)
        return
    if not isinstance(adversary, StagedAdversary) or adversary.ending or d > MAX_PROOF_DIMENSIONS:
        return
    if (bound := adversary.bound()) is not None:
        facts.bounds[d] = bound


@dataclass(frozen=True)
class PlayReply:
    result: GameResult
    known: KnownOpt | None = None  # if the solver had to work
    record: bytes = b""


@dataclass(frozen=True)
class PlayTask:
    """One game, played as `covergame run` plays it."""

    player: Blueprint
    adversary: Blueprint
    d: int
    seed: int
    effort: int
    timeout: float
    loading: float
    known: KnownOpt | None = None
    record_as: tuple[str, str] | None = None  # to get the record too: the names to put in it

    def __call__(self, clock: Clock) -> PlayReply:
        making: str | None = "player"
        try:
            with isolated(self.player, self.adversary):
                clock(self.loading)
                player, making = _make(self.player), "adversary"
                if self.adversary.options:
                    clock(None)
                adversary, making = _make(self.adversary), None
                return self._play(player, adversary, clock)
        except BaseException as error:  # a strategy may raise KeyboardInterrupt itself
            return PlayReply(_failure(error, making, self.player, self.adversary))

    def _play(self, player: Any, adversary: Any, clock: Clock) -> PlayReply:
        names = self.record_as or ("", "")
        clock(self.timeout)
        began = perf_counter()
        game = Game(player, adversary, self.d, self.seed)
        game.play()
        seconds, record = perf_counter() - began, game.record(*names, effort=0)
        clock(None)  # a game must not time out because it is the one that has to bound OPT
        found = None
        if self.effort and len(record.phases[-1].witness or ()) < record.opt_upper:
            from game.optimum.solver.estimate import estimate

            known, items = self.known, _items_digest(record.items)
            if known is None or known[0] != items:
                known = found = items, estimate(record.items, self.effort)
            record = game.record(*names, self.effort, known[1])
        outcome = GameResult(
            "ok",
            items=len(record.items),
            covered=record.covered,
            opt_lower=record.opt_lower,
            opt_upper=record.opt_upper,
            ending=None if record.ending is None else str(record.ending),
            seconds=round(seconds, 6),
            coinless=not (tossed_coins(player) or tossed_coins(adversary)),
        )
        return PlayReply(outcome, found, _as_bytes(record) if self.record_as else b"")


def _make(blueprint: Blueprint) -> Any:
    if blueprint.options:
        status = Path(blueprint.name).stat()
        return _read(blueprint.name, blueprint.options, (status.st_mtime_ns, status.st_size))
    given = blueprint.name
    if blueprint.pickled:
        with running_strategy(f"the {blueprint.side} failed to load"):
            given = pickle.loads(blueprint.pickled)
    return make_player(given) if blueprint.side == "player" else make_adversary(given)


@lru_cache(maxsize=2)
def _read(name: str, options: FileOptions, stamp: object) -> Adversary:
    """A file of items is read once for all its games, and again only if its `stamp` changes."""
    return make_adversary(name, options)


def _failure(error: BaseException, fault: str | None, *blueprints: Blueprint) -> GameResult:
    if isinstance(error, MemoryError):
        return GameResult("error", "out of memory", retry=True)
    ours = isinstance(error, CoverGameError)
    message = portable(str(error) if ours else describe(error), *blueprints)
    if isinstance(error, NotApplicableError):
        return GameResult("skipped", message)
    if isinstance(error, CoverGameError):
        fault = fault or error.side
    return GameResult("illegal" if isinstance(error, IllegalMoveError) else "error", message, fault)


def _items_digest(items: Items) -> str:
    """An adversary may claim to ignore the bins and not do so. Its OPT is then not shared."""
    grid = items.grid
    if grid.exact:
        return digest(grid.unit, grid.low.shape, hashlib.sha256(grid.low.tobytes()).hexdigest())
    return digest(*((item.denominator, item.numerators) for item in items))


def _as_bytes(record: Record) -> bytes:
    with TemporaryDirectory() as folder:
        records.save(record, path := Path(folder, "record.json"))
        return path.read_bytes()
