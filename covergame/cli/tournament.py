import shutil
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from covergame.cli import options as o
from covergame.cli.output import progress_bar, say, warn
from covergame.display.text import plural, table
from covergame.tournaments.limits import DEFAULT_TIMEOUT
from game.errors import StrategyError

if TYPE_CHECKING:
    from covergame.tournaments.ranking import Leaderboard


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
) -> None:
    """Play every player against every adversary, and write a report.

    A strategy file is code, and runs with your rights. After an interruption, the same command
    goes on where it stopped.

    \b
    Example:
      covergame tournament examples/bounds.toml --out results
    """
    from covergame.tournaments.plan import read_plan
    from covergame.tournaments.report.page import count_statuses
    from covergame.tournaments.runner import RunSettings, open_tournament

    settings, plan = RunSettings(workers, scheduler, timeout, effort), read_plan(file)
    total = len(plan)
    with (
        open_tournament(plan, out, settings, warn) as event,
        progress_bar("Playing", total) as report,
    ):

        def progress(done: int, failed: int) -> None:
            report(done, f"{done:,} of {total:,} games" + f", {failed:,} failed" * bool(failed))

        try:
            played = event.play(progress)
        except KeyboardInterrupt:
            warn(f"finished games are kept in {out}, and the same command goes on from there")
            raise
        report(total, "writing the report")
        boards = event.publish()
    for board in boards:
        _print_leaderboard(board)
    counts = ", ".join(f"{count:,} {status}" for status, count in count_statuses(boards).items())
    say(f"{plural(total, 'game')}: {counts}. Played now: {played:,}.")
    say(f"Report: {out / 'report.html'}")
    if failed := [
        matchup for board in boards for matchup in board.matchups.values() if matchup.failed
    ]:
        assert failed[0].trouble
        game, outcome = failed[0].trouble
        count = plural(sum(matchup.failed for matchup in failed), "game")
        raise StrategyError(f"{count} failed, such as: {game.command(effort)}\n  {outcome.error}")


def _print_leaderboard(board: "Leaderboard") -> None:
    from covergame.tournaments.report.tables import footnotes, leaderboard_table

    full = leaderboard_table(board)
    columns: list[tuple[str, ...]] = []
    for column in zip(full.head, *full.rows, strict=True):
        # A column that is blank, or repeats the one before, would only crowd a narrow screen.
        repeats = columns and column[1:] == columns[-1][1:]
        if not repeats and not set(column[1:]) <= {"–", "0"}:
            columns.append(column)
    lines = table(zip(*columns, strict=True))
    if max(map(len, lines)) > shutil.get_terminal_size((200, 24)).columns:
        lines = table(zip(*(column for column in columns if column[0] != "against"), strict=True))
    say(f"d = {board.d}", *lines, *(f"  {note}" for note in footnotes(board)), "")
