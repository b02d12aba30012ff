"""Worker processes, watched so that a game that hangs or kills one costs nothing more.

They are plain subprocesses. `multiprocessing` would run the user's script again in each, and a
Dask worker may not use it at all.
"""

import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Event, Thread
from time import monotonic
from typing import Any

from covergame.tournaments.game_result import GameResult
from covergame.tournaments.sources import HOME
from covergame.tournaments.workers.worker_loop import Task
from game.errors import CoverGameError

_START = """
import sys
sys.path.append(sys.argv[1])
from covergame.tournaments.workers import isolation, worker_loop
isolation.LAST_PATHS += sys.argv[2:]
worker_loop.serve()
"""
_ONE_CORE = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_GLANCE = 0.1  # seconds between two looks at a silent worker


class _NeverBeganError(Exception):
    """The process was gone before it took up the task."""


class _Process:
    def __init__(self, folder: Path, paths: Sequence[str]) -> None:
        self.child = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, str(HOME), *paths],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            cwd=folder,
            env={**_ONE_CORE, "PYTHONHASHSEED": "0", **os.environ},
            start_new_session=True,  # Ctrl-C is for the parent alone
        )
        self.replies: SimpleQueue[tuple[str, Any]] = SimpleQueue()
        Thread(target=self._listen, daemon=True).start()

    def perform(self, task: Task, cancelled: Callable[[], bool]) -> Any:
        """What the task returns or, if it costs the process its life, a GameResult that says so."""
        assert self.child.stdin
        with suppress(OSError):
            self.child.stdin.write(pickle.dumps(task))
            self.child.stdin.flush()
        began, limit, since = False, None, monotonic()
        while not cancelled():
            try:
                kind, value = self.replies.get(timeout=_GLANCE)
            except Empty:  # its own children may hold the pipe open after it has died
                kind, value = "silent" if self.child.poll() is None else "gone", None
            if kind == "done":
                return value
            if kind == "clock":
                began, limit, since = True, value, monotonic()
            elif kind == "gone":
                if not began:
                    raise _NeverBeganError
                return GameResult("error", f"the game's process {self._fate()}", retry=True)
            elif limit is not None and monotonic() - since > limit:
                self.stop()
                return GameResult("timeout", f"not finished after {limit:g} s", seconds=limit)
        raise CancelledError

    def stop(self) -> None:
        """End the process, and any that a strategy has started from it."""
        with suppress(OSError):
            if sys.platform != "win32":
                os.killpg(self.child.pid, signal.SIGKILL)
        self.child.kill()
        self.child.wait()
        assert self.child.stdin
        with suppress(OSError):
            self.child.stdin.close()

    def _fate(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            self.child.wait(timeout=5)
        self.stop()
        if (code := self.child.returncode) >= 0:
            return f"exited with status {code}"
        return f"was killed by {next((s.name for s in signal.Signals if s == -code), 'a signal')}"

    def _listen(self) -> None:
        assert self.child.stdout
        with suppress(Exception), self.child.stdout as pipe:
            while True:
                self.replies.put(pickle.load(pipe))
        self.replies.put(("gone", None))


class Workers:
    """Lends a process to each thread that has a task, and starts new ones as they are needed."""

    def __init__(self, folder: Path, paths: Sequence[str] = ()) -> None:
        self.folder, self.paths = folder, paths
        self._idle: list[_Process] = []

    def perform(self, task: Task, cancelled: Callable[[], bool]) -> Any:
        while True:
            try:
                process, fresh = self._idle.pop(), False
            except IndexError:
                process, fresh = _Process(self.folder, self.paths), True
            try:
                result = process.perform(task, cancelled)
            except _NeverBeganError:
                process.stop()
                if fresh:
                    raise CoverGameError("a worker process ended as it was starting") from None
            except BaseException:
                process.stop()
                raise
            else:
                if process.child.returncode is None:
                    self._idle.append(process)
                return result

    def close(self) -> None:
        while self._idle:
            self._idle.pop().stop()


class LocalPool:
    """Runs tasks on this machine, `workers` at a time."""

    def __init__(self, folder: Path, workers: int) -> None:
        self.window = 4 * workers
        self._workers = Workers(folder, [str(Path(entry).absolute()) for entry in sys.path])
        self._threads = ThreadPoolExecutor(workers)
        self._closed = Event()

    def submit(self, task: Task) -> Future[Any]:
        return self._threads.submit(self._workers.perform, task, self._closed.is_set)

    def result(self, future: Future[Any]) -> Any:
        return future.result()

    def close(self) -> None:
        self._closed.set()
        self._threads.shutdown(cancel_futures=True)
        self._workers.close()


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
