"""CSV for people to open in a spreadsheet, where users' text must stay text."""

import csv
import io
from collections.abc import Iterable, Iterator

from covergame.display.text import printable


def csv_lines(rows: Iterable[Iterable[object]]) -> Iterator[str]:
    """A line for each row, the header included. None is an empty cell."""
    for row in rows:
        line = io.StringIO()
        csv.writer(line, lineterminator="\n").writerow(map(_no_formula, row))
        yield line.getvalue()


def _no_formula(value: object) -> object:
    """A spreadsheet takes a cell for a formula by its first sign, and for text after a quote."""
    if not isinstance(value, str):
        return value
    text = printable(value)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
