"""Improve a PriorityPlayer by a seeded search: `python examples/tuning.py`.

The search sees only the training lists. The held-out lists then show whether what it learnt
holds for other lists too. The player that it starts from:
covergame run examples/tuning.py uniform:n=200"""

from dataclasses import asdict, dataclass
from random import Random

import numpy as np

import covergame as cg

TRAINING, HELD_OUT = range(3), range(100, 110)  # the seeds of the lists


@dataclass
class Weighted(cg.PriorityPlayer):
    """Score each bin by a weighted sum of four features of the move."""

    covers: float = 1.0
    spill: float = 0.0
    uneven: float = 0.0
    opens: float = 0.0

    def priority(self, item, loads):
        after = loads + item
        return (
            self.covers * (after >= 1).all(axis=1)
            + self.spill * np.maximum(after - 1, 0).sum(axis=1)
            + self.uneven * np.ptp(np.minimum(after, 1), axis=1)
            + self.opens * ~loads.any(axis=1)
        )


def score(player, seeds):
    """The bins that it covers on these lists. OPT is the same for every player, so effort=0."""
    return sum(cg.run(player, "uniform:n=200", seed=seed, effort=0).covered for seed in seeds)


def search(steps, seed=0):
    """Nudge all the weights at random, and keep the change if it does better."""
    rng, best = Random(seed), Weighted()
    best_score = score(best, TRAINING)
    for _ in range(steps):
        weights = {name: round(w + rng.uniform(-1, 1), 2) for name, w in asdict(best).items()}
        if (found := score(player := Weighted(**weights), TRAINING)) > best_score:
            best, best_score = player, found
    return best


if __name__ == "__main__":
    for player in Weighted(), search(steps=40):
        print(player)
        print(f"  covers {score(player, TRAINING)} bins on the training lists")
        print(f"  covers {score(player, HELD_OUT)} bins on the held-out lists")
