"""The bound of 1/2 for d=1, by way of the adversary `dust`."""

from fractions import Fraction
from typing import ClassVar

from adversaries.dust import Dust as DustAdversary
from covergame.display.text import fraction_text, plural
from covergame.lessons.lesson import Lesson, Question, Task, block, score, to_the_end
from covergame.session.position import Position
from covergame.session.session import Session
from covergame.session.setup import HUMAN, Setup
from game.exact.number_text import show

_M, _N = 4, 24


class Dust(Lesson):
    name, title = "dust", "In the long run, no player beats 1/2 in one dimension"
    dials: ClassVar = {"m": (2, 4, 10, 30, 100, 300, 1000)}
    m = _M

    def __init__(self) -> None:
        super().__init__()
        self._setup, dust = Setup(HUMAN, f"dust:m={_M},n={_N}", 1), _dust(_M, _N)
        self.most, self.count, self.speck = _M, _N, str(dust.plan().vector).strip("()")
        self.beta = fraction_text(dust.beta())
        self.bound = fraction_text(dust.weighing().bound)
        self.sums = " + ".join(str(dust.bigs(i)) for i in range(1, _M + 1))

    @property
    def specks(self) -> Task:
        def mixed(session: Session) -> None:
            session.pattern(_M, _N // 2)
            session.pattern(1, _N)

        return Task(self._setup, "Spread the specks out, or pile them up? p repeats.", mixed, _N)

    @property
    def your_bins(self) -> str:
        groups = self._after_specks().groups
        return ", ".join(f"{plural(g.size, 'bin')} of {plural(g.count, 'speck')}" for g in groups)

    @property
    def guess(self) -> Question:
        standing = self._after_specks().prospects
        assert standing is not None and standing.marked is not None
        choices = [f"{row.opt[0]} big items that lack {row.need}" for row in standing.rows]
        return Question(choices, standing.marked)

    @property
    def shares(self) -> str:
        standing = self._after_specks().prospects
        assert standing is not None
        rows = [(r.need, r.usable, r.opt[0], show(r.ratio or Fraction(0))) for r in standing.rows]
        return block([("i", "your bins with i or more: b_i", "big items: M_i", "b_i/M_i"), *rows])

    @property
    def bigs(self) -> Task:
        goal = "Top up what you can. Then pair the rest, or leave them alone in their bins?"
        return Task(self._setup, goal, to_the_end, after=self.games["specks"])

    @property
    def bigs_score(self) -> str:
        game = self.games["bigs"]
        return f"The ending was `{game.ending}`, and you covered {score(game)}"

    @property
    def falling(self) -> str:
        dust = _dust(self.m, None)
        return block(
            [
                ("specks", f"{dust.specks:,}"),
                ("β", fraction_text(dust.beta())),
                ("(1+β)/2", fraction_text(dust.weighing().bound)),
            ]
        )

    def _after_specks(self) -> Position:
        """The reader's specks, all placed, with the big item not yet chosen."""
        session = Session.resume(self._setup, self.games["specks"], _N)
        session.until = _N
        return session.position()


def _dust(m: int, n: int | None) -> DustAdversary:
    dust = DustAdversary(m=m, n=n)
    dust.d = 1
    return dust
