"""A row for each game: for a DataFrame, and as CSV."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from covergame.formats.csv_rows import csv_lines
from covergame.tournaments.ranking import ScoredGame

_GAME = ("player", "adversary", "d", "seed")
_SCORE = ("items", "covered", "opt_lower", "opt_upper", "ratio_lower", "ratio_upper", "ending")
RESULTS = (*_GAME, *_SCORE, "status", "error")
TIMINGS = (*_GAME, "seconds")  # apart, so that equal tournaments give equal `results.csv`


def row_of(game: ScoredGame, columns: Sequence[str] = RESULTS) -> dict[str, Any]:
    (player, adversary, d, seed), result = game
    known = dict(zip(_GAME, (player.label, adversary.label, d, seed), strict=True))
    return {name: known[name] if name in known else getattr(result, name) for name in columns}


def as_csv(games: Iterable[ScoredGame], columns: Sequence[str]) -> Iterator[str]:
    return csv_lines(columns, (row_of(game, columns) for game in games))
