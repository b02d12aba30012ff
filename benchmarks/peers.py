"""The 1-D off-line methods beside prtpy's covering functions, on the same items for speed.py."""

from collections.abc import Callable
from functools import partial
from time import process_time
from typing import Any, NamedTuple

import covergame as cg

_THEIRS = {"decreasing": "decreasing", "two-thirds": "twothirds", "three-quarters": "threequarters"}


class Race(NamedTuple):
    method: str
    ours: float  # CPU seconds
    theirs: float

    @property
    def speedup(self) -> float:
        return self.theirs / self.ours


def against_prtpy(n: int = 100_000) -> list[Race]:
    """Each side starts from its own form of the items, and ends with a list for each bin.

    prtpy gets whole numbers, which its floats add exactly, so both must cover equally many.
    """
    import prtpy

    items = cg.run("next-fit", f"uniform:n={n}", 1, effort=0).items
    sizes, unit = items.grid.low[:, 0].tolist(), items.grid.unit
    races = []
    for method, name in _THEIRS.items():
        ours, bins = _timed(lambda method=method: cg.solve(items, method=method).bins)
        pack = partial(prtpy.pack, getattr(prtpy.covering, name), binsize=unit, items=sizes)
        theirs, their_bins = _timed(pack)
        if len(bins) != len(their_bins):
            raise SystemExit(f"{method} covers {len(bins)} bins, and prtpy {len(their_bins)}")
        races.append(Race(method, ours, theirs))
    return races


def _timed(work: Callable[[], Any]) -> tuple[float, Any]:
    began = process_time()
    result = work()
    return process_time() - began, result
