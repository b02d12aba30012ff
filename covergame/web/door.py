"""Who may come in: the class code, and the checks that keep other sites' pages out."""

import secrets
from dataclasses import dataclass
from urllib.parse import urlsplit

from aiohttp import web

_LOOPBACK = ("127.0.0.1", "localhost", "::1")
_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"  # none that look alike on a projector


def class_code() -> str:
    return "".join(secrets.choice(_LETTERS) for _ in range(10))


@dataclass(frozen=True)
class Door:
    code: str | None  # None where the server listens on loopback alone

    def check_site(self, request: web.Request) -> None:
        """Without a code the host's name counts too, since any site can point its name here."""
        origin = request.headers.get("Origin")
        try:
            foreign = origin is not None and urlsplit(origin).netloc != request.host
            renamed = self.code is None and urlsplit(f"//{request.host}").hostname not in _LOOPBACK
        except ValueError:
            foreign = renamed = True
        if foreign or renamed:
            raise web.HTTPForbidden(text="covergame answers only its own page.")

    def check_code(self, given: str) -> None:
        if self.code and not secrets.compare_digest(ascii(given.lower()), ascii(self.code)):
            raise web.HTTPForbidden(
                text="This address lacks the class code. Ask your teacher for the whole address."
            )
