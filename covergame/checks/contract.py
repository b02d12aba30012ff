"""The contract that every strategy must keep. `covergame check` and our own tests both run it."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any

from covergame.catalog.make import make_adversary, make_player
from game.errors import NotApplicableError, StrategyError, WrongDimensionError
from game.exact.items import Items
from game.exact.runs import runs_of, runs_text
from game.exact.vector import Vector
from game.play.game import Game
from game.rules.bins import Bins
from game.rules.pairing import check_pairing
from game.rules.strategy import Adversary, FixedList, Player, Strategy, dimensions_of
from players.next_fit import NextFit

Rows = list[tuple[Fraction, ...]]
Maker = Callable[[], Any]

PATIENCE = 10  # seconds for one game

_EDGES = [Fraction(x) for x in ("0", "1", "1/2", "1/3", "999999/1000000", "1e-30")]
_REPEAT = "same seed, same game"
_FRESH = "no state carried between games"


@dataclass(frozen=True)
class Verdict:
    rule: str
    failure: str | None = None


class _TooSlowError(BaseException):
    """Not an Exception, so that a strategy's own `except` does not swallow it."""


def check_contract(new: Maker) -> Iterator[Verdict]:
    """A verdict on each rule, for the strategies that `new` makes."""
    try:
        sample: Strategy = new()
    except StrategyError as error:
        yield Verdict("can be made", str(error))
        return
    low, high = dimensions_of(sample)
    dimensions = [d for d in (low, low + 1, low + 2) if d <= (high or d)]
    if isinstance(sample, Adversary) and not sample.opponents:
        check_pairing(None, sample, low)  # if no game can be played, every rule would seem kept
    if isinstance(sample, Player) and not sample.opponents:
        rules = _player_rules(new, dimensions)
    else:
        rules = _pairing_rules(new, sample, dimensions)
    for rule, failures in rules:
        try:
            failure = next(filter(None, failures), None)
        except _TooSlowError:
            yield Verdict(rule, f"a game did not end within {PATIENCE} s")
            return
        yield Verdict(rule, failure)
        if failure and rule == rules[0][0]:  # every other rule would fail in the same way
            return


def _player_rules(new: Maker, dimensions: list[int]) -> list[tuple[str, Iterator[str | None]]]:
    rng = Random(0)

    def lists(value: Callable[[], Fraction]) -> list[Rows]:
        return [[tuple(value() for _ in range(d)) for _ in range(120)] for d in dimensions]

    def ordinary() -> Fraction:
        return Fraction(rng.randint(1, 99), 100)

    plain = lists(ordinary) + lists(lambda: ordinary() / 8)
    edges = [[(x,) * d] * 25 for d in dimensions for x in _EDGES] + lists(
        lambda: rng.choice(_EDGES)
    )

    def failures(test: Callable[[Maker, Maker, int], str | None], cases: list[Rows]) -> Any:
        def fails(rows: Rows) -> str | None:
            return _attempt(test, new, lambda: FixedList(rows), len(rows[0]))

        return (_shortest(fails, rows) for rows in cases)

    return [
        ("legal moves", failures(_legal, plain)),
        ("edge items: zeros, ones, tiny values", failures(_legal, edges)),
        (_REPEAT, failures(_repeatable, plain)),
        (_FRESH, failures(_forgetful, plain)),
    ]


