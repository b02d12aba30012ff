"""Excel and OpenDocument workbooks: a sheet is a table."""

import io
import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from covergame.display.text import plural
from covergame.formats.instances.columns import choose_instance
from covergame.formats.instances.decoding import COMMENT
from covergame.formats.instances.options import FileOptions
from covergame.formats.instances.sizes import Row, Sizes
from covergame.formats.instances.table import read_table
from game.errors import InputError, brief
from game.exact.numbers import to_ratio
from game.limits import MAX_FILE_BYTES, MAX_NUMBERS


def read_workbook(data: bytes, options: FileOptions, notes: list[str]) -> Sizes:
    _check_archive(data)
    names = json.loads(_extract(data, "names"))
    candidates = names
    if options.instance is None and len(names) > 1:
        candidates = json.loads(_extract(data, "numeric"))
    if not candidates:
        raise InputError("the file has no items: no sheet holds a number")
    sheet = candidates[choose_instance(candidates, options.instance, "sheet")]
    if len(candidates) < len(names):
        notes.append(f"read the sheet {brief(sheet)}, as no other holds a number")
    rows = _rows(_extract(data, "rows", json.dumps(sheet)), notes)
    return read_table(rows, options, notes, unit="row")


def _check_archive(data: bytes) -> None:
    """Most workbooks are zip archives, and a small archive can unpack to any size."""
    try:
        parts = ZipFile(io.BytesIO(data)).infolist()
    except (BadZipFile, ValueError, NotImplementedError):
        return  # an old .xls, or damaged: calamine will tell
    if sum(part.file_size for part in parts) > MAX_FILE_BYTES:
        raise InputError(f"unpacked, it is too large: the limit is {MAX_FILE_BYTES // 10**6} MB")


def _extract(data: bytes, *request: str) -> bytes:
    """Run `workbook_process`, which says why it is a process of its own."""
    program = Path(__file__).with_name("workbook_process.py")
    command = [sys.executable, "-P", str(program), str(MAX_NUMBERS), *request]
    done = subprocess.run(command, input=data, capture_output=True, check=False)
    if done.returncode == 0:
        return done.stdout
    if done.returncode < 0 or re.search(rb"(?i)memory|limit exceeded", done.stderr):
        raise InputError(
            f"a sheet is too large: the limit is {MAX_NUMBERS:,} cells, within the memory at hand\n"
            "look for a stray cell far below or beside the table, or save it as CSV"
        )
    if b"password" in done.stderr.lower():
        raise InputError("the workbook has a password: save it without one")
    raise InputError("this is a damaged or oversized workbook, or an archive to unpack first")


def _rows(extract: bytes, notes: list[str]) -> Iterator[Row]:
    comments = []
    for line in io.BytesIO(extract):
        number, values = json.loads(line)
        cells = list(map(_cell, values))
        if COMMENT.match(cells[0]) and not any(cells[1:]):
            comments.append(number)
        elif "".join(cells).strip():
            yield number, cells
    if comments:
        notes.append(f"left out {plural(len(comments), 'comment')} (first: row {comments[0]})")


def _cell(value: object) -> str:
    """A float becomes the fraction that it means, so that no decimal mark is read into it."""
    if not isinstance(value, float) or not abs(value) < 1e300:
        return str(value)
    if value.is_integer() and abs(value) < 2**53:
        return str(int(value))
    return "{}/{}".format(*to_ratio(value))
