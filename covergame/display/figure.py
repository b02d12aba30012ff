"""The class of every figure that covergame draws."""

from matplotlib.figure import Figure

from covergame.display.render import picture_bytes


class NotebookFigure(Figure):
    """A plain figure shows in a notebook only once pyplot has drawn something. This one always."""

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return picture_bytes(self, "png"), {"width": round(90 * self.get_figwidth())}
