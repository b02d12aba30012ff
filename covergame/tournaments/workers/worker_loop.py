"""A worker process. It runs the tasks that come down its pipe, and never outlives its parent."""

import ctypes
import os
import pickle
import signal
import sys
from collections.abc import Callable
from queue import SimpleQueue
from threading import Thread
from typing import IO, Any

Clock = Callable[[float | None], None]
"""Tells the parent to end this process in so many seconds from now; None calls that off."""

Task = Callable[[Clock], Any]

_PR_SET_PDEATHSIG = 1


def serve() -> None:
    if sys.platform == "linux":  # the kernel acts even while a strategy holds the interpreter
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for descriptor in (0, 1, 2):  # strategies may print and read as they like
        os.dup2(nowhere, descriptor)
    # Python would take a module that is edited within a second for its cached self.
    sys.dont_write_bytecode = True
    tasks: SimpleQueue[Task] = SimpleQueue()
    Thread(target=_listen, args=(requests, tasks), daemon=True).start()

    def send(kind: str, value: object) -> None:
        replies.write(pickle.dumps((kind, value)))
        replies.flush()

    while True:
        send("done", tasks.get()(lambda seconds: send("clock", seconds)))


def _listen(requests: IO[bytes], tasks: SimpleQueue[Task]) -> None:
    try:
        while True:
            tasks.put(pickle.load(requests))
    finally:
        os._exit(1)  # the parent has gone
