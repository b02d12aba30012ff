"""One visitor's process: `python -m covergame.web.visitor FOLDER [LEVELS.toml]`."""

import os
import sys
from collections.abc import Sequence
from functools import partial

from covergame.catalog.entries import only_built_in
from covergame.catalog.levels import load_levels
from covergame.catalog.make import default_d, make_adversary, make_player
from covergame.formats.levels import Level
from covergame.levels.built_in import built_in_levels
from covergame.session.setup import HUMAN, Setup
from covergame.tui.app import CoverGameApp
from covergame.tui.levels.menu import MainMenu
from covergame.tui.screens.page import Visitor
from game.errors import InputError, Side, brief
from game.rules.pairing import check_pairing

MOST_ITEMS = 20_000
MOST_DIMENSIONS = 10


def check_setup(levels: Sequence[Level], setup: Setup) -> None:
    """A visitor may play the levels as they stand, and small games of built-in strategies."""
    if setup.items or any(_is_game_of(level, setup) for level in levels):
        return
    names: dict[Side, str] = {"player": setup.player, "adversary": setup.adversary}
    for side, name in names.items():
        if name != HUMAN and not only_built_in(name, side):
            raise InputError(f"only built-in strategies play here, and {brief(name)} is not one")
    player = None if setup.player == HUMAN else make_player(setup.player)
    adversary = None if setup.adversary == HUMAN else make_adversary(setup.adversary)
    d = default_d(player, adversary) if setup.d is None else setup.d
    if d > MOST_DIMENSIONS:
        raise InputError(f"a game here has at most {MOST_DIMENSIONS} dimensions")
    if (check_pairing(player, adversary, d) or 0) > MOST_ITEMS:
        raise InputError(f"a game here has at most {MOST_ITEMS:,} items: choose a smaller one")


def _is_game_of(level: Level, setup: Setup) -> bool:
    sides = (HUMAN, level.opponent) if level.goal.side == "player" else (level.opponent, HUMAN)
    return (setup.player, setup.adversary, setup.d) == (*sides, level.d)


def main(folder: str, levels_file: str | None = None) -> None:
    homework = load_levels(levels_file) if levels_file else []
    os.environ["COVERGAME_HOME"] = folder
    os.chdir(folder)
    visitor = Visitor(partial(check_setup, [*built_in_levels(), *homework]), MOST_ITEMS)
    CoverGameApp(lambda: MainMenu(homework=homework), visitor).run()


if __name__ == "__main__":
    main(*sys.argv[1:])
