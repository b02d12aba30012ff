"""The formats of the bin-packing literature: .vbp, OR-Library and BPPLIB."""

import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, islice

from covergame.display.text import plural
from covergame.formats.instances.columns import choose_instance
from covergame.formats.instances.decoding import COMMENT, lines_of
from covergame.formats.instances.notation import Notation, is_number, stands_for_number
from covergame.formats.instances.scaling import read_capacity
from covergame.formats.instances.sizes import Row, Sizes, gather
from game.errors import InputError, brief
from game.exact.numbers import parse_ratio
from game.limits import check_dimensions, check_length

_REMARK = re.compile(r"\s(?:#|//)")


def rows_of(text: str) -> Iterator[Row]:
    """The words of each line that has any."""
    for number, line in enumerate(lines_of(text), 1):
        if "#" in line or "//" in line:
            line = "" if COMMENT.match(line) else _REMARK.split(line, maxsplit=1)[0]
        if words := line.split():
            yield number, words


def read_vbp(text: str, notes: list[str]) -> Sizes:
    """d; d capacities; the number of rows; rows of d sizes and a multiplicity."""
    rows = rows_of(text)
    line, d = _count(rows, "the number of dimensions")
    try:
        check_dimensions(d)
    except InputError as error:
        raise InputError(f"line {line}: {error}") from None
    capacity = _next(rows, d, "the capacities" if d > 1 else "the capacity")
    promise = _count(rows, "the number of rows")
    return _read_rows(rows, promise, capacity, notes, multiplicity=True)


def read_bpplib(text: str, notes: list[str]) -> Sizes:
    """The number of rows; the capacity; rows of a size, or of a size and a demand."""
    rows = rows_of(text)
    promise = _count(rows, "the number of rows")
    capacity = _next(rows, 1, "the capacity")
    first = list(islice(rows, 1))
    demands = any(len(words) > 1 for _, words in first)
    return _read_rows(chain(first, rows), promise, capacity, notes, multiplicity=demands)


def read_orlib(text: str, instance: str | None, notes: list[str]) -> Sizes:
    """The number of instances; for each, a name, `capacity n best-packing`, and n sizes."""
    rows = rows_of(text)
    line, promised = _count(rows, "the number of instances")
    names: list[str] = []
    parts: list[tuple[tuple[int, int], Row]] = []
    for start, words in rows:
        if stands_for_number(words[0]) and parts:
            raise _too_many(start, parts[-1][0])
        names.append(" ".join(words))
        head, figures = _next(rows, 3, f"the capacity, n and best packing of {brief(names[-1])}")
        promise = head, _whole(head, figures[1], "the number of items")
        parts.append((promise, (head, figures[:1])))
        for _ in _promised_rows(rows, promise):
            pass
    if len(names) != promised:
        claim = f"line {line} promises {plural(promised, 'instance')}"
        raise InputError(f"{claim}, and the file has {len(names):,}")
    promise, capacity = parts[choose_instance(names, instance, "instance")]
    own = islice((row for row in rows_of(text) if row[0] > promise[0]), promise[1])
    return _read_rows(own, promise, capacity, notes, multiplicity=False)


def _read_rows(
    rows: Iterator[Row],
    promise: tuple[int, int],
    capacity: Row,
    notes: list[str],
    *,
    multiplicity: bool,
) -> Sizes:
    """All the remaining rows, which must be as many as the line in `promise` says."""
    d = len(capacity[1])
    what = plural(d, "size") + " and a multiplicity" * multiplicity
    copies, unused = [], []

    def checked() -> Iterator[Row]:
        total = 0
        for line, words in _promised_rows(rows, promise):
            if len(words) != d + multiplicity:
                raise _wrong_width(line, words, what)
            if multiplicity:
                copies.append(count := _whole(line, words[-1], "a multiplicity"))
                if count > 1:
                    check_length(total + count, d, f"line {line}: the list")
                elif not count:
                    unused.append(line)
                total += count
            yield line, words
        for line, _ in rows:
            raise _too_many(line, promise)

    notation = Notation(notes)
    notation.learn(capacity[1])
    sizes = gather(checked(), {j: str(j + 1) if d > 1 else "" for j in range(d)}, notation)
    sizes.capacity, sizes.copies = _capacities(capacity, notation), copies or None
    if len(unused) == len(sizes.places):
        raise InputError("the file has no items: every multiplicity is 0")
    if unused:
        notes.append(f"left out {plural(len(unused), 'row')} of 0 copies (first: line {unused[0]})")
    return sizes


def _capacities(row: Row, notation: Notation) -> list[Fraction]:
    try:
        return [read_capacity(word) for word in notation.plain(row[1])]
    except InputError as error:
        raise InputError(f"line {row[0]}: {error}") from None


def _promised_rows(rows: Iterator[Row], promise: tuple[int, int]) -> Iterator[Row]:
    line, promised = promise
    check_length(promised, 1, f"line {line}: the list")
    found, last = 0, line
    for last, words in islice(rows, promised):
        if words[0][0].isalpha() and not stands_for_number(words[0]):
            raise InputError(
                f"line {last}: {brief(words[0])} is not a number; it comes after {found:,} "
                f"of the {plural(promised, 'row')} that line {line} promises"
            )
        found += 1
        yield last, words
    if found < promised:
        raise InputError(
            f"line {line} promises {plural(promised, 'row')}, "
            f"and the file ends after {found:,}, at line {last}: is it cut off?"
        )


def _next(rows: Iterator[Row], width: int, what: str) -> Row:
    for line, words in rows:
        if len(words) != width:
            raise _wrong_width(line, words, what if width == 1 else f"{width}: {what}")
        return line, words
    raise InputError(f"the file ends before {what}: is it cut off?")


def _count(rows: Iterator[Row], what: str) -> tuple[int, int]:
    line, (word,) = _next(rows, 1, what)
    return line, _whole(line, word, what)


def _whole(line: int, word: str, what: str) -> int:
    if len(word) < 20 and word.isascii() and word.isdigit():
        return int(word)
    try:
        num, den = parse_ratio(word)
    except InputError as error:
        if is_number(word) and "," not in word:
            raise InputError(f"line {line}: {error}") from None
        num, den = -1, 1
    if num < 0 or num % den or re.fullmatch(r"[1-9]\d{0,2}\.000", word):  # 1.000 may be a thousand
        raise InputError(f"line {line}: {what} must be a whole number, not {brief(word)}")
    return num // den


def _wrong_width(line: int, words: list[str], what: str) -> InputError:
    return InputError(f"line {line} has {plural(len(words), 'value')}, and should have {what}")


def _too_many(line: int, promise: tuple[int, int]) -> InputError:
    return InputError(
        f"line {line} is past the {plural(promise[1], 'row')} that line {promise[0]} promises"
    )
