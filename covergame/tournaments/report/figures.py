"""Ratio against d and against size, laid out for `templates/figure.svg`.

Drawing SVG directly takes milliseconds. Matplotlib would take seconds, with every worker idle.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

from covergame.display.ratio_chart import paper_lines
from covergame.tournaments.entrants import Entrant
from covergame.tournaments.ranking import Leaderboard, RatioEstimate
from covergame.tournaments.report.tables import estimate_text

LEFT, RIGHT, TOP, BOTTOM = 46, 268, 32, 202  # the plotting area of a panel of 330 × 244
_INSET = 12
_MOST_PANELS = 24
_SIDESTEPS = 0, 5, -5, 10, -10  # for markers that would hide one another

Point = tuple[float, RatioEstimate, str]  # its place on the axis, its ratio, and against whom


@dataclass(frozen=True)
class Mark:
    """In pixels. The marker sits on `low`, the proven end of the ratio."""

    x: float
    low: float
    high: float
    confidence: tuple[float, float] | None
    tip: str


@dataclass(frozen=True)
class FigurePanel:
    title: str
    x_label: str
    y_label: str
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, str]]
    series: dict[Entrant, list[Mark]]
    guides: dict[str, list[tuple[float, float]]]
    joined: bool


def by_dimension(boards: Sequence[Leaderboard]) -> list[FigurePanel]:
    series: dict[Entrant, list[Point]] = {}
    guides: dict[str, list[tuple[float, float]]] = {}
    for board in boards:
        for line in board.lines:
            if line.worst and line.against:
                series.setdefault(line.player, []).append((board.d, line.worst, line.against.label))
        for name, value in _paper_lines(board.d).items():
            guides.setdefault(name, []).append((board.d, value))
    ticks = {float(board.d): str(board.d) for board in boards[:: math.ceil(len(boards) / 8)]}
    labels = "Worst ratio over the common opponents", "dimensions d", "worst ratio"
    return [_panel(labels, series, guides, ticks, joined=True)] if series else []


def by_size(boards: Sequence[Leaderboard]) -> list[FigurePanel]:
    """A panel for each d and each adversary that comes in several sizes; else one for them all."""
    panels: list[FigurePanel] = []
    for board in boards:
        families: dict[str, list[Entrant]] = {}
        for adversary in board.adversaries:
            families.setdefault(adversary.family, []).append(adversary)
        found = [_sizes(board, members, family) for family, members in families.items()]
        panels += filter(None, found if any(found) else [_sizes(board, board.adversaries)])
    return panels[:_MOST_PANELS]


def _sizes(
    board: Leaderboard, adversaries: Sequence[Entrant], family: str = ""
) -> FigurePanel | None:
    players = [line.player for line in board.lines]
    # A game's length may depend on the player. The longest keeps the markers in one column.
    sizes = {a: max(board.matchups[player, a].items for player in players) for a in adversaries}
    places = {a: math.log10(sizes[a]) for a in sorted(sizes, key=sizes.__getitem__) if sizes[a]}
    if len(set(places.values())) < (2 if family else 1):
        return None
    series: dict[Entrant, list[Point]] = {}
    for player, (adversary, place) in product(players, places.items()):
        if ratio := board.matchups[player, adversary].ratio:
            series.setdefault(player, []).append((place, ratio, adversary.label))
    low, high = min(places.values()), max(places.values())
    joined = bool(family) and len(set(places.values())) == len(places)
    guides = {text: [(low, y), (high, y)] for text, y in _paper_lines(board.d).items()}
    labels = f"{family or 'All adversaries'}, d = {board.d}", "items (log scale)", "mean ratio"
    return _panel(labels, series, guides, _round_sizes(low, high), joined)


def _paper_lines(d: int) -> dict[str, float]:
    return {name.partition(",")[0]: float(value) for value, name in paper_lines(d).items()}


def _round_sizes(low: float, high: float) -> dict[float, str]:
    """Two to four ticks at round numbers of items, between these logarithms."""
    for steps, stride in (((1, 2, 5), 1), ((1, 3), 1), ((1,), 1), ((1,), 2)):
        sizes = [step * 10**power for power in range(0, 8, stride) for step in steps]
        sizes = [size for size in sizes if low <= math.log10(size) <= high]
        if len(sizes) <= 4:
            break
    if len(sizes) < 2:
        return {place: f"{round(10**place):,}" for place in (low, high)}
    return {math.log10(size): f"{size:,}" for size in sizes}


def _panel(
    labels: tuple[str, str, str],
    series: Mapping[Entrant, Sequence[Point]],
    guides: Mapping[str, Sequence[tuple[float, float]]],
    ticks: Mapping[float, str],
    joined: bool,
) -> FigurePanel:
    places = [x for line in guides.values() for x, _ in line]
    first, last = min(places), max(places)
    ratios = [ratio for points in series.values() for _, ratio, _ in points]
    heights = [(r.confidence or (r.low, r.high))[1] for r in ratios]
    top, step = _axis([*heights, *(y for line in guides.values() for _, y in line)])

    def across(x: float) -> float:
        share = (x - first) / (last - first) if last > first else 0.5
        return round(LEFT + _INSET + share * (RIGHT - LEFT - 2 * _INSET), 1)

    def up(y: float) -> float:
        return round(BOTTOM - y / top * (BOTTOM - TOP), 1)

    drawn: dict[float, list[float]] = {}

    def free_place(x: float, height: float) -> float:
        """Where across to put a marker, beside any that are there already."""
        column = drawn.setdefault(x, [])
        ties = sum(abs(height - other) < 2 for other in column)
        column.append(height)
        return round(across(x) + _SIDESTEPS[ties % len(_SIDESTEPS)], 1)

    def mark(x: float, ratio: RatioEstimate, against: str) -> Mark:
        low = up(ratio.low)
        span = ratio.confidence and (up(ratio.confidence[0]), up(ratio.confidence[1]))
        tip = f"{estimate_text(ratio)} against {against}"
        return Mark(free_place(x, low), low, up(ratio.high), span, tip)

    return FigurePanel(
        *labels,
        [(across(x), text) for x, text in ticks.items()],
        [(up(i * step), f"{i * step:.2g}") for i in range(round(top / step) + 1)],
        {player: [mark(*point) for point in points] for player, points in series.items()},
        {name: [(across(x), up(y)) for x, y in line] for name, line in guides.items()},
        joined,
    )


def _axis(heights: Iterable[float]) -> tuple[float, float]:
    """A round top for the ratio axis, and the step between its ticks."""
    highest = max(heights)
    step = next(step for step in (0.01, 0.02, 0.05, 0.1, 0.2) if highest < 6 * step)
    return min((math.floor(highest / step + 1e-9) + 1) * step, 1), step
