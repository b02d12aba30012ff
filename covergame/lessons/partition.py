"""Theorems 3.1 and 4.2 of Alon et al."""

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
from players.partition import Partition as PartitionPlayer

_HARD = "lower-bound:k=6"


def _trap(n: int) -> list[tuple[Vector, int]]:
    return [(Vector([1, 0]), n), (Vector([0, 1]), n)]


class Partition(Lesson):
    name, title = "partition", "Greedy gets nothing in two dimensions; partition gets 1/(2d)"
    dials: ClassVar = {"d": (2, 3, 4, 5)}
    d = 2

    trap, guarantee = runs_text(_trap(20)), PartitionPlayer.guarantee

    @property
    def attack(self) -> Task:
        goal = "Hold greedy far below 1/2. What if an item is large in one coordinate only?"
        return Task(Setup("next-fit", HUMAN, 2), goal, sending(_trap(10)))

    @property
    def attack_score(self) -> str:
        return score(self.games["attack"])

    @property
    def guess(self) -> Question:
        game = run("next-fit", fixed_list(_trap(20)))
        opt = game.opt_upper
        return Question.nearest(game.covered, {str(n): n for n in (opt, opt // 2, opt // 4, 1)})

    @property
    def collapse(self) -> str:
        games = {n: run("next-fit", fixed_list(_trap(n))) for n in (20, 200, 2000)}
        return block((f"{n:,} of each:", score(game)) for n, game in games.items())

    @property
    def watch(self) -> Task:
        setup = ListSetup("partition", "the same list", runs=_trap(20))
        return Task(setup, "→ steps, and Space runs. Read why each item goes where.", to_the_end)

    @property
    def watch_score(self) -> str:
        return score(self.games["watch"])

    @property
    def worst(self) -> Question:
        game = run("partition", _HARD, 2)
        choices: dict[str, Fraction | int] = {f"1/{n}": Fraction(1, n) for n in (2, 3, 4, 8)}
        return Question.nearest(game.ratio_upper or 0, choices)

    @property
    def measured(self) -> str:
        rows = [(name, score(run(name, _HARD, self.d))) for name in ("next-fit", "partition")]
        return block([*rows, ("1/(2d)", fraction_text(Fraction(1, 2 * self.d)))])
