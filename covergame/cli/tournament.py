import shutil
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from covergame.cli import options as o
from covergame.cli.output import emit_json, say, warn
from covergame.tournaments.limits import DEFAULT_TIMEOUT
from game.errors import StrategyError


def command(
    file: Annotated[
        Path, Argument(metavar="FILE.toml", help="Names the players, adversaries, d and seeds.")
    ],
    out: Annotated[
        Path, Option(metavar="DIR", help="For the results. Games already there are kept.")
    ],
    workers: Annotated[
        int | None, Option(metavar="N", help="Processes on this machine. [default: one a core]")
    ] = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Play on this Dask cluster instead.")
    ] = None,
    timeout: Annotated[
        float, Option(metavar="S", help="Seconds that each game may take.")
    ] = DEFAULT_TIMEOUT,
    effort: o.Effort = 1,
    json: o.Json = False,
) -> None:
    """Play every player against every adversary, and write a report.

    A strategy file is code, and runs with your rights. After an interruption, the same command
    goes on where it stopped.

    \b
    Example:
      covergame tournament examples/bounds.toml --out results
    """
    from covergame.api.tournament import tournament_without_rows

    try:
        result = tournament_without_rows(
            file, out, workers=workers, scheduler=scheduler, timeout=timeout, effort=effort
        )
    except KeyboardInterrupt:
        warn(f"finished games are kept in {out}, and the same command goes on from there")
        raise
    if json:
        emit_json(result.summary())
    else:
        say(
            result.text(shutil.get_terminal_size((200, 24)).columns),
            f"Report: {out / 'report.html'}",
        )
    if failure := result.failure():
        raise StrategyError(failure)
