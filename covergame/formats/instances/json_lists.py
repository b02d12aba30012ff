"""Items in JSON: a list of numbers, of lists or of objects, bare or inside an object."""

import json
import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import chain
from typing import Any

from covergame.display.text import plural
from covergame.formats.instances.columns import (
    MAX_COLUMNS,
    SAMPLE_CELLS,
    choose_columns,
    numbered_columns,
    same_name,
)
from covergame.formats.instances.notation import Notation
from covergame.formats.instances.options import FileOptions
from covergame.formats.instances.scaling import listed, read_capacity
from covergame.formats.instances.sizes import Sizes, gather
from game.errors import InputError, brief
from game.limits import check_length

_SPACE = re.compile(r"\s*")
_SHAPES: dict[type, str] = {list: "a list", dict: "an object"}


def read_json(text: str, options: FileOptions, notes: list[str]) -> Sizes:
    document = _parse(text)
    entries, capacity = _unwrap(document, notes) if isinstance(document, dict) else (document, None)
    if not isinstance(entries, list) or not entries:
        raise InputError("the file has no items: it should hold a list of them")
    check_length(len(entries), 1, "the file")
    shapes = [_SHAPES.get(type(entry), "a single value") for entry in entries]
    if odd := next((index for index, shape in enumerate(shapes) if shape != shapes[0]), 0):
        raise InputError(f"item {odd} is {shapes[odd]}, and item 0 is {shapes[0]}")
    keys: Sequence[str | int]
    if isinstance(entries[0], dict):
        keys = _fields(entries, options, notes)
        names = [listed([key]) for key in keys]
    else:
        entries = entries if isinstance(entries[0], list) else [[entry] for entry in entries]
        keys = _positions(entries, options)
        names = [str(j + 1) for j in keys]
    rows = ((index, _cells(entry, keys)) for index, entry in enumerate(entries))
    sizes = gather(rows, dict(enumerate(names)), Notation(notes), "item")
    if capacity is not None:
        sizes.capacity = _capacity(capacity, entries[0], keys)
    return sizes


def _fields(entries: list[dict[str, Any]], options: FileOptions, notes: list[str]) -> list[str]:
    header = list(dict.fromkeys(chain.from_iterable(entries)))
    if not 1 <= len(header) <= MAX_COLUMNS:
        raise InputError(f"the items have {len(header):,} fields, not 1 to {MAX_COLUMNS:,}")
    sample = [_cells(entry, header) for entry in entries[: 20 + SAMPLE_CELLS // len(header)]]
    return [header[j] for j in choose_columns(header, sample, options, notes)]


def _positions(entries: list[list[Any]], options: FileOptions) -> list[int]:
    width = len(entries[0])
    for index, entry in enumerate(entries):
        if len(entry) != width:
            values = plural(len(entry), "value")
            raise InputError(f"item {index} has {values}, and item 0 has {width}")
    return numbered_columns(width, options.columns)


def _capacity(given: Any, entry: Any, keys: Sequence[str | int]) -> list[Fraction]:
    """Written like an item, because the fields of an object have no order to rely on."""
    try:
        if type(given) not in _SHAPES:
            return [read_capacity(_cell(given))]
        if type(given) is not type(entry) or (type(given) is list and len(given) != len(entry)):
            raise InputError("it must be one number, or be written like an item")
        if missing := [key for key in keys if type(given) is dict and key not in given]:
            raise InputError(f"it has no value for {brief(missing[0])}")
        return [read_capacity(cell) for cell in _cells(given, keys)]
    except InputError as error:
        raise InputError(f"the field 'capacity': {error}") from None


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


def _unwrap(document: dict[str, Any], notes: list[str]) -> tuple[Any, Any]:
    """The items of an object, and its capacity."""
    keys = {same_name(key): key for key in document}
    if "items" not in keys:
        raise InputError(
            f'a JSON object needs the field "items", and this has {listed([*document]) or "none"}'
        )
    items, capacity = (
        document.pop(keys["items"]),
        document.pop(keys.get("capacity", "capacity"), None),
    )
    if document:
        notes.append(f"left out the field{'s' * (len(document) > 1)} {listed([*document])}")
    return items, capacity


def _cells(entry: Any, keys: Sequence[str | int]) -> list[str]:
    values = (
        [entry.get(key, "") for key in keys] if type(entry) is dict else [entry[j] for j in keys]
    )
    return [value.strip() if type(value) is str else _cell(value) for value in values]


def _cell(value: object) -> str:
    if isinstance(value, list | dict):
        return "[…]"
    return value if isinstance(value, str) else json.dumps(value)
