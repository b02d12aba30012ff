"""Games on a Dask cluster. Each Dask worker keeps a workers of its own, so faults stay as cheap."""

import logging
import os
import warnings
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock, Timer
from typing import Any

from covergame.tournaments.game_result import GameResult
from covergame.tournaments.sources import Sources, digest, engine_digest
from covergame.tournaments.workers.local_pool import Workers
from covergame.tournaments.workers.worker_loop import Task
from game.errors import CoverGameError, InputError

try:
    import distributed
except ImportError:
    raise InputError("a scheduler needs Dask: pip install 'covergame[cluster]'") from None

CONNECTING_TIME = 10  # seconds
_LINGER = 2  # seconds without a game, after which a worker clears up


class ClusterPool:
    """Runs tasks on the workers of the scheduler at `address`."""

    def __init__(self, address: str, sources: Sources) -> None:
        self.address, files = address, _Files(sources.contents(), sources.engine)
        self._run = digest(os.urandom(16))
        # Dask logs tracebacks for the troubles that we report in one line.
        self._log = logging.getLogger("distributed.client")
        self._log.addFilter(self._drop)
        try:
            self._client = distributed.Client(  # type: ignore[no-untyped-call]
                address, timeout=CONNECTING_TIME, set_as_default=False
            )
        except Exception as error:
            self._log.removeFilter(self._drop)
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        with warnings.catch_warnings(action="ignore"):  # of a large graph: it is sent only once
            self._files = self._client.submit(_Files.same, files, key=f"files-{self._run}")
        self.threads = sum(self._client.nthreads().values())  # type: ignore[no-untyped-call]
        self.window = max(4 * self.threads, 256)  # with room for workers that join later

    def submit(self, task: Task) -> Any:
        with self._reporting():
            return self._client.submit(_perform, self._run, self._files, task, pure=False)

    def result(self, future: Any) -> Any:
        with self._reporting():
            try:
                return future.result()
            except distributed.KilledWorker:
                return GameResult("error", "the game's Dask worker died", retry=True)

    def close(self) -> None:
        self._client.close()  # type: ignore[no-untyped-call]
        self._log.removeFilter(self._drop)

    def _drop(self, record: logging.LogRecord) -> bool:
        return False

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except CoverGameError:
            raise
        except (Exception, CancelledError) as error:
            cause = str(error).strip().partition("\n")[0][:200] or type(error).__name__
            raise InputError(
                f"the cluster at {self.address} failed: {cause}\n"
                "Finished games are kept. The scheduler and every worker need covergame installed."
            ) from None


class _Files:
    """The users' files, in a wrapper that Dask does not search for the keys of its tasks."""

    def __init__(self, contents: dict[str, bytes], engine: str) -> None:
        self.contents, self.engine = contents, engine

    def same(self) -> "_Files":
        return self


class _Site:
    """One tournament's place on one Dask worker: a copy of the files, and a workers."""

    def __init__(self, files: _Files) -> None:
        self.root = TemporaryDirectory(prefix="covergame-")
        depth = max((Path(name).parts.count("..") for name in files.contents), default=0)
        folder = Path(self.root.name, *["_"] * depth)  # so that `../mine.py` stays inside
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in files.contents.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
        self.workers = Workers(folder)
        self.busy = 0
        self.timer: Timer | None = None


_sites: dict[str, _Site] = {}
_lock = Lock()


def _perform(run: str, files: _Files, task: Task) -> Any:
    worker: Any = distributed.get_worker()
    state = worker.state.tasks.get(worker.get_current_task())
    with _lock:
        if run not in _sites and files.engine != engine_digest():
            raise InputError(f"the Dask worker {worker.address} has another version of covergame")
        site = _sites[run] = _sites.get(run) or _Site(files)
        site.busy += 1
        if site.timer:
            site.timer.cancel()
    try:
        # Dask cannot stop a running task. It only marks it, once the client has gone.
        return site.workers.perform(task, lambda: state is None or state.state == "cancelled")
    finally:
        with _lock:
            site.busy -= 1
            if not site.busy:
                site.timer = Timer(_LINGER, _clear_up, [run])
                site.timer.start()


def _clear_up(run: str) -> None:
    """On a timer, because a client that was killed cannot say that it has finished."""
    with _lock:
        if run in _sites and not _sites[run].busy:
            site = _sites.pop(run)
            site.workers.close()
            site.root.cleanup()
