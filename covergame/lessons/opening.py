"""The game of §5 of Alon et al. as lessons 3, 4 and 6 draw it: heights, steps and shares."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from math import ceil

from covergame.catalog.make import make_adversary
from covergame.display.jars import amount
from covergame.display.staircase import Step
from covergame.display.text import fraction_text, plural
from covergame.lessons.pictures.charts import Bar, Bars
from game.play.record import Record
from game.trees.stage import Ending
from game.trees.staged_adversary import StagedAdversary
from game.trees.weights import weigh


def staged(name: str, d: int) -> StagedAdversary:
    adversary = make_adversary(name)
    assert isinstance(adversary, StagedAdversary)
    adversary.d = d
    return adversary


@cache
def endings(k: int, d: int = 2) -> dict[str, Ending]:
    """By name, from the lowest step to the highest."""
    found = staged(f"lower-bound:k={k}", d).endings()
    return {e.name: e for e in sorted(found, key=lambda e: (need(e), not e.path[-1].count))}


def need(ending: Ending) -> int:
    assert ending.need is not None
    return ending.need


def rises(k: int, d: int = 2) -> list[tuple[Ending, int]]:
    """Each ending, with the rows that its step adds to those below."""
    ranked = list(endings(k, d).values())
    below = [0, *map(need, ranked)]
    return [(ending, need(ending) - rows) for ending, rows in zip(ranked, below, strict=False)]


def bound_of(choice: Sequence[Ending]) -> Fraction:
    weighing = weigh(choice)
    assert weighing is not None
    return weighing.bound


def bound(k: int, d: int = 2) -> Fraction:
    return bound_of(list(endings(k, d).values()))


def heights(record: Record, count: int | None = None) -> list[int]:
    """How many of the first `count` items each bin holds, tallest first."""
    return sorted(Counter(record.moves[:count]).values(), reverse=True)


def steps(ratio: Fraction, k: int, d: int = 2, *, in_r: bool = False) -> list[Step]:
    """The staircase that holds this ratio. Each label counts a step's dots, or does so in r."""
    found = []
    for ending, rows in rises(k, d):
        bins = ceil(ratio * ending.opt_lower)
        width, r = (ending.opt_lower, "r") if in_r else (bins, "")
        count = f"{plural(rows, 'row')} of {width}{r}"
        total = f" = {rows * width}{r}" if rows > 1 else ""
        found.append(Step(need(ending), bins, f"{ending.name}: {count}{total}"))
    return found


def share_bars(k: int, d: int = 2) -> Bars:
    """Each step's dots over r and over the opening's items, with the highest step on top."""
    shares = {e.name: Fraction(n * e.opt_lower, e.path[0].count) for e, n in rises(k, d)}
    bars = [
        Bar(name, share, f"r × {amount(share, 5)}".ljust(9), hue)
        for hue, (name, share) in enumerate(shares.items())
    ]
    total = sum(shares.values(), Fraction(0))
    caption = f"Together r × {amount(total, 5)} ≤ 1, so r ≤ {fraction_text(1 / total)}."
    return Bars(bars[::-1], caption, most=1)
