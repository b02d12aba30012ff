"""What each ending would score, with par, the bound and the limit."""

from rich.text import Text

from covergame.text import opt_text, plural, printable, table
from covergame.tui.model.standing import Standing
from covergame.tui.widgets.panel import Panel
from game.exact import show
from game.stages import Outlook

_ROOMY = 56  # columns from which the headings are spelled out


class EndingsPanel(Panel):
    standing: Standing | None = None

    def show(self, standing: Standing | None) -> None:
        self.standing, self.display = standing, standing is not None
        if standing is not None:
            self.border_title = standing.title
            rows = min(len(standing.rows), max(self.app.size.height // 3 - 3, 3))
            self.styles.height = rows + 4 + bool(standing.caveat)
            notes = [f"{rows} of {len(standing.rows):,}"] * (rows < len(standing.rows))
            if standing.marked is not None:
                notes.append("◀ sent" if standing.sent else "◀ worst for the player")
            self.border_subtitle = " · ".join(notes)
            self.redraw()

    def rows(self) -> list[Text]:
        standing, width = self.standing, self.size.width
        if standing is None:
            return []
        room = max(self.size.height - 2 - bool(standing.caveat), 1)
        top = max(min((standing.marked or 0) - room // 2, len(standing.rows) - room), 0)
        shown, roomy = standing.rows[top : top + room], width >= _ROOMY
        header = ["", "a bin needs" if roomy else "need", "bins", "OPT", "ratio"]
        header += ["odds"] * bool(standing.odds)
        texts = table([header, *(_cells(row, standing, roomy) for row in shown)], indent="")
        if max(map(len, texts)) > width - 2 * (standing.marked is not None):  # drop the need
            cells = [header, *(_cells(row, standing, False) for row in shown)]
            texts = table([[row[0], *row[2:]] for row in cells], indent="")
        rows, longest = [Text(texts[0], "dim")], min(max(map(len, texts)), width - 2)
        for index, text in enumerate(texts[1:], top):
            marked = index == standing.marked
            rows.append(Text(f"{text[:longest]:{longest}} ◀", "bold red") if marked else Text(text))
        figures = " · ".join(f"{name} {show(v, 7)}" for name, v in standing.figures.items())
        if len(figures) > width:
            figures = " ".join(f"{name} {show(v, 6)}" for name, v in standing.figures.items())
        return [*rows, Text(figures), Text(standing.caveat, "dim")]


def _cells(row: Outlook, standing: Standing, roomy: bool) -> list[str]:
    need = "-" if row.need is None else plural(row.need, "item") if roomy else f"{row.need:,}"
    ratio = "-" if row.ratio is None else "≤" * (row.opt[0] < row.opt[1]) + show(row.ratio, 7)
    name = " ".join(printable(row.name).split())
    cells = [name, need, f"{row.usable:,}", opt_text(*row.opt), ratio]
    return [*cells, show(standing.odds[row.name], 6)] if standing.odds else cells
