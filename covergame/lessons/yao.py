"""Theorem 5.2 of Alon et al."""

from collections import Counter
from fractions import Fraction
from functools import cache
from typing import ClassVar

from covergame.api.run import run
from covergame.display.text import fraction_text
from covergame.lessons.lesson import Lesson, Question, Task, block, score, to_the_end
from covergame.proof.figures import Proof, prove
from covergame.proof.handout import share_rows
from covergame.session.setup import HUMAN, Setup
from game.exact.number_text import show

_NAME = "yao:k=5"
_PLAYERS = ("next-fit", "partition", "quota")


class Yao(Lesson):
    name, title = "yao", "Coins do not help: Yao's principle"
    dials: ClassVar = {"n": (1, 3, 10, 30, 100, 300, 1000)}
    n = 10

    def __init__(self) -> None:
        super().__init__()
        proof = _proof(None)
        assert proof.bound and proof.weights
        self._bound, self._weights = proof.bound, proof.weights
        self.bound, self.count = fraction_text(proof.bound), proof.endings[0].path[0].count
        self.odds = block(
            [("ending", "probability"), *((e, fraction_text(w)) for e, w in proof.weights.items())]
        )
        self.shares = block(share_rows(proof))

    @property
    def gamble(self) -> Task:
        goal = "The ending is drawn already. Play for the best average: the odds are on the right."
        return Task(Setup(HUMAN, _NAME, 2), goal, to_the_end)

    @property
    def gamble_score(self) -> str:
        game = self.games["gamble"]
        return f"The draw was {game.ending}, and you covered {score(game)}"

    @property
    def guess(self) -> Question:
        expected = _proof("next-fit").expected_ratio or Fraction(0)
        choices = [f"{word} V" for word in ("Less than", "Exactly", "More than")]
        return Question(choices, (expected >= self._bound) + (expected > self._bound))

    @property
    def expectations(self) -> str:
        rows = [["", *self._weights, "expects"], ["odds", *map(show, self._weights.values()), ""]]
        for name in _PLAYERS:
            proof = _proof(name)
            ratios = [show(ratio or Fraction(0)) for ratio in proof.ratios.values()]
            rows.append([name, *ratios, fraction_text(proof.expected_ratio or Fraction(0))])
        return block(rows)

    @property
    def draws(self) -> str:
        rows = [["", *(f"{name} drawn" for name in self._weights), "mean ratio", "expects"]]
        for name in ("next-fit", "partition", "random-split"):
            games = [_draw(name, seed) for seed in range(self.n)]
            drawn, mean = Counter(e for e, _ in games), sum(r for _, r in games) / self.n
            rows.append([name, *(str(drawn[e]) for e in self._weights), f"{float(mean):.4f}"])
            exact = _proof(name)
            rows[-1].append("" if exact.coins else f"{float(exact.expected_ratio or 0):.4f}")
        return block(rows)


@cache
def _proof(player: str | None) -> Proof:
    return prove(_NAME, 2, player)


@cache
def _draw(player: str, seed: int) -> tuple[str | None, Fraction]:
    game = run(player, _NAME, 2, seed, effort=0)
    return game.ending, game.ratio_upper or Fraction(0)
