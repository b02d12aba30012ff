"""Play one game from Python."""

from collections.abc import Sequence

from covergame.catalog.make import (
    AdversaryLike,
    PlayerLike,
    default_d,
    label,
    make_adversary,
    make_player,
)
from covergame.formats.instances.options import FileOptions
from game.errors import NotApplicableError
from game.play.game import Game
from game.play.record import Record
from game.rules.strategy import Adversary, name_of


def run(
    player: PlayerLike,
    adversary: AdversaryLike,
    d: int | None = None,
    seed: int = 0,
    *,
    effort: int = 1,
    columns: str | Sequence[str] | None = None,
    capacity: object = None,
    instance: str | None = None,
    shuffle: bool = False,
    clip: bool = False,
) -> Record:
    """Play a game to its end. Each side is a name, a file, a class or an object.

    `effort` scales the fixed work spent on bounding OPT; 0 leaves out the search for a witness.
    The other keywords are for instance files.
    """
    options = FileOptions.of(columns, capacity, instance, shuffle, clip)
    sides = make_player(player), make_adversary(adversary, options)
    names = label(player), label(adversary)
    game = Game(*sides, default_d(*sides) if d is None else d, seed)
    game.play()
    return game.record(*names, effort)


def draw_list(adversary: Adversary, d: int | None, seed: int) -> Record:
    """The whole list of an adversary that ignores the bins, and its witness if it has one."""
    if adversary.adaptive:
        raise NotApplicableError(
            f"{name_of(type(adversary))} looks at the player's bins, so it has no list of its own: "
            "give a record from `run --save`.\n"
            "An adversary of yours that never looks can say so, with adaptive = False."
        )
    game = Game(None, adversary, default_d(adversary) if d is None else d, seed)
    game.play(lambda item, bins: 0)
    return game.record("", "", effort=0)
