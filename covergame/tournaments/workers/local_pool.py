"""Worker processes, watched so that a game that hangs or kills one costs nothing more.

They are plain subprocesses. `multiprocessing` would run the user's script again in each, and a
Dask worker may not use it at all.
"""

import mmap
import os
import pickle
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from tempfile import TemporaryFile
from threading import Event, Thread
from time import monotonic
from typing import Any

from covergame.processes import Child
from covergame.tournaments.game_result import GameResult
from covergame.tournaments.sources import HOME
from covergame.tournaments.workers.worker_loop import LOADING, SIDES, WorkerTask
from game.errors import CoverGameError

_START = """
import sys
sys.path.append(sys.argv[1])
from covergame.tournaments.workers import isolation, worker_loop
isolation.LAST_PATHS += sys.argv[2:]
worker_loop.serve()
"""
_ONE_CORE = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_POLL = 0.05  # seconds between two looks at a silent worker
_MOST_OF_THE_TIME = 0.8  # a side that has used this share of it is to blame for a timeout


class _NeverBeganError(Exception):
    """The process was gone before it took up the task."""


class _Worker:
    def __init__(self, folder: Path, paths: Sequence[str], hash_seed: int) -> None:
        with TemporaryFile(buffering=0) as shared:
            shared.write(bytes([LOADING]))
            self.turn = mmap.mmap(shared.fileno(), 0)
            self.child = Child(
                [sys.executable, "-P", "-c", _START, str(HOME), *paths],
                folder=folder,
                env={**_ONE_CORE, **os.environ, "PYTHONHASHSEED": str(hash_seed)},
                stderr=shared.fileno(),
            )
        self.replies: SimpleQueue[tuple[str, Any]] = SimpleQueue()
        Thread(target=self._listen, daemon=True).start()

    def perform(self, task: WorkerTask, cancelled: Callable[[], bool]) -> Any:
        """What the task returns or, if it costs the process its life, a GameResult that says so."""
        with suppress(OSError):
            self.child.stdin.write(pickle.dumps(task))
            self.child.stdin.flush()
        began, limit, polled = False, None, monotonic()
        spent: dict[int, float] = {}  # seconds since the deadline was set, by whose turn it was
        while not cancelled():
            try:
                kind, value = self.replies.get(timeout=_POLL)
            except Empty:  # its own children may hold the pipe open after it has died
                kind, value = "silent" if self.child.running else "gone", None
            if kind == "done":
                return value
            if kind == "deadline":
                began, limit, polled, spent = True, value, monotonic(), {}
            elif kind == "gone":
                if not began:
                    raise _NeverBeganError
                cause = f"the game's process {self.child.fate()}"
                return GameResult("error", cause, SIDES.get(self.turn[0]), retry=True)
            elif limit is not None:
                now, turn = monotonic(), self.turn[0]
                spent[turn], polled = spent.get(turn, 0) + now - polled, now
                if sum(spent.values()) > limit:
                    self.child.end()
                    return _timeout(limit, spent)
        raise CancelledError

    def _listen(self) -> None:
        with suppress(Exception), self.child.stdout as pipe:
            while True:
                self.replies.put(pickle.load(pipe))
        self.replies.put(("gone", None))


def _timeout(limit: float, spent: dict[int, float]) -> GameResult:
    turn = max(spent, key=spent.__getitem__)
    return GameResult(
        "timeout",
        f"not finished after {limit:g} s",
        SIDES.get(turn) if spent[turn] >= _MOST_OF_THE_TIME * sum(spent.values()) else None,
        seconds=limit,
        retry=turn == LOADING,  # it did load in time before the first game
    )


class Workers:
    """Lends a process to each thread that has a task, and starts new ones as they are needed."""

    def __init__(self, folder: Path, paths: Sequence[str] = (), hash_seed: int = 0) -> None:
        """The hash seed is that of `covergame run`, whatever Dask or the user has set."""
        self.folder, self.paths, self.hash_seed = folder, paths, hash_seed
        self._idle: list[_Worker] = []

    def perform(self, task: WorkerTask, cancelled: Callable[[], bool]) -> Any:
        while True:
            try:
                worker, fresh = self._idle.pop(), False
            except IndexError:
                worker, fresh = _Worker(self.folder, self.paths, self.hash_seed), True
            try:
                result = worker.perform(task, cancelled)
            except _NeverBeganError:
                worker.child.end()
                if fresh:
                    raise CoverGameError("a worker process ended as it was starting") from None
            except BaseException:
                worker.child.end()
                raise
            else:
                if not worker.child.ended:
                    self._idle.append(worker)
                return result

    def close(self) -> None:
        while self._idle:
            self._idle.pop().child.end()


class LocalPool:
    """Runs tasks on this machine, `workers` at a time."""

    def __init__(self, folder: Path, workers: int) -> None:
        self.window = 4 * workers
        self._workers = Workers(folder, [str(Path(entry).absolute()) for entry in sys.path])
        self._threads = ThreadPoolExecutor(workers)
        self._closed = Event()

    def submit(self, task: WorkerTask) -> Future[Any]:
        return self._threads.submit(self._workers.perform, task, self._closed.is_set)

    def result(self, future: Future[Any]) -> Any:
        return future.result()

    def check_workers(self) -> None:
        """Nothing to tell: a worker that dies here is replaced."""

    def close(self) -> None:
        self._closed.set()
        self._threads.shutdown(cancel_futures=True)
        self._workers.close()


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
