"""CSV, TSV and their kin: finding the separator, and splitting lines into cells."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice, takewhile

from covergame.display.text import plural
from covergame.formats.instances.columns import same_name
from covergame.formats.instances.decoding import COMMENT, lines_of
from covergame.formats.instances.notation import is_number
from covergame.formats.instances.options import FileOptions
from covergame.formats.instances.sizes import Row, Sizes
from covergame.formats.instances.table import read_table
from game.errors import InputError, brief

_ONE_COLUMN = "\0"  # a separator that no text holds
_DECLARED = re.compile(r'"?sep=([,;|\t])"?[ \t]*\n', re.I)  # Excel's first line
_REMARK = re.compile(r'(?<=[\d%])[ \t]+# [^"]{0,300}$')
_INSIDE_NUMBER = re.compile(r"(?<=\d) (?=%)|(?<=\d) (/) (?=\d)")


def read_delimited(text: str, options: FileOptions, notes: list[str]) -> Sizes:
    if declared := _DECLARED.match(text):
        text = text[declared.end() - 1 :]
    filled = (line for line in lines_of(text) if line.strip() and not COMMENT.match(line))
    lines = [_REMARK.sub("", line).strip() for line in islice(filled, 200)]
    if len(lines) < 2 and re.search(r"^#\d", text, re.M) and not re.search(r"\d", "".join(lines)):
        raise InputError("the file has no items: a line that starts with # is a comment")
    separator = declared[1] if declared else _separator(lines)
    if separator == "," and not declared and _commas_are_decimal(lines, options, notes):
        separator = _ONE_COLUMN
    comments = deque(takewhile(COMMENT.match, filter(str.strip, lines_of(text))), maxlen=1)
    caption = _split(COMMENT.sub("", comments[0], count=1), separator) if comments else []
    return read_table(
        _rows(text, separator, notes),
        options,
        notes,
        usual_mark="," if separator == ";" else ".",
        caption=[] if any(map(is_number, caption)) else caption,
    )


def _separator(lines: list[str]) -> str:
    """Of the separators on most lines, the one that leaves the most digits in numbers."""
    lines = [line[:2000] for line in lines if re.search(r"\d", line)][-50:]

    def common(separator: str) -> bool:
        share = sum(len(_split(line, separator)) > 1 for line in lines) / max(len(lines), 1)
        return share > 0.5 if separator == " " else share >= 0.5  # titles have spaces anyway

    def digits(separator: str) -> int:
        cells = (cell for line in lines for cell in _split(line, separator))
        return sum(sum(map(str.isdigit, cell)) for cell in cells if is_number(cell))

    found = list(filter(common, "\t;|,"))
    only_numbers = 2 * sum(all(map(is_number, _split(line, " "))) for line in lines) > len(lines)
    if common(" ") and (only_numbers or not found):
        found.append(" ")
    return max(found, key=digits, default=_ONE_COLUMN)


def _commas_are_decimal(lines: list[str], options: FileOptions, notes: list[str]) -> bool:
    """Lines such as `0,25` may be one column or two."""
    start = next((i for i, line in enumerate(lines) if line[:1].isdigit()), len(lines))
    above, body = lines[max(start - 1, 0) : start], lines[start:]
    if not body or not all(re.fullmatch(r"\d+(,\d+([eE][+-]?\d+)?)?\s*%?", x) for x in body):
        return False
    if any("," in line for line in above) or max(len(options.columns), len(options.capacity)) > 1:
        return False
    if options.columns and list(map(same_name, above)) == [same_name(options.columns[0])]:
        return True
    telling = next((line for line in body if not re.fullmatch(r"[01](,[01])?", line)), None)
    if telling is None:
        return False
    if not options.capacity or all(re.fullmatch(r"0,\d+|[01](,0+)?", line) for line in body):
        if all(re.fullmatch(r"0(,\d+)?|1(,0+)?|.*[eE%].*", line) for line in body):
            notes.append(f"read as one column with decimal commas, such as {brief(telling)}")
            return True
    elif above:
        raise InputError(
            f"{brief(telling)} may be one number with a decimal comma, or two numbers\n"
            f"for one, give --columns {brief(above[0])}; for two, give --capacity two values"
        )
    else:
        notes.append(f"{brief(telling)} is read as two numbers, not as one with a decimal comma")
    return False


def _split(line: str, separator: str) -> list[str]:
    try:
        return [cell.strip() for cell in next(_reader([line], separator), [])]
    except csv.Error:
        return [line]  # `_rows` reports it, with its place


def _reader(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    if separator == " ":
        lines = (line.replace("\t", " ").strip() for line in lines)
        lines = (_INSIDE_NUMBER.sub(r"\1", x) if " %" in x or " /" in x else x for x in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _rows(text: str, separator: str, notes: list[str]) -> Iterator[Row]:
    """The rows that hold anything, each with the line on which it starts."""
    skipped: dict[str, list[int]] = {"comment line": [], "empty row": []}
    previous: list[str] = []
    read = 0

    def uncommented() -> Iterator[str]:
        nonlocal read
        for read, line in enumerate(lines_of(text), 1):
            if "#" in line or "//" in line:
                if not COMMENT.match(line):
                    line = _REMARK.sub("", line)
                else:
                    if previous or any(map(is_number, _split(line.lstrip("#/ "), separator))):
                        skipped["comment line"].append(read)
                    line = ""
            yield line.rstrip(" ") + "\n"

    start = 1
    try:
        for cells in _reader(uncommented(), separator):
            if read > start:
                _check_quotes(cells, separator, start)
            if "".join(cells).strip():
                previous = cells
                yield start, cells
            elif cells == [""] and separator == _ONE_COLUMN:  # `""`, which pandas writes for NaN
                if any(map(is_number, previous)):
                    raise InputError(f"line {start}: the cell is empty")
                skipped["empty row"].append(start)
            elif len(cells) > 1 and previous:
                skipped["empty row"].append(start)
            start = read + 1
    except csv.Error:
        raise InputError(f"line {start}: a quote is never closed, or a cell is too long") from None
    for what, places in skipped.items():
        if places:
            notes.append(f"left out {plural(len(places), what)} (first: line {places[0]})")


def _check_quotes(cells: list[str], separator: str, line: int) -> None:
    """A quoted cell may hold line ends. A stray quote would swallow whole rows that way."""
    for cell in cells:
        for swallowed in cell.split("\n")[1:]:
            pieces = [piece.strip() for piece in swallowed.split(separator)]
            if any(map(is_number, pieces)) and len(pieces) >= len(cells):
                raise InputError(f"line {line}: a quote is not closed, so it hides the rows below")
