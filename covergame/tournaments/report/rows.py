"""A row for each game: for a DataFrame, and as CSV."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from covergame.display.text import printable
from covergame.formats.storage import write_file
from covergame.tournaments.ranking import ScoredGame

_GAME = ("player", "adversary", "d", "seed")
_SCORE = ("items", "covered", "opt_lower", "opt_upper", "ratio_lower", "ratio_upper", "ending")
COLUMNS = (*_GAME, *_SCORE, "status", "error")


def row_of(result: ScoredGame, columns: Sequence[str] = COLUMNS) -> dict[str, Any]:
    (player, adversary, d, seed), outcome = result
    game = dict(zip(_GAME, (player.label, adversary.label, d, seed), strict=True))
    return {name: game[name] if name in game else getattr(outcome, name) for name in columns}


def write_rows(folder: Path, results: Callable[[], Iterable[ScoredGame]]) -> None:
    """Timings get a file of their own, so that equal tournaments give equal `results.csv`."""
    write_file(folder / "results.csv", _csv_lines(results(), COLUMNS))
    write_file(folder / "timings.csv", _csv_lines(results(), (*_GAME, "seconds")))


def _csv_lines(results: Iterable[ScoredGame], columns: Sequence[str]) -> Iterator[str]:
    yield ",".join(columns) + "\n"
    for result in results:
        line = io.StringIO()
        cells = map(_inert, row_of(result, columns).values())
        csv.writer(line, lineterminator="\n").writerow(cells)
        yield line.getvalue()


def _inert(value: object) -> object:
    """A spreadsheet takes a matchup for a formula by its first sign, and for text after a quote."""
    if not isinstance(value, str):
        return value
    text = printable(value)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
