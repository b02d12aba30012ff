"""A custom adversary with endings: covergame prove examples/crumbs.py -d 1 --player next-fit"""

from fractions import Fraction

import covergame as cg


class Crumbs(cg.StagedAdversary):
    """Send items just short of 1. Then stop, or send the crumbs that they lack."""

    def __init__(self, n: int = 60):
        self.n = n

    def plan(self):
        crumb = Fraction(1, 4 * self.n)
        endings = [
            cg.Stage("stop", recipe=[2]),  # OPT pairs the big items
            cg.Stage("crumbs", [crumb] * self.d, self.n, recipe=[1, 1]),  # or tops each one up
        ]
        return cg.Stage("big", [1 - crumb] * self.d, self.n, then=endings)
