"""Sparse linear equations, solved in exact fractions."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction
from heapq import heapify, heappop, heappush


def solve_exactly(equations: Iterable[tuple[Mapping[int, int], int]]) -> dict[int, Fraction]:
    """Each equation is (the factor of each unknown, the sum). An unknown left open is 0.

    Gaussian elimination, shortest row first, which keeps a tree's rows short.
    """
    rows, sums, uses = [], [], defaultdict(set)
    for index, (factors, total) in enumerate(equations):
        rows.append({unknown: Fraction(x) for unknown, x in factors.items() if x})
        sums.append(Fraction(total))
        for unknown in rows[index]:
            uses[unknown].add(index)
    waiting = [(len(row), index) for index, row in enumerate(rows)]
    heapify(waiting)
    pivots: dict[int, int] = {}
    while waiting:
        length, index = heappop(waiting)
        if index in pivots or length != len(row := rows[index]) or not length:
            continue
        for unknown in row:
            uses[unknown].remove(index)
        pivots[index] = pivot = min(row, key=lambda unknown: len(uses[unknown]))
        for other in list(uses[pivot]):
            factor = rows[other][pivot] / row[pivot]
            sums[other] -= factor * sums[index]
            for unknown, x in row.items():
                rows[other][unknown] = rows[other].get(unknown, 0) - factor * x
                uses[unknown].add(other)
                if not rows[other][unknown]:
                    del rows[other][unknown]
                    uses[unknown].remove(other)
            heappush(waiting, (len(rows[other]), other))
    values: dict[int, Fraction] = {}
    for index, pivot in reversed(pivots.items()):
        known = sum(x * values.get(unknown, 0) for unknown, x in rows[index].items())
        values[pivot] = (sums[index] - known) / rows[index][pivot]
    return values
