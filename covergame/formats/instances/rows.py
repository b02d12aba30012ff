"""Items that a Python caller gives as rows, with the same options as a file."""

from collections.abc import Iterable

import numpy as np

from covergame.display.progress import note
from covergame.formats.instances.json_lists import read_json
from covergame.formats.instances.options import FileOptions, for_python
from covergame.formats.instances.scaling import to_items
from game.errors import InputError
from game.exact.items import Items
from game.exact.numbers import to_fraction


def items_of_rows(rows: Iterable[object], options: FileOptions, d: int | None = None) -> Items:
    """Lists, dicts, an array or a DataFrame, in their own order: shuffling is the caller's."""
    import json

    if not options.given().keys() - {"shuffle"}:
        return rows if isinstance(rows, Items) else Items.of(rows, d)
    notes: list[str] = []
    plain = [list(row) if np.ndim(row) else row for row in rows]  # type: ignore
    try:
        text = json.dumps(plain, default=lambda value: str(to_fraction(value)))
        items = to_items(read_json(text, options, notes), options, notes)
    except InputError as error:
        raise InputError(for_python(str(error))) from None
    for text in notes:
        note(for_python(text))
    return items
