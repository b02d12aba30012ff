"""Stepping through a record. No strategy runs."""

from bisect import bisect_right
from collections.abc import Sequence

from covergame.tui.model.position import Position, phase_text
from game.history import History
from game.record import Record


class Replay:
    def __init__(self, record: Record) -> None:
        self.record, self.length, self._trace = record, len(record.moves), record.trace
        self._history = History(record.items, record.moves, record.covered_at)
        self._ends = [phase.end for phase in record.phases]

    def position(self, t: int) -> Position:
        """The game after t moves, or at its nearer end."""
        record, n = self.record, self.length
        t = min(max(t, 0), n)
        item, phase, said = None, "", ""
        if t < n:
            at = bisect_right(self._ends, t)
            start = self._ends[at - 1] if at else 0
            item = record.items[t]
            phase = phase_text(record.phases[at].name, t - start, self._ends[at] - start)
        if t:
            covering = self._trace.covered[t] > self._trace.covered[t - 1]
            said = f"The last item went to bin {record.moves[t - 1]:,}"
            said += ", and covered it." if covering else "."
        ended = f"The ending was {record.ending}." if record.ending and t == n else ""
        groups = self._history.groups(t)
        return Position(
            record, self._trace, t, n, n, groups, item, phase, None, t == n, said, ended
        )

    def next_cover(self, t: int) -> int:
        """The next move that covers a bin, or the last move."""
        return self._after(self.record.covered_at, t)

    def next_phase(self, t: int) -> int:
        return self._after(self._ends, t)

    def _after(self, times: Sequence[int], t: int) -> int:
        at = bisect_right(times, t)
        return times[at] if at < len(times) else self.length
