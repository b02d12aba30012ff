"""How a player that holds something outside Python, such as a process, lets go of it."""

import weakref
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar

_starting: ContextVar[ExitStack] = ContextVar("the cleanup of the game that is starting")


class Cleanup:
    """What to do when one game ends. It is also done if the game is dropped, or Python exits."""

    def __init__(self) -> None:
        self._steps = ExitStack()
        self.run = weakref.finalize(self, self._steps.close)

    @contextmanager
    def collecting(self) -> Iterator[None]:
        token = _starting.set(self._steps)
        try:
            yield
        finally:
            _starting.reset(token)


def when_game_ends(step: Callable[[], None]) -> None:
    """For a player's `start`. It works inside another player too, which need not know of it."""
    if steps := _starting.get(None):
        steps.callback(step)
