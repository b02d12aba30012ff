"""What every format comes down to: columns of exact sizes, each row with its place in the file."""

from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice

from covergame.formats.instances.notation import Notation
from covergame.formats.instances.ratios import CellError, Ratios, from_text
from game.errors import InputError
from game.limits import check_length

Row = tuple[int, list[str]]
"""A line's number and its cells."""

BLOCK = 50_000  # cells that are read at one time, which bounds the memory


@dataclass
class Sizes:
    columns: list[Ratios]
    names: list[str]
    places: Sequence[int]
    unit: str = "line"  # what `places` counts
    capacity: Sequence[Fraction] = ()  # the file's own
    copies: list[int] | None = None  # of each row

    def place(self, row: int, column: int) -> str:
        where = f"{self.unit} {self.places[row]}"
        return f"{where}, column {self.names[column]}" if self.names[column] else where


def gather(
    rows: Iterable[Row], names: Mapping[int, str], notation: Notation, unit: str = "line"
) -> Sizes:
    """Read the cells at the positions in `names` as numbers. The rows must be wide enough."""
    places = array("q")
    sizes = Sizes([], list(names.values()), places, unit)
    parts: list[list[Ratios]] = [[] for _ in names]
    for block in _blocks(iter(rows)):
        start = len(places)
        places.extend([line for line, _ in block])
        columns = [[cells[position].strip() for _, cells in block] for position in names]
        for cells in columns:
            notation.learn(cells)
        faults = []
        for j, cells in enumerate(columns):
            try:
                parts[j].append(from_text(notation.plain(cells)))
            except CellError as error:
                faults.append((start + error.index, j, str(error)))
        if faults:
            row, j, cause = min(faults)
            raise InputError(f"{sizes.place(row, j)}: {cause}")
        check_length(len(places), len(names), "the file")
    if not places:
        raise InputError("the file has no items")
    while parts:
        sizes.columns.append(Ratios.joined(parts.pop(0)))
    return sizes


def _blocks(rows: Iterator[Row]) -> Iterator[list[Row]]:
    for first in rows:
        yield [first, *islice(rows, max(200, BLOCK // len(first[1])))]
