"""The visitors who are playing, each joined to a process by a WebSocket."""

import asyncio
import hashlib
import shlex
import shutil
import subprocess
import sys
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from time import monotonic
from typing import Any

import psutil
from aiohttp import WSMsgType, web
from textual_serve.app_service import AppService
from textual_serve.download_manager import DownloadManager

from covergame.display.text import plural

_MOST_FOLDERS = 1000  # past this, the visitor who has been away longest is forgotten
_COLUMNS, _ROWS = 300, 100  # the largest screen
_GRACE = 5  # seconds for a process to save its game and end
_PLAIN_SCREEN = "\x1b[?1049l\x1b[0m\x1b[2J\x1b[H"


@dataclass
class _Seat:
    socket: web.WebSocketResponse
    service: AppService
    left: asyncio.Event


class Classroom:
    def __init__(self, root: Path, levels: Path | None, visitors: int, idle: float) -> None:
        """`root` is a temporary folder, and `idle` is in minutes."""
        self.root, self.levels, self.visitors, self.idle = root, levels, visitors, idle
        self.downloads = DownloadManager()
        self.seats: dict[str, _Seat] = {}
        self._folders: dict[str, Path] = {}  # the latest visitor last

    def refusal(self, visitor: str) -> str | None:
        if visitor in self.seats or len(self.seats) < self.visitors:
            return None
        room = plural(self.visitors, "visitor")
        return f"The class is full: there is room for {room} at a time. Try again in a moment."

    async def attend(self, visitor: str, socket: web.WebSocketResponse, size: Any) -> None:
        """Run this visitor's screen until they leave."""
        while before := self.seats.get(visitor):  # two processes must not share one folder
            await _dismiss(before.socket, "The game has moved to another tab.")
            await before.left.wait()
        if refusal := self.refusal(visitor):
            await _dismiss(socket, refusal)
            return
        folder = self._folder(visitor)
        service = AppService(
            self._command(folder),
            write_bytes=_while_open(socket.send_bytes),
            write_str=_while_open(socket.send_str),
            close=socket.close,  # type: ignore[arg-type]
            download_manager=self.downloads,
        )
        self.seats[visitor] = seat = _Seat(socket, service, asyncio.Event())
        try:
            await service.start(*_screen(size))
            await self._relay(socket, service)
        finally:
            await _stop(service, folder)
            del self.seats[visitor]
            seat.left.set()

    async def close(self) -> None:
        seats = list(self.seats.values())
        await asyncio.gather(*(_dismiss(s.socket, "The server has stopped.") for s in seats))
        await asyncio.gather(*(seat.left.wait() for seat in seats))

    async def _relay(self, socket: web.WebSocketResponse, service: AppService) -> None:
        deadline = monotonic() + 60 * self.idle
        while True:
            try:
                message = await asyncio.wait_for(socket.receive(), deadline - monotonic())
            except TimeoutError:
                await _dismiss(socket, f"No key for {self.idle:g} minutes. Your progress is kept.")
                return
            if message.type != WSMsgType.TEXT:
                return
            with suppress(ValueError, RecursionError):  # not a message of the page's
                match message.json():
                    case ["stdin", str(keys)]:
                        deadline = monotonic() + 60 * self.idle
                        await service.send_bytes(keys.encode())
                    case ["resize", dict(size)]:
                        await service.set_terminal_size(*_screen(size))

    def _folder(self, visitor: str) -> Path:
        """Named by a hash, so that no text of the visitor's gets into a path."""
        folder = self.root / hashlib.sha256(ascii(visitor).encode()).hexdigest()[:32]
        folder.mkdir(exist_ok=True)
        self._folders.pop(visitor, None)
        self._folders[visitor] = folder
        if len(self._folders) > _MOST_FOLDERS + self.visitors:
            oldest = next(name for name in self._folders if name not in self.seats)
            shutil.rmtree(self._folders.pop(oldest), ignore_errors=True)
        return folder

    def _command(self, folder: Path) -> str:
        words = [sys.executable, "-P", "-m", "covergame.web.visitor", str(folder)]
        if self.levels:
            words.append(str(self.levels))
        if sys.platform == "win32":
            return subprocess.list2cmdline(words)
        return f"exec {shlex.join(words)}"


def _screen(size: Any) -> tuple[int, int]:
    def within(value: object, usual: int, most: int) -> int:
        text = str(value)[:9]
        return min(max(int(text), 10), most) if text.isdecimal() else usual

    return within(size.get("width"), 80, _COLUMNS), within(size.get("height"), 24, _ROWS)


def _while_open(send: Callable[[Any], Awaitable[None]]) -> Callable[[Any], Awaitable[None]]:
    """A process goes on drawing for a moment after its visitor has left."""

    async def quietly(data: Any) -> None:
        with suppress(ConnectionError):
            await send(data)

    return quietly


async def _dismiss(socket: web.WebSocketResponse, why: str) -> None:
    await _while_open(socket.send_bytes)(f"{_PLAIN_SCREEN}\r\n  {why}".encode())
    await socket.close(message=why.encode()[:120])


async def _stop(service: AppService, folder: Path) -> None:
    with suppress(TimeoutError):
        await asyncio.wait_for(service.stop(), _GRACE)
    for child in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            if str(folder) in child.cmdline():
                child.kill()
