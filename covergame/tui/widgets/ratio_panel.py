"""The score so far, and the ratio over the game."""

from rich.text import Text

from covergame.display.ratio_chart import paper_lines, ratio_chart
from covergame.session.position import Position
from covergame.tui.widgets.panel import Panel


class RatioPanel(Panel):
    position: Position | None = None

    def show(self, position: Position) -> None:
        self.position = position
        self.border_title = f"Ratio now: {position.ratio_text}"
        self.redraw()

    def rows(self) -> list[Text]:
        position, (width, height) = self.position, self.size
        if position is None:
            return []
        trace, t = position.trace, position.t
        rows = [Text(f"covered {position.covered:,} · OPT {position.opt_text}")]
        if height >= 5:
            guides = paper_lines(position.record.d)
            legend = "┄ " + " and ".join(guides.values())
            if (trace.opt_lower[: t + 1] != trace.opt_upper[: t + 1]).any():
                legend += "  ▒ OPT range"
            rows += ratio_chart(trace, width, height - 2, guides, t, position.span)
            rows.append(Text(legend, "dim"))
        return rows
