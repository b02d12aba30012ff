"""Trees of stages that the tests of the prover share."""

import random
from fractions import Fraction as F

import covergame as cg
from covergame import Stage


class Planned(cg.StagedAdversary):
    def __init__(self, root, d):
        self.root, self.d, self.min_d, self.max_d = root, d, d, d

    def plan(self):
        return self.root


def thirds():
    last = [Stage("stop", recipe=[2, 1]), Stage("top", ["1/100"], 120, [1, 1, 1])]
    first = [
        Stage("stop", recipe=[4]),
        Stage("crumbs", ["1/100"], 40, [3, 1]),
        Stage("large", ["66/100"], 120, then=last),
    ]
    return Planned(Stage("small", ["33/100"], 120, then=first), 1)


def fifths():
    last = [Stage("stop", recipe=[1, 1]), Stage("top", [1, "1/50"], 100, [0, 1, 1])]
    first = [
        Stage("stop", recipe=[5]),
        Stage("side", [0, 1], 50, [2, 1]),
        Stage("match", ["1/100", "49/50"], 100, then=last),
    ]
    return Planned(Stage("open", ["99/100", "1/5"], 100, then=first), 2)


def random_tree(seed, most=5, depth=2):
    """No recipes, names that repeat, and stages that send nothing. OPT is not always 0."""
    rng = random.Random(seed)
    d = rng.randint(1, 3)

    def stage(name, depth):
        item = [F(rng.choice([0, 1, 1, 3, 4, 6, 8, 11, 11, 12]), 12) for _ in range(d)]
        then = [stage("b", depth - 1), stage("c", rng.randint(0, depth - 1))] if depth else []
        return Stage(name, item, rng.choice([0, *range(2, most + 1)]), then=then)

    opening = [F(rng.choice([4, 5, 6, 11]), 12) for _ in range(d)]
    then = [Stage("stop"), stage("b", depth - 1), stage("c", 0)]
    return Planned(Stage("a", opening, rng.randint(3, most), then=then), d)
