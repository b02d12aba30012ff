"""What `covergame.tournament` returns."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from textwrap import TextWrapper
from typing import TYPE_CHECKING, Any

from covergame.display.html import html_figure, html_table, html_text
from covergame.display.text import plural, printable, table
from covergame.tournaments.ranking import Leaderboard, LeaderboardLine, ScoredGame, count_statuses
from covergame.tournaments.report.panels import BY
from covergame.tournaments.report.rows import row_of
from covergame.tournaments.report.tables import footnotes, leaderboard_table
from game.errors import InputError, brief

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_NOTEBOOK_PANELS = 6  # more would bury the leaderboards


class TournamentResult(list[dict[str, Any]]):
    """A list with a row for each game, which can also rank and plot the players."""

    def __init__(
        self, games: Iterable[ScoredGame], boards: Sequence[Leaderboard], played: int, effort: int
    ) -> None:
        super().__init__(
            {name: float(v) if isinstance(v, Fraction) else v for name, v in row_of(game).items()}
            for game in games
        )
        self.played = played  # the games that the folder did not hold already
        self._boards, self._effort = boards, effort

    def summary(self) -> dict[str, Any]:
        """The fields of `covergame tournament --json`."""
        statuses = count_statuses(self._boards)
        return {
            "games": statuses.total(),
            "statuses": dict(statuses),
            "leaderboard": [_fields(b.d, line) for b in self._boards for line in b.lines],
            "notes": [f"d = {b.d}: {text}" for b in self._boards for text in footnotes(b)],
        }

    def rows(self) -> list[dict[str, Any]]:
        """The rows as a plain list, as other results give theirs."""
        return list(self)

    def figure(self, by: str = "size") -> "Figure":
        """Mean ratio against "size", with a panel for each family; or worst ratio against "d"."""
        from covergame.tournaments.report.figures import draw

        if by not in list(BY):
            raise InputError(f'a figure goes by "size" or by "d", not by {brief(by)}')
        return draw(BY[by](self._boards))

    def text(self, width: int = 100) -> str:
        """The leaderboards, for a terminal. One that is too wide is cut in two."""
        wrapper = TextWrapper(width, "  ", "    ", break_on_hyphens=False, break_long_words=False)
        lines = []
        for board in self._boards:
            full = leaderboard_table(board)
            rows = [full.head, *full.rows]
            shown = table(rows)
            if max(map(len, shown)) > width:
                cut = full.head.index("mean ratio")
                shown = table(row[:cut] for row in rows)
                shown += ["", *table((*row[:2], *row[cut:]) for row in rows)]
            notes = map(wrapper.fill, footnotes(board))
            lines += [f"d = {board.d}", *shown, *notes, ""]
        statuses = count_statuses(self._boards)
        counts = ", ".join(f"{count:,} {status}" for status, count in statuses.items())
        lines.append(f"{plural(statuses.total(), 'game')}: {counts}. Played now: {self.played:,}.")
        return printable("\n".join(lines))

    def failure(self) -> str | None:
        """If any games failed: how many, and the command and the message of the first."""
        failed = [m for board in self._boards for m in board.matchups.values() if m.failed]
        if not failed or not failed[0].trouble:
            return None
        (game, result), count = failed[0].trouble, plural(sum(m.failed for m in failed), "game")
        return f"{count} failed, such as: {game.command(self._effort)}\n  {result.error}"

    def _repr_html_(self) -> str:
        parts = []
        for board in self._boards:
            shown = leaderboard_table(board)
            parts += [f"<p><b>Leaderboard, d = {board.d}</b></p>"]
            parts += [html_table([shown.head, *shown.rows])]
            parts += [f"<p><small>{'<br>'.join(map(html_text, footnotes(board)))}</small></p>"]
        if failure := self.failure():
            parts.append(f"<pre>{html_text(failure)}</pre>")
        if panels := len(BY["size"](self._boards)):
            by = "size" if panels <= _NOTEBOOK_PANELS else "d"
            parts.append(html_figure(self.figure(by), f"Ratio against {by}"))
        return "".join(parts)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """IPython would else store every row in the notebook. `repr` stays that of a list."""
        printer.text(self.text())


def _fields(d: int, line: LeaderboardLine) -> dict[str, Any]:
    worst, mean, against = line.worst, line.mean, line.against
    return {
        "d": d,
        "rank": line.rank,
        "player": line.player.label,
        "worst_lower": worst and worst.low,
        "worst_upper": worst and worst.high,
        "worst_confidence": line.worst_confidence and list(line.worst_confidence),
        "against": against and against.adversary.label,
        "opt_lower": against and against.opt[0],
        "opt_upper": against and against.opt[1],
        "mean_lower": mean and mean.low,
        "mean_upper": mean and mean.high,
        "mean_confidence": line.mean_confidence and list(line.mean_confidence),
        "games": line.games,
        "failed": line.failed,
    }
