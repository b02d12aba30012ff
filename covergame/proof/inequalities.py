"""Inequalities (14) to (22) of Alon et al., §5, for a finite k and for one player's bins.

The paper argues in the limit, from a ratio of 2/(2d+1) + τ/2. Here r stands in that place: the
least ratio over the endings. Two slips are mended: (21) is ≤, not =, and (22) has 2/k, not 1/k.
"""

from collections import Counter
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from game.exact.number_text import show


@dataclass(frozen=True)
class Census:
    """The bins after the opening, counted by how many items they hold."""

    z1: int  # exactly 1
    z2: int  # from 2 to k − 1
    m: dict[int, int]  # m[j]: from k^j to k^(j+1) − 1, with no upper end for j = d − 1

    @classmethod
    def of(cls, moves: Iterable[int], k: int, d: int) -> "Census":
        sizes = Counter(Counter(moves).values())
        m = dict.fromkeys(range(1, d), 0)
        for size, bins in sizes.items():
            if size >= k:
                m[max(j for j in m if size >= k**j)] += bins
        return cls(sizes[1], sum(bins for size, bins in sizes.items() if 2 <= size < k), m)

    def __str__(self) -> str:
        counts = {"z1": self.z1, "z2": self.z2, **{f"m_{j}": n for j, n in self.m.items()}}
        return ", ".join(f"{name} = {n}" for name, n in counts.items())


class Inequality(NamedTuple):
    """`left` ≤ `right`, where `working` shows how the player's counts enter."""

    number: int
    formula: str
    working: str
    left: Fraction | int
    right: Fraction | int
    note: str = ""


def inequalities(k: int, d: int, census: Census) -> Iterator[Inequality]:
    z1, z2, m, n = census.z1, census.z2, census.m, 2 * k**d
    total, weighted = sum(m.values()), sum(k**j * m[j] for j in m)
    from_level = {j: sum(m[level] for level in range(j, d)) for j in m}

    used, terms = z1 + 2 * z2 + weighted, " + ".join(f"{k**j}·{m[j]}" for j in m)
    formula, working = "z1 + 2·z2 + Σ k^j·m_j ≤ 2k^d", f"{z1} + 2·{z2} + {terms} = {used} ≤ {n}"
    yield Inequality(14, formula, working, used, n, "the bins hold only the opening")
    formula, working = "Σ m_j ≤ 2k^(d−1)", f"{total} ≤ {n // k}"
    yield Inequality(15, formula, working, total, n // k, "each such bin holds k or more")

    endings = [
        (16, "m_(d−1) / 2k", "stop", f"{m[d - 1]}", m[d - 1], 2 * k),
        (17, "(z1 + z2 + Σ m_j) / 2k^d", "X2", f"({z1} + {z2} + {total})", z1 + z2 + total, n),
        (18, "(z2 + Σ m_j) / k^d", "X3", f"({z2} + {total})", z2 + total, k**d),
    ]
    for i in range(1, d - 1):
        usable, formula = from_level[d - i - 1], f"Σ_(j≥{d - i - 1}) m_j / 2k^{i + 1}"
        endings.append((19, formula, f"Y{i}", f"{usable}", usable, 2 * k ** (i + 1)))
    r = min(Fraction(usable, opt) for *_, usable, opt in endings)
    for number, formula, name, top, usable, opt in endings:
        working = f"{show(r)} ≤ {top} / {opt} = {show(held := Fraction(usable, opt))}"
        yield Inequality(number, f"r ≤ {formula}", working, r, held, f"the ending {name}")

    small, small_terms = z1 + 2 * z2 + 2 * total, f"{z1} + 2·{z2} + 2·{total}"
    levels, growth = sum(k**j * from_level[j] for j in m), Fraction(k, k - 1)
    left, twenty = (d + Fraction(1, 2)) * r, Fraction(small + levels, n)
    formula = "(d + 1/2)·r ≤ (z1 + 2·z2 + 2·Σ m_j + Σ_i k^i·Σ_(j≥i) m_j) / 2k^d"
    working = f"{show(left)} ≤ ({small_terms} + {levels}) / {n} = {show(twenty)}"
    yield Inequality(20, formula, working, left, twenty)
    twenty_one, twenty_two = (small + growth * weighted) / n, Fraction(2, k) + growth
    formula = "… ≤ (z1 + 2·z2 + 2·Σ m_j + k/(k−1)·Σ k^j·m_j) / 2k^d"
    working = f"… ≤ ({small_terms} + {growth}·{weighted}) / {n} = {show(twenty_one)}"
    yield Inequality(21, formula, working, twenty, twenty_one)
    working = f"… ≤ 2/{k} + {growth} = {show(twenty_two)}"
    yield Inequality(22, "… ≤ 2/k + k/(k−1)", working, twenty_one, twenty_two, "by (14) and (15)")


def inequality_lines(k: int, d: int, census: Census | None, numbers: Container[int]) -> str:
    """These inequalities; with a census, each has the player's own figures beneath it."""
    lines = []
    for line in inequalities(k, d, census or Census.of((), k, d)):
        if line.number in numbers:
            lines.append(f"({line.number})  {line.formula:32}  {line.note}".rstrip())
            lines += [f"      {line.working}"] if census else []
    return "\n".join(lines)


def paper_route_bound(k: int, d: int) -> Fraction:
    """What (20) to (22) prove for this k. It is weaker than V, and has the same limit."""
    return (Fraction(2, k) + Fraction(k, k - 1)) / (d + Fraction(1, 2))
