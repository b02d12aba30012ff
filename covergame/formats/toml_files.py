"""What the files that people write in TOML share: tournaments and levels."""

import re
import tomllib
from collections.abc import Iterable, Sequence
from typing import Any

from covergame.display.text import did_you_mean
from covergame.formats.storage import PathLike, read_bytes
from game.errors import InputError, at, brief


def read_toml(path: PathLike, kind: str, most_bytes: int) -> dict[str, Any]:
    data = read_bytes(path)
    with at(str(path)):
        if len(data) > most_bytes:
            raise InputError(f"a {kind} file is limited to {most_bytes:,} bytes")
        try:
            return tomllib.loads(data.decode("utf-8-sig"))
        except UnicodeDecodeError:
            raise InputError(f"a {kind} file is TOML, in UTF-8") from None
        except (ValueError, RecursionError) as error:
            raise InputError(f"bad TOML: {str(error)[:200]}{_advice(data)}") from None


def _advice(data: bytes) -> str:
    """On the two slips that people make most."""
    text = data.decode("utf-8-sig")
    if fraction := re.search(r"^[\w \t]{1,40}=[ \t]*(\d{1,20}/\d{1,20})", text, re.M):
        return f'. A fraction needs quotes: "{fraction[1]}"'
    return '. Quotes must be straight: "' if re.search(r"=[ \t\[]{0,9}[“”‘’„]", text) else ""


def check_keys(table: Iterable[object], known: Sequence[str]) -> None:
    for key in table:
        if key not in known:
            raise InputError(f"unknown key {brief(key)}: {did_you_mean(str(key), known)}")
