"""Tables as people make them: titles, a header or none, and then a row for each item."""

import re
from collections import Counter, deque
from collections.abc import Iterator, Sequence
from itertools import chain, islice

from covergame.display.text import plural
from covergame.formats.instances.columns import MAX_COLUMNS, SAMPLE_CELLS, choose_columns, same_name
from covergame.formats.instances.notation import Notation, is_number, stands_for_number
from covergame.formats.instances.options import FileOptions
from covergame.formats.instances.scaling import listed
from covergame.formats.instances.sizes import Row, Sizes, gather
from game.errors import InputError

_DATA = re.compile(r"(?<![\w.])\d")  # a number in a name, but not as in x1
_TOTAL = re.compile(r"(?:grand |sub-?)?totals?:?|sum:?|average:?|mean:?", re.I)


def read_table(
    rows: Iterator[Row],
    options: FileOptions,
    notes: list[str],
    *,
    unit: str = "line",
    usual_mark: str = ".",
    caption: Sequence[str] = (),
) -> Sizes:
    """`rows` has no blank ones. `caption` is a comment above them, which may name the columns."""
    head = _head(rows, unit)
    start, titled = _find_start([cells for _, cells in head], options)
    above, header = head[start - 1] if titled else (0, [])
    if titles := head[: start - titled]:
        first = f"{unit} {titles[0][0]}, {listed([' '.join(titles[0][1])])!r}"
        notes.append(f"left out {plural(len(titles), unit)} above the table (first: {first})")
    head = head[start:]
    width = _width(header, [cells for _, cells in head])
    if not titled and len(caption) == width:
        header = list(caption)
    header = (header + [""] * width)[:width]
    head = list(_even(iter(head), width, titled, unit))
    if not any(header) and head[0][1] == [str(j) for j in range(width)] and len(head) > 1:
        notes.append(f"{unit} {head[0][0]} counts as an item; remove it if it numbers the columns")
    sample = [cells for _, cells in head if not _is_total(cells)] or [head[0][1]]
    names = choose_columns(header, sample, options, notes)
    rival = any(_extent(cells) == width for _, cells in titles)
    if titled and (rival or any(_DATA.search(header[j]) for j in names)):
        notes.append(f"{unit} {above} is read as the header: {listed(header)}")
    body = _without_totals(chain(head, _even(rows, width, titled, unit)), notes, unit)
    return gather(body, names, Notation(notes, usual_mark), unit)


def _head(rows: Iterator[Row], unit: str) -> list[Row]:
    head, size = [], 0
    for line, cells in islice(rows, 1000):
        if len(cells) > MAX_COLUMNS:
            raise InputError(f"{unit} {line} has too many cells: the limit is {MAX_COLUMNS:,}")
        head.append((line, [cell.strip() for cell in cells]))
        if (size := size + len(cells)) > SAMPLE_CELLS and len(head) > 20:
            break
    return head


def _find_start(rows: list[list[str]], options: FileOptions) -> tuple[int, bool]:
    """The index of the first item's row, and whether the row before it is a header."""
    numbers = [{j for j, cell in enumerate(cells) if stands_for_number(cell)} for cells in rows]
    if not any(numbers):
        if len(rows) > 1:
            return 1, True  # so that the columns get named, with what is wrong in them
        raise InputError("the file has no items: no row holds a number")
    tally = Counter(chain.from_iterable(numbers))
    numeric = {j for j, count in tally.items() if 2 * count > sum(map(bool, numbers))} or set(tally)
    full = next((i for i, found in enumerate(numbers) if found >= numeric), len(rows))
    named = _named_header(rows, full, options)
    if named is None and _numbers_the_columns(rows[0], options):
        named = 0
    if named is None:
        named = next((i for i in reversed(range(full)) if not numbers[i] & numeric), None)
        wide = full < len(rows) and _extent(rows[full]) > 1
        if named is None or (wide and _extent(rows[named]) == 1):
            return next((i for i, found in enumerate(numbers) if found), 0), False
    if named + 1 == len(rows):
        raise InputError("the file has no items: there is no row below the header")
    return named + 1, True


def _named_header(rows: list[list[str]], full: int, options: FileOptions) -> int | None:
    """The row that has every name in --columns, unless those are the numbers of columns."""
    positions = {str(j + 1) for j in range(max(map(len, rows)))}
    wanted = set(map(same_name, options.columns))
    if wanted <= positions:
        return None
    if all(map(is_number, wanted)):
        rows = rows[: full + 1]  # further down they would be sizes
    having = [i for i, cells in enumerate(rows) if wanted <= set(map(same_name, cells))]
    return max((i for i in having if i < full), default=min(having, default=None))


def _numbers_the_columns(cells: list[str], options: FileOptions) -> bool:
    """pandas calls nameless columns 0, 1, 2 and so on. Find that where it cannot be an item."""
    counting = [str(j) for j in range(len(cells))]
    indexed = len(cells) > 1 and cells == ["", *counting[:-1]]
    return indexed or (cells == counting and len(cells) > 2 and not options.capacity)


def _extent(cells: list[str]) -> int:
    return max((j + 1 for j, cell in enumerate(cells) if cell), default=0)


def _width(header: list[str], rows: list[list[str]]) -> int:
    """Empty cells at the end of every row are no column."""
    length = len(header) or Counter(map(len, rows)).most_common(1)[0][0]
    used = max((_extent(cells) for cells in rows if header or len(cells) == length), default=0)
    return max(_extent(header), min(length, used))


def _even(rows: Iterator[Row], width: int, titled: bool, unit: str) -> Iterator[Row]:
    for row in rows:
        line, cells = row
        if len(cells) != width and (len(cells) < width or "".join(cells[width:]).strip()):
            others = "the header has" if titled else "other rows have"
            split = len(cells) > width and all(cell.isdigit() for cell in cells[-2:])
            hint = "; does a number hold a comma?" if split else ""
            raise InputError(
                f"{unit} {line} has {plural(len(cells), 'cell')}, and {others} {width}{hint}"
            )
        yield row


def _is_total(cells: list[str]) -> bool:
    first = next(cell for cell in map(str.strip, cells) if cell)
    return bool(_TOTAL.fullmatch(first)) and any(is_number(cell.strip()) for cell in cells)


def _without_totals(rows: Iterator[Row], notes: list[str], unit: str) -> Iterator[Row]:
    last = deque(islice(rows, 5))
    for row in rows:
        last.append(row)
        yield last.popleft()
    while last and _is_total(last[-1][1]):
        notes.append(f"left out {unit} {last.pop()[0]}, which sums up the rows above it")
    yield from last
