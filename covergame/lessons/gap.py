"""Question Q1 of Alon et al., with the bounds that `hedge` and `dust` add."""

from fractions import Fraction

from covergame.api.run import run
from covergame.display.text import fraction_text
from covergame.lessons.lesson import Lesson, Question, Task, block, score, to_the_end
from covergame.proof.figures import prove
from covergame.session.setup import Setup
from players.hedge import Hedge

_PLAYERS = ("partition", "hedge")
_AXIS = 50  # columns from 0 to the largest bound


class Gap(Lesson):
    name, title = "gap", "The open question"

    guarantee = Hedge.guarantee

    @property
    def watch(self) -> Task:
        goal = "Space runs the game, + speeds it up, and End jumps to the end."
        return Task(Setup("hedge", "lower-bound:k=10", 2), goal, to_the_end)

    @property
    def watch_score(self) -> str:
        return score(self.games["watch"])

    @property
    def guess(self) -> Question:
        ratios = [run(name, "lower-bound:k=60", 2).ratio_upper or 0 for name in _PLAYERS]
        return Question(_PLAYERS, ratios.index(max(ratios)))

    @property
    def race(self) -> str:
        rows = [["k", *_PLAYERS]]
        for k in (10, 20, 60):
            ratios = [run(name, f"lower-bound:k={k}", 2).ratio_upper for name in _PLAYERS]
            rows.append([str(k), *(f"{float(ratio or 0):.3f}" for ratio in ratios)])
        return block(rows)

    @property
    def dust(self) -> str:
        rows = [("adversary", "holds every player to")]
        for name in ("lower-bound:k=50", "dust:k=10,m=30,n=6000", "dust:k=50,m=300,n=300000"):
            rows.append((name, fraction_text(prove(name, 2).bound or Fraction(1))))
        return block(rows)

    @property
    def picture(self) -> str:
        rows = []
        for d in (2, 3, 4):
            paper = Fraction(1, 2 * d), Fraction(2, 2 * d + 1)
            rows.append((f"d={d}", "paper", _interval(*paper)))
            rows.append(("", "here", _interval(Fraction(1, 2 * d - 1), Fraction(1, d + 1))))
        return block(rows)


def _interval(low: Fraction, high: Fraction) -> str:
    start, end = (round(x / Fraction(2, 5) * _AXIS) for x in (low, high))
    line = "●" if start == end else f"├{'─' * (end - start - 1)}┤"
    return f"{low!s:>{start - 1}} {line} {high if high > low else ''}"
