"""How the player's bins stand against each thing that a staged adversary may send next."""

from dataclasses import dataclass
from fractions import Fraction

from adversaries.dust import Dust
from game.rules.bins import Bins
from game.rules.board import Board
from game.rules.faults import running_strategy
from game.trees.staged_adversary import Outlook, StagedAdversary, worst_of


@dataclass(frozen=True)
class Prospects:
    title: str
    rows: list[Outlook]
    odds: dict[str, Fraction]  # of each row, where the ending is drawn
    marked: int | None  # the row that was sent; before that, the worst, if the worst will be sent
    sent: bool
    figures: dict[str, Fraction]  # par, bound and limit, where they are known
    caveat: str = ""


class Scorer:
    """Works out the prospects of one game, which may have moved on between two calls."""

    def __init__(self, adversary: StagedAdversary, board: Board) -> None:
        self.adversary, self.board = adversary, board
        self._final: Prospects | None = None
        self._figures: dict[str, Fraction] | None = None

    def prospects(self) -> Prospects | None:
        path = self.adversary.path
        with running_strategy("the adversary failed to weigh its endings"):
            if path[-1].then:
                return self._prospects(self.board.bins, None)
            if self._final is None and len(path) > 1:
                # The ending's own items would flatter the bins against every other ending.
                moves = self.board.moves[: sum(stage.count for stage in path[:-1])]
                before = Board.replay(self.board.d, self.board.items, moves)
                self._final = self._prospects(before.bins, path[-1].name)
        return self._final

    def _prospects(self, bins: Bins, sent: str | None) -> Prospects:
        side, options = self.adversary, self.adversary.path[-1].then
        picks_worst = side.adaptive and side.ending is None
        if isinstance(side, Dust) and len(side.path) == 1:
            title = "Bins with enough specks, so far"
        elif any(stage.then for stage in options):
            title = "If the next stage were the last"
        else:
            title = "The opening, against each ending" if sent else "If the ending came now"
        rows = side.outlook(bins)
        marked = next((i for i, row in enumerate(rows) if row.name == sent), None)
        if sent is None and picks_worst and bins:
            marked = rows.index(worst_of(rows))
        if self._figures is None:
            self._figures = side.figures()
        odds = side.odds() or {}
        caveat = side.caveat
        return Prospects(title, rows, odds, marked, sent is not None, self._figures, caveat)
