"""Items in JSON: a list of numbers, of lists or of objects, bare or inside an object."""

import json
import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, islice
from typing import Any

from covergame.instances.columns import choose_columns, named_columns, same_name
from covergame.instances.notation import Notation
from covergame.instances.options import FileOptions
from covergame.instances.scaling import listed, read_capacity
from covergame.instances.sizes import Row, Sizes, gather
from covergame.instances.table import MAX_COLUMNS, SAMPLE_CELLS
from covergame.text import plural
from game.errors import InputError, brief
from game.limits import check_length

_SPACE = re.compile(r"\s*")


def read_json(text: str, options: FileOptions, notes: list[str]) -> Sizes:
    document = _parse(text)
    entries, capacity = _unwrap(document, notes) if isinstance(document, dict) else (document, [])
    if not isinstance(entries, list) or not entries:
        raise InputError("the file has no items: it should hold a list of them")
    check_length(len(entries), 1, "the file")
    first = entries[0]
    width = len(first) if isinstance(first, list | dict) else 1
    if not 1 <= width <= MAX_COLUMNS:
        raise InputError(f"item 0 has {plural(width, 'value')}, so it cannot be an item")
    header = list(dict.fromkeys(chain(*entries))) if _all_objects(entries) else [""] * width
    rows = _rows(entries, header)
    if any(header):
        head = list(islice(rows, 20 + SAMPLE_CELLS // len(header)))
        sample = [[cell.strip() for cell in cells] for _, cells in head]
        names, rows = choose_columns(header, sample, options, notes), chain(head, rows)
    else:
        numbers = [str(j + 1) for j in range(width)]
        names = {j: numbers[j] for j in named_columns(numbers, options.columns or numbers)}
        if len(capacity) == width:
            capacity = [capacity[j] for j in names]
    sizes = gather(rows, names, Notation(notes), "item")
    sizes.capacity = capacity
    return sizes


def _parse(text: str) -> Any:
    """Numbers stay text, so that none is rounded. One value on each line makes a list."""
    decoder = json.JSONDecoder(
        parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_object
    )
    values: list[Any] = []
    end = 0
    try:
        while (space := _SPACE.match(text, end)) and space.end() < len(text):
            if values and "\n" not in space[0]:
                raise json.JSONDecodeError("Extra data", text, space.end())
            value, end = decoder.raw_decode(text, space.end())
            values.append(value)
    except json.JSONDecodeError as error:
        cut = ": is it cut off?" if not text[error.pos :].strip() else ""
        cause = error.msg.lower().removesuffix(" at").removesuffix(" starting")
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: bad JSON ({cause}){cut}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply to be a list of items") from None
    return values[0] if len(values) == 1 else values


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise InputError(f"an object has the field {brief(key)} twice")
        fields[key] = value
    return fields


def _unwrap(document: dict[str, Any], notes: list[str]) -> tuple[Any, list[Fraction]]:
    """The items of an object, and its capacities."""
    if _cell(document.get("format")).startswith("covergame-"):
        raise InputError(
            f"this is a {listed([document['format']])} file: items come only from an instance, "
            "or from a record in its own encoding, UTF-8"
        )
    keys = {same_name(key): key for key in document}
    if "items" not in keys:
        raise InputError(
            f'a JSON object needs the field "items", and this has {listed([*document]) or "none"}'
        )
    items, given = document.pop(keys["items"]), document.pop(keys.get("capacity", "capacity"), [])
    if document:
        notes.append(f"left out the field{'s' * (len(document) > 1)} {listed([*document])}")
    try:
        return items, [read_capacity(_cell(x)) for x in (given if type(given) is list else [given])]
    except InputError as error:
        raise InputError(f"the field 'capacity': {error}") from None


def _all_objects(entries: list[Any]) -> bool:
    return all(isinstance(entry, dict) for entry in entries)


def _rows(entries: list[Any], header: list[str]) -> Iterator[Row]:
    if len(header) > MAX_COLUMNS:
        raise InputError(f"the items have too many fields: the limit is {MAX_COLUMNS:,}")
    named, kind = any(header), type(entries[0])
    for index, entry in enumerate(entries):
        if named:
            entry = [entry.get(key, "") for key in header]
        elif type(entry) is not kind and {type(entry), kind} & {list, dict}:
            raise InputError(f"item {index} is not written like item 0: they must all be alike")
        elif kind is not list:
            entry = [entry]
        if len(entry) != len(header):
            raise InputError(
                f"item {index} has {plural(len(entry), 'value')}, and item 0 has {len(header)}"
            )
        yield index, [cell if type(cell) is str else _cell(cell) for cell in entry]


def _cell(value: object) -> str:
    if isinstance(value, list | dict):
        return "[…]"
    return value if isinstance(value, str) else json.dumps(value)
