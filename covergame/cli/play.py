from dataclasses import replace
from typing import Annotated, Unpack

from typer import Argument

from covergame.cli import options as o
from covergame.cli.file_options import with_file_options
from covergame.cli.output import strategies_print_aside
from covergame.formats.instances.options import FileKeywords, FileOptions


@with_file_options
def command(
    player: Annotated[
        str | None,
        Argument(
            metavar="[PLAYER]",
            help="human, or a strategy as in `run`. [default: human]",
            autocompletion=o.complete_player,
        ),
    ] = None,
    adversary: Annotated[
        str | None,
        Argument(
            metavar="[ADVERSARY]",
            help="human, a strategy or a file. [default: lower-bound:k=5]",
            autocompletion=o.complete_adversary,
        ),
    ] = None,
    d: o.Dimensions = None,
    seed: o.Seed = 0,
    **file: Unpack[FileKeywords],
) -> None:
    """Play on screen, on either side, or watch.

    \b
    Examples:
      covergame play
      covergame play partition human
      covergame play hedge lower-bound:k=20 -d 2
    """
    from covergame.session.saves import Opened, worth_offering
    from covergame.session.setup import Setup
    from covergame.tui.app import launch, require_terminal
    from covergame.tui.screens.play import PlayScreen

    options = FileOptions.of(**file)
    setup = Setup(player or Setup.player, adversary or Setup.adversary, d, seed, options)
    with strategies_print_aside():
        opened = Opened.new(setup)
    require_terminal("play", "run PLAYER ADVERSARY")
    game = opened.session.game
    asked = player is not None or setup != Setup()
    offer = worth_offering(replace(setup, d=game.d) if asked else None)
    launch(lambda: PlayScreen(opened, offer))
