"""Reading and writing files: within the limits, atomically, and with errors that name the file."""

import json
import os
import re
import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, TypeVar

from game.errors import InputError, brief
from game.limits import MAX_FILE_BYTES

PathLike = str | os.PathLike[str]
T = TypeVar("T")

_KINDS = {
    int: "a whole number",
    str: "text",
    list: "a list",
    dict: "an object",
    bool: "true or false",
}


def read_bytes(path: PathLike) -> bytes:
    """The whole of a file that is not empty."""
    try:
        with Path(path).open("rb") as file:
            if os.fstat(file.fileno()).st_size > MAX_FILE_BYTES:
                raise _too_large(path)
            return read_stream(file, path)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file") from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {_cause(error)}") from None


def read_stream(stream: IO[bytes], name: PathLike) -> bytes:
    chunks, size = [], 0
    while chunk := stream.read(1 << 22):
        chunks.append(chunk)
        if (size := size + len(chunk)) > MAX_FILE_BYTES:
            raise _too_large(name)
    data = b"".join(chunks)
    if not data or data.isspace():
        raise InputError(f"{name} is empty")
    return data


def check_writable(*paths: PathLike | None) -> None:
    """Refuse before long work what `write_file` would refuse after it."""
    for path in (Path(p) for p in paths if p is not None):
        if path.is_dir():
            raise InputError(f"cannot write {path}: it is a folder")
        if not path.parent.is_dir():
            raise InputError(f"cannot write {path}: there is no folder {path.parent}")
        if not os.access(path if path.exists() else path.parent, os.W_OK):
            raise InputError(f"cannot write {path}: permission denied")


def write_file(path: PathLike, content: str | bytes | Iterable[str]) -> None:
    """Write the whole file or, on any failure, leave the old one as it was."""
    chunks = [content] if isinstance(content, str | bytes) else content
    data = (c if isinstance(c, bytes) else c.encode(errors="backslashreplace") for c in chunks)
    try:
        if Path(path).exists() and not Path(path).is_file():  # a device or a pipe
            with Path(path).open("wb") as file:
                file.writelines(data)
        else:
            _replace(Path(os.path.realpath(path)), data)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {path}: {_cause(error)}") from None


def _replace(target: Path, data: Iterable[bytes]) -> None:
    draft = target.with_name(f".covergame-{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            file.writelines(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


def parse_document(data: bytes, name: PathLike, kind: str, version: int) -> dict[str, Any]:
    """One of our own JSON files: `{"format": "covergame-KIND", "version": N, …}`."""
    try:
        document = json.loads(data)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{name} is cut off, or is not a {kind}: bad JSON at {place}") from None
    except (ValueError, RecursionError):
        raise InputError(f"{name} is not a {kind}: it cannot be read as JSON") from None
    if not isinstance(document, dict) or document.get("format") != f"covergame-{kind}":
        raise InputError(f"{name} is not a covergame {kind}")
    found = document.get("version")
    if type(found) is not int or found < 1:
        raise InputError(f"{name}: {brief(found)} is not a format version")
    if found > version:
        raise InputError(
            f"{name} is from a newer covergame (format version {brief(found)}, and this one "
            f"reads up to {version}): upgrade to open it"
        )
    return document


def document_kind(data: bytes) -> str | None:
    """Which of our JSON files this is, if any, without parsing it."""
    if (encoding := json.detect_encoding(data)) != "utf-8":  # as an editor may have saved it
        data = data.decode(encoding, "replace").encode()
    match = re.match(rb"\s*\{", data) and re.search(rb'"format"\s*:\s*"covergame-(\w+)"', data)
    return match[1].decode() if match else None


def field(document: object, key: str, kind: type[T]) -> T:
    """A field that must be there, with this type."""
    if not isinstance(document, dict) or key not in document:
        raise InputError(f"the field '{key}' is missing")
    value = document[key]
    if type(value) is not kind:
        raise InputError(f"the field '{key}' must be {_KINDS[kind]}, not {brief(value)}")
    return value


def optional_field(document: dict[str, Any], key: str, kind: type[T]) -> T | None:
    return None if document.get(key) is None else field(document, key, kind)


def whole_numbers(document: object, key: str) -> list[int]:
    values = field(document, key, list)
    if not set(map(type, values)) <= {int}:
        raise InputError(f"the field '{key}' must hold only whole numbers")
    return values


def _too_large(name: PathLike) -> InputError:
    return InputError(f"{name} is too large: the limit is {MAX_FILE_BYTES // 10**6} MB")


def _cause(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error).lower()
