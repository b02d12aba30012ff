"""What the figures show: worst ratio against d, and mean ratio against size."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Literal

from covergame.display.text import shortened
from covergame.tournaments.entrants import Entrant
from covergame.tournaments.estimates import RatioEstimate
from covergame.tournaments.ranking import Leaderboard

MOST_PANELS = 24
MOST_PLAYERS = 12


@dataclass(frozen=True, kw_only=True)
class FigurePanel:
    title: str
    x_label: str
    y_label: str
    places: list[float]  # along the x axis
    ticks: list[str]  # one for each place
    dimensions: list[int]  # likewise
    ratios: dict[Entrant, list[RatioEstimate | None]]  # likewise, for each player
    scale: Literal["linear", "log", "names"]  # between names, a line would mean nothing


def by_dimension(boards: Sequence[Leaderboard]) -> list[FigurePanel]:
    worst = [{line.player: line.worst for line in board.lines} for board in boards]
    panel = FigurePanel(
        title="Worst ratio, by dimension",
        x_label="dimensions d",
        y_label="worst ratio",
        places=[board.d for board in boards],
        ticks=[str(board.d) for board in boards],
        dimensions=[board.d for board in boards],
        ratios={player: [ratios[player] for ratios in worst] for player in _shown(boards)},
        scale="linear" if len(boards) > 1 else "names",
    )
    return [panel] if any(map(any, panel.ratios.values())) else []


def by_size(boards: Sequence[Leaderboard]) -> list[FigurePanel]:
    """A panel for each d and each family of adversaries. Sizes of two families do not compare."""
    panels, players = [], _shown(boards)
    families = dict.fromkeys(a.family for board in boards for a in board.adversaries)
    for family, board in product(families, boards):
        if members := [a for a in board.adversaries if a.family == family and board.size(a)]:
            panels.append(_family(board, members, players))
    return panels


BY = {"d": by_dimension, "size": by_size}


def _shown(boards: Sequence[Leaderboard]) -> list[Entrant]:
    """Of too many players, those with the best places."""
    players = boards[0].players
    by_place = zip(*([line.player for line in board.lines] for board in boards), strict=True)
    best = list(dict.fromkeys(player for tier in by_place for player in tier))[:MOST_PLAYERS]
    return [player for player in players if player in best]


def _family(board: Leaderboard, members: list[Entrant], players: list[Entrant]) -> FigurePanel:
    members = sorted(members, key=board.size)
    sizes = [board.size(adversary) for adversary in members]
    scale = len(set(sizes)) == len(sizes) > 1
    names = _differences(members)
    return FigurePanel(
        title=f"{shortened(members[0].family, 30)}, d = {board.d}",
        x_label="items in the longest game" + (" (log scale)" if scale else ""),
        y_label="mean ratio",
        places=[size if scale else at for at, size in enumerate(sizes)],
        ticks=[f"{size:,}\n{name}".strip() for size, name in zip(sizes, names, strict=True)],
        dimensions=[board.d] * len(members),
        ratios={p: [board.matchups[p, a].ratio for a in members] for p in players},
        scale="log" if scale else "names",
    )


def _differences(members: Sequence[Entrant]) -> list[str]:
    """What tells each from the rest of its family, such as `k=25`."""
    parts = [re.split(r"[:,](?=\w+=)| (?=--|#)", m.label.removeprefix(m.family)) for m in members]
    common = set(parts[0]).intersection(*parts) if len(members) > 1 else {""}
    return [shortened(",".join(part for part in own if part not in common), 30) for own in parts]
