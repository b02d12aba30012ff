"""The linear program over covers, in HiGHS: use as many covers as the items allow.

Nothing it says is trusted. Its solutions are hints for a witness, and its duals for a bound.
"""

from collections.abc import Generator, Iterable
from threading import Event, Thread

import highspy
import numpy as np
from numpy.typing import NDArray

from game.exact.items import Ints
from game.optimum.solver.covers import Cover

_NODES = 300  # limits the integer program by its work, which is the same on every run


class CoverProgram:
    """A row for each type of item, and a column for each cover that has been added."""

    def __init__(self, counts: Ints, covers: Iterable[Cover] = ()) -> None:
        self.covers: dict[Cover, None] = {}
        self._highs = highs = highspy.Highs()  # type: ignore[no-untyped-call]
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", 1)
        highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        for count in counts.tolist():
            highs.addRow(-highspy.kHighsInf, count, 0, np.empty(0, np.int32), np.empty(0))
        self.add(covers)

    def add(self, covers: Iterable[Cover]) -> int:
        """Returns how many were new."""
        new = [cover for cover in dict.fromkeys(covers) if cover not in self.covers]
        if new:
            self.covers.update(dict.fromkeys(new))
            starts = np.cumsum([0, *map(len, new[:-1])], dtype=np.int32)
            rows, copies = np.array([pair for cover in new for pair in cover], np.int32).T
            ones = np.ones(len(new))
            bounds = 0 * ones, highspy.kHighsInf * ones
            self._highs.addCols(len(new), ones, *bounds, len(rows), starts, rows, 1.0 * copies)
        return len(new)

    def relax(self) -> Generator[int, None, tuple[float, NDArray[np.float64]]]:
        """The value with fractions of covers allowed, and the dual price of each type."""
        self._highs.setOptionValue("simplex_strategy", 4)  # primal: new columns keep the basis
        self._highs.run()
        info = self._highs.getInfo()
        yield 500 + max(0, info.simplex_iteration_count) * (20 + len(self.covers) // 50)
        return info.objective_function_value, np.clip(self._highs.getSolution().row_dual, 0, 1)

    def search(self) -> Generator[int, None, None]:
        """Look for a solution in whole covers. HiGHS gets a thread, so that it can be stopped."""
        highs, count, stop = self._highs, len(self.covers), Event()
        whole = np.full(count, highspy.HighsVarType.kInteger, np.uint8)
        highs.changeColsIntegrality(count, np.arange(count, dtype=np.int32), whole)
        highs.setOptionValue("mip_max_nodes", _NODES)
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(stop.is_set()))
        thread = Thread(target=highs.run)
        thread.start()
        try:
            while thread.is_alive():
                thread.join(0.02)
                yield 0
        finally:
            stop.set()
            thread.join()
        yield 5000 + 100 * max(0, highs.getInfo().simplex_iteration_count)

    def bins(self) -> list[tuple[Cover, int]]:
        """The last solution, rounded down: each cover in use, and how many times."""
        uses = zip(self.covers, self._highs.getSolution().col_value, strict=False)
        return [(cover, int(times + 1e-6)) for cover, times in uses if times + 1e-6 >= 1]
