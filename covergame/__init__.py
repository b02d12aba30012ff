"""On-line vector covering as a game. `docs/reference/api.md` describes these names."""

from covergame import _shadowing  # noqa: F401  (must come before the first import of `game`)

# isort: split
from importlib import import_module
from typing import TYPE_CHECKING

from covergame.api.run import run
from covergame.formats.records import load, save
from game.errors import (
    CoverGameError,
    IllegalMoveError,
    InputError,
    StrategyError,
    VerificationError,
)
from game.exact.vector import Vector
from game.play.record import Record
from game.rules.bins import Bin, Bins
from game.rules.priority_player import PriorityPlayer
from game.rules.strategy import Adversary, FixedList, Player
from game.trees.stage import Stage
from game.trees.staged_adversary import StagedAdversary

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
    from covergame.api.solve import solve
    from covergame.api.tournament import tournament
else:

    def __getattr__(name: str) -> object:
        """The solver and the tournaments load on first use, which keeps start-up short."""
        module = {"solve": "api.solve", "tournament": "api.tournament"}.get(name)
        if module is None:
            raise AttributeError(f"module 'covergame' has no attribute {name!r}")
        return getattr(import_module(f"covergame.{module}"), name)
