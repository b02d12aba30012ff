"""Cover a whole list off-line: by one of the paper's algorithms, or as well as can be proved."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from math import inf
from numbers import Real
from time import monotonic
from typing import Unpack

import numpy as np

from covergame.api.run import draw_list
from covergame.catalog.data_files import InstanceFile
from covergame.catalog.make import AdversaryLike, label, make_adversary
from covergame.display.text import did_you_mean, opt_text
from covergame.formats.instances.options import FileKeywords, FileOptions
from game.errors import InputError, NotApplicableError, brief
from game.exact.items import Items
from game.offline.methods import METHODS
from game.optimum.solver.anytime import find_optimum
from game.optimum.solver.estimate import estimate
from game.optimum.solver.incumbent import Incumbent
from game.optimum.solver.solution import Solution
from game.optimum.upper_bounds import upper_bound
from game.optimum.witness import Witness, keep_covered
from game.play.game import Game
from game.play.record import Record
from game.rules.strategy import Adversary, FixedList, dimensions_text

BEST = "best"
_DEFAULT_SECONDS = 10.0


@dataclass(frozen=True, eq=False)
class Problem:
    """A list to cover, and the witness that came with it, if any."""

    name: str
    items: Items
    seed: int
    known: Witness | None = None


@dataclass(frozen=True, eq=False)
class Covering:
    """What an off-line method made of a list. OPT lies from `covered` to `opt_upper`."""

    method: str
    items: Items
    covered: int
    opt_upper: int
    stopped: bool
    """Whether the time limit or Ctrl-C cut the method short."""
    _witness: Witness = field(repr=False)
    _problem: Problem = field(repr=False)

    @property
    def d(self) -> int:
        return self.items.d

    @property
    def bins(self) -> list[list[int]]:
        """The indices of the items in each covered bin. Items that none needs may be left out."""
        return self._witness.bins

    def summary(self) -> dict[str, object]:
        """The fields of `covergame solve --json`."""
        return {
            "method": self.method,
            "d": self.d,
            "items": len(self.items),
            "covered": self.covered,
            "opt_upper": self.opt_upper,
            "bins": self.bins,
        }

    def record(self) -> Record:
        """The partition as a game on the engine, with the best witness for OPT that is at hand."""
        items, labels = self.items, self._witness.labels
        witnesses = [self._witness, self._problem.known or self._witness]
        if self.method != BEST and max(map(len, witnesses)) < self.opt_upper:
            witnesses.append(estimate(items).witness)
        # Every item needs a bin. Those left out share one, unless that would add to the score.
        spare = keep_covered(items, np.where(labels < 0, 0, -1))
        wanted = iter(np.maximum(labels, 0 if len(spare) else -1).tolist())
        opened: dict[int, int] = {}
        game = Game(None, FixedList(items), self.d, self._problem.seed)
        game.play(lambda item, bins: opened.setdefault(next(wanted), len(opened)))
        known = Solution(max(witnesses, key=len), self.opt_upper)
        return game.record(f"off-line {self.method}", self._problem.name, known=known)


def solve(
    adversary: AdversaryLike | Iterable[object],
    d: int | None = None,
    *,
    method: str = BEST,
    time_limit: float | None = None,
    seed: int = 0,
    **file: Unpack[FileKeywords],
) -> Covering:
    """Cover the items of a file, of an adversary that ignores the bins, or given as rows.

    `best` stops when it has proved OPT, after `time_limit` seconds (10 by default) or on Ctrl-C.
    The other methods have no limit by default. The other keywords are for instance files.
    """
    check_request(method, time_limit)
    if not isinstance(adversary, str | os.PathLike | Adversary | type):
        if not isinstance(adversary, Iterable):
            raise InputError(f"{brief(adversary)} is not an adversary, a file or a list of items")
        adversary = FixedList(adversary if isinstance(adversary, Items) else Items.of(adversary, d))
    side = make_adversary(adversary, FileOptions.of(**file))
    return cover(pose(side, label(adversary), d, seed, method), method, time_limit)


def check_request(method: str, time_limit: float | None) -> None:
    """Refuse what can be refused before any item is read."""
    if method not in (names := [BEST, *METHODS]):
        raise InputError(f"unknown method {brief(method)}: {did_you_mean(str(method), names)}")
    if time_limit is not None and not (isinstance(time_limit, Real) and time_limit > 0):
        raise InputError(f"the time limit must be above 0 seconds, not {brief(time_limit)}")


def pose(adversary: Adversary, name: str, d: int | None, seed: int, method: str) -> Problem:
    """The adversary's list. A method for d=1 gets that d, unless the caller or the list has one."""
    if type(adversary) in (FixedList, InstanceFile) and isinstance(adversary, FixedList):
        game = Game(None, adversary, adversary.list.d if d is None else d, seed)  # checks both
        return Problem(name, adversary.list, game.seed)
    one = method != BEST and METHODS[method].max_d == 1 == adversary.min_d
    if d is None and one and not isinstance(adversary, FixedList):
        d = 1
    drawn = draw_list(adversary, d, seed)
    return Problem(name, drawn.items, drawn.seed, drawn.witness)


def cover(
    problem: Problem,
    method: str,
    time_limit: float | None,
    report: Callable[[float, str], None] = lambda done, note: None,
) -> Covering:
    """Run a method. `report` hears the share done, and how things stand."""
    items, began, stopped = problem.items, monotonic(), False
    limit = time_limit or (_DEFAULT_SECONDS if method == BEST else inf)

    def go_on(done: float, note: str = "") -> bool:
        nonlocal stopped
        used = (monotonic() - began) / limit
        report(max(done, used), note)
        stopped = used >= 1
        return not stopped

    def watch(incumbent: Incumbent) -> bool:
        return go_on(0, f"OPT is {opt_text(incumbent.covered, incumbent.upper)}")

    if method == BEST:
        solution = find_optimum(items, watch, problem.seed, problem.known)
        witness, upper = solution.witness, solution.opt_upper
        stopped = solution.covered < upper
    else:
        _check_applies(method, items.d)
        # The stream of a player's coins, which is independent of the adversary's.
        labels = METHODS[method].run(items, np.random.default_rng([problem.seed, 0]), go_on)
        witness, upper = keep_covered(items, labels), upper_bound(items)[0]
    if not witness:  # the garbage bin counts too, if it is the only one
        witness = keep_covered(items, np.zeros(len(items), np.int32))
    return Covering(method, items, len(witness), upper, stopped, witness, problem)


def _check_applies(method: str, d: int) -> None:
    fitting = [name for name, m in METHODS.items() if m.min_d <= d <= (m.max_d or d)]
    if method not in fitting:
        wanted = dimensions_text(METHODS[method].min_d, METHODS[method].max_d)
        raise NotApplicableError(
            f"{method} needs {wanted}, not d={d}: choose from {', '.join([BEST, *fitting])}"
        )
