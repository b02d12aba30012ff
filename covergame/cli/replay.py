from pathlib import Path
from typing import Annotated

from typer import Argument


def command(
    record: Annotated[Path, Argument(metavar="RECORD", help="A file from `run --save` or `play`.")],
) -> None:
    """Step through a saved game on screen.

    \b
    Example:
      covergame run partition lower-bound:k=10 --save g.json
      covergame replay g.json
    """
    from covergame.formats.records import load
    from covergame.session.replay import Replay
    from covergame.tui.app import launch, require_terminal
    from covergame.tui.screens.replay import ReplayScreen

    game = load(record)
    require_terminal("replay", "verify RECORD")
    replay = Replay(game)
    launch(lambda: ReplayScreen(replay))
