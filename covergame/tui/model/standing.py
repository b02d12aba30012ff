"""How the player's bins stand against each thing that a staged adversary may send next."""

from bisect import bisect_left
from dataclasses import dataclass
from fractions import Fraction

from adversaries.dust import Dust
from adversaries.lower_bound import Yao
from game.bins import Bins
from game.blame import blaming
from game.board import Board
from game.endings import Ending, best_score
from game.stages import Outlook, StagedAdversary

UNREFEREED = "checked by simulation, not refereed"


@dataclass(frozen=True)
class Row:
    name: str
    need: int | None  # items of the stage before, in one bin
    usable: int
    opt: tuple[int, int]
    odds: Fraction | None = None

    @property
    def ratio(self) -> Fraction | None:
        """Over the witnessed OPT, so the true ratio is no higher."""
        return Fraction(self.usable, self.opt[0]) if self.opt[0] else None


@dataclass(frozen=True)
class Standing:
    title: str
    rows: list[Row]
    marked: int | None  # the row that was sent; before that, the worst, if the worst will be sent
    sent: bool
    figures: dict[str, Fraction]  # par, bound and limit, where they are known
    caveat: str = ""


class Scorer:
    """Works out the standing of one game, which may have moved on between two calls."""

    def __init__(self, adversary: StagedAdversary, board: Board) -> None:
        self.adversary, self.board = adversary, board
        self._final: Standing | None = None
        self._figures: dict[str, Fraction] | None = None

    def standing(self) -> Standing | None:
        path = self.adversary.path
        with blaming("the adversary failed to weigh its endings"):
            if path[-1].then:
                return self._standing(self.board.bins, None)
            if self._final is None and len(path) > 1:
                # The ending's own items would flatter the bins against every other ending.
                moves = self.board.moves[: sum(stage.count for stage in path[:-1])]
                before = Board.replay(self.board.d, self.board.items, moves)
                self._final = self._standing(before.bins, path[-1].name)
        return self._final

    def _standing(self, bins: Bins, sent: str | None) -> Standing:
        side, options = self.adversary, self.adversary.path[-1].then
        picks_worst = side.adaptive and side.ending is None
        if isinstance(side, Dust) and len(side.path) == 1:
            title, rows = "Bins with enough specks, so far", _specks(side, bins)
        elif any(stage.then for stage in options):
            title, picks_worst = "If the next stage were the last", False
            paths = [(*side.path, stage) for stage in options]
            rows = [_row(Outlook(Ending(p, side.d), best_score(bins, p[-1])), {}) for p in paths]
        else:
            title = "The opening, against each ending" if sent else "If the ending came now"
            weighing = side.weighing() if isinstance(side, Yao) else None
            rows = [_row(o, weighing.weights if weighing else {}) for o in side.outlook(bins)]
        marked = next((i for i, row in enumerate(rows) if row.name == sent), None)
        if sent is None and picks_worst and bins:
            scored = [(row.ratio, i) for i, row in enumerate(rows) if row.ratio is not None]
            marked = min(scored)[1] if scored else None
        if self._figures is None:
            figures = {"par": side.par(), "bound": side.bound(), "limit": side.limit()}
            self._figures = {name: Fraction(v) for name, v in figures.items() if v is not None}
        caveat = UNREFEREED if isinstance(side, Dust) and side.d > 1 else ""
        return Standing(title, rows, marked, sent is not None, self._figures, caveat)


def _row(outlook: Outlook, odds: dict[str, Fraction]) -> Row:
    e = outlook.ending
    return Row(e.name, e.need, outlook.usable, (e.opt_lower, e.opt_upper), odds.get(e.name))


def _specks(dust: Dust, bins: Bins) -> list[Row]:
    """b_i over M_i, by which dust picks its big item."""
    counts = sorted(bin.count for bin in bins)
    return [
        Row(stage.name, i, len(counts) - bisect_left(counts, i), (stage.count, stage.count))
        for i, stage in enumerate(dust.path[0].then, 1)
    ]
