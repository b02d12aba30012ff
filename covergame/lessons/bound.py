"""Theorem 5.1 of Alon et al., on the reader's own bins."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import ClassVar

from covergame.display.text import fraction_text, plural
from covergame.lessons.lesson import Lesson, Question, Task, block, score, sending, to_the_end
from covergame.proof.figures import prove
from covergame.proof.inequalities import Census, inequality_lines, paper_route_bound
from covergame.proof.summary import sends
from covergame.session.position import Position
from covergame.session.session import Session
from covergame.session.setup import HUMAN, Setup
from game.exact.number_text import show

_K, _DEEP_K = 5, 3  # of the games for d=2 and for d=3
_NAME = f"lower-bound:k={_K}"


class Bound(Lesson):
    name, title = "bound", "In the long run, no player beats 2/(2d+1)"
    dials: ClassVar = {"k": (2, 3, 5, 10, 30, 100, 1000, 10**6), "d": (2, 3, 4, 5, 10, 20)}
    k, d = _K, 2

    def __init__(self) -> None:
        super().__init__()
        self._proof = proof = prove(_NAME, 2)
        stage = proof.endings[0].path[0]
        self.size, self.count, self.item = _K, stage.count, stage.vector
        self.deep_size, self.route = _DEEP_K, fraction_text(paper_route_bound(_K, 2))
        rows = [
            (e.name, sends(e.path[-1]), plural(e.need or 0, "opening item"), e.opt_lower)
            for e in proof.endings
        ]
        self.endings = block([("ending", "sends", "a bin needs", "OPT"), *rows])

    @property
    def opening(self) -> Task:
        def mixed(session: Session) -> None:
            session.pattern(_K, 3 * _K)
            session.pattern(2, 4 * _K)
            session.pattern(1, self.count)

        goal = "n opens a bin, Enter fills the marked one, and p repeats a pattern."
        return Task(Setup(HUMAN, _NAME, 2), goal, mixed, self.count)

    @property
    def census(self) -> Census:
        return Census.of(self.games["opening"].moves, _K, 2)

    @property
    def your_bins(self) -> str:
        c = self.census
        singles = plural(c.z1, "bin")
        return f"{singles} of 1 item, {c.z2} of 2 to {_K - 1}, and {c.m[1]} of {_K} or more"

    @property
    def guess(self) -> Question:
        names = [ending.name for ending in self._proof.endings]
        return Question(names, names.index(self._finish(None).record.ending or ""))

    @property
    def reason(self) -> str:
        return self._finish(None).adversary_says

    @property
    def rewind(self) -> dict[str, Callable[[], Position]]:
        return {
            f"Your bins against {e.name}": partial(self._finish, e.name)
            for e in self._proof.endings
        }

    @property
    def outcomes(self) -> str:
        endings = self._proof.endings
        return block((e.name, score(self._finish(e.name).record)) for e in endings)

    @property
    def par(self) -> str:
        return fraction_text(self._proof.par or Fraction(0))

    @property
    def counting(self) -> str:
        return inequality_lines(_K, 2, self.census, (14, 15))

    @property
    def each_ending(self) -> str:
        return inequality_lines(_K, 2, self.census, range(16, 20))

    @property
    def summed(self) -> str:
        return inequality_lines(_K, 2, self.census, range(20, 23))

    @property
    def deep(self) -> Task:
        goal = f"Bins of 1, 2, {_DEEP_K} and {_DEEP_K**2} items each serve another ending. Try p."
        return Task(Setup(HUMAN, f"lower-bound:k={_DEEP_K}", 3), goal, to_the_end, 2 * _DEEP_K**3)

    @property
    def deep_census(self) -> Census:
        return Census.of(self.games["deep"].moves, _DEEP_K, 3)

    @property
    def deep_endings(self) -> str:
        return inequality_lines(_DEEP_K, 3, self.deep_census, (14, *range(16, 20)))

    @property
    def falling(self) -> str:
        proof = prove(f"lower-bound:k={self.k}", self.d)
        figures = [
            ("from (22)", paper_route_bound(self.k, self.d)),
            ("V", proof.bound),
            ("par", proof.par),
            ("limit", proof.limit),
        ]
        values = {name: value for name, value in figures if value is not None}
        scale = 30 / max(values.values())
        return block(
            (name, "█" * round(value * scale), f"{float(value):.7f}", show(value, 16))
            for name, value in values.items()
        )

    @property
    def attack(self) -> Task:
        runs = self._proof.endings[1].runs
        (item, count), _ = runs
        opening = f"{str(item).strip('()')} x {count}"
        goal = f"Open with {opening}. Then look at the bins, and send the worst ending."
        return Task(Setup("partition", HUMAN, 2), goal, sending(runs))

    @property
    def attack_score(self) -> str:
        return score(self.games["attack"])

    @property
    def partition_scores(self) -> str:
        games = prove(_NAME, 2, "partition").games
        return block((name, score(game)) for name, game in games.items())

    def _finish(self, ending: str | None) -> Position:
        """The reader's opening, with this ending or the adversary's own, played at its best."""
        setup = Setup(HUMAN, f"{_NAME},ending={ending}" if ending else _NAME, 2)
        session = Session.resume(setup, self.games["opening"], self.count)
        to_the_end(session)
        return session.position()
