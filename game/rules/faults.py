"""Turn a strategy's exception into a message that points at the line in its author's file."""

import sysconfig
import traceback
from collections.abc import Iterator
from contextlib import contextmanager

from game.errors import StrategyError

_OURS = ("game", "adversaries", "players", "covergame")


@contextmanager
def running_strategy(doing: str, *passing: type[Exception]) -> Iterator[None]:
    """Run a strategy's own code. Whatever it raises, `passing` aside, becomes a StrategyError."""
    try:
        yield
    except passing:
        raise
    except (Exception, SystemExit) as error:
        raise blame(error, doing) from error


def blame(error: BaseException, doing: str) -> StrategyError:
    """The error to raise in place of `error`.

    An error that already names its side goes on as it is, and so does running out of memory.
    """
    if isinstance(error, StrategyError | MemoryError):
        raise error
    return StrategyError(f"{doing}: {describe(error)}")


def describe(error: BaseException) -> str:
    """The exception on one line, and where the user's own code was on a second."""
    text = " ".join(str(error).split())[:300]
    what = f"{type(error).__name__}: {text}" if text else type(error).__name__
    if isinstance(error, AttributeError):
        if error.name in ("d", "rng"):
            what += " (d and rng are there from start() on, not in __init__)"
        elif type(error.obj).__module__.startswith("numpy.random"):
            what += " (self.rng is always the game's numpy generator)"
    places = [
        (frame.f_code.co_filename, line)
        for frame, line in traceback.walk_tb(error.__traceback__)
        if str(frame.f_globals.get("__name__")).partition(".")[0] not in _OURS
    ]
    libraries = (sysconfig.get_path("stdlib"), sysconfig.get_path("purelib"), "<frozen")
    own = [place for place in places if not place[0].startswith(libraries)] or places[:1]
    if not own:
        return what
    file, line = own[-1]
    code = traceback.FrameSummary(file, line, "").line
    return f"{what}\n  {file}, line {line}" + (f": {code[:200]}" if code else "")
