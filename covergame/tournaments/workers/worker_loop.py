"""A worker process. It runs the tasks that come down its pipe."""

import mmap
import os
import pickle
import sys
from collections.abc import Callable
from dataclasses import dataclass
from queue import SimpleQueue
from threading import Thread
from typing import IO, Any

from game.errors import Side

LOADING, PLAYER, ADVERSARY, NOBODY = range(4)
SIDES: dict[int, Side] = {PLAYER: "player", ADVERSARY: "adversary"}


@dataclass(frozen=True)
class Watch:
    """What a task tells the parent, which ends the process if it hangs."""

    deadline: Callable[[float | None], None]  # so many seconds from now; None calls it off
    turn: mmap.mmap | bytearray  # one byte, for whose code is running. It outlasts a crash.


WorkerTask = Callable[[Watch], Any]


def serve() -> None:
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    turn = mmap.mmap(os.dup(2), 0)  # the parent gave a file in place of standard error
    nowhere = os.open(os.devnull, os.O_RDWR)
    for descriptor in (0, 1, 2):  # strategies may print and read as they like
        os.dup2(nowhere, descriptor)
    # Python would take a module that is edited within a second for its cached self.
    sys.dont_write_bytecode = True
    tasks: SimpleQueue[WorkerTask] = SimpleQueue()
    Thread(target=_listen, args=(requests, tasks), daemon=True).start()

    def send(kind: str, value: object) -> None:
        replies.write(pickle.dumps((kind, value)))
        replies.flush()

    watch = Watch(lambda seconds: send("deadline", seconds), turn)
    while True:
        send("done", tasks.get()(watch))


def _listen(requests: IO[bytes], tasks: SimpleQueue[WorkerTask]) -> None:
    try:
        while True:
            tasks.put(pickle.load(requests))
    finally:
        os._exit(1)  # the parent has gone
