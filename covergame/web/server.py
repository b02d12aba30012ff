"""The web server: one page, its WebSocket, and downloads."""

import asyncio
import os
import secrets
import signal
import socket
from collections.abc import Callable
from contextlib import suppress
from html import escape
from importlib.resources import files
from pathlib import Path
from string import Template
from tempfile import TemporaryDirectory

from aiohttp import web
from aiohttp.typedefs import Handler

from covergame.web.classroom import Classroom
from covergame.web.door import Door, class_code
from game.errors import InputError

_COOKIE = "covergame-visitor"
# The browser itself then refuses anything from another host, and any frame around the page.
_POLICY = "default-src 'self' 'unsafe-inline' data: blob:; frame-ancestors 'none'"


def serve(
    *,
    host: str | None,
    port: int,
    levels: Path | None,
    visitors: int,
    idle: float,
    announce: Callable[[str], None],
) -> None:
    """Run until Ctrl-C or SIGTERM. `announce` gets the address to open, once it works."""
    door = Door(None if host is None else class_code())
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # visitors' processes inherit this
    with TemporaryDirectory(prefix="covergame-") as root:
        site = _Site(door, Classroom(Path(root), levels, visitors, idle))
        asyncio.run(site.listen("127.0.0.1" if host is None else host, port, announce))


class _Site:
    def __init__(self, door: Door, room: Classroom) -> None:
        self.door, self.room = door, room
        self.page = Template(files(__package__).joinpath("page.html").read_text("utf-8"))

    async def listen(self, host: str, port: int, announce: Callable[[str], None]) -> None:
        app = web.Application(middlewares=[self.guard])
        app.router.add_get("/", self.index)
        app.router.add_get("/ws", self.play)
        app.router.add_get("/ws/{code}", self.play)
        app.router.add_get("/download/{key}", self.download)
        app.router.add_static("/static", str(files("textual_serve") / "static"))
        await (runner := web.AppRunner(app, access_log=None)).setup()
        stop = asyncio.Event()
        with suppress(NotImplementedError):  # on Windows, Ctrl-C cancels this task instead
            for number in (signal.SIGINT, signal.SIGTERM):
                asyncio.get_running_loop().add_signal_handler(number, stop.set)
        try:
            try:
                await web.TCPSite(runner, host, port).start()
            except (OSError, UnicodeError) as error:
                cause = getattr(error, "strerror", None) or error
                raise InputError(f"cannot listen on {host}, port {port}: {cause}") from None
            announce(self.address(host, runner.addresses[0][1]))
            await stop.wait()
        finally:
            await self.room.close()
            await runner.cleanup()

    def address(self, host: str, port: int) -> str:
        if host in ("", "0.0.0.0", "::"):
            host = socket.gethostname()
        address = f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"
        return f"{address}?code={self.door.code}" if self.door.code else address

    @web.middleware
    async def guard(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        self.door.check_site(request)
        return await handler(request)

    async def index(self, request: web.Request) -> web.Response:
        self.door.check_code(request.query.get("code", ""))
        visitor = _visitor(request)
        if refusal := self.room.refusal(visitor):
            raise web.HTTPServiceUnavailable(text=refusal)
        path = f"/ws/{self.door.code}" if self.door.code else "/ws"
        headers = {"Content-Security-Policy": _POLICY, "Cache-Control": "no-store"}
        text = self.page.substitute(socket=escape(f"ws://{request.host}{path}"))
        response = web.Response(text=text, content_type="text/html", headers=headers)
        response.set_cookie(_COOKIE, visitor, max_age=90 * 86400, httponly=True, samesite="Lax")
        return response

    async def play(self, request: web.Request) -> web.WebSocketResponse:
        self.door.check_code(request.match_info.get("code", ""))
        connection = web.WebSocketResponse(heartbeat=30, max_msg_size=1 << 14, timeout=2)
        await connection.prepare(request)
        await self.room.attend(_visitor(request), connection, request.query)
        return connection

    async def download(self, request: web.Request) -> web.Response:
        key, downloads = request.match_info["key"], self.room.downloads
        seat = self.room.seats.get(_visitor(request))
        with suppress(KeyError):
            offer = await downloads.get_download_metadata(key)
            if seat and offer.app_service is seat.service:
                body = b"".join([chunk async for chunk in downloads.download(key)])
                name = {"Content-Disposition": f'attachment; filename="{offer.file_name}"'}
                return web.Response(body=body, content_type=offer.mime_type, headers=name)
        raise web.HTTPNotFound(text="This download is gone, or is another visitor's.")


def _visitor(request: web.Request) -> str:
    """The secret that a browser keeps, and that stands for its progress."""
    known = request.cookies.get(_COOKIE, "")
    return known if len(known) == 32 and known.isalnum() else secrets.token_hex(16)
