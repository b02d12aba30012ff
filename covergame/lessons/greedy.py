"""The game, and Observation 4.1 of Alon et al."""

from fractions import Fraction
from typing import ClassVar

from covergame.api.run import run
from covergame.display.text import fraction_text
from covergame.lessons.lesson import (
    Lesson,
    ListSetup,
    Question,
    Task,
    block,
    fixed_list,
    score,
    sending,
    to_the_end,
)
from covergame.session.setup import HUMAN, Setup
from game.exact.runs import runs_text
from game.exact.vector import Vector
from game.play.record import Record


def _trap(k: int) -> list[tuple[Vector, int]]:
    """2k items just short of 1, then what each of them lacks."""
    eps = Fraction(1, 5 * k)
    return [(Vector([1 - eps]), 2 * k), (Vector([eps]), 2 * k)]


class Greedy(Lesson):
    name, title = "greedy", "The game, and why greedy gets 1/2 in one dimension"
    dials: ClassVar = {"k": (2, 5, 20, 100)}
    k = 5

    first_list, long_list = runs_text(_trap(2)), runs_text(_trap(20))

    @property
    def first(self) -> Task:
        setup = ListSetup(HUMAN, "a short list", runs=_trap(2))
        return Task(setup, "↑↓ pick a bin, and Enter puts the item there.", to_the_end)

    @property
    def first_score(self) -> str:
        return score(self.games["first"])

    @property
    def guess(self) -> Question:
        game = _greedy(20)
        opt = game.opt_upper
        return Question.nearest(
            game.covered, {f"{n} bins": n for n in (opt, 3 * opt // 4, opt // 2, opt // 4)}
        )

    @property
    def long_score(self) -> str:
        return score(_greedy(20))

    @property
    def attack(self) -> Task:
        goal = "Hold greedy as low as you can. Try 9/10 x 4, and go on from there."
        return Task(Setup("next-fit", HUMAN, 1), goal, sending(_trap(5)))

    @property
    def attack_score(self) -> str:
        return score(self.games["attack"])

    @property
    def attack_check(self) -> str:
        game = self.games["attack"]
        total = game.items.total(0)
        return (
            f"Your items sum to D = {fraction_text(total)}, so D/2 − 1 is "
            f"{fraction_text(total / 2 - 1)}, and greedy covered {game.covered:,}."
        )

    @property
    def tight(self) -> str:
        game = _greedy(self.k)
        return block(
            [
                ("list", runs_text(_trap(self.k))),
                ("D/2 − 1", fraction_text(game.items.total(0) / 2 - 1)),
                ("greedy", score(game)),
            ]
        )


def _greedy(k: int) -> Record:
    return run("next-fit", fixed_list(_trap(k)))
