"""§8 of Alon et al.: ratio 1/d by compact vector summation, in exact arithmetic."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from operator import mul
from typing import Any

import numpy as np
from numpy.typing import NDArray

from game.exact.integer_matrix import integer_matrix
from game.exact.items import Items
from game.exact.pacing import GoOn, StoppedError, pace_of
from game.optimum.witness import Labels


def compact_sum(items: Items, go_on: GoOn) -> Labels:
    """Theorem 8.3: take out the cover of Lemma 8.2, which lowers q by at most d, while q ≥ 1."""
    x, unit = integer_matrix(items, pace_of(go_on))
    labels, left, label = np.full(len(items), -1, np.int32), np.arange(len(items)), 0

    def pause() -> None:
        if not go_on(1 - len(left) / len(items)):
            raise StoppedError

    with suppress(StoppedError):
        while len(left) and x.sum(axis=0).min() >= unit:
            chosen = lemma_8_2(x, unit, pause)
            labels[left[chosen]] = label
            x, left, label = np.delete(x, chosen, axis=0), np.delete(left, chosen), label + 1
    return labels


def lemma_8_2(x: NDArray[Any], unit: int, pause: Callable[[], None] = lambda: None) -> list[int]:
    """The indices of a subset X′ with z ≤ s(X′) ≤ z + d − 1, where z = s(X)/q(X) and q(X) ≥ 1.

    The items are the rows of `x`, over `unit`.
    """
    d, s = x.shape[1], x.sum(axis=0).tolist()
    delta = Fraction(unit, min(s))
    z = [delta * total for total in s]
    whole, fractional = _round_shares(x, delta, pause)  # N″ and N′, by (27) and (28)
    y = x[whole + fractional].sum(axis=0).tolist()
    over = [nu for nu in range(d) if y[nu] > z[nu] + (d - 1) * unit]
    if not over:
        return whole + fractional
    # (30) holds in the coordinate over[0], so by (31) any one item of N′ serves it. By (34), the
    # largest item of N′ serves each other coordinate.
    tilde = {fractional[int(x[fractional, nu].argmax())] for nu in range(d) if nu != over[0]}
    return whole + sorted(tilde)


def _round_shares(
    x: NDArray[Any], delta: Fraction, pause: Callable[[], None]
) -> tuple[list[int], list[int]]:
    """Proposition 8.1 for equal shares: which items end with δ = 1, and which with 0 < δ < 1.

    A run of items with one share acts as one vector, their sum. Only d runs stay fractional, and
    halving those again and again takes d·log n eliminations, where item by item it would take n.
    """
    sums = np.concatenate([0 * x[:1], np.cumsum(x, axis=0)])
    runs, deltas, whole = [range(len(x))], [delta], list[int]()
    while True:
        whole += [j for run, share in zip(runs, deltas, strict=True) if share == 1 for j in run]
        undecided = [(run, share) for run, share in zip(runs, deltas, strict=True) if 0 < share < 1]
        if all(len(run) == 1 for run, _ in undecided):
            return whole, [run[0] for run, _ in undecided]
        runs = [half for run, _ in undecided for half in _halves(run)]
        deltas = [share for run, share in undecided for _ in _halves(run)]
        w = (sums[[run.stop for run in runs]] - sums[[run.start for run in runs]]).tolist()
        deltas = proposition_8_1(w, deltas, pause)


def _halves(run: range) -> Iterator[range]:
    return filter(None, (run[: len(run) // 2], run[len(run) // 2 :]))


def proposition_8_1(
    w: Sequence[Sequence[int]], shares: Sequence[Fraction], pause: Callable[[], None] = lambda: None
) -> list[Fraction]:
    """Shares δ in [0,1] with the same Σ δ_i·w_i, of which at most d are fractional.

    The fractional vectors so far are kept independent, as part of a basis. One that depends on
    them gains at their expense, until its share or one of theirs reaches 0 or 1.
    """
    d, delta = len(w[0]), list(shares)
    basis: list[int | None] = [None] * d  # None stands for a unit vector that fills up the basis
    inverse, det = [[int(i == j) for j in range(d)] for i in range(d)], 1  # the inverse, times det
    for i, vector in enumerate(w):
        pause()
        alpha = [sum(map(mul, row, vector)) for row in inverse]
        leaving = next((r for r in range(d) if alpha[r] and basis[r] is None), None)
        if leaving is None:
            terms = [(r, j) for r, j in enumerate(basis) if alpha[r] and j is not None]
            theta = (1 - delta[i]) / det
            for r, j in terms:
                room = (delta[j] if alpha[r] > 0 else delta[j] - 1) / alpha[r]
                if room < theta:
                    theta, leaving = room, r
            delta[i] += theta * det
            for r, j in terms:
                delta[j] -= theta * alpha[r]
        if leaving is not None:
            # Bareiss's step: the divisions leave no remainder, so all stays in integers.
            pivot, top = alpha[leaving], inverse[leaving]
            for r in range(d):
                if r != leaving:
                    pairs = zip(inverse[r], top, strict=True)
                    inverse[r] = [(a * pivot - alpha[r] * b) // det for a, b in pairs]
            if pivot < 0:
                inverse = [[-a for a in row] for row in inverse]
            basis[leaving], det = i, abs(pivot)
    return delta
