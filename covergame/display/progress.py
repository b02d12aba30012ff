"""How long work tells of its progress, and of what it left out, without knowing who listens."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar

Report = Callable[[float, str], None]
"""Takes how much is done, and a few words on how things stand."""


class Listener:
    """Hears nothing. The command line puts one that prints in its place."""

    def note(self, text: str) -> None: ...

    def progress(self, title: str, total: float | None) -> AbstractContextManager[Report]:
        return nullcontext(lambda done, words: None)


_NOBODY = Listener()
_listener = ContextVar("listener", default=_NOBODY)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def note(text: str) -> None:
    """A remark beside the result, such as on rows of a file that were skipped."""
    _listener.get().note(text)


def progress(title: str, total: float | None) -> AbstractContextManager[Report]:
    """`with progress("Playing", 100) as report: report(40, "40 moves")`"""
    return _listener.get().progress(title, total)