def _pairing_rules(
    new: Maker, sample: Strategy, dimensions: list[int]
) -> list[tuple[str, Iterator[str | None]]]:
    """For an adversary; and for a player that meets only certain adversaries."""
    others: dict[str, Maker] = {
        "next-fit": NextFit,
        "a player with one bin": lambda: _Simple(lambda bins, rng: 0),
        "a player that always opens a bin": lambda: _Simple(lambda bins, rng: len(bins)),
        "a random player": lambda: _Simple(lambda bins, rng: rng.integers(len(bins) + 1)),
    }
    if isinstance(sample, Player):
        others = {name: partial(make_adversary, name) for name in sample.opponents}
    if isinstance(sample, Adversary) and sample.opponents:
        others = {name: partial(make_player, name) for name in sample.opponents}

    def failures(test: Callable[[Maker, Maker, int], str | None]) -> Iterator[str | None]:
        for d in dimensions[:2]:
            for name, other in others.items():
                sides = (new, other) if isinstance(sample, Player) else (other, new)
                if failure := _attempt(test, *sides, d):
                    yield f"against {name}, d={d}: {failure}"

    rules = [(_REPEAT, failures(_repeatable)), (_FRESH, failures(_forgetful))]
    if isinstance(sample, Player):
        return [("legal moves", failures(_legal)), *rules]
    if isinstance(sample, Adversary) and not sample.adaptive:
        rules.append(("ignores the bins, as it says", failures(_oblivious)))
    return [("legal items, and a true witness", failures(_legal)), *rules]


class _Simple(Player):
    def __init__(self, choose: Callable[[Bins, Any], int]) -> None:
        self.choose = choose

    def place(self, item: Vector, bins: Bins) -> int:
        return self.choose(bins, self.rng)


def _play(player: Player, adversary: Adversary, d: int, seed: int = 1) -> tuple[Items, list[int]]:
    with _patience():
        game = Game(player, adversary, d, seed)
        game.play()
        record = game.record("", "", effort=0)
    if game.most_items is not None and len(record.items) > game.most_items:
        raise StrategyError(
            f"it sent {len(record.items)} items, and most_items is {game.most_items}"
        )
    return record.items, list(record.moves)


def _legal(player: Maker, adversary: Maker, d: int) -> None:
    _play(player(), adversary(), d)


def _repeatable(player: Maker, adversary: Maker, d: int) -> str | None:
    if _play(player(), adversary(), d) == _play(player(), adversary(), d):
        return None
    return "two games with one seed differ: draw only from self.rng, and keep no state in the class"


def _forgetful(player: Maker, adversary: Maker, d: int) -> str | None:
    sides = player(), adversary()
    first = _play(*sides, d)
    if first == _play(*sides, d) and first == _play(*_used(player(), adversary(), d), d):
        return None
    return "a second game on the same object differs: set up what changes in start()"


def _used(player: Player, adversary: Adversary, d: int) -> tuple[Player, Adversary]:
    _play(player, adversary, d, seed=2)
    return player, adversary


def _oblivious(player: Maker, adversary: Maker, d: int) -> str | None:
    if _play(player(), adversary(), d)[0] == _play(NextFit(), adversary(), d)[0]:
        return None
    return "adaptive is False, but next-fit got other items"


def _attempt(
    test: Callable[..., str | None], player: Maker, adversary: Maker, d: int
) -> str | None:
    try:
        return test(player, adversary, d)
    except NotApplicableError:
        return None
    except WrongDimensionError as error:
        return f"{error}\nIf it is made for certain d only, set min_d and max_d in its class."
    except StrategyError as error:
        return str(error)


def _shortest(fails: Callable[[Rows], str | None], rows: Rows) -> str | None:
    """The failure on the shortest list that cutting pieces out of this one can find."""
    if not (failure := fails(rows)):
        return None
    size = len(rows)
    while size := size // 2:
        at = 0
        while at < len(rows):
            rest = rows[:at] + rows[at + size :]
            if rest and (found := fails(rest)):
                rows, failure = rest, found
            else:
                at += size
    return f"on {runs_text(runs_of(rows))}: {failure}"


@contextmanager
def _patience() -> Iterator[None]:
    """Stop a game that loops for ever, where the platform has timers."""
    if (
        not hasattr(signal, "setitimer")
        or threading.current_thread() is not threading.main_thread()
    ):
        yield
        return

    def stop(number: int, frame: object) -> None:
        raise _TooSlowError

    before = signal.signal(signal.SIGALRM, stop)
    signal.setitimer(signal.ITIMER_REAL, PATIENCE)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
