"""What a set of endings proves: the bound on every player, and par."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil

from game.optimum.best_completion import copies_to_cover
from game.trees.stage import Ending


@dataclass(frozen=True)
class Weighing:
    """Weights on the endings, summing to 1, under which no bins average more than `bound`."""

    bound: Fraction
    weights: dict[str, Fraction]


def weigh(endings: Sequence[Ending]) -> Weighing | None:
    """The proof of Theorem 5.1 of Alon et al., for any endings that follow one stage of N items.

    Take the endings in order of need, and weigh each by OPT times the rise in need. A bin with
    s items then adds at most s·V/N to the weighted ratio, where V is N over the sum of the
    weights, and all the bins together hold N.
    """
    scored = [(e.need, e) for e in endings if e.opt_lower]
    ranked = sorted(((n, e) for n, e in scored if n), key=lambda r: (r[0], not r[1].path[-1].count))
    ranked = [(n, e) for n, e in ranked if n <= e.path[-2].count]
    if not ranked:
        return None
    raw, before = dict.fromkeys((e.name for e in endings), 0), 0
    for need, ending in ranked:
        raw[ending.name], before = (need - before) * ending.opt_lower, need
    total = sum(raw.values())
    if total <= endings[0].path[-2].count:  # a bound of 1 or more says nothing
        return None
    weights = {name: Fraction(weight, total) for name, weight in raw.items()}
    return Weighing(Fraction(endings[0].path[-2].count, total), weights)


def par(endings: Sequence[Ending]) -> Fraction | None:
    """The best ratio that whole bins can hold against all of these endings at once.

    None unless each ending has an exact OPT, and one item to finish each bin that can use it.
    """
    for ending in endings:
        *_, before, last = ending.path
        if not ending.need or not 0 < ending.opt_lower == ending.opt_upper or not before.vector:
            return None
        if last.vector is not None:
            cost = copies_to_cover([ending.need * x for x in before.vector], last.vector)
            if cost not in (0, 1) or last.count < ending.opt_lower:
                return None
    return best_quotas(endings, [], endings[0].path[-2].count)[0]


def best_quotas(
    endings: Sequence[Ending], counts: Sequence[int], left: int
) -> tuple[Fraction, list[tuple[int, int]]]:
    """The best ratio that `left` more opening items can give bins with these counts.

    `counts` is in falling order. With the ratio come its quotas, neediest first: (need, n) asks
    that each of the n fullest bins holds at least `need` items.
    """
    demands = sorted(((e.need or 0, e.opt_lower) for e in endings), reverse=True)

    def quotas(ratio: Fraction) -> list[tuple[int, int]]:
        return [(need, ceil(ratio * opt)) for need, opt in demands]

    def affordable(ratio: Fraction) -> bool:
        cost = done = 0
        for need, n in quotas(ratio):
            cost += need * max(0, n - done) - sum(min(c, need) for c in counts[done:n])
            done = max(done, n)
        return cost <= left

    best = Fraction(0)
    for _, opt in demands:  # the best ratio is a whole number of bins over some ending's OPT
        low, high = 0, opt
        while low < high:
            middle = (low + high + 1) // 2
            low, high = (middle, high) if affordable(Fraction(middle, opt)) else (low, middle - 1)
        best = max(best, Fraction(low, opt))
    return best, quotas(best)
