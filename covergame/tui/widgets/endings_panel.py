"""What each ending would score, with par, the bound and the limit."""

from rich.text import Text

from covergame.display.text import opt_text, plural, printable, table
from covergame.session.prospects import Prospects
from covergame.tui.widgets.panel import Panel
from game.exact.number_text import show
from game.trees.staged_adversary import Outlook

_ROOMY = 56  # columns from which the headings are spelled out


class EndingsPanel(Panel):
    prospects: Prospects | None = None

    def show(self, prospects: Prospects | None) -> None:
        self.prospects, self.display = prospects, prospects is not None
        if prospects is not None:
            self.border_title = prospects.title
            rows = min(len(prospects.rows), max(self.app.size.height // 3 - 3, 3))
            self.styles.height = rows + 4 + bool(prospects.caveat)
            notes = [f"{rows} of {len(prospects.rows):,}"] * (rows < len(prospects.rows))
            if prospects.marked is not None:
                notes.append("◀ sent" if prospects.sent else "◀ worst for the player")
            self.border_subtitle = " · ".join(notes)
            self.redraw()

    def rows(self) -> list[Text]:
        prospects, width = self.prospects, self.size.width
        if prospects is None:
            return []
        room = max(self.size.height - 2 - bool(prospects.caveat), 1)
        top = max(min((prospects.marked or 0) - room // 2, len(prospects.rows) - room), 0)
        shown, roomy = prospects.rows[top : top + room], width >= _ROOMY
        header = ["", "a bin needs" if roomy else "need", "bins", "OPT", "ratio"]
        header += ["odds"] * bool(prospects.odds)
        texts = table([header, *(_cells(row, prospects, roomy) for row in shown)], indent="")
        if max(map(len, texts)) > width - 2 * (prospects.marked is not None):  # drop the need
            cells = [header, *(_cells(row, prospects, False) for row in shown)]
            texts = table([[row[0], *row[2:]] for row in cells], indent="")
        rows, longest = [Text(texts[0], "dim")], min(max(map(len, texts)), width - 2)
        for index, text in enumerate(texts[1:], top):
            marked = index == prospects.marked
            rows.append(Text(f"{text[:longest]:{longest}} ◀", "bold red") if marked else Text(text))
        figures = " · ".join(f"{name} {show(v, 7)}" for name, v in prospects.figures.items())
        if len(figures) > width:
            figures = " ".join(f"{name} {show(v, 6)}" for name, v in prospects.figures.items())
        return [*rows, Text(figures), Text(prospects.caveat, "dim")]


def _cells(row: Outlook, prospects: Prospects, roomy: bool) -> list[str]:
    need = "-" if row.need is None else plural(row.need, "item") if roomy else f"{row.need:,}"
    ratio = "-" if row.ratio is None else "≤" * (row.opt[0] < row.opt[1]) + show(row.ratio, 7)
    name = " ".join(printable(row.name).split())
    cells = [name, need, f"{row.usable:,}", opt_text(*row.opt), ratio]
    return [*cells, show(prospects.odds[row.name], 6)] if prospects.odds else cells
