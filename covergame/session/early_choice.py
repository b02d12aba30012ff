"""A player's next move, asked for early so that the screen can show where the item will go."""

from concurrent.futures import Future
from numbers import Integral

from game.exact.vector import Vector
from game.rules.bins import Bins
from game.rules.board import Choose


class EarlyChoice:
    """Stands in for the player, which is still asked just once for each item."""

    def __init__(self, choose: Choose) -> None:
        self._choose = choose
        self._answer: Future[int] | None = None

    def peek(self, item: Vector, bins: Bins) -> int | None:
        """The waiting item's bin. A fault is kept for the engine, which knows how to report it."""
        if not bins:  # there is no choice, and a slow player does not hold up the first screen
            return 0
        if self._answer is None:
            self._answer = Future()
            try:
                self._answer.set_result(self._choose(item, bins))
            except (Exception, SystemExit) as error:
                self._answer.set_exception(error)
        index = None if self._answer.exception() else self._answer.result()
        return int(index) if isinstance(index, Integral) and 0 <= int(index) <= len(bins) else None

    def __call__(self, item: Vector, bins: Bins) -> int:
        answer, self._answer = self._answer, None
        return self._choose(item, bins) if answer is None else answer.result()
