"""On-line vector covering as a game. `docs/api.md` describes these names."""

from covergame import _shadowing  # noqa: F401  (must come before the first import of `game`)

# isort: split
from importlib import import_module
from typing import TYPE_CHECKING

from covergame.api import run
from covergame.records import load, save
from game.bins import Bin, Bins
from game.endings import Stage
from game.errors import (
    CoverGameError,
    IllegalMoveError,
    InputError,
    StrategyError,
    VerificationError,
)
from game.priority import PriorityPlayer
from game.record import Record
from game.stages import StagedAdversary
from game.strategy import Adversary, FixedList, Player
from game.vector import Vector

__all__ = [
    "Adversary",
    "Bin",
    "Bins",
    "CoverGameError",
    "FixedList",
    "IllegalMoveError",
    "InputError",
    "Player",
    "PriorityPlayer",
    "Record",
    "Stage",
    "StagedAdversary",
    "StrategyError",
    "Vector",
    "VerificationError",
    "load",
    "run",
    "save",
    "solve",
    "tournament",
]

if TYPE_CHECKING:
    from covergame.solving import solve
    from covergame.tournaments.api import tournament
else:

    def __getattr__(name: str) -> object:
        """The solver and the tournaments load on first use, which keeps start-up short."""
        module = {"solve": "solving", "tournament": "tournaments.api"}.get(name)
        if module is None:
            raise AttributeError(f"module 'covergame' has no attribute {name!r}")
        return getattr(import_module(f"covergame.{module}"), name)
