"""Play a tournament from Python."""

import os
import warnings
from collections.abc import Iterable, Mapping
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from covergame.catalog.make import AdversaryLike, PlayerLike
from covergame.display.text import printable
from covergame.formats.storage import PathLike
from covergame.tournaments.limits import DEFAULT_TIMEOUT
from covergame.tournaments.plan import Plan, make_plan, read_plan
from covergame.tournaments.report.rows import row_of
from covergame.tournaments.runner import RunSettings, open_tournament
from game.errors import InputError


def tournament(
    path: PathLike | None = None,
    *,
    players: Iterable[PlayerLike | Mapping[str, object]] | None = None,
    adversaries: Iterable[AdversaryLike | Mapping[str, object]] | None = None,
    dimensions: int | Iterable[int] | None = None,
    seeds: int | Iterable[int] | None = None,
    out: PathLike | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    effort: int = 1,
) -> list[dict[str, Any]]:
    """Play every player against every adversary, and return a row for each game.

    Give either the path of a tournament file, or its four keys as arguments; those may also hold
    classes and objects. The rows have the columns of `results.csv`, with the ratios as floats, so
    `pandas.DataFrame(rows)` is ready for use. With `out`, that folder gets the report, and a
    second call goes on from what it holds.
    """
    settings = RunSettings(workers, scheduler, timeout, effort)
    keys = {
        "players": players,
        "adversaries": adversaries,
        "dimensions": dimensions,
        "seeds": seeds,
    }
    plan = _plan(path, {key: value for key, value in keys.items() if value is not None})
    notes: list[str] = []
    with (
        TemporaryDirectory() as scratch,
        open_tournament(
            plan, Path(scratch if out is None else out), settings, notes.append
        ) as event,
    ):
        event.play()
        if out is not None:
            event.publish()
        rows = [row_of(result) for result in event.results()]
    for note in notes:
        warnings.warn(printable(note), stacklevel=2)
    return [{k: float(v) if isinstance(v, Fraction) else v for k, v in row.items()} for row in rows]


def _plan(path: object, keys: Mapping[str, object]) -> Plan:
    if path is None:
        return make_plan(keys, Path())
    if keys or not isinstance(path, str | os.PathLike):
        raise InputError("give either the path of a tournament file, or players= and adversaries=")
    return read_plan(path)
