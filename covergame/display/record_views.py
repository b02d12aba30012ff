"""How a record shows itself. matplotlib loads when the first picture is asked for."""

from typing import TYPE_CHECKING

from covergame.display.score import heading, score_rows
from game.play.record import Record

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class RecordViews:
    def ratio_figure(self, record: Record) -> "Figure":
        from covergame.display.ratio_figure import ratio_figure

        return ratio_figure(record)

    def bins_figure(self, record: Record) -> "Figure":
        from covergame.display.bins_figure import bins_figure

        return bins_figure(record)

    def html(self, record: Record) -> str:
        from covergame.display.html import html_figure, html_table, html_text

        parts = [f"<b>{html_text(heading(record))}</b>", html_table(score_rows(record), head=False)]
        if record.moves:
            parts.append(html_figure(self.bins_figure(record), "The player's bins, and OPT's"))
        if record.opt_lower:
            parts.append(html_figure(self.ratio_figure(record), "The ratio after each move"))
        return f"<div>{''.join(parts)}</div>"
